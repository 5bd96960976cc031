import type { Route } from '../state/route.ts';

export const REQUESTS = { screen: 'inbox' } as const satisfies Route;
export const WRITE = { screen: 'inbox', part: 'new' } as const satisfies Route;
