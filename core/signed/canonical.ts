/** Part of the signed format, so it can never change. Each list is spelt out, since Unicode's classes grow. */
export function canonicalForm(text: string): string {
  return text
    .replace(/\u00ad|\u200b|\ufe0e|\ufe0f/g, '')
    .normalize('NFC')
    .replace(/[\u2018-\u201b\u2032]/g, "'")
    .replace(/[\u201c-\u201f\u2033]/g, '"')
    .replace(/\u2026/g, '...')
    .replace(/[-\u2010-\u2015\u2212]+/g, '-')
    .replace(/[\t\n\r \u00a0\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]+/g, ' ')
    .replace(/^ | $/g, '');
}

/** Normalising takes time by the square of a run of combining marks. What the canonical form drops does not end one. */
export const hasPiledAccents = (text: string): boolean =>
  /(?<![\p{M}\u00ad\u200b])[\p{M}\u00ad\u200b]{101}/u.test(text);
