import type { Replica } from '../group/replica.ts';
import { MAIN_CHANNEL } from '../log/preface.ts';

/** The names of stored values are not encrypted, so the other channels share one. */
const MAIN_KEY = 'draft';
const OTHERS_KEY = 'drafts';

const otherDrafts = async ({ shelf }: Replica): Promise<Record<string, string>> =>
  (await shelf.get<Record<string, string>>(OTHERS_KEY)) ?? {};

export async function readDraft(replica: Replica, channel: string = MAIN_CHANNEL): Promise<string> {
  const draft =
    channel === MAIN_CHANNEL ? await replica.shelf.get<string>(MAIN_KEY) : (await otherDrafts(replica))[channel];
  return draft ?? '';
}

export async function saveDraft(replica: Replica, text: string, channel: string = MAIN_CHANNEL): Promise<void> {
  if (text === (await readDraft(replica, channel))) return;
  if (channel === MAIN_CHANNEL) replica.shelf.put(MAIN_KEY, text);
  else replica.shelf.put(OTHERS_KEY, { ...(await otherDrafts(replica)), [channel]: text });
}
