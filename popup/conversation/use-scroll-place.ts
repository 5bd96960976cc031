import type { RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { MessagePage } from '../../core/api/views.ts';
import type { History } from './history.ts';

const END_SLACK = 16;
const LOAD_MARGIN = 400;
const FLASH = { backgroundColor: ['var(--accent-soft)', 'var(--accent-soft)', 'transparent'] };
const FLASH_TIME = 2500;

interface Anchor {
  row: Element;
  box: DOMRect;
}

function visibleRows(log: HTMLElement | null): Anchor[] {
  if (!log) return [];
  const { top } = log.getBoundingClientRect();
  const rows = Array.from(log.querySelectorAll('[data-key]'), (row) => ({ row, box: row.getBoundingClientRect() }));
  return rows.filter(({ box }) => box.bottom > top);
}

function distanceToEnd(log: HTMLElement): number {
  return log.scrollHeight - log.clientHeight - log.scrollTop;
}

/** Keeps the log at its end, or else keeps what is being read in place, and loads more near either edge. */
export function useScrollPlace(history: History, page: MessagePage): RefObject<HTMLDivElement | null> {
  const ref = useRef<HTMLDivElement>(null);
  const lastTop = useRef(0);
  const lastPage = useRef(page);
  const following = history.following.value;
  const target = history.target.value;
  const followed = useRef(following);
  // Measured while rendering, which is the last moment at which the old rows are on screen.
  const anchors = useMemo(() => {
    const log = ref.current;
    // A scroll is told of only at the next frame, and new rows can come before that.
    const stays = following && !(log && followed.current && hasLeftEnd(log));
    return stays ? [] : visibleRows(log);
  }, [page, following, target]);

  /** Only a move upwards leaves the end. A log that merely got shorter or longer does not. */
  function hasLeftEnd(log: HTMLElement): boolean {
    return log.scrollTop < lastTop.current && distanceToEnd(log) > END_SLACK;
  }

  function scrollTo(log: HTMLElement, top: number): void {
    log.scrollTop = top;
    lastTop.current = log.scrollTop;
  }

  function reveal(log: HTMLElement, key: string): void {
    const rows = Array.from(log.querySelectorAll<HTMLElement>('[data-key]'));
    const row = rows.find(({ dataset }) => (dataset.key as string) >= key) ?? rows.at(-1);
    history.target.value = null;
    if (!row) return;
    const { top, height } = row.getBoundingClientRect();
    const margin = Math.max(0, (log.clientHeight - height) / 3);
    scrollTo(log, log.scrollTop + top - log.getBoundingClientRect().top - margin);
    if (row.dataset.key === key) row.animate(FLASH, FLASH_TIME);
  }

  function react(log: HTMLElement): void {
    const shown = history.page.peek();
    const atEnd = distanceToEnd(log) <= END_SLACK;
    if (hasLeftEnd(log)) history.following.value = false;
    else if (atEnd && !shown?.hasNewer) history.following.value = true;
    lastTop.current = log.scrollTop;
    if (shown?.hasOlder && log.scrollTop < LOAD_MARGIN && !(atEnd && log.scrollTop > 0)) void history.loadOlder();
    else if (shown?.hasNewer && !history.following.peek() && distanceToEnd(log) < LOAD_MARGIN) void history.loadNewer();
  }

  useLayoutEffect(() => {
    const log = ref.current;
    if (!log) return;
    const anchor = anchors.find(({ row }) => row.isConnected);
    // A row loses its name or date at the top as earlier ones arrive, and grows at the bottom as it is first laid out.
    const edge = page === lastPage.current ? 'top' : 'bottom';
    lastPage.current = page;
    const shift = anchor ? anchor.row.getBoundingClientRect()[edge] - anchor.box[edge] : 0;
    followed.current = following;
    if (following && anchors.length > 0) history.following.value = false;
    if (target) reveal(log, target);
    else if (history.following.peek()) scrollTo(log, log.scrollHeight);
    else if (shift !== 0) scrollTo(log, log.scrollTop + shift);
    react(log);
  }, [anchors]);

  useLayoutEffect(() => {
    const log = ref.current;
    if (!log) return;
    const resizes = new ResizeObserver(() => {
      if (history.following.peek()) scrollTo(log, log.scrollHeight);
    });
    resizes.observe(log);
    for (const content of Array.from(log.children)) resizes.observe(content);
    log.addEventListener('scroll', () => react(log), { passive: true });
    return () => resizes.disconnect();
  }, []);

  return ref;
}
