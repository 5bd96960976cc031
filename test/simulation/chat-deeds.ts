import { Cheat } from './cheat.ts';

/** What people do in a conversation besides writing, each with its weight. */

export const CHANNELS = ['', '', '1'.repeat(16), '2'.repeat(16)];
export const FORGED = 'forged';

/** A message's text starts with its number and a full stop, also after an edit. */
export const numberOf = (text) => text.split('.')[0];

function onMessage(suits, deed) {
  return async (run, person) => {
    const { dice } = run.world;
    const { id: channel } = dice.pick((await person.view()).channels);
    const recent = (await person.messages(channel)).filter((message) => !message.event && suits(message)).slice(-3);
    const message = dice.pick(recent);
    if (message) await deed(run, person, { channel, key: message.key }, message);
  };
}

const any = () => true;

async function forge({ world }, person, { channel, key }) {
  const cheat = await Cheat.of(person);
  const content = world.dice.pick([{ kind: 'edit', text: FORGED }, { kind: 'delete' }]);
  cheat.publish(cheat.newDevice(), cheat.remark(key, content, { channel }));
}

export const CHAT_DEEDS = [
  [
    4,
    onMessage(
      ({ mine }) => mine,
      ({ world }, person, ref, { text }) =>
        person.does('editMessage', { ...ref, text: `${numberOf(text)}. edit ${world.dice.between(0, 999)}` }),
    ),
  ],
  [
    5,
    onMessage(any, async (run, person, ref, { text, mine }) => {
      const { role, members } = await person.view();
      if (mine || role !== 'member') run.doomed.set(ref.key, numberOf(text));
      const done = (await person.does('deleteMessage', ref)) === null;
      if (done && mine) run.withdrawn.push({ number: numberOf(text), seat: members.find(({ me }) => me).id });
    }),
  ],
  [
    4,
    onMessage(any, ({ world: { dice } }, person, ref) =>
      person.does('react', { ...ref, emoji: dice.pick(['👍', '🎉']), on: dice.chance(0.8) }),
    ),
  ],
  [2, onMessage(any, ({ world }, person, ref) => person.does('pin', { ...ref, on: world.dice.chance(0.7) }))],
  [2, onMessage(any, (run, person, { channel, key }) => run.say(person, { channel, replyTo: key }))],
  [1, onMessage(({ mine }) => !mine, forge)],
  [
    2,
    ({ world: { dice } }, person) =>
      person.does('saveChannel', {
        channel: dice.pick(CHANNELS.filter(Boolean)),
        name: `Topic ${dice.between(1, 99)}`,
        archived: dice.chance(0.1),
      }),
  ],
  [1, ({ world }, person) => person.does('setLifetime', { seconds: world.dice.pick([5, 600, null]) })],
];
