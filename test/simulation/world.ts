import { Dice } from './dice.ts';
import { PeerNetwork } from './peer-network.ts';
import { Person } from './person.ts';
import { SimulatedRelay } from './relay.ts';
import { Time } from './time.ts';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** People and relays on one virtual clock. The same seed gives the same run. */
export class World {
  time = new Time();
  latency = [5, 40];
  /** The zone of people added from now on. */
  zone = 'open';
  relays = [];
  peerNetwork = new PeerNetwork(this);
  people = [];
  /** What the cores reported from background work. A healthy run has none. */
  errors = [];
  group = undefined;

  constructor(seed = 1, relays = 1) {
    this.dice = new Dice(seed);
    for (let count = 0; count < relays; count++) this.addRelay();
  }

  get relay() {
    return this.relays[0];
  }

  addRelay() {
    this.relays.push(new SimulatedRelay(`wss://relay${this.relays.length}.test`, this));
    return this.relays.at(-1);
  }

  /** A new profile, in which nobody has typed a name. */
  async addBrowser(name, settings = {}) {
    const browser = Object.assign(new Person(this, name), { zone: this.zone }, settings);
    this.people.push(browser);
    await browser.start();
    return browser;
  }

  async addPerson(name, settings = {}) {
    const person = await this.addBrowser(name, settings);
    await person.ask('setName', { name });
    return person;
  }

  /** A second browser with a copy of the profile as it is now. */
  async copyOf(person) {
    const copy = new Person(this, `${person.name}'s copy`, person.store.clone());
    Object.assign(copy, { online: person.online, zone: person.zone });
    this.people.push(copy);
    await copy.start();
    return copy;
  }

  async pass(ms) {
    await this.time.pass(ms);
    if (this.errors.length > 0) throw this.errors[0];
  }

  /** Passes virtual time until the condition holds, and fails if it does not within `limit`. */
  async until(condition, limit = 10 * MINUTE) {
    const end = this.time.now + limit;
    for (let step = 100; !(await condition()); step = Math.min(step * 1.5, MINUTE)) {
      if (this.time.now >= end) throw new Error(`still not so after ${limit / SECOND} s: ${condition}`);
      await this.pass(step);
    }
  }

  /** Passes virtual time until a request that needs the network has its answer. */
  async finish(request) {
    let done = false;
    const result = request.finally(() => {
      done = true;
    });
    result.catch(() => undefined);
    await this.until(() => done);
    return result;
  }

  async found(founder, name = 'Allotment club') {
    ({ group: this.group } = await founder.ask('createGroup', { name, token: name }));
  }

  async join(person, code) {
    await person.ask('join', { text: code });
    await this.until(async () => (await person.state()) === 'member');
  }

  /** A settled group of people with these names, the first its owner. Its invite is still open. */
  async groupOf(...names) {
    const people = [];
    for (const name of names) people.push(await this.addPerson(name));
    await this.found(people[0]);
    this.invite = await people[0].invite();
    for (const person of people.slice(1)) await this.join(person, this.invite.code);
    await this.pass(MINUTE);
    return people;
  }
}
