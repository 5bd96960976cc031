export const START = Date.UTC(2030, 0, 1);
const MAX_STEPS_AT_ONE_MOMENT = 20_000;

/** Lets every promise that can settle do so. The simulation's ports use no real timer or disk. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** One virtual clock for a whole world. Tasks due at the same moment run in the order they were set. */
export class Time {
  now = START;
  private tasks = [];

  after(ms, run) {
    const task = { at: this.now + Math.max(0, Math.floor(ms)), run };
    // Latest first, so that the next task is popped from the end.
    let index = this.tasks.length;
    while (index > 0 && this.tasks[index - 1].at <= task.at) index--;
    this.tasks.splice(index, 0, task);
    return () => {
      const place = this.tasks.lastIndexOf(task);
      if (place !== -1) this.tasks.splice(place, 1);
    };
  }

  /** Runs the next task, if it is due by `limit`. */
  async step(limit) {
    const task = this.tasks.at(-1);
    if (!task || task.at > limit) return false;
    this.tasks.pop();
    this.now = task.at;
    task.run();
    await settle();
    return true;
  }

  async pass(ms) {
    const limit = this.now + ms;
    await settle();
    for (let [moment, steps] = [this.now, 0]; await this.step(limit); moment = this.now) {
      steps = this.now === moment ? steps + 1 : 0;
      if (steps > MAX_STEPS_AT_ONE_MOMENT) throw new Error('a task keeps setting itself again, with no wait');
    }
    this.now = limit;
  }
}
