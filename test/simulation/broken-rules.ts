/**
 * Rules of the core, each broken by one change of its text, and what the random runs must then say.
 * `firstSeed` only spares the search some runs that do not touch the rule.
 */
export const BROKEN_RULES = {
  'send under a retired key': {
    file: 'core/keys/holders.ts',
    from: 'return latest(epochs.filter((epoch) => roster.standing.has(epoch))).filter(',
    to: 'return epochs.slice(0, 1); [].filter(',
    failure: /reads on after removal/,
  },
  'count what a removed member wrote past the cut': {
    file: 'core/group/indexing.ts',
    from: "const counts = standing.kind === 'open' || kept.has(entry.id);",
    to: 'const counts = true;',
    firstSeed: 48,
    failure: /differ/,
  },
  'drop a message that is written with no relay in reach': {
    file: 'core/client/handlers.ts',
    from: 'return act(group, (replica) => send(replica, text, token));',
    to: 'return groups.get(group).relays.links.some(({ open }) => open) ? act(group, (replica) => send(replica, text, token)) : null;',
    firstSeed: 6,
    failure: /lost/,
  },
  'order messages by arrival': {
    file: 'core/group/indexing.ts',
    from: 'const key = rowKey(entry);',
    to: 'const key = rowKey({ ...entry, time: entry.time + (replica.owns(entry.device) ? 0 : 5000) });',
    failure: /differ/,
  },
};
