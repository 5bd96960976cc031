import { pipe } from './network.ts';

const inTouch = (a, b) => a.online && b.online && a.zone !== undefined && a.zone === b.zone;

/** WebRTC as the core sees it: an offer, an answer, and then an ordered channel, if the two can reach each other. */
export class PeerNetwork {
  /** The ends that have not closed, by their description. */
  ends = new Map();
  /** Every frame's size, and the most frames that one end ever had under way. */
  frameSizes = [];
  mostUnderWay = 0;
  private serial = 0;

  constructor(private world) {}

  openLinksOf(person) {
    return [...this.ends.values()].filter((end) => end.person === person && end.other);
  }

  link(person, sessions, offer, events) {
    const { world } = this;
    const sdp = `description ${++this.serial}`;
    const end = { person, offer, events, other: undefined, inward: pipe(world, world.latency), underWay: 0 };
    const alive = () => this.ends.has(sdp);
    const close = () => {
      if (!this.ends.delete(sdp)) return;
      sessions.delete(end);
      // A browser that is killed or cut off says no goodbye.
      const { other } = end;
      if (other && person.running && inTouch(person, other.person)) other.inward(() => other.drop());
    };
    Object.assign(end, {
      alive,
      holds: () => !end.other || inTouch(person, end.other.person),
      drop() {
        const tell = alive() && person.running;
        close();
        if (tell) events.closed();
      },
    });
    person.linksMade++;
    this.ends.set(sdp, end);
    sessions.add(end);
    end.inward(() => alive() && events.described(sdp));

    return {
      close,
      accept: (answer) => {
        const other = this.ends.get(answer);
        if (other?.offer !== sdp || !inTouch(person, other.person)) return;
        [end.other, other.other] = [other, end];
        for (const side of [end, other]) side.inward(() => side.alive() && side.events.opened());
      },
      send: (frame) => {
        const { other } = end;
        this.frameSizes.push(frame.length);
        this.mostUnderWay = Math.max(this.mostUnderWay, ++end.underWay);
        other.inward(() => {
          end.underWay--;
          if (other.alive() && inTouch(person, other.person)) other.events.received(frame);
        });
      },
    };
  }
}
