/** What sites add to a text: line numbers, and links made of its addresses. */

const MAX_LABEL = 2000;

/** The text of a small element. A large one is never put together, which would take long. */
function label(element: Element): string {
  return element.childElementCount < 9 ? (element.textContent ?? '').slice(0, MAX_LABEL).trim() : '';
}

/** For an element that starts a line. */
export function isLineNumber(element: HTMLElement, style: CSSStyleDeclaration): boolean {
  const apart = style.display === 'table-cell' ? element.nextElementSibling : style.userSelect === 'none';
  return Boolean(apart) && !element.firstElementChild?.firstElementChild && /^\d{1,6}$/.test(label(element));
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

/** The link's target, if its text is that address with the scheme dropped, or with its path cut by an ellipsis. */
export function shortenedAddress(link: HTMLAnchorElement): string | undefined {
  const [shown, target] = [label(link), link.getAttribute('href') ?? ''];
  const [head = '', tail] = bare(shown).split(/ ?(?:…|\.\.\.) ?/);
  const whole = bare(target);
  const fits =
    tail === undefined ? head === whole : head.includes('/') && whole.startsWith(head) && whole.endsWith(tail);
  return fits && shown !== target && /^https?:\/\//.test(target) ? target : undefined;
}

/** Whether a link leads anywhere but to what its text spells out. */
export function misleads(link: HTMLAnchorElement, signed: string): boolean {
  const target = link.getAttribute('href');
  if (target === null) return false;
  // A shortened link is only as good as its whole address, and that must then be among the signed words.
  const whole = bare(link.href) === bare(label(link)) || (target === label(link) && /^https?:\/\//.test(target));
  return !whole && !signed.includes(shortenedAddress(link) ?? '\0');
}
