import { inTab, navigate, openInTab, redirect } from '../state/navigation.ts';
import type { Route } from '../state/route.ts';

export const KEYS: Route = { screen: 'keys' };
export const NEW_KEY: Route = { screen: 'keys', part: 'new' };
export const IMPORT_KEYS: Route = { screen: 'keys', part: 'import' };
export const EXPORT_PREFIX = 'export-';

export const keyRoute = (id: string): Route => ({ screen: 'keys', part: id });
export const exportRoute = (id: string): Route => keyRoute(EXPORT_PREFIX + id);

/** For a screen that opens a file dialog, which would close a popup. */
export async function goToTab(route: Route): Promise<void> {
  if (inTab) return navigate(route);
  redirect(route);
  await openInTab();
}
