const PARTS_PER_RUN = 2000;

/** A string made with `+=` is joined up all at once when it is first read, which for a large page is a long task. */
export class TextBuilder {
  length = 0;
  readonly #runs: string[] = [];
  #parts: string[] = [];

  add(part: string): void {
    this.length += part.length;
    if (this.#parts.push(part) < PARTS_PER_RUN) return;
    this.#runs.push(this.#parts.join(''));
    this.#parts = [];
  }

  join(): string {
    return [...this.#runs, ...this.#parts].join('');
  }
}
