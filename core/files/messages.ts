import { base64 } from '@scure/base';
import type { AttachmentView, PictureView } from '../api/files.ts';
import type { Replica } from '../group/replica.ts';
import type { Attachment, AttachmentInput } from './attachment.ts';
import { fileId } from './format.ts';
import { finishUpload } from './uploads.ts';

export async function attachUploads(replica: Replica, uploads: readonly string[]): Promise<AttachmentInput[]> {
  const files: AttachmentInput[] = [];
  for (const token of uploads) files.push(await finishUpload(replica, token));
  return files;
}

export const pictureView = (picture: Attachment['picture']): PictureView | null =>
  picture ? { ...picture, blur: base64.encode(picture.blur) } : null;

/** The key stays in the worker. */
export function attachmentView(file: Attachment): AttachmentView {
  const { name, type, size, picture } = file;
  return { id: fileId(file), name, type, size, picture: pictureView(picture) };
}
