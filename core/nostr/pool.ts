import type { Host } from '../ports.ts';
import { Connection } from './connection.ts';

/** Opens a relay's connection for its first user, and closes it after its last. */
export class RelayPool {
  private readonly host: Host;
  private readonly connections = new Map<string, Connection>();

  constructor(host: Host) {
    this.host = host;
  }

  /** `changed` is called when the connection's state changes, and names this use to `release`. */
  acquire(url: string, changed: () => void): Connection {
    const connection = this.connections.get(url) ?? new Connection(this.host, url);
    this.connections.set(url, connection);
    connection.users.add(changed);
    return connection;
  }

  release(connection: Connection, changed: () => void): void {
    if (!connection.users.delete(changed) || connection.users.size > 0) return;
    this.connections.delete(connection.url);
    connection.close();
  }

  /** Uses a relay's connection for one task, which starts once the relay has answered or failed to. */
  async visit<T>(url: string, task: (connection: Connection) => Promise<T>): Promise<T> {
    let changed = (): void => undefined;
    const settled = new Promise<void>((resolve) => {
      changed = resolve;
    });
    const connection = this.acquire(url, changed);
    try {
      if (connection.state === 'connecting') await settled;
      return await task(connection);
    } finally {
      this.release(connection, changed);
    }
  }

  wake(): void {
    for (const connection of this.connections.values()) connection.wake();
  }
}
