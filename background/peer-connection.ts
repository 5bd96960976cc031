import type { IceServer, PeerChannel, PeerEvents } from '../core/ports.ts';
import { isDataOnly } from './peer-description.ts';
import { HIGH_WATER_BYTES, SendQueue } from './send-queue.ts';

export const MAX_FRAME_BYTES = 32 * 1024;
/** A STUN server that does not answer would hold the description back for most of a minute. */
const GATHERING_MS = 3000;
/** A short loss of signal mends itself. After a longer one the relay serves better. */
const DISCONNECTED_MS = 5000;

/** One connection with one data channel. Whatever goes wrong, it closes, and says so once. */
class PeerLink implements PeerChannel {
  readonly #connection: RTCPeerConnection;
  readonly #channel: RTCDataChannel;
  readonly #queue: SendQueue;
  readonly #events: PeerEvents;
  #gathering: ReturnType<typeof setTimeout> | undefined;
  #disconnected: ReturnType<typeof setTimeout> | undefined;
  #described = false;
  #closed = false;

  constructor(servers: readonly IceServer[], offer: string | null, events: PeerEvents) {
    const iceServers = servers.map(({ url, username, credential }) => ({ urls: url, username, credential }));
    const connection = new RTCPeerConnection({ iceServers });
    const channel = connection.createDataChannel('coterie', { negotiated: true, id: 0 });
    const fail = (): void => this.#fail();
    this.#connection = connection;
    this.#channel = channel;
    this.#queue = new SendQueue(channel, fail);
    this.#events = events;

    channel.binaryType = 'arraybuffer';
    channel.bufferedAmountLowThreshold = HIGH_WATER_BYTES / 2;
    channel.onbufferedamountlow = () => this.#queue.flush();
    channel.onopen = () => this.#open();
    channel.onmessage = ({ data }) => this.#receive(data);
    channel.onclosing = channel.onclose = channel.onerror = fail;
    // An honest peer opens no second channel.
    connection.ondatachannel = fail;
    connection.onconnectionstatechange = () => this.#watch();
    connection.onicecandidate = ({ candidate }) => {
      if (!candidate) this.#describe();
    };
    this.#start(offer).catch(fail);
  }

  accept(answer: string): void {
    this.#take('answer', answer).catch(() => this.#fail());
  }

  send(frame: Uint8Array): void {
    if (!this.#closed) this.#queue.push(frame);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    clearTimeout(this.#gathering);
    clearTimeout(this.#disconnected);
    this.#channel.close();
    this.#connection.close();
  }

  #fail(): void {
    if (this.#closed) return;
    this.close();
    this.#events.closed();
  }

  async #start(offer: string | null): Promise<void> {
    if (offer !== null) await this.#take('offer', offer);
    await this.#connection.setLocalDescription();
    if (!this.#closed) this.#gathering = setTimeout(() => this.#describe(), GATHERING_MS);
  }

  async #take(type: RTCSdpType, sdp: string): Promise<void> {
    if (!isDataOnly(sdp)) throw new Error('Not the description of a data channel');
    await this.#connection.setRemoteDescription({ type, sdp });
  }

  /** Candidates do not trickle, because each would cost an event on every relay. */
  #describe(): void {
    if (this.#closed || this.#described || !this.#connection.localDescription) return;
    this.#described = true;
    this.#events.described(this.#connection.localDescription.sdp);
  }

  #open(): void {
    this.#queue.flush();
    if (!this.#closed) this.#events.opened();
  }

  #receive(data: unknown): void {
    if (!(data instanceof ArrayBuffer) || data.byteLength > MAX_FRAME_BYTES) this.#fail();
    else if (!this.#closed) this.#events.received(new Uint8Array(data));
  }

  #watch(): void {
    const state = this.#connection.connectionState;
    clearTimeout(this.#disconnected);
    if (state === 'failed' || state === 'closed') this.#fail();
    if (state === 'disconnected') this.#disconnected = setTimeout(() => this.#fail(), DISCONNECTED_MS);
  }
}

/** `Network.link`, for a context that has WebRTC. No peer connection is made anywhere else. */
export function linkHere(servers: readonly IceServer[], offer: string | null, events: PeerEvents): PeerChannel {
  try {
    return new PeerLink(servers, offer, events);
  } catch {
    // The browser refused a server's address, or its owner has turned WebRTC off.
    const timer = setTimeout(() => events.closed());
    return { accept: () => {}, send: () => {}, close: () => clearTimeout(timer) };
  }
}
