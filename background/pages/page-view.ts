import type { BlockView, Check, PageView } from '../../core/api/page.ts';
import type { Tab } from './tab.ts';

const PREVIEW_LENGTH = 200;

/** Enough for a headline, and for the start of the text. */
export function brief(check: Check, length: number): Check {
  if (check.state !== 'done') return check;
  const { verdict } = check;
  return { ...check, verdict: { ...verdict, text: verdict.text?.slice(0, length) ?? null, details: [] } };
}

export function findingsOf(tab: Tab, only: string | null): Pick<PageView, 'site' | 'blocks' | 'keys'> {
  const blocks = [...tab.blocks.values()]
    .filter(({ id }) => only === null || id === only)
    .map(({ id, site, check }): BlockView => ({ id, site, check: only ? check : brief(check, PREVIEW_LENGTH) }));
  const firstIds = new Map([...tab.keys].map(([id, text]) => [text, id]));
  return { site: tab.site, blocks, keys: only ? [] : [...firstIds].map(([text, id]) => ({ id, text })) };
}
