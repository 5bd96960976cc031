/** Rules of the core, each broken by one change of its text, and what the random runs must then say. */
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
    failure: /differ/,
  },
  'never put back what a relay lost': {
    file: 'core/sync/publisher.ts',
    from: 'if (this.mending) this.mending.due = true;',
    to: '',
    failure: /differ|lost|does not know/,
  },
  'drop a message that is written with no relay in reach': {
    file: 'core/client/handlers.ts',
    from: 'return act(group, (replica) => send(replica, text, token));',
    to: 'return groups.get(group).relays.links.some(({ open }) => open) ? act(group, (replica) => send(replica, text, token)) : null;',
    failure: /lost/,
  },
  'order messages by arrival': {
    file: 'core/group/indexing.ts',
    from: 'const key = rowKey(entry);',
    to: 'const key = rowKey({ ...entry, time: entry.time + (replica.owns(entry.device) ? 0 : 5000) });',
    failure: /differ/,
  },
};
