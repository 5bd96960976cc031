import { type Id, idBytes, toId } from '../codec.ts';
import { findHeld, isWhole } from '../files/store.ts';
import type { Replica } from '../group/replica.ts';
import { HOUR, MINUTE, randomBetween, SECOND, Timer } from '../scheduling.ts';
import type { SyncContext } from '../sync/context.ts';
import { findLack } from '../sync/have.ts';
import { noteReceipt } from '../sync/receipts.ts';
import type { Relays } from '../sync/relays.ts';
import { isMemberDevice, MAX_SDP_LENGTH, type Signal, type Status } from '../sync/signal.ts';
import { Announcer } from './announcer.ts';
import { Link, type LinkEnds } from './link.ts';
import { MAX_NEIGHBOURS, pickNeighbours } from './neighbours.ts';
import { PresenceList } from './presence-list.ts';
import { Typists } from './typists.ts';

/** In a crowd, about this many answer a newcomer, besides its neighbours. */
const GREETERS = 12;
const FIRST_RETRY = 2 * SECOND;
const MAX_GUESTS = 2;
/** A guest link ends when no file has used it for this long. */
const GUEST_TIME = MINUTE;
const STATUS_ORDER: readonly Status[] = ['online', 'busy', 'away'];

/** Who of a group is online, and the direct links to a few of them. Where none can be made, the relays serve. */
export class Peers {
  readonly typists: Typists;
  private readonly context: SyncContext;
  private readonly relays: Relays;
  private readonly presence: PresenceList;
  private readonly announcer: Announcer;
  private readonly links = new Map<Id, Link>();
  private readonly setbacks = new Map<Id, { count: number; retryAt: number }>();
  private readonly wake: Timer;
  private beyondNeighbours = false;
  private servers: string | undefined;

  constructor(context: SyncContext, relays: Relays) {
    this.context = context;
    this.relays = relays;
    this.typists = new Typists(context.host.clock, context.changed);
    this.presence = new PresenceList(context.host.clock);
    this.announcer = new Announcer(context, relays, () => this.presence.present.length);
    this.wake = new Timer(context.host.clock, context.changed);
  }

  /** This device's own, as the others see it. */
  get status(): Status {
    const { presence } = this.context.preferences();
    return presence === 'invisible' ? 'offline' : presence;
  }

  get linked(): boolean {
    return this.openLinks.length > 0;
  }

  get openLinks(): Link[] {
    return [...this.links.values()].filter(({ state }) => state === 'open');
  }

  /** Some device is online, and not linked to this one. */
  get hasUnlinked(): boolean {
    return this.presence.present.some(([device]) => !this.isLinked(device));
  }

  private get guests(): Link[] {
    return [...this.links.values()].filter(({ ends }) => ends.guest);
  }

  isLinked(device: Id): boolean {
    return this.links.get(device)?.state === 'open';
  }

  statusOf(devices: readonly Id[]): Status {
    return (
      STATUS_ORDER.find((status) => devices.some((device) => this.presence.statusOf(device) === status)) ?? 'offline'
    );
  }

  tellTyping(channel: string | null): void {
    for (const link of this.links.values()) link.tellTyping(channel);
  }

  /** Asks the devices beyond the neighbours for a file. Says whether there are any. */
  seek(file: Id): boolean {
    const anyone = this.beyondNeighbours;
    if (anyone) this.announcer.send({ kind: 'seek', status: this.status, file: idBytes(file) });
    return anyone;
  }

  stop(): void {
    this.wake.stop();
    this.announcer.stop();
    for (const device of this.links.keys()) this.drop(device);
  }

  review(replica: Replica): void {
    const member = replica.seat?.status === 'member';
    const direct = this.takesLinks(replica);
    const gone = this.presence.prune(
      (device) => member && isMemberDevice(replica, device),
      (device) => this.isLinked(device),
    );
    const servers = JSON.stringify(this.context.preferences().iceServers);
    if (servers !== this.servers) this.setbacks.clear();
    // The side that does not offer must say hello for the other to try again with the new servers.
    if (this.servers !== undefined && servers !== this.servers) this.announcer.greet();
    this.servers = servers;

    const now = replica.env.clock.now();
    const endOf = ({ ends, files }: Link): number =>
      ends.guest ? files.usedAt + GUEST_TIME : Number.POSITIVE_INFINITY;
    const stale = [...this.links].filter(
      ([, link]) => !direct || link.ends.self !== replica.state.device || endOf(link) <= now,
    );
    for (const [device] of stale) this.drop(device);
    for (const link of this.links.values()) link.poke();
    if (gone || stale.length > 0) this.context.changed();

    const heard = member && replica.sendingKey !== undefined && this.relays.hasRead(replica, 'content');
    this.announcer.review({ status: member ? this.status : 'offline', direct }, heard);
    if (heard && direct) this.offerLinks(replica);
    this.beyondNeighbours = direct && this.willing.length > MAX_NEIGHBOURS;

    const retries = [...this.setbacks.values()].map(({ retryAt }) => retryAt).filter((retryAt) => retryAt > now);
    const next = Math.min(this.presence.nextExpiry, ...retries, ...this.guests.map(endOf));
    if (Number.isFinite(next)) this.wake.restart(Math.max(SECOND, next - now));
  }

  async take(replica: Replica, signal: Signal<'presence' | 'seek' | 'offer' | 'answer'>): Promise<void> {
    const { device } = signal;
    if (!this.presence.see(device, signal.time, signal.status, signal.kind !== 'presence' || signal.direct)) return;
    this.context.changed();
    if (signal.kind === 'presence') return this.takePresence(replica, signal);
    if (signal.kind === 'seek') return this.takeSeek(replica, signal);
    const self = replica.state.device as Id;
    if (signal.to !== self || !this.takesLinks(replica)) return;

    const link = this.links.get(device);
    if (signal.kind === 'answer') {
      if (link?.ends.secret === signal.secret) link.accept(signal.sdp);
    } else if (signal.guest) {
      // Where two offer at once, the lower id's offer stands.
      const yields = !link || (link.ends.guest && (link.state === 'open' || device < self));
      if (!yields || !this.context.transfers.downloads.seeking) return;
      this.drop(device);
      this.connectGuest({ self, peer: device, secret: signal.secret, offer: signal.sdp });
    } else if (device < self && this.relays.allowance.has('reply')) {
      // A new offer means that the other side has given up the old link.
      this.drop(device);
      if (this.makeRoom(replica, device))
        this.connect({ self, peer: device, secret: signal.secret, offer: signal.sdp, guest: false });
    }
  }

  private async takeSeek(replica: Replica, { device, file }: Signal<'seek'>): Promise<void> {
    const held = await findHeld(replica, file);
    if (!held || !isWhole(held) || !this.takesLinks(replica)) return;
    // The seeker may have started anew, and left a link that only looks open.
    if (this.links.get(device)?.ends.guest) this.drop(device);
    const ends = { self: replica.state.device as Id, peer: device, secret: toId(replica.env.random(32)), offer: null };
    if (!this.links.has(device)) this.connectGuest(ends);
  }

  private connectGuest(ends: Omit<LinkEnds, 'guest'>): void {
    if (this.guests.length < MAX_GUESTS && this.relays.allowance.has('reply')) this.connect({ ...ends, guest: true });
  }

  private async takePresence(replica: Replica, { device, hello, direct, have }: Signal<'presence'>): Promise<void> {
    if (hello || !direct) this.setbacks.delete(device);
    if (!direct || (hello && !this.isLinked(device))) this.drop(device);
    // A device that has started anew may have left a link that only looks open.
    if (hello) this.links.get(device)?.probe();
    if (have) await noteReceipt(replica, device, new Map(have.logs.map(([log, held]) => [log, held])));
    if (have && !this.isLinked(device)) await this.relays.supply(replica, await findLack(replica, have));
    if (!hello) return;
    const neighbour = this.takesLinks(replica) && this.neighbours(replica).includes(device);
    const greets = randomBetween(replica.env.random, 0, this.presence.present.length) < GREETERS;
    // An offer tells of its sender too.
    const offers = neighbour && (replica.state.device as Id) < device;
    if (!offers && (neighbour || greets)) this.announcer.reply();
  }

  /** A leaver keeps its links until its peers close them, so that they hear of it with no relay. */
  takesLinks({ seat, state }: Replica): boolean {
    const allowed = this.context.preferences().directLinks && state.directLinks && this.status !== 'offline';
    return allowed && (seat?.status === 'member' || seat?.status === 'left');
  }

  private get willing(): Id[] {
    return this.presence.present.filter(([, { direct }]) => direct).map(([device]) => device);
  }

  private neighbours({ state }: Replica): Id[] {
    return pickNeighbours(state.device as Id, this.willing);
  }

  /** A link to a former neighbour is kept until a present one needs its place. */
  private makeRoom(replica: Replica, device: Id): boolean {
    if (this.links.size - this.guests.length < MAX_NEIGHBOURS) return true;
    const neighbours = this.neighbours(replica);
    const former =
      neighbours.includes(device) &&
      [...this.links.values()].find(({ ends }) => !ends.guest && !neighbours.includes(ends.peer))?.ends.peer;
    if (former) this.drop(former);
    return Boolean(former);
  }

  /** Of two neighbours the lower id offers, so that they never both do. */
  private offerLinks(replica: Replica): void {
    const self = replica.state.device as Id;
    const { clock, random } = replica.env;
    for (const peer of this.neighbours(replica)) {
      const waits = (this.setbacks.get(peer)?.retryAt ?? 0) > clock.now();
      if (peer < self || waits || this.links.has(peer) || !this.relays.allowance.has('reply')) continue;
      if (this.makeRoom(replica, peer))
        this.connect({ self, peer, secret: toId(random(32)), offer: null, guest: false });
    }
  }

  private connect(ends: LinkEnds): void {
    const { peer, secret, offer, guest } = ends;
    let opened = false;
    const link = new Link(this.context, ends, {
      described: (sdp) => {
        if (sdp.length > MAX_SDP_LENGTH) return;
        const said = { status: this.status, to: idBytes(peer), secret: idBytes(secret), sdp };
        this.announcer.send(
          offer === null ? { kind: 'offer', ...said, ...(guest && { guest }) } : { kind: 'answer', ...said },
        );
      },
      opened: () => {
        opened = true;
        this.setbacks.delete(peer);
        this.context.changed();
      },
      typing: (channel) => this.typists.see(peer, channel),
      closed: () => this.lost(peer, opened && !guest),
    });
    this.links.set(peer, link);
  }

  private lost(peer: Id, wasOpen: boolean): void {
    const { clock } = this.context.host;
    this.links.delete(peer);
    this.typists.see(peer, null);
    const count = this.setbacks.get(peer)?.count ?? 0;
    this.setbacks.set(peer, { count: count + 1, retryAt: clock.now() + Math.min(HOUR, FIRST_RETRY * 8 ** count) });
    if (wasOpen) {
      this.presence.doubt(peer);
      this.announcer.reply();
    }
    this.context.changed();
  }

  private drop(device: Id): void {
    this.links.get(device)?.close();
    this.links.delete(device);
    this.typists.see(device, null);
  }
}
