import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { SYSTEM_ENV } from '../../support/needs.ts';

/** A range kept for documentation (RFC 5737). Nothing leads out of these namespaces in any case. */
const SUBNET = '203.0.113';
export const HUB_ADDRESS = `${SUBNET}.1`;

/** A network namespace that has no name, so that nothing is left of it when the test ends. */
class Namespace {
  constructor(readonly keeper: ChildProcess) {}

  static async make(): Promise<Namespace> {
    const keeper = spawn('unshare', ['--net', process.execPath, join(import.meta.dirname, 'lan-host.js')], {
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    onTestFinished(() => void keeper.kill('SIGKILL'));
    await once(keeper, 'message');
    const namespace = new Namespace(keeper);
    namespace.ip('link set lo up');
    return namespace;
  }

  /** The words to put before a command that is to run in here. */
  get enter(): [string, string] {
    return ['nsenter', `--net=/proc/${this.keeper.pid}/ns/net`];
  }

  ip(...commands: string[]): void {
    const [program, option] = this.enter;
    execFileSync(program, [option, 'ip', '-batch', '-'], { input: commands.join('\n'), env: SYSTEM_ENV });
  }
}

/** One computer, with one cable to the hub. It finds the relay at the usual address, on its own loopback. */
export class Host {
  readonly #sockets = new Set<Socket>();
  #reachesRelay = true;

  constructor(
    readonly namespace: Namespace,
    readonly hub: Namespace,
    readonly cable: string,
  ) {}

  async forward(port: number): Promise<void> {
    const { keeper } = this.namespace;
    keeper.send(port);
    await once(keeper, 'message');
    keeper.on('message', (_, inside: Socket | undefined) => {
      if (!inside || !this.#reachesRelay) return void inside?.destroy();
      const outside = connect(port, '127.0.0.1');
      this.#sockets.add(inside);
      inside.pipe(outside).pipe(inside);
      inside.on('error', () => {}).on('close', () => outside.destroy());
      outside.on('error', () => {}).on('close', () => inside.destroy());
    });
  }

  /** Moves this host to a switch with neither the others nor the relay. Hosts that are there reach each other. */
  cutOff(): void {
    this.hub.ip(`link set ${this.cable} master island`);
    this.#reachesRelay = false;
    for (const socket of this.#sockets) socket.destroy();
  }

  reconnect(): void {
    this.hub.ip(`link set ${this.cable} master mainland`);
    this.#reachesRelay = true;
  }

  /** Like a guest network: hosts that are isolated reach the hub, and not each other. */
  isolate(): void {
    this.hub.ip(`link set ${this.cable} type bridge_slave isolated on`);
  }
}

/** A hub with two switches, and hosts on the first. All of it lasts until the test ends. */
export async function makeLan(size: number, relayPort: number): Promise<{ hub: Namespace; hosts: Host[] }> {
  const hub = await Namespace.make();
  // With snooping, a switch would drop the multicast by which Chromium finds its peers' addresses.
  for (const name of ['mainland', 'island']) hub.ip(`link add ${name} up type bridge mcast_snooping 0`);
  hub.ip(`address add ${HUB_ADDRESS}/24 dev mainland`);
  const hosts: Host[] = [];
  for (let index = 0; index < size; index++) {
    const host = new Host(await Namespace.make(), hub, `host${index}`);
    hub.ip(
      `link add ${host.cable} type veth peer name eth0 netns ${host.namespace.keeper.pid}`,
      `link set ${host.cable} master mainland up`,
    );
    host.namespace.ip(
      // A link-local address would come late, and the browser would drop its connections for the change.
      'link set eth0 addrgenmode none',
      `address add ${SUBNET}.${10 + index}/24 dev eth0`,
      'link set eth0 up',
      `route add default via ${HUB_ADDRESS}`,
    );
    await host.forward(relayPort);
    hosts.push(host);
  }
  return { hub, hosts };
}
