import type { PEOPLE_REQUESTS } from '../api/people.ts';
import { NAME } from '../devices/topics.ts';
import type { HandlersFor, Services } from './services.ts';

export function peopleHandlers({ account, devices, notify }: Services): HandlersFor<keyof typeof PEOPLE_REQUESTS> {
  return {
    async setName({ name }) {
      await devices.share(NAME, name);
      await account.update({ name });
      notify(null);
      return null;
    },
  };
}
