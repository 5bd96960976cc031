import type { AttachmentView } from '../api/files.ts';
import type { Replica } from '../group/replica.ts';
import type { Attachment, AttachmentInput } from './attachment.ts';

export async function attachUploads(_replica: Replica, _uploads: readonly string[]): Promise<AttachmentInput[]> {
  return [];
}

export const attachmentView = ({ id, name, type, size }: Attachment): AttachmentView => ({ id, name, type, size });
