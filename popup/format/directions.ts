/** Takes out Unicode's embeddings, overrides and isolates. Right-to-left text runs its way without them. */
export const withoutDirections = (text: string): string => text.replace(/[\u202a-\u202e\u2066-\u2069]/g, '');
