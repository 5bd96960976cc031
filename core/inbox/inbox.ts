import { ownAndHomeRelays } from '../client/account.ts';
import type { Attendant, Basics } from '../client/services.ts';
import type { Id } from '../codec.ts';
import { Fault, unlessFault } from '../errors.ts';
import { afterHeadStart, coalesce, DAY, HOUR, MINUTE, Queue, Timer } from '../scheduling.ts';
import type { Mailbox } from '../sync/mailbox.ts';
import type { AskedWork } from './choices.ts';
import type { Round } from './courier.ts';
import { Desk, type Request } from './desk.ts';
import { isDone, LETTER_LIFE } from './errands.ts';
import { foldPairs } from './folding.ts';
import { readLetter } from './letter.ts';
import { inboxOf, receiptBoxOf } from './mailboxes.ts';
import { accept, leaveBlocked, redirect } from './outgoing.ts';
import { PostOffice } from './post-office.ts';
import { Survey } from './survey.ts';
import { hasRoom, judge, requestId } from './triage.ts';

/** With room for a wrong clock. Answers are kept by their expiry, so letters that never ended would crowd out the rest. */
const LONGEST_LIFE = LETTER_LIFE + 7 * DAY;

/** Keeps the person's inbox, and their own letters, in step with their groups and their choices. */
export class Inbox implements Attendant {
  readonly basics: Basics;
  readonly desk: Desk;
  readonly survey: Survey;
  /** A letter has found no room since the inbox was last read whole. */
  overflowed = false;
  private readonly queue = new Queue();
  private readonly run: () => void;
  private readonly retry: Timer;
  private office: { keys: string; post: PostOffice } | undefined;
  private counts = { requests: 0, blocked: 0 };
  private asked: AskedWork | undefined;
  private sharingDue = true;
  private stopped = false;

  constructor(basics: Basics) {
    const { host } = basics;
    this.basics = basics;
    this.desk = new Desk(host, () => basics.notify(null));
    this.survey = new Survey(basics.groups);
    this.run = coalesce(
      () => this.act(() => undefined),
      (error) => this.failed(error),
    );
    this.retry = new Timer(host.clock, () => this.changed(null));
  }

  /** The requests that the user is asked about, oldest first. */
  get waiting(): Request[] {
    return this.desk.requests.filter(({ hidden }) => !hidden);
  }

  /** Where it listens. */
  get relays(): string[] {
    return this.office?.post.relays ?? [];
  }

  get connected(): boolean {
    return this.office?.post.connected ?? false;
  }

  get published(): boolean {
    return this.office?.post.published ?? false;
  }

  async load(): Promise<void> {
    await this.desk.load();
    this.asked = this.desk.work;
    this.followIdentity();
    this.arrange();
    afterHeadStart(this.basics.host, this.run);
  }

  changed(group: Id | null): void {
    if (group) this.survey.changed(group);
    else this.sharingDue = true;
    this.run();
  }

  ensurePublished(): void {
    this.office?.post.ensurePublished();
  }

  stop(): void {
    this.stopped = true;
    this.retry.stop();
    this.office?.post.stop();
  }

  /** Runs one task at a time on a fresh survey, and then does what follows from it. */
  act<T>(task: () => T | Promise<T>): Promise<T> {
    return this.queue.run(async () => {
      this.followIdentity();
      await this.survey.refresh();
      const result = await task();
      await this.review().catch((error: unknown) => this.failed(error));
      return result;
    });
  }

  private failed(error: unknown): void {
    if (this.stopped) return;
    if (!(error instanceof Fault)) this.basics.host.report(error);
    this.retry.start(MINUTE);
  }

  private followIdentity(): void {
    const { identity } = this.basics.account;
    const keys = `${identity?.address} ${identity?.record.generation}`;
    if (!identity || this.stopped || this.office?.keys === keys) return;
    const { desk, survey, basics } = this;
    const { generation } = identity.record;
    desk.belongTo(identity.address);
    this.office?.post.stop();
    const post = new PostOffice(
      basics,
      {
        mailbox: inboxOf(identity.address),
        take: (payload, now, postedAt) => this.take(payload, now, postedAt),
        work: () => desk.work,
        cursor: (url) => desk.cursor(url),
        setCursor: (url, second) => this.queue.run(() => desk.setCursor(url, second)),
        publishedAt: (url) => desk.publishedAt(url, generation),
        notePublished: (url) => this.queue.run(() => desk.notePublished(url, generation)),
        relayChanged: () => basics.notify(null),
      },
      { recordOf: (address) => survey.recordOf(address), isListening: () => desk.setting.on },
    );
    this.office = { keys, post };
  }

  private async review(): Promise<void> {
    const { desk, survey } = this;
    const { devices } = this.basics;
    if (this.stopped || !this.office) return;
    await survey.refresh();
    this.arrange();
    await desk.forgetRelaysBut(this.places);
    if (this.sharingDue) {
      this.sharingDue = false;
      if (devices.facts) await desk.exchange(devices.facts);
    }
    await leaveBlocked(this);
    for (const request of desk.requests) await this.settle(request);
    await foldPairs(this.basics, survey);

    const counts = { requests: desk.requests.length, blocked: desk.blocked.length };
    if (counts.blocked < this.counts.blocked || (this.overflowed && counts.requests < this.counts.requests)) {
      this.overflowed = false;
      this.office.post.readAgain();
    }
    this.counts = counts;
    if (this.asked && desk.work.bits < this.asked.bits) this.office.post.readAgain();
    if (desk.work !== this.asked) this.ensurePublished();
    this.asked = desk.work;
  }

  private get hasRecovered(): boolean {
    return this.basics.account.requireIdentity().record.generation > 0;
  }

  /** A group's relays are in use anyway. The user's own are added only once someone may look for them there. */
  private get places(): string[] {
    const { basics, survey, desk } = this;
    const shown = desk.setting.relays;
    const sought = this.hasRecovered || shown.length > 0;
    const own = sought ? ownAndHomeRelays(basics) : [];
    return [...new Set([...survey.relays, ...shown, ...own])];
  }

  private arrange(): void {
    const { office, survey, basics } = this;
    if (!office || this.stopped) return;
    const [{ on }, urls] = [this.desk.setting, this.places];
    const before = this.relays.join();
    office.post.listenOn(on ? urls : []);
    // The earlier record must be outranked even with the inbox off, or letters would go to a thief.
    office.post.publishOn(on || this.hasRecovered ? urls : []);
    office.post.deliver(
      survey.active.flatMap(({ id, errands, secrets }) =>
        errands.flatMap((open): Round[] => {
          const [invite, { relays, author }] = [open.invite.node.id, open.errand];
          const secret = secrets[invite];
          return secret && !isDone(open) ? [{ group: id, invite, to: open.to.address, author, secret, relays }] : [];
        }),
      ),
    );
    if (this.relays.join() !== before) basics.notify(null);
  }

  private async settle(request: Request): Promise<void> {
    const { desk, survey } = this;
    await survey.refresh();
    const verdict = judge(request, desk, survey, this.basics.host.clock.now());
    if (verdict === 'ignore') return desk.drop(request);
    if (verdict === 'settled') return desk.answer([request]);
    if (verdict === 'join') {
      // A code that is known to have ended will never serve.
      await accept(this, request).catch((error: unknown) =>
        error instanceof Fault && error.code.startsWith('invite-') ? desk.answer([request]) : Promise.reject(error),
      );
      return;
    }
    if (request.hidden !== (verdict !== 'ask')) await desk.keep({ ...request, hidden: verdict !== 'ask' });
    if (verdict === 'redirect') await redirect(this, request);
  }

  /** The receipt follows the commit, so a letter that was acknowledged is never lost. */
  private async take(payload: Uint8Array, relayTime: number, postedAt: number): Promise<Mailbox | undefined> {
    const { desk, survey } = this;
    const { account, host, notify } = this.basics;
    const identity = account.requireIdentity();
    const letter = unlessFault(() => readLetter(payload, identity));
    if (!letter || letter.from === identity.address) return undefined;
    return this.act(async () => {
      if (this.stopped || account.identity?.address !== identity.address) return undefined;
      const now = host.clock.now();
      const expires = Math.min(letter.expires, Math.floor(Math.min(postedAt, relayTime)) + LONGEST_LIFE);
      const until = now + Math.min(LETTER_LIFE, expires - relayTime);
      const request = { ...letter, expires, id: requestId(letter), until, hidden: false };
      const verdict = judge(request, desk, survey, now);
      if (verdict === 'ignore') return undefined;
      const held = desk.requests.find(({ id }) => id === request.id);
      // A relay that lies about the time must not cut short a request that another has too.
      const kept =
        held && (held.expires > request.expires || (held.expires === request.expires && held.until > until - HOUR));
      if (verdict === 'settled' && !desk.isAnswered(request)) await desk.answer([request]);
      if (verdict === 'settled' || kept) return receiptBoxOf(letter.code.secret);
      if (!hasRoom(request, desk, survey)) {
        if (!this.overflowed) notify(null);
        this.overflowed = true;
        return undefined;
      }
      await desk.keep({ ...request, hidden: verdict !== 'ask' });
      return receiptBoxOf(letter.code.secret);
    });
  }
}
