import type { ChatEvent, MessageView, QuoteView } from '../../core/api/chat.ts';
import type { Person } from '../../core/api/views.ts';
import { sizeText } from '../files/sizes.ts';
import { type Part, parseFormatting } from '../format/parse.ts';
import { duration } from '../text/durations.ts';
import { isolate, shortAddress } from '../text/names.ts';
import { t } from '../text/t.ts';
import { clockTime } from '../text/time.ts';
import { hueOf } from '../ui/avatar.tsx';
import { html, type Markup, type Piece } from './markup.ts';

/** The parser gives only known tags, and only links to the web or to mail. */
function formatted(parts: Part['children']): Piece {
  return parts.map((part) => {
    if (typeof part === 'string') return part;
    const { tag, href, value, children } = part;
    const attributes = [
      href && html` href="${href}" dir="auto" rel="noopener noreferrer"`,
      value !== undefined && html` value="${value}"`,
    ];
    return html`<${tag}${attributes}>${formatted(children)}</${tag}>`;
  });
}

export const nameOf = ({ name, address }: Person): Markup => html`<bdi class="name hue${hueOf(address)}">${name}</bdi>`;

function quoted({ key, said }: QuoteView): Markup {
  if (!said) return html`<p class="quote">${t('quoteGone')}</p>`;
  return html`<a class="quote" href="#m${key}">${nameOf(said.author)} <bdi>${said.text}</bdi></a>`;
}

function sentenceFor(event: ChatEvent, author: Person): string {
  switch (event.kind) {
    case 'deleted':
      return event.by ? t('messageDeletedBy', isolate(event.by.name)) : t('messageDeleted');
    case 'renamed':
      return t('renamed', isolate(event.from), isolate(event.to));
    case 'lifetime':
      return event.seconds
        ? t('lifetimeSet', isolate(author.name), duration(event.seconds))
        : t('lifetimeUnset', isolate(author.name));
    case 'unreadable':
      return t('messageUnreadable');
  }
}

function bodyOf({ event, author, quote, text, files, reactions }: MessageView): Piece {
  if (event) return html`<p class="event">${sentenceFor(event, author)}</p>`;
  return [
    quote && quoted(quote),
    text && html`<div class="text" dir="auto">${formatted(parseFormatting(text) ?? [text])}</div>`,
    files.map(({ name, size }) => html`<p class="chip">${t('historyFile', isolate(name), sizeText(size))}</p>`),
    reactions.map(
      ({ emoji, count, names }) => html`<p class="chip" title="${names.map(isolate).join(', ')}">${emoji} ${count}</p>`,
    ),
  ];
}

export function messageMarkup(message: MessageView): Markup {
  const { key, author, sentAt, edited, pinned } = message;
  const facts = [
    html`<code title="${author.address}">${shortAddress(author.address)}</code>`,
    html` <time datetime="${new Date(sentAt).toISOString()}">${clockTime(sentAt)}</time>`,
    edited && html` <span>${t('edited')}</span>`,
    pinned && html` <span class="pinned">${t('pinned')}</span>`,
  ];
  return html`<article id="m${key}"><header>${nameOf(author)} ${facts}</header>${bodyOf(message)}</article>\n`;
}
