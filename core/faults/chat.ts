export const CHAT_FAULTS = [
  'message-gone',
  'message-lasting',
  'channel-unknown',
  'channel-archived',
  'channel-name-taken',
  'channel-limit',
] as const;
