import './badge.css';
import { render } from 'preact';
import browser, { type Runtime } from 'webextension-polyfill';
import { BADGE_PORT, type Check } from '../../core/api/page.ts';
import { summaryOf } from '../../popup/page/summary.ts';
import { locale } from '../../popup/text/t.ts';

/** A badge's frame. It shows what the worker says of the block in its address, and can ask only for the details. */

const RECONNECT_MS = 500;

let port: Runtime.Port | undefined;

function openDetails(): void {
  connect();
  port?.postMessage('open');
}

function show(check: Check): void {
  const { text, tone, icon: Icon } = summaryOf(check);
  render(
    <button type="button" class={tone} title={text} onClick={openDetails}>
      <Icon />
      <span>{text}</span>
    </button>,
    document.body,
  );
}

function connect(): void {
  if (port || !browser.runtime?.id) return;
  port = browser.runtime.connect({ name: BADGE_PORT });
  port.onMessage.addListener((check) => show(check as Check));
  port.onDisconnect.addListener(() => {
    // Unless it is read, the browser logs that nobody answered during an update.
    void browser.runtime?.lastError;
    port = undefined;
    // Connecting wakes the worker, which a tab that nobody sees has no cause to do.
    setTimeout(() => document.hidden || connect(), RECONNECT_MS);
  });
}

document.documentElement.lang = locale;
document.addEventListener('visibilitychange', connect);
show({ state: 'waiting' });
connect();
