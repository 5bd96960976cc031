import browser from 'webextension-polyfill';
import { report } from './system.ts';

const ALARM = 'wake';
/** Both browsers end an idle background after 30 s. Firefox counts only extension API calls as activity. */
const PULSE_MS = 20_000;

let pulse: ReturnType<typeof setInterval> | undefined;
let current: boolean | undefined;

/** Keeps the relay connections open. The alarm brings the worker back if the browser ends it even so. */
export async function stayAwake(wanted: boolean): Promise<void> {
  if (wanted === current) return;
  current = wanted;
  if (wanted) {
    pulse = setInterval(() => browser.runtime.getPlatformInfo().catch(report), PULSE_MS);
    await browser.alarms.create(ALARM, { periodInMinutes: 0.5 });
  } else {
    clearInterval(pulse);
    await browser.alarms.clear(ALARM);
  }
}
