import { expect, test } from 'vitest';
import { LATER_CODE } from '../../scripts/later-code.js';

// A stand-in passes on calls and properties. For a number, a text or a list it would silently be something else.
test.each(Object.entries(LATER_CODE))('all that is loaded later from %s can have a stand-in', async (module, names) => {
  const exported = await import(module.startsWith('@') ? module : `../../${module}`);
  for (const name of names) expect(Object.prototype.toString.call(exported[name]), name).toMatch(/Function|Object\]/);
});
