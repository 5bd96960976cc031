import { base64 } from '@scure/base';
import type { FILES_REQUESTS, FileState } from '../api/files.ts';
import type { Id } from '../codec.ts';
import { Fault } from '../errors.ts';
import { comesUnasked } from '../files/attachment.ts';
import { openChunk } from '../files/format.ts';
import { BLUR_SIDE } from '../files/limits.ts';
import { safeName } from '../files/names.ts';
import { eraseFile, findHeld, readPart } from '../files/store.ts';
import { addChunk, beginUpload, cancelUpload } from '../files/uploads.ts';
import { findUse } from '../files/uses.ts';
import { stateOf, storedFiles, uploadsAt } from '../files/views.ts';
import { want } from '../files/wanting.ts';
import { actIn, viewOf } from './acting.ts';
import type { HandlersFor, Services } from './services.ts';

function bytesIn(text: string, length?: number): Uint8Array {
  try {
    const data = base64.decode(text);
    if (length === undefined || data.length === length) return data;
  } catch {
    // As a wrong length.
  }
  throw new Fault('bad-request', 'not the bytes expected');
}

export function filesHandlers({ groups }: Services): HandlersFor<keyof typeof FILES_REQUESTS> {
  return {
    beginUpload: ({ group, upload: token, name, picture, ...rest }) =>
      actIn(groups, group, (replica) =>
        beginUpload(replica, {
          ...rest,
          token,
          name: safeName(name),
          ...(picture && { picture: { ...picture, blur: bytesIn(picture.blur, BLUR_SIDE ** 2 * 3) } }),
        }),
      ),
    uploadChunk: ({ group, upload, chunk, data }) =>
      actIn(groups, group, (replica) => addChunk(replica, upload, chunk, bytesIn(data))),
    cancelUpload: ({ group, upload }) => actIn(groups, group, (replica) => cancelUpload(replica, upload)),
    uploads: ({ group, place }) => viewOf(groups, group, (replica) => uploadsAt(replica, place)),
    fileStates: ({ group, files }) =>
      viewOf(groups, group, async (replica, sync) => {
        const states: FileState[] = [];
        for (const id of files) states.push(await stateOf(replica, sync, id as Id));
        return states;
      }),
    async fetchFile({ group, file, asked }) {
      const sync = groups.get(group);
      await sync.group.change(async (replica) => {
        const use = await findUse(replica, file as Id);
        if (!use) throw new Fault('file-gone');
        if (asked || comesUnasked(use.file)) await want(replica, use.file, asked, replica.env.clock.now());
      });
      if (!asked) return null;
      sync.transfers.downloads.retryNow(file as Id);
      for (const { connection } of sync.relays.links) connection.wake();
      sync.touched();
      return null;
    },
    readChunk: ({ group, file, chunk }) =>
      viewOf(groups, group, async (replica) => {
        const held = await findHeld(replica, file as Id);
        const sealed = held && (await readPart(replica, held.slot, chunk));
        if (!held || !sealed) throw new Fault('file-gone');
        const plain = openChunk(held.key, chunk, sealed);
        if (!plain) throw new Fault('file-broken');
        return { data: base64.encode(plain) };
      }),
    freeFiles: ({ group, files }) =>
      actIn(groups, group, async (replica) => {
        for (const id of files) await eraseFile(replica, id as Id);
      }),
    storedFiles: ({ group }) => viewOf(groups, group, storedFiles),
  };
}
