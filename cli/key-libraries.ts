import { createRequire } from 'node:module';

// A dependency of bcrypt-pbkdf calls `require` as it loads, and the bundle is a module, which has none.
globalThis.require ??= createRequire(import.meta.url);
