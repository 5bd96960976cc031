import { MARKS_MODULE } from '../core/api/page.ts';
import { MAY_HOLD_BLOCK } from '../core/signed/find.ts';
import { isElement, isLeftAlone, walk } from './dom.ts';
import type { Mark } from './mark.ts';
import type { MarkEvents, Marks } from './marks.ts';
import { SKIM_AFTER, skim } from './skim.ts';
import { type Job, run } from './slices.ts';

const CHANGES = { childList: true, characterData: true, subtree: true };
const MIN_REST_MS = 100;
const MAX_REST_MS = 5000;
const REVIEW_MS = 1000;
/** After a pass, the scanner rests this many times as long as it worked. */
const REST_FACTOR = 10;
const REST_PER_DROP_MS = 20;
/** For how many passes a custom element is watched for a shadow root, whose coming no observer is told of. */
const UPGRADE_PASSES = 20;

export interface Scanner {
  found(): Mark[];
  /** Drops every mark, and finds them anew. */
  restart(): void;
  stop(): void;
}

/** Follows a document. Most pages only ever meet `glance`, which reads no style and keeps no text. */
export function startScanner(events: Omit<MarkEvents, 'unobserved'>, isOrphan: () => boolean): Scanner {
  const observer = new MutationObserver((records) => run(notice(records)));
  const observed = new WeakSet<Node>();
  /** Roots whose text resembles a block somewhere, so that any change may complete one. */
  const promising = new WeakSet<Node>();
  const undefinedElements = new Map<HTMLElement, number>();
  let marks: Marks | undefined;
  let changed = new Set<Node>([document]);
  let stale = new Set<Node>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [busy, stopped, restUntil, drops] = [false, false, 0, 0];

  const found = (): Mark[] => [...(marks?.all ?? [])];

  function unobserved(change: () => void): void {
    const earlier = observer.takeRecords();
    try {
      change();
    } catch {
      // A page can define the badge's element so that it takes no shadow root. The toolbar still lists the block.
    }
    observer.takeRecords();
    if (earlier.length > 0) queueMicrotask(() => run(notice(earlier)));
  }

  function added(mark: Mark): void {
    const around = mark.range.commonAncestorContainer;
    observer.observe(isElement(around) ? around : (around.parentNode ?? around), { ...CHANGES, attributes: true });
    events.added(mark);
  }

  function dropped(mark: Mark): void {
    drops++;
    events.dropped(mark);
  }

  function* notice(records: MutationRecord[]): Job {
    for (const record of records) {
      const touched = marks?.notice(record);
      const root = record.target.getRootNode();
      if (record.type === 'attributes' && !touched) continue;
      if (promising.has(root)) stale.add(root);
      if (record.type === 'characterData') changed.add(record.target);
      for (const node of record.addedNodes) yield void changed.add(node);
      yield;
    }
    schedule(0);
  }

  function lookForShadow(element: HTMLElement, queue: Set<Node>): void {
    const root = element.shadowRoot;
    if (!root) return;
    if (!observed.has(root)) observer.observe(root, CHANGES);
    observed.add(root);
    queue.add(root);
  }

  function* glance(scope: Node, queue: Set<Node>): Job<boolean> {
    let [resembles, tail, seen] = [false, '', 0];
    if (scope.parentElement && isLeftAlone(scope.parentElement)) return false;
    yield* walk(scope, {
      enter(node: Node): boolean {
        if (!isElement(node)) return true;
        const skimmed = ++seen > SKIM_AFTER && skim(node) !== undefined;
        for (const element of skimmed ? [node, ...node.querySelectorAll<HTMLElement>('*')] : [node]) {
          lookForShadow(element, queue);
          const awaited = element.localName.includes('-') && !element.matches(':defined');
          if (awaited) undefinedElements.set(element, UPGRADE_PASSES);
        }
        return !skimmed && !isLeftAlone(node);
      },
      text(_: Text, __: number, data: string): void {
        // Highlighting may split a word between nodes.
        resembles ||= MAY_HOLD_BLOCK.test(`${tail}${data.slice(0, 20)} ${data}`);
        tail = (tail + data.slice(-20)).slice(-20);
      },
    });
    return resembles;
  }

  function* pass(): Job {
    const [queue, roots] = [changed, stale];
    [changed, stale] = [new Set(), new Set()];
    if (marks) for (const root of yield* marks.review()) roots.add(root);
    for (const [element, left] of undefinedElements) {
      lookForShadow(element, queue);
      if (element.shadowRoot || !left) undefinedElements.delete(element);
      else undefinedElements.set(element, left - 1);
      yield;
    }
    for (const node of queue) {
      if (node.isConnected && (yield* glance(node, queue))) roots.add(node.getRootNode());
      yield;
    }
    if (!marks) stale = roots;
    if (!marks) return;
    for (const root of roots) {
      promising.add(root);
      if (root.isConnected && !(yield* marks.survey(root))) promising.delete(root);
    }
  }

  async function begin(): Promise<void> {
    if (isOrphan()) stop();
    if (stopped) return;
    busy = true;
    if (!marks && stale.size > 0) {
      const loaded: typeof import('./marks.ts') = await import(chrome.runtime.getURL(MARKS_MODULE));
      marks = new loaded.Marks({ ...events, unobserved, added, dropped });
    }
    run(pass(), (spent) => {
      busy = false;
      // A page that throws out each badge as it comes is not fought at full speed.
      const rest = MIN_REST_MS + spent * REST_FACTOR + drops * REST_PER_DROP_MS;
      restUntil = marks || stale.size === 0 ? performance.now() + Math.min(rest, MAX_REST_MS) : 0;
      drops *= 0.9;
      if (stopped) stop();
      else if (changed.size + stale.size > 0) schedule(0);
      else if (found().length + undefinedElements.size > 0 && !document.hidden) schedule(REVIEW_MS);
    });
  }

  function schedule(delay: number): void {
    if (busy || stopped) return;
    clearTimeout(timer);
    timer = setTimeout(() => begin().catch(stop), Math.max(delay, restUntil - performance.now()));
  }

  function restart(): void {
    for (const mark of found()) marks?.drop(mark);
    changed.add(document);
    schedule(0);
  }

  function stop(): void {
    stopped = true;
    restart();
    observer.disconnect();
  }

  observer.observe(document, CHANGES);
  document.addEventListener('visibilitychange', () => schedule(0));
  schedule(0);
  return { found, restart, stop };
}
