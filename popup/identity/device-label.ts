import { t } from '../text/t.ts';

/** The first that matches holds, since each browser also names those that it imitates. */
const BROWSERS = { Firefox: /Firefox/, Edge: /Edg\//, Opera: /OPR\//, Chrome: /./ };
const SYSTEMS = { Windows: /Windows/, Android: /Android/, macOS: /Mac OS/, ChromeOS: /CrOS/, Linux: /./ };

const first = (table: Record<string, RegExp>): string =>
  Object.keys(table).find((name) => table[name]?.test(navigator.userAgent)) ?? '';

export const deviceLabel = (): string => t('deviceLabel', first(BROWSERS), first(SYSTEMS));
