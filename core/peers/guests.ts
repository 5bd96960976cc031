import { type Id, toId } from '../codec.ts';
import { findHeld, isWhole } from '../files/store.ts';
import type { Replica } from '../group/replica.ts';
import { MINUTE } from '../scheduling.ts';
import type { Allowance } from '../sync/allowance.ts';
import type { Signal } from '../sync/signal.ts';
import type { Link, LinkEnds } from './link.ts';
import type { Links } from './links.ts';

const MAX_GUESTS = 2;
const GUEST_TIME = MINUTE;

/** A guest link ends when no file has used it for a while. Others have no set end. */
export const endOf = ({ ends, files }: Link): number =>
  ends.guest ? files.usedAt + GUEST_TIME : Number.POSITIVE_INFINITY;

/** The links that are made for a file, between devices that are no neighbours. Whoever holds the file offers. */
export class Guests {
  private readonly links: Links;
  private readonly allowance: Allowance;

  constructor(links: Links, allowance: Allowance) {
    this.links = links;
    this.allowance = allowance;
  }

  async takeSeek(replica: Replica, { device: peer, file }: Signal<'seek'>): Promise<void> {
    const held = await findHeld(replica, file);
    const link = this.links.to(peer);
    // One that is being made will serve this file too. An open one may only look so, if the seeker has started anew.
    if (!held || !isWhole(held) || (link && !(link.ends.guest && link.state === 'open'))) return;
    this.connect({ self: replica.state.device as Id, peer, secret: toId(replica.env.random(32)), offer: null });
  }

  takeOffer({ to: self, device: peer, secret, sdp }: Signal<'offer'>): void {
    const link = this.links.to(peer);
    // Where two offer at once, the lower id's offer stands.
    const outranks = link?.state === 'connecting' && link.ends.offer === null && self < peer;
    if (!link || (link.ends.guest && !outranks)) this.connect({ self, peer, secret, offer: sdp });
  }

  private connect(ends: Omit<LinkEnds, 'guest'>): void {
    this.links.drop(ends.peer);
    const guests = this.links.all.filter((link) => link.ends.guest);
    if (guests.length < MAX_GUESTS && this.allowance.has('reply')) this.links.connect({ ...ends, guest: true });
  }
}
