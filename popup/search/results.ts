import { type Signal, signal } from '@preact/signals';
import type { Hit, HitPage } from '../../core/api/search.ts';
import { chunks } from '../../core/collections.ts';
import { MAX_PAGE_MESSAGES } from '../../core/limits.ts';
import { coalesce } from '../state/coalesce.ts';
import { explain } from '../text/faults.ts';
import { ask } from '../worker/connection.ts';

const PAGE_HITS = 30;

const asker = crypto.randomUUID();

/** Outlives the screen, so that it is there on the way back from a hit. It is never stored. */
export const typedQuery: Signal<string> = signal('');

interface Question {
  query: string;
  group: string | undefined;
}

export type Answer = Question & HitPage;

/** The hits on screen. They stay until those of the next query have come. */
export class Results {
  readonly answer: Signal<Answer | null> = signal(null);
  readonly busy: Signal<boolean> = signal(false);
  readonly problem: Signal<string | null> = signal(null);
  private turn = 0;

  clear(): void {
    this.turn++;
    this.answer.value = this.problem.value = null;
    this.busy.value = false;
  }

  /** With `before`, adds to the hits shown. */
  async find({ query, group }: Question, before?: string): Promise<void> {
    const turn = ++this.turn;
    this.busy.value = true;
    this.problem.value = null;
    try {
      const page = await ask('search', { query, group, before, limit: PAGE_HITS, asker });
      if (turn !== this.turn) return;
      const earlier = before ? (this.answer.peek()?.hits ?? []) : [];
      this.answer.value = { query, group, ...page, hits: [...earlier, ...page.hits] };
      // A message may have been deleted after the search had passed it.
      void this.recheck();
    } catch (error) {
      if (turn === this.turn) this.problem.value = explain(error);
    } finally {
      if (turn === this.turn) this.busy.value = false;
    }
  }

  async more(): Promise<void> {
    const answer = this.answer.peek();
    if (answer && !this.busy.peek()) await this.find(answer, answer.hits.at(-1)?.key);
  }

  /** Takes what has been deleted or edited off the screen. New hits wait for the next search, so the list holds still. */
  readonly recheck: () => Promise<void> = coalesce(async () => {
    const answer = this.answer.peek();
    if (!answer) return;
    const hits: Hit[] = [];
    for (const some of chunks(answer.hits, MAX_PAGE_MESSAGES)) {
      const refs = some.map(({ group, channel, key }) => ({ group, channel, key }));
      hits.push(...(await ask('recheckHits', { query: answer.query, hits: refs }).catch(() => some)));
    }
    if (this.answer.peek() === answer) this.answer.value = { ...answer, hits };
  });
}
