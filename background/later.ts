/**
 * A service worker cannot `import()`, and reads all of its script at every start. So Chromium's build puts the code
 * that a first screen does without in a second file, and gives the first one stand-ins from here.
 */

type Modules = Record<string, Record<string, object>>;

const scope = globalThis as unknown as { laterCode?: Modules; importScripts(path: string): void };

function load(): Modules {
  if (!scope.laterCode) scope.importScripts('later.js');
  return scope.laterCode as Modules;
}

// A worker can import only what it imported while it was installed.
addEventListener('install', load);

function callable(): void {}

export function standIn(module: string, name: string): object {
  const real = (): object => load()[module]?.[name] as object;
  return new Proxy(callable, {
    get: (_, key) => Reflect.get(real(), key),
    apply: (_, self, values) => Reflect.apply(real() as () => unknown, self, values),
    construct: (_, values) => Reflect.construct(real() as new () => object, values),
  });
}
