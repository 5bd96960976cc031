export const FILES_REQUESTS = {} as const;

export type FilesValues = Record<never, never>;

export const FILES_REPEATABLE = [] as const;

export interface AttachmentView {
  id: string;
  name: string;
  type: string;
  size: number;
}
