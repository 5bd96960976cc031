import { base64 } from '@scure/base';
import type { CardView, PEOPLE_REQUESTS } from '../api/people.ts';
import { latestBy, peopleOf } from '../chat/people.ts';
import type { Card } from '../devices/topics.ts';
import { Fault } from '../errors.ts';
import { NO_CARD } from '../people/own-words.ts';
import { isPicture } from '../people/picture.ts';
import { addressOf } from '../roster/graph.ts';
import { viewOf } from './acting.ts';
import type { HandlersFor, Services } from './services.ts';

const cardView = ({ about, picture }: Card): CardView => ({
  about,
  picture: picture && isPicture(picture) ? base64.encode(picture) : null,
});

export function peopleHandlers({ account, groups, profiles }: Services): HandlersFor<keyof typeof PEOPLE_REQUESTS> {
  async function edit(changes: Partial<Card>): Promise<null> {
    account.requireIdentity();
    await profiles.editCard(changes);
    return null;
  }

  return {
    setName: ({ name }) => profiles.setName(name).then(() => null),
    setAbout: ({ about }) => edit({ about }),
    async setPicture(params) {
      const picture = params.picture === null ? null : base64.decode(params.picture);
      if (picture && !isPicture(picture)) throw new Fault('picture-unreadable');
      return edit({ picture });
    },
    ownCard: async () => cardView(profiles.card),
    card: ({ group, address }) =>
      viewOf(groups, group, async (replica) => {
        const people = await peopleOf(replica);
        const seat = [...(replica.roster?.seats.values() ?? [])].find((one) => people(one).address === address);
        return cardView((seat && (await latestBy(replica, addressOf(seat.node), 'card'))) ?? NO_CARD);
      }),
  };
}
