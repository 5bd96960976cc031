/** Keyboards differ in whether they add the selector that asks for colour. */
export const plainEmoji = (emoji: string): string => emoji.replaceAll('\ufe0f', '');
