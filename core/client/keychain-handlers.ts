import { base64 } from '@scure/base';
import type { ImportView, KEYCHAIN_REQUESTS } from '../api/keychain.ts';
import type { Params } from '../api/requests.ts';
import { encode } from '../codec.ts';
import { MAX_VALUE_BYTES } from '../devices/ledger.ts';
import { Fault } from '../errors.ts';
import { keyId } from '../keychain/fingerprint.ts';
import { generateKey } from '../keychain/generate.ts';
import { hasSecret, publicHalf } from '../keychain/halves.ts';
import { keyView, type Listed } from '../keychain/key-view.ts';
import { MAX_KEY_FILE_BYTES } from '../keychain/limits.ts';
import { orFault } from '../keychain/make-key.ts';
import { ownKey } from '../keychain/own-key.ts';
import { type KeyFile, openKeyFile } from '../keychain/read-keys.ts';
import { writeKey } from '../keychain/write-key.ts';
import { sleep } from '../scheduling.ts';
import type { HandlersFor, Services } from './services.ts';

export function keychainHandlers(services: Services): HandlersFor<keyof typeof KEYCHAIN_REQUESTS> {
  const { account, host, keychain } = services;
  const pause = (): Promise<void> => sleep(host.clock, 0);

  /** By id, with the identity's key first. */
  async function everyKey(): Promise<Map<string, Listed>> {
    const all = new Map<string, Listed>();
    const own = account.identity && ownKey(account.identity);
    if (own) all.set(keyId(own), { key: own, name: account.settings.name, isIdentity: true });
    for (const saved of await keychain.list()) {
      if (!all.has(saved.id)) all.set(saved.id, { ...saved, tooLargeToShare: encode(saved).length > MAX_VALUE_BYTES });
    }
    return all;
  }

  async function refuseIdentity(id: string): Promise<void> {
    if ((await everyKey()).get(id)?.isIdentity) throw new Fault('key-own');
  }

  async function open({ file, passphrase, raw, publicOnly }: Params<'previewKeys'>): Promise<KeyFile> {
    if (file.length > 4 * Math.ceil(MAX_KEY_FILE_BYTES / 3)) throw new Fault('key-file-too-large');
    const bytes = orFault('bad-request', () => base64.decode(file));
    const opened = await openKeyFile(bytes, { passphrase, raw, pause });
    if (!publicOnly) return opened;
    const keys = opened.keys
      .map(({ key, name }) => ({ key: publicHalf(key), name }))
      .filter(({ key }) => !hasSecret(key));
    if (keys.length === 0) throw new Fault('key-none');
    return { ...opened, keys };
  }

  function report({ keys, skipped, padded }: KeyFile, before: Map<string, Listed>, after = before): ImportView {
    return {
      keys: keys.map((named) => keyView(after.get(keyId(named.key)) ?? named)),
      fresh: keys.filter(({ key }) => !before.has(keyId(key))).length,
      skipped,
      padded,
    };
  }

  return {
    listKeys: async () => [...(await everyKey()).values()].map(keyView),
    countDamagedKeys: () => keychain.damaged(),
    forgetDamagedKeys: () => keychain.forgetDamaged().then(() => null),
    previewKeys: async (params) => report(await open(params), await everyKey()),

    async importKeys(params) {
      const opened = await open(params);
      const before = await everyKey();
      const chosen = params.name?.trim() ?? '';
      const named = opened.keys.map(({ key, name }) => ({
        key,
        name: opened.keys.length === 1 ? chosen || name : name || chosen,
      }));
      await keychain.saveAll(named.filter(({ key }) => !before.get(keyId(key))?.isIdentity));
      return report(opened, before, await everyKey());
    },

    generateKey: async ({ curve, name }) =>
      keyView(await keychain.save({ key: generateKey(curve, host.random), name })),

    async renameKey({ id, name }) {
      await refuseIdentity(id);
      await keychain.edit(id, { name });
      return null;
    },

    async markKey({ id, checked }) {
      await refuseIdentity(id);
      await keychain.edit(id, { checked });
      return null;
    },

    async removeKey({ id }) {
      await refuseIdentity(id);
      const old = (await everyKey()).get(id);
      await keychain.remove(id);
      // It rewrites the whole profile, which the user need not wait for.
      if (old && hasSecret(old.key)) services.scrub().catch(host.report);
      return null;
    },

    async exportKey({ id, half, format, der, point, passphrase }) {
      const listed = (await everyKey()).get(id);
      if (!listed) throw new Fault('key-gone');
      if (half === 'private' && !hasSecret(listed.key)) throw new Fault('key-public-only');
      const protection = passphrase === undefined ? undefined : { passphrase, random: host.random, pause };
      const options = { public: half === 'public', der, point, protection, name: listed.name };
      return { file: base64.encode(await writeKey(listed.key, format, options)) };
    },
  };
}
