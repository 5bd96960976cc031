import { type Id, toId } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import type { Allowance } from '../sync/allowance.ts';
import type { Signal } from '../sync/signal.ts';
import type { Links } from './links.ts';
import { MAX_NEIGHBOURS, pickNeighbours } from './neighbours.ts';
import type { PresenceList } from './presence-list.ts';

/** The lasting links. Of two neighbours the lower id offers, so that they never both do. */
export class Neighbourhood {
  private readonly links: Links;
  private readonly presence: PresenceList;
  private readonly allowance: Allowance;

  constructor(links: Links, presence: PresenceList, allowance: Allowance) {
    this.links = links;
    this.presence = presence;
    this.allowance = allowance;
  }

  /** More devices take links than can be neighbours. */
  get crowded(): boolean {
    return this.willing.length > MAX_NEIGHBOURS;
  }

  around(self: Id): Id[] {
    return pickNeighbours(self, this.willing);
  }

  offerLinks({ state, env: { clock, random } }: Replica): void {
    const self = state.device as Id;
    for (const peer of this.around(self)) {
      const waits = (this.links.setbacks.get(peer)?.retryAt ?? 0) > clock.now();
      if (peer < self || waits || this.links.to(peer) || !this.allowance.has('reply')) continue;
      if (this.makeRoom(self, peer))
        this.links.connect({ self, peer, secret: toId(random(32)), offer: null, guest: false });
    }
  }

  takeOffer({ to: self, device: peer, secret, sdp }: Signal<'offer'>): void {
    if (self < peer || !this.allowance.has('reply')) return;
    // A new offer means that the other side has given up the old link.
    this.links.drop(peer);
    if (this.makeRoom(self, peer)) this.links.connect({ self, peer, secret, offer: sdp, guest: false });
  }

  private get willing(): Id[] {
    return this.presence.present.filter(([, { direct }]) => direct).map(([device]) => device);
  }

  /** A link to a former neighbour is kept until a present one needs its place. */
  private makeRoom(self: Id, peer: Id): boolean {
    const linked = this.links.all.flatMap(({ ends }) => (ends.guest ? [] : ends.peer));
    if (linked.length < MAX_NEIGHBOURS) return true;
    const neighbours = this.around(self);
    const former = neighbours.includes(peer) && linked.find((other) => !neighbours.includes(other));
    if (former) this.links.drop(former);
    return Boolean(former);
  }
}
