import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { linkHere } from '../../background/peer-connection.ts';
import { isDataOnly } from '../../background/peer-description.ts';
import { HIGH_WATER_BYTES, MAX_QUEUED_FRAMES, SendQueue } from '../../background/send-queue.ts';

const HEAD = 'v=0\r\no=- 1 2 IN IP4 127.0.0.1\r\ns=-\r\n';
const DATA = 'm=application 9 UDP/DTLS/SCTP webrtc-datachannel\r\na=mid:0\r\n';
const AUDIO = 'm=audio 9 UDP/TLS/RTP/SAVPF 0\r\n';

test.each([
  ['one data section', DATA, true],
  ['no section', '', false],
  ['two data sections', DATA + DATA, false],
  ['audio alone', AUDIO, false],
  ['audio after data', DATA + AUDIO, false],
  ['audio after a bare line feed', `${DATA}a=x\n${AUDIO}`, false],
  ['audio after a bare carriage return', `${DATA}a=x\r${AUDIO}`, false],
  ['audio after a space', `${DATA} ${AUDIO}`, false],
  ['data over RTP', 'm=application 9 UDP/TLS/RTP/SAVPF 101\r\n', false],
])('a description with %s', (_, sections, taken) => {
  expect(isDataOnly(HEAD + sections)).toBe(taken);
});

describe('the send queue', () => {
  function make() {
    const sent: number[] = [];
    const outlet = {
      readyState: 'open' as RTCDataChannelState,
      bufferedAmount: 0,
      send(frame: Uint8Array) {
        outlet.bufferedAmount += frame.length;
        sent.push(frame[0]);
      },
    };
    const broken = vi.fn();
    return { sent, outlet, broken, queue: new SendQueue(outlet, broken) };
  }

  test('stops at the mark, and goes on in order', () => {
    const { sent, outlet, queue } = make();
    for (const byte of [1, 2, 3, 4, 5]) queue.push(new Uint8Array(HIGH_WATER_BYTES / 2).fill(byte));
    expect(sent).toEqual([1, 2]);
    outlet.bufferedAmount = 0;
    queue.flush();
    expect(sent).toEqual([1, 2, 3, 4]);
  });

  test('holds only so many frames', () => {
    const { sent, outlet, broken, queue } = make();
    outlet.readyState = 'connecting';
    for (let index = 0; index < MAX_QUEUED_FRAMES; index++) queue.push(Uint8Array.of(index));
    expect([sent, broken.mock.calls.length]).toEqual([[], 0]);
    queue.push(Uint8Array.of(0));
    expect(broken).toHaveBeenCalledOnce();
  });

  test('reports a frame that the channel refuses', () => {
    const { outlet, broken, queue } = make();
    outlet.send = () => {
      throw new DOMException('full', 'OperationError');
    };
    queue.push(Uint8Array.of(0));
    expect(broken).toHaveBeenCalledOnce();
  });
});

describe("a link's timers", () => {
  /** Never finishes gathering, and changes state only when told. */
  class SlowConnection {
    static last: SlowConnection;
    connectionState = 'new';
    localDescription = { sdp: 'so far' };
    onconnectionstatechange = () => {};
    onicecandidate = (_: { candidate: null }) => {};
    createDataChannel = () => ({ close() {} });
    setLocalDescription = async () => {};
    close = vi.fn();

    constructor() {
      SlowConnection.last = this;
    }

    become(state: string) {
      this.connectionState = state;
      this.onconnectionstatechange();
    }
  }

  function start() {
    const events = { described: vi.fn(), opened: vi.fn(), received: vi.fn(), closed: vi.fn() };
    return { events, channel: linkHere([], null, events), connection: SlowConnection.last };
  }

  beforeEach(() => void vi.useFakeTimers().stubGlobal('RTCPeerConnection', SlowConnection));
  afterEach(() => void vi.useRealTimers().unstubAllGlobals());

  test('give the description once, without waiting for a silent server', async () => {
    const { events, connection } = start();
    await vi.advanceTimersByTimeAsync(2999);
    expect(events.described).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1);
    expect(events.described).toHaveBeenCalledWith('so far');
    connection.onicecandidate({ candidate: null });
    expect(events.described).toHaveBeenCalledOnce();
  });

  test('forgive a short loss of signal, and not a long one', async () => {
    const { events, connection } = start();
    connection.become('disconnected');
    await vi.advanceTimersByTimeAsync(4000);
    connection.become('connected');
    await vi.runAllTimersAsync();
    expect(events.closed).not.toHaveBeenCalled();
    connection.become('disconnected');
    await vi.runAllTimersAsync();
    expect([events.closed.mock.calls.length, connection.close.mock.calls.length]).toEqual([1, 1]);
  });

  test('say nothing after `close`', async () => {
    const { events, channel, connection } = start();
    connection.become('disconnected');
    channel.close();
    await vi.runAllTimersAsync();
    connection.become('failed');
    expect([events.described.mock.calls, events.closed.mock.calls]).toEqual([[], []]);
  });
});
