import { Notifier } from '../../core/alerts/notifier.ts';

/** A person's desktop in a story. Like a real one, it outlives the worker. */
export class Screen {
  /** By id. */
  up = new Map();
  /** Every alert that was ever shown. */
  all = [];
  looking = [];

  constructor(readonly person) {
    this.attach();
  }

  get texts() {
    return [...this.up.values()].map(({ latest }) => latest?.text);
  }

  /** To be called after each start of the worker. */
  attach() {
    const { person } = this;
    const { client, world } = person;
    const alive = () => person.running && person.client === client;
    const clock = { now: () => world.time.now, after: (ms, task) => world.time.after(ms, () => alive() && task()) };
    const notifier = new Notifier({ clock, report: (error) => world.errors.push(error) }, client.handle, {
      shown: async () => [...this.up.keys()],
      show: async (alert) => {
        this.up.set(alert.id, alert);
        this.all.push(alert);
      },
      withdraw: async (id) => void this.up.delete(id),
      watched: () => this.looking,
    });
    client.onChange((change) => notifier.changed(change));
  }

  async restart() {
    await this.person.restart();
    this.attach();
  }
}
