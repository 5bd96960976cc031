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

  wake(): void {
    for (const connection of this.connections.values()) connection.wake();
  }
}
