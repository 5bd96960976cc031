/** One direction of a connection: delayed, and in order. */
export function pipe(world, latency) {
  let free = 0;
  return (deliver) => {
    free = Math.max(free, world.time.now + world.dice.between(...latency));
    world.time.after(free - world.time.now, deliver);
  };
}

/** A person's way to the relays. Their open connections are kept in `sessions`, to be dropped from outside. */
export function relayNetwork(world, person, sessions) {
  return {
    connect(url, events) {
      const relay = world.relays.find((candidate) => candidate.url === url);
      const [up, down] = [pipe(world, world.latency), pipe(world, world.latency)];
      let open = true;
      const end = () => {
        open = false;
        sessions.delete(session);
        relay?.sessions.delete(session);
      };
      const session = {
        person,
        holds: () => person.reaches(relay),
        send(message) {
          const text = JSON.stringify(message);
          down(() => open && events.received(text));
        },
        drop() {
          if (open) down(() => events.closed());
          end();
        },
      };
      sessions.add(session);
      person.dialled.push(url);
      down(() => {
        if (!open) return;
        if (!relay?.up || !person.reaches(relay)) return session.drop();
        relay.accept(session);
        events.opened();
      });
      return { send: (text) => up(() => open && relay.handle(session, JSON.parse(text))), close: end };
    },

    async relayTime(url) {
      return world.relays.find((relay) => relay.url === url)?.tellsTime ? world.time.now : undefined;
    },
  };
}
