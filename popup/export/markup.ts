/** HTML that this program wrote. Whatever else is put into a template is escaped. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

export type Piece = Markup | string | number | false | null | undefined | readonly Piece[];

function write(piece: Piece): string {
  if (piece instanceof Markup) return piece.source;
  if (Array.isArray(piece)) return piece.map(write).join('');
  if (typeof piece !== 'string' && typeof piece !== 'number') return '';
  return String(piece).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** For values between tags, and in quoted attributes. */
export function html(template: TemplateStringsArray, ...pieces: Piece[]): Markup {
  return new Markup(template.map((literal, index) => literal + write(pieces[index])).join(''));
}
