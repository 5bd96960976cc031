import type { Id } from '../codec.ts';
import { ASKS_AT_ONCE } from '../peers/file-channel.ts';
import type { Link } from '../peers/link.ts';
import { intersect, type Ranges, rangesOf, subtract } from '../ranges.ts';
import { LIST_PART, partBytes } from './format.ts';
import type { Gathering } from './gathering.ts';

/** An honest device says at once all that it lacks. One that said so part by part could hold a download up for hours. */
const MAX_LACKS = 2 * ASKS_AT_ONCE;

interface Source {
  link: Link;
  /** What it has not yet said that it lacks. */
  offers: Ranges;
  lacks: number;
}

/** Takes what it can from all the links at once. A device that sends a false part joins `liars`, and is asked no more. */
export async function gatherFromLinks(gathering: Gathering, links: readonly Link[], liars: Set<Id>): Promise<void> {
  const { id, size } = gathering.file;
  const sources: Source[] = links.map((link) => ({ link, offers: gathering.missing, lacks: 0 }));
  const underWay = new Set<number>();

  function nextFrom({ link, offers, lacks }: Source): number | undefined {
    if (lacks >= MAX_LACKS || liars.has(link.ends.peer)) return undefined;
    return subtract(intersect(gathering.checkable, offers), rangesOf([...underWay]))[0]?.[0];
  }

  async function draw(source: Source): Promise<void> {
    for (let part = nextFrom(source); part !== undefined; part = nextFrom(source)) {
      underWay.add(part);
      const answer = await source.link.files.ask(id, part, partBytes(size, part));
      if ('held' in answer) {
        source.offers = subtract(intersect(source.offers, answer.held), [[part, part]]);
        source.lacks++;
      } else if (!(await gathering.take(part, answer.data))) liars.add(source.link.ends.peer);
      underWay.delete(part);
      // The others could not begin without the list.
      if (part === LIST_PART) return;
    }
  }

  while (sources.some((source) => nextFrom(source) !== undefined)) {
    const draws = sources.flatMap((source) => Array.from({ length: ASKS_AT_ONCE }, () => draw(source)));
    // A failure is passed on only when nothing is under way any more.
    await Promise.allSettled(draws);
    await Promise.all(draws);
  }
}
