type Replacing = readonly { replaces: string | null }[];

/** The documents that no update replaces, in the order in which they were begun. */
export function standingDocs(begun: readonly string[], updates: Replacing): string[] {
  const replaced = new Set(updates.map(({ replaces }) => replaces));
  return begun.filter((doc) => !replaced.has(doc));
}

/** The last that stands. Where all are replaced, the last of all. */
export const currentDoc = (begun: readonly string[], updates: Replacing): string | undefined =>
  standingDocs(begun, updates).at(-1) ?? begun.at(-1);
