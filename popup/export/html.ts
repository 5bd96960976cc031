import { base64 } from '@scure/base';
import type { ChannelView, MessageView } from '../../core/api/chat.ts';
import { channelName } from '../channels/names.ts';
import { groupName } from '../text/groups.ts';
import { locale, plural, t } from '../text/t.ts';
import { dateAndTime } from '../text/time.ts';
import { type History, isIncomplete } from './history.ts';
import { messageMarkup, nameOf } from './html-message.ts';
import { STYLE } from './html-style.ts';
import { html, Markup } from './markup.ts';

const days = new Intl.DateTimeFormat(locale, { dateStyle: 'full' });

/** A second line of defence: nothing runs, nothing loads, and no style but ours applies. */
async function policy(): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(STYLE)));
  return `default-src 'none'; style-src 'sha256-${base64.encode(digest)}'; base-uri 'none'; form-action 'none'`;
}

async function opening({ group, channels, madeAt }: History): Promise<Markup> {
  const title = groupName(group);
  const notes = [
    t('historyMadeAt', dateAndTime(madeAt), days.resolvedOptions().timeZone),
    t('historyNotProof'),
    t('historyNoDisappearing'),
    isIncomplete(group) ? t('historyGaps') : '',
  ];
  const members = group.members.map((member) => html`<li>${nameOf(member)} <code>${member.address}</code></li>`);
  const links = channels.map((channel) => html`<a href="#c${channel.id}"><bdi>${channelName(channel)}</bdi></a>`);
  return html`<!doctype html>
<html lang="${locale}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${await policy()}">
<meta http-equiv="x-dns-prefetch-control" content="off">
<meta name="referrer" content="no-referrer">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
<h1><bdi>${title}</bdi></h1>
${group.description && html`<p class="text" dir="auto">${group.description}</p>`}
<p class="note">${notes.join(' ')}</p>
<details><summary>${t('historyMembers')}</summary><ul>${members}</ul></details>
${channels.length > 1 && html`<nav>${links}</nav>`}
</header>
<main>
`;
}

async function* writeChannel(history: History, channel: ChannelView): AsyncGenerator<string> {
  const archived = channel.archived && html` <span class="note">${t('channelArchived')}</span>`;
  yield html`<section id="c${channel.id}"><h2><bdi>${channelName(channel)}</bdi>${archived}</h2>\n`.source;
  let lastDay = '';
  function withDay(message: MessageView): Markup {
    const day = days.format(message.sentAt);
    const heading = day !== lastDay && html`<h3>${day}</h3>\n`;
    lastDay = day;
    return html`${heading}${messageMarkup(message)}`;
  }
  // The browser lays out only the pages in sight, so that a long history opens.
  for await (const page of history.pages(channel)) {
    yield page.length > 0 ? html`<div class="page">\n${page.map(withDay)}</div>\n`.source : '';
  }
  yield html`${!lastDay && html`<p class="note">${t('historyEmptyChannel')}</p>`}</section>\n`.source;
}

/** One page that needs no other file, in pieces. */
export async function* writeHtml(history: History): AsyncGenerator<string> {
  yield (await opening(history)).source;
  for (const channel of history.channels) yield* writeChannel(history, channel);
  const { exported, disappearing } = history;
  const leftOut = disappearing > 0 && plural('historyLeftOut', disappearing);
  yield html`</main>\n<footer><p class="note">${plural('historyDone', exported)}. ${leftOut}</p></footer>\n</body>\n</html>\n`
    .source;
}
