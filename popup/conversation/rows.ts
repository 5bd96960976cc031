import type { MessageView } from '../../core/api/views.ts';

const RUN_PAUSE = 5 * 60 * 1000;

/** A message, and its place in a run of messages by one author. */
export interface Row {
  message: MessageView;
  startsDay: boolean;
  startsRun: boolean;
  endsRun: boolean;
}

function sameDay(a: MessageView, b: MessageView): boolean {
  return new Date(a.sentAt).toDateString() === new Date(b.sentAt).toDateString();
}

function continues(earlier: MessageView | undefined, later: MessageView | undefined): boolean {
  if (!earlier || !later || later.missingBefore > 0) return false;
  const close = Math.abs(later.sentAt - earlier.sentAt) < RUN_PAUSE;
  return earlier.author.address === later.author.address && close && sameDay(earlier, later);
}

export function toRows(messages: MessageView[]): Row[] {
  return messages.map((message, index) => {
    const previous = messages[index - 1];
    return {
      message,
      startsDay: !previous || !sameDay(previous, message),
      startsRun: !continues(previous, message),
      endsRun: !continues(message, messages[index + 1]),
    };
  });
}
