// WinZip's AES encryption (AE-1 and AE-2): a salt, two bytes that check the password, the data, and its HMAC.
import { type ByteSource, checkRange, chunksOf, sliceSource } from '../byteSource';
import { loadCrypto } from '../loadCrypto';
import type { Access } from '../passwords';

const AES_BLOCK = 16;
const VERIFIER_SIZE = 2;
const CODE_SIZE = 10;
const ROUNDS = 1000;

export interface AesKeys {
  readonly cipher: Buffer;
  readonly authentication: Buffer;
}

/** Nothing if the password is surely wrong. The salt is half as long as a key. */
export function aesKeys(data: ByteSource, password: Buffer, keySize: number): AesKeys | undefined {
  const derived = loadCrypto().pbkdf2Sync(
    password,
    data.read(0, keySize / 2),
    ROUNDS,
    2 * keySize + VERIFIER_SIZE,
    'sha1',
  );
  if (!derived.subarray(2 * keySize).equals(data.read(keySize / 2, VERIFIER_SIZE))) return undefined;
  return { cipher: derived.subarray(0, keySize), authentication: derived.subarray(keySize, 2 * keySize) };
}

function bodyOf(data: ByteSource, { cipher }: AesKeys): ByteSource {
  const start = cipher.length / 2 + VERIFIER_SIZE;
  return sliceSource(data, start, data.size - start - CODE_SIZE);
}

export function isAuthentic(data: ByteSource, keys: AesKeys, access: Access): boolean {
  const hmac = loadCrypto().createHmac('sha1', keys.authentication);
  for (const chunk of chunksOf(bodyOf(data, keys))) {
    access.spend(0);
    hmac.update(chunk);
  }
  return hmac
    .digest()
    .subarray(0, CODE_SIZE)
    .equals(data.read(data.size - CODE_SIZE, CODE_SIZE));
}

/** The counter is little-endian and starts at 1, which Node's CTR mode cannot do, so the counters are encrypted here. */
export function decryptAes(data: ByteSource, keys: AesKeys): ByteSource {
  const body = bodyOf(data, keys);
  const cipher = loadCrypto().createCipheriv(`aes-${8 * keys.cipher.length}-ecb`, keys.cipher, null);
  return {
    size: body.size,
    read(offset, length) {
      checkRange(offset, length, body.size);
      const skipped = offset % AES_BLOCK;
      const counters = Buffer.alloc(Math.ceil((skipped + length) / AES_BLOCK) * AES_BLOCK);
      for (let at = 0; at < counters.length; at += AES_BLOCK) {
        counters.writeUIntLE((offset - skipped + at) / AES_BLOCK + 1, at, 6);
      }
      const plain = cipher.update(counters).subarray(skipped, skipped + length);
      const encrypted = body.read(offset, length);
      for (let at = 0; at < length; at++) plain[at] ^= encrypted[at];
      return plain;
    },
  };
}
