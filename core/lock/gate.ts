/** Lets any number of tasks run side by side, or one alone. */
export class Gate {
  private readonly running = new Set<Promise<unknown>>();
  private shut: Promise<unknown> | undefined;

  /** Tasks start in the order given. */
  async shared<T>(task: () => Promise<T>): Promise<T> {
    while (this.shut) await this.shut;
    const result = task();
    this.running.add(result);
    try {
      return await result;
    } finally {
      this.running.delete(result);
    }
  }

  /** For one caller at a time. */
  alone(task: () => Promise<void>): Promise<void> {
    const result = Promise.allSettled(this.running).then(task);
    const reopen = (): void => {
      this.shut = undefined;
    };
    this.shut = result.then(reopen, reopen);
    return result;
  }
}
