import type { IDENTITY_REQUESTS } from '../api/identity.ts';
import type { Id } from '../codec.ts';
import { readPairingCode } from '../devices/pairing-code.ts';
import { Fault } from '../errors.ts';
import { readPhrase, writePhrase } from '../identity/phrase.ts';
import { normalizeRelayUrl } from '../nostr/relay-url.ts';
import { recordOf } from '../roster/roster.ts';
import { DAY } from '../scheduling.ts';
import type { HandlersFor, Services } from './services.ts';

const REMINDER_PAUSE = 3 * DAY;

/** The screen points at the wrong word before it asks, so one fault serves here. */
export function typedPhrase(text: string): Uint8Array {
  const { phrase } = readPhrase(text);
  if (!phrase) throw new Fault('phrase-wrong');
  return phrase;
}

export function identityHandlers(services: Services): HandlersFor<keyof typeof IDENTITY_REQUESTS> {
  const { host, account, groups, devices, notify, erase } = services;
  const done = async (work: Promise<unknown>): Promise<null> => {
    await work;
    notify(null);
    return null;
  };
  return {
    async showPhrase({ label }) {
      const { phrase } = account.requireIdentity();
      if (!phrase) throw new Fault('phrase-gone');
      await devices.startSharing(label);
      return { words: writePhrase(phrase) };
    },
    async phraseSaved() {
      // Nobody can have saved a phrase that was never shown.
      if (!account.settings.device) throw new Fault('not-allowed');
      return done(devices.forgetPhrase());
    },
    remindLater: () => done(account.update({ remindAt: Math.floor(host.clock.now()) + REMINDER_PAUSE })),
    recover: async ({ phrase, relay, ...options }) =>
      done(
        devices.recover(typedPhrase(phrase), { ...options, relay: relay === null ? null : normalizeRelayUrl(relay) }),
      ),
    hurryRecovery: async ({ group }) => {
      groups.get(group).upkeep.hurry();
      return null;
    },
    noteRecovery: async ({ group, member }) =>
      done(
        groups.get(group).group.change((replica) => {
          const seat = replica.roster?.seats.get(member as Id);
          if (seat) replica.update({ noted: { ...replica.state.noted, [seat.id]: recordOf(seat).generation } });
        }),
      ),
    devices: async () => ({ devices: devices.list, pairing: devices.pairing.view }),
    offerLink: ({ label }) => done(devices.offerPairing(label)),
    askLink: async ({ text, label }) => done(devices.askPairing(readPairingCode(text), label)),
    confirmLink: ({ words }) => done(devices.pairing.confirm(words, account.identity)),
    cancelLink: () => done(devices.pairing.cancel()),
    retire: () => done(devices.retire().then(erase)),
  };
}
