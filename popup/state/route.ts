const PLAIN_SCREENS = ['new', 'join', 'settings'] as const;

export type Route =
  { screen: 'home' | (typeof PLAIN_SCREENS)[number] } | { screen: 'group'; group: string; view: string };

export const HOME: Route = { screen: 'home' };
export const MAIN_VIEW = 'chat';

export function groupRoute(group: string, view: string = MAIN_VIEW): Route {
  return { screen: 'group', group, view };
}

/** Anything that is not a route leads home. */
export function parseRoute(hash: string): Route {
  const [, group, view] = /^#\/group\/([0-9a-f]{64})(?:\/([a-z]+))?$/.exec(hash) ?? [];
  if (group) return groupRoute(group, view);
  const screen = PLAIN_SCREENS.find((name) => hash === `#/${name}`);
  return screen ? { screen } : HOME;
}

export function routeHash(route: Route): string {
  if (route.screen === 'group') return `#/group/${route.group}${route.view === MAIN_VIEW ? '' : `/${route.view}`}`;
  return route.screen === 'home' ? '#/' : `#/${route.screen}`;
}
