/** What sites add to a text: links made of its addresses, and pictures made of its emoji. */

const MAX_LABEL = 2000;
const EMOJI =
  /^(?:[\p{Extended_Pictographic}\p{RI}](?:[\p{Extended_Pictographic}\p{RI}\p{Emoji_Modifier}\u{e0020}-\u{e007f}]|\u200d|\ufe0f){0,15}|[\d#*]\ufe0f?\u20e3)$/u;
const SMILEY = /^(?::(?:[a-z][\w+-]{0,40}|[+-]1|100):|[:;]-?[)(DPpOo|]|8-?\))$/;
const MAX_EMOJI_EM = 2;
/** A page gains no room by giving a picture a large font. */
const MAX_EM_PX = 24;

/** The whole text of a small element, and nothing for a large one, which would take long to put together. */
export function label(element: Element): string {
  const text = element.childElementCount < 9 ? (element.textContent ?? '') : '';
  return text.length > MAX_LABEL ? '' : text.trim();
}

export function isEmoji(image: HTMLImageElement): boolean {
  if (!EMOJI.test(image.alt) && !SMILEY.test(image.alt)) return false;
  const { width, height } = image.getBoundingClientRect();
  const em = Math.min(Number.parseFloat(getComputedStyle(image).fontSize), MAX_EM_PX);
  return Math.max(width, height) <= MAX_EMOJI_EM * em;
}

function bare(address: string): string {
  let plain = address;
  try {
    plain = decodeURI(address);
  } catch {
    // It is compared as it stands.
  }
  return plain.replace(/^(?:https?:\/\/|mailto:)?(?:www\.)?|\/$/gi, '');
}

function isCutFrom(whole: string, shown: string): boolean {
  const [head = '', tail, ...more] = shown.split(/ ?(?:…|\.\.\.) ?/);
  if (tail === undefined || more.length > 0 || !head.includes('/')) return false;
  return whole.startsWith(head) && whole.slice(head.length).endsWith(tail);
}

/** The link's target, if its text is that address with the scheme dropped, or with its path cut by one ellipsis. */
export function shortenedAddress(link: HTMLAnchorElement): string | undefined {
  const [shown, target] = [label(link), link.getAttribute('href') ?? ''];
  if (!shown || shown === target || !/^https?:\/\//.test(target) || link.querySelector('img')) return undefined;
  return bare(shown) === bare(target) || isCutFrom(bare(target), bare(shown)) ? target : undefined;
}

/**
 * Whether a link leads anywhere but to what its text spells out. If the block is also read with its links `writtenOut`,
 * a shortened one is left to the worker, which alone learns which reading was signed.
 */
export function misleads(link: HTMLAnchorElement, writtenOut: boolean): boolean {
  const [shown, target] = [label(link), link.getAttribute('href')];
  if (target === null) return false;
  if (/^https:/i.test(shown) && link.protocol !== 'https:') return true;
  const whole = bare(link.href) === bare(shown) || (target === shown && /^https?:\/\//.test(target));
  return !whole && !(writtenOut && shortenedAddress(link));
}
