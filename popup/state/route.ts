const PLAIN_SCREENS = [
  'new',
  'join',
  'settings',
  'keys',
  'page',
  'sign',
  'verify',
  'lock',
  'backup',
  'phrase',
  'recover',
  'devices',
  'link',
] as const;

export type PlainScreen = (typeof PLAIN_SCREENS)[number];
export type Route =
  | { screen: 'home' }
  /** `part` is for the screen itself to read. */
  | { screen: PlainScreen; part?: string }
  | { screen: 'group'; group: string; view: string };

export const HOME: Route = { screen: 'home' };
export const MAIN_VIEW = 'chat';

export function groupRoute(group: string, view: string = MAIN_VIEW): Route {
  return { screen: 'group', group, view };
}

/** Anything that is not a route leads home. */
export function parseRoute(hash: string): Route {
  const [, group, view] = /^#\/group\/([0-9a-f]{64})(?:\/([a-z]+))?$/.exec(hash) ?? [];
  if (group) return groupRoute(group, view);
  const [, name, part] = /^#\/([a-z]+)(?:\/([\w-]{1,100}))?$/.exec(hash) ?? [];
  const screen = PLAIN_SCREENS.find((known) => known === name);
  return screen ? { screen, ...(part && { part }) } : HOME;
}

export function routeHash(route: Route): string {
  if (route.screen === 'group') return `#/group/${route.group}${route.view === MAIN_VIEW ? '' : `/${route.view}`}`;
  return route.screen === 'home' ? '#/' : `#/${route.screen}${route.part ? `/${route.part}` : ''}`;
}
