import { BADGE_PAGE } from '../core/api/page.ts';
import { badges } from './dom.ts';

const HIGHLIGHT = 'coterie-signed';
/** Later badges load their frames only as they come near the screen. */
const EAGER_FRAMES = 40;
const SIZE = 'width:272px;height:24px;';

const styled = new WeakMap<Node, Element>();
const waiting = new WeakMap<Element, () => void>();
let nearness: IntersectionObserver | undefined;
let highlight: Highlight | undefined;
let shown = 0;

function make<Name extends keyof HTMLElementTagNameMap>(name: Name, css = ''): HTMLElementTagNameMap[Name] {
  const element = document.createElementNS('http://www.w3.org/1999/xhtml', name) as HTMLElementTagNameMap[Name];
  // A page's content security policy does not apply to styles that are set this way.
  if (css) element.style.cssText = css;
  return element;
}

/** The tint is the same for every verdict, because the page can read it. */
function tint(range: Range): void {
  const root = range.startContainer.getRootNode();
  if (!styled.get(root)?.isConnected) {
    const style = make('style');
    style.textContent = `::highlight(${HIGHLIGHT}){background:#8495a833}`;
    (root === document ? (document.head ?? document.documentElement) : root).appendChild(style);
    styled.set(root, style);
  }
  highlight ??= new Highlight();
  CSS.highlights.set(HIGHLIGHT, highlight.add(range) as Highlight);
}

function whenNear(element: Element, load: () => void): void {
  nearness ??= new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) if (isIntersecting) waiting.get(target)?.();
    },
    { rootMargin: '100%' },
  );
  waiting.set(element, () => {
    nearness?.unobserve(element);
    load();
  });
  nearness.observe(element);
}

/** An SVG filter could recolour a frame, or make what the user does depend on its colour. */
export function isFiltered(host: Element): boolean {
  let at: Element | undefined = host;
  while (at && !getComputedStyle(at).filter.includes('url(')) {
    at = at.assignedSlot ?? at.parentElement ?? (at.parentNode as ShadowRoot | null)?.host;
  }
  return at !== undefined;
}

export interface Badge {
  host: Element;
  /** It was placed under a filter, and so has no frame. */
  filtered: boolean;
  remove(): void;
}

/** Puts a badge behind `block`, and tints `signed`. Nothing here depends on the verdict, which only the frame learns. */
export function placeBadge(id: string, block: Range, signed: Range | undefined, ownLine: boolean): Badge {
  const layout = ownLine ? 'display:block;margin:4px 0' : 'display:inline-block;margin:0 6px;vertical-align:middle';
  const host = make('coterie-badge' as 'span', `all:initial;${SIZE}user-select:none;${layout}`);
  // A page that has defined this element can reach its shadow root, but not one on a plain element inside that.
  const inner = make('div', `${SIZE}position:relative`);
  host.attachShadow({ mode: 'closed' }).append(inner);
  const root = inner.attachShadow({ mode: 'closed' });

  // It shows through for as long as the frame draws nothing: for ever, in a sandbox.
  const marker = make(
    'div',
    'font:12px/24px system-ui;text-align:center;border-radius:12px;background:#e1e5e6;color:#191d1f',
  );
  marker.textContent = chrome.i18n.getMessage('badgeMarker');
  root.append(marker);
  function load(): void {
    const frame = make('iframe', `${SIZE}position:absolute;inset:0;border:0;color-scheme:light dark`);
    frame.title = chrome.i18n.getMessage('badgeTitle');
    // Chromium would otherwise refuse the frame in a page that has an embedder policy.
    frame.setAttribute('credentialless', '');
    frame.src = `${chrome.runtime.getURL(BADGE_PAGE)}#${id}`;
    marker.ariaHidden = 'true';
    root.append(frame);
  }

  const last = block.endContainer as Text;
  if (block.endOffset < last.length) last.splitText(block.endOffset);
  badges.add(host);
  last.after(host);
  const filtered = isFiltered(host);
  if (!filtered && (origin !== 'null' || location.protocol === 'file:')) {
    if (shown < EAGER_FRAMES) load();
    else whenNear(host, load);
  }
  if (signed) tint(signed);
  shown++;
  return {
    host,
    filtered,
    remove(): void {
      shown--;
      nearness?.unobserve(host);
      if (signed) highlight?.delete(signed);
      host.remove();
    },
  };
}
