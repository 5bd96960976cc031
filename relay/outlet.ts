import type { WebSocket } from 'ws';

const POLICY_VIOLATION = 1008;

/** The sending side of a connection. It bounds what a client that does not read can make the relay hold. */
export class Outlet {
  readonly #socket: WebSocket;
  readonly #maxBacklog: number;
  #pacedBytes = 0;
  #heldBytes = 0;
  #alive = true;

  constructor(socket: WebSocket, maxBacklog: number) {
    this.#socket = socket;
    this.#maxBacklog = maxBacklog;
    // A pong can wait long behind a client's own upload, so any message counts as an answer.
    for (const sign of ['pong', 'message']) {
      socket.on(sign, () => {
        this.#alive = true;
      });
    }
    // `ws` answers pings by itself, and those answers can pile up like any others.
    socket.on('ping', () => this.#admits());
  }

  get open(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  /** For what cannot wait: answers and live events. */
  send(message: string): void {
    if (this.#admits()) this.#socket.send(message);
  }

  /** For stored events, one at a time. Resolves once the system has taken the message, or the connection has ended. */
  async sendPaced(message: string): Promise<void> {
    this.#pacedBytes = Buffer.byteLength(message);
    await new Promise((resolve) => this.#socket.send(message, resolve));
    this.#pacedBytes = 0;
    this.#alive = true;
  }

  /** Counts memory kept elsewhere for this reader towards its backlog. A negative number releases it. */
  hold(bytes: number): void {
    this.#heldBytes += bytes;
    if (bytes > 0) this.#admits();
  }

  /** Ends the connection if it has shown no life since the last call. */
  ping(): void {
    if (this.#alive) this.#socket.ping();
    else this.#socket.terminate();
    this.#alive = false;
  }

  #admits(): boolean {
    const backlog = this.#socket.bufferedAmount - this.#pacedBytes + this.#heldBytes;
    if (this.open && backlog > this.#maxBacklog) {
      this.#socket.close(POLICY_VIOLATION, `slow reader: more than ${this.#maxBacklog} bytes were waiting`);
    }
    return this.open;
  }
}
