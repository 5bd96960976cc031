import * as v from 'valibot';
import { bytesField, countField, idField, textField } from '../codec.ts';

export const MAX_ATTACHMENTS = 10;

/** What a message says of a file. */
export const attachmentSchema = v.object({
  id: idField,
  key: bytesField(32),
  size: countField,
  name: textField(255),
  type: textField(100),
});

export type Attachment = v.InferOutput<typeof attachmentSchema>;
export type AttachmentInput = v.InferInput<typeof attachmentSchema>;
