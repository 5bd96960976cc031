export const MAX_KEY_FILE_BYTES = 5_000_000;
export const MAX_KEYS_IN_FILE = 256;
/** Of one key or certificate in base64. Only OpenPGP keys, with their photos and signatures, may be longer. */
export const MAX_KEY_TEXT_LENGTH = 100_000;
export const MAX_SAVED_KEYS = 2000;
export const MAX_SHARED_SECRET_BYTES = 4096;
export const MAX_PASSPHRASE_LENGTH = 1024;
export const MIN_RSA_BITS = 1024;
export const MAX_RSA_BITS = 16_384;

/** Of key stretching, for a whole file: two keys that each take more than half are refused too. */
export const MAX_PBKDF2_ITERATIONS = 10_000_000;
export const MAX_BCRYPT_ROUNDS = 1000;
/** N × r × p, which is 128 MiB where p is 1. */
export const MAX_SCRYPT_COST = 2 ** 20;
