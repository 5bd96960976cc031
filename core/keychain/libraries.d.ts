declare module 'bcrypt-pbkdf' {
  const library: { hash(passphrase: Uint8Array, salt: Uint8Array, output: Uint8Array): void };
  export default library;
}

declare module 'des.js' {
  interface Cipher {
    update(data: Uint8Array): number[];
    final(): number[];
  }
  interface Mode {
    create(options: { type: 'decrypt'; key: Uint8Array; iv: Uint8Array }): Cipher;
  }
  const library: { EDE: unknown; CBC: { instantiate(cipher: unknown): Mode } };
  export default library;
}
