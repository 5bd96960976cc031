/** Reduces a name to how it looks, in the manner of a skeleton in Unicode's TS 39, for Latin, Greek and Cyrillic. */

/** Each Latin letter, and what passes for it. */
const TWINS: Record<string, string> = {
  a: 'АаΑαɑᴀ',
  b: 'ВвЬьΒβʙ',
  c: 'Ссᴄ',
  d: 'ԁᴅ',
  e: 'ЕеΕεᴇ',
  f: 'Ϝϝ',
  g: 'Ԍԍɡɢ',
  h: 'НнҺһΗʜ',
  j: 'ЈјͿϳȷ',
  k: 'КкΚκᴋ',
  l: 'Ii1|ІіӀӏΙιıɩɪǀ',
  m: 'МмΜϺᴍ',
  n: 'Νηпո',
  o: '0ОоΟοσօᴏ',
  p: 'РрΡρᴘ',
  q: 'Ԛԛ',
  r: 'гʀ',
  s: 'Ѕѕꜱ',
  t: 'ТтΤτᴛ',
  u: 'υμսᴜ',
  v: 'Ѵѵνᴠ',
  w: 'Ԝԝѡωᴡ',
  x: 'ХхΧχ',
  y: 'УуҮүΥγʏ',
  z: 'Ζᴢ',
};

const LATIN = new Map(Object.entries(TWINS).flatMap(([latin, twins]) => [...twins].map((twin) => [twin, latin])));
/** Also accents, since a small one is easily missed, and the empty Braille cell. */
const UNSEEN = /[\s\p{C}\p{Default_Ignorable_Code_Point}\u2800]|[\u0300-\u036f]/gu;

const latinised = (text: string): string => [...text].map((letter) => LATIN.get(letter) ?? letter).join('');
const skeleton = (text: string): string => latinised(latinised(text).toLowerCase()).replaceAll('rn', 'm');

/** As it is written, and in small letters: a Greek "Ν" passes for "N", but its small form for "v". */
export function looksOf(name: string): string[] {
  // The rounded sigma would otherwise become an ordinary one.
  const seen = name.replace(/[Ϲϲ]/g, 'c').normalize('NFKD').replace(UNSEEN, '');
  return [skeleton(seen), skeleton(seen.toLowerCase())];
}
