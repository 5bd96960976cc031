const isEphemeral = ({ kind }) => kind >= 20_000 && kind < 30_000;

function matches(filter, event) {
  return (
    (!filter.ids || filter.ids.includes(event.id)) &&
    (!filter.kinds || filter.kinds.includes(event.kind)) &&
    (!filter.authors || filter.authors.includes(event.pubkey)) &&
    (!filter['#y'] || filter['#y'].includes(event.tags[0]?.[1])) &&
    event.created_at >= (filter.since ?? 0) &&
    event.created_at <= (filter.until ?? Number.POSITIVE_INFINITY)
  );
}

/** A relay in memory, with the habits and faults of real ones as settings. */
export class SimulatedRelay {
  events = [];
  /** Every event that it was sent, and who sent it. */
  received = [];
  sessions = new Set();
  up = true;
  /** A reply is cut here, without a word. */
  replyLimit = 500;
  maxSubscriptions = 10;
  secondsAhead = 900;
  ephemeralAge = 60;
  tellsTime = false;
  requiresAuth = false;
  refusesByNotice = false;
  /** Says OK, and stores nothing. */
  forgetful = false;
  /** Gives the words of a refusal, or nothing. */
  refuses = (_event) => undefined;
  hides = (_event, _reader) => false;
  /** Chances, for each event passed on live or in a reply. */
  loss = 0;
  repeats = 0;

  constructor(
    readonly url,
    private world,
  ) {}

  stop() {
    this.up = false;
    for (const session of [...this.sessions]) session.drop();
  }

  start() {
    this.up = true;
  }

  wipe() {
    this.events = [];
  }

  /** `session` has `person`, `send(message)` and `drop()`. */
  accept(session) {
    Object.assign(session, {
      subscriptions: new Map(),
      authenticated: new Set(),
      challenge: `c${this.world.time.now}`,
    });
    this.sessions.add(session);
    if (this.requiresAuth) session.send(['AUTH', session.challenge]);
  }

  handle(session, [verb, ...rest]) {
    if (verb === 'EVENT') this.takeEvent(session, rest[0]);
    else if (verb === 'REQ') this.subscribe(session, rest[0], rest[1]);
    else if (verb === 'CLOSE') session.subscriptions.delete(rest[0]);
    else if (verb === 'AUTH') this.authenticate(session, rest[0]);
  }

  /** Stores and passes on an event, as if anyone had sent it. */
  inject(event) {
    if (!isEphemeral(event) && !this.forgetful) this.events.push(event);
    for (const session of this.sessions) {
      for (const [id, filter] of session.subscriptions) if (matches(filter, event)) this.pass(session, id, event);
    }
  }

  private pass(session, id, event) {
    const { dice } = this.world;
    if (this.hides(event, session.person) || dice.chance(this.loss)) return;
    session.send(['EVENT', id, event]);
    if (dice.chance(this.repeats)) session.send(['EVENT', id, event]);
  }

  private authenticate(session, { id, kind, tags, pubkey, created_at }) {
    const named = Object.fromEntries(tags);
    const late = Math.abs(created_at - this.world.time.now / 1000) > 600;
    if (late) return session.send(['OK', id, false, 'invalid: created_at is too far from the current time']);
    const good = kind === 22242 && named.challenge === session.challenge && named.relay === this.url;
    if (good) session.authenticated.add(pubkey);
    session.send(['OK', id, good, good ? '' : 'invalid: bad auth']);
  }

  private refusal(session, event) {
    const age = this.world.time.now / 1000 - event.created_at;
    if (this.requiresAuth && !session.authenticated.has(event.pubkey)) return 'auth-required: who are you';
    if (JSON.stringify(event).length > 65_536) return 'invalid: event too large';
    if (-age > this.secondsAhead) return 'invalid: created_at too late';
    if (isEphemeral(event) && age > this.ephemeralAge) return 'invalid: ephemeral event expired';
    return this.refuses(event);
  }

  private takeEvent(session, event) {
    this.received.push({ event, from: session.person, at: this.world.time.now });
    const words = this.refusal(session, event);
    if (words) return session.send(this.refusesByNotice ? ['NOTICE', words] : ['OK', event.id, false, words]);
    this.inject(event);
    session.send(['OK', event.id, true, '']);
  }

  private subscribe(session, id, filter) {
    if (this.requiresAuth && session.authenticated.size === 0) {
      return session.send(['CLOSED', id, 'ERROR: auth-required: who are you']);
    }
    if (session.subscriptions.size >= this.maxSubscriptions) return session.send(['CLOSED', id, 'error: too many']);
    const found = this.events.filter((event) => matches(filter, event));
    found.sort((a, b) => (filter.limit ? b.created_at - a.created_at : a.created_at - b.created_at));
    for (const event of found.slice(0, Math.min(filter.limit ?? this.replyLimit, this.replyLimit)))
      this.pass(session, id, event);
    session.send(['EOSE', id]);
    session.subscriptions.set(id, filter);
  }
}
