import * as v from 'valibot';
import { id, text } from './fields.ts';

export const alertStyle = v.picklist(['full', 'hidden', 'off']);
export type AlertStyle = v.InferOutput<typeof alertStyle>;

const MAX_ALERT_ID_LENGTH = 300;
const ids = v.array(text(MAX_ALERT_ID_LENGTH));

export const ALERTS_REQUESTS = {
  alertStyle: v.object({}),
  setAlertStyle: v.object({ style: alertStyle }),
  /**
   * What has come in these groups (null: in all) and in the inbox, and has not been announced. It is never given
   * again. With `patient`, the answer is null while more of a backlog is on its way.
   */
  takeAlerts: v.object({ groups: v.nullable(v.array(id)), watched: ids, patient: v.boolean() }),
  /** Those of the notifications on show that have no reason left. */
  endedAlerts: v.object({ shown: ids }),
} as const;

export interface Alert {
  /** Says what a click opens. See `alerts/ids.ts`. */
  id: string;
  /** How many messages or requests it stands for. */
  count: number;
  /** The newest of them. Null in a summary, and while hidden. `group` is null outside a group of several. */
  latest: { group: string | null; channel: string; author: string; text: string } | null;
}

export interface AlertsValues {
  alertStyle: AlertStyle;
  takeAlerts: Alert[] | null;
  endedAlerts: string[];
}

export const ALERTS_REPEATABLE = ['alertStyle', 'setAlertStyle'] as const;
