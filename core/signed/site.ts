/** The host in a name or an address, as a browser spells it, without `www.`. Null if there is none. */
export function hostOf(site: string): string | null {
  const address = site.includes('://') ? site.trim() : `https://${site.trim()}`;
  const host = URL.canParse(address) ? new URL(address).hostname.replace(/^www\.|\.$/g, '') : '';
  return /^[\w.:[\]-]{1,253}$/.test(host) ? host : null;
}
