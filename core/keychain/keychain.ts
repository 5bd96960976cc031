import type { Host } from '../ports.ts';

export class Keychain {
  readonly host: Host;

  private constructor(host: Host) {
    this.host = host;
  }

  static async open(host: Host): Promise<Keychain> {
    return new Keychain(host);
  }
}
