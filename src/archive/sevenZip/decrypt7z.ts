// 7z's encryption: AES-256 in CBC mode, with a key from many rounds of SHA-256.
import { LRUCache } from 'lru-cache';
import { type ByteSource, checkRange } from '../byteSource';
import { loadCrypto } from '../loadCrypto';
import type { Access } from '../passwords';
import { ProblemError } from '../problem';
import { damaged7z } from './headerReader';

const AES_BLOCK = 16;
/** As powers of two. 7-Zip writes 19, and reads no more than 24. */
const MAX_COST = 24;
/** This cost means that the password is the key. */
const NO_HASHING = 0x3f;
const ROUNDS_PER_UPDATE = 1024;

/** A key is slow to make by design, and one serves every block. They are forgotten with their passwords. */
const keys = new WeakMap<readonly string[], LRUCache<string, Buffer>>();

export function decrypt7z(data: ByteSource, properties: Buffer, password: string, access: Access): ByteSource {
  const [flags = 0, lengths = 0] = properties;
  const saltEnd = 2 + (flags >> 7) + (lengths >> 4);
  const vector = Buffer.concat([properties.subarray(saltEnd)], AES_BLOCK);
  if (data.size % AES_BLOCK !== 0) throw damaged7z('encrypted data ends within a block');
  const secret = Buffer.concat([properties.subarray(2, saltEnd), Buffer.from(password, 'utf16le')]);
  const key = keyFor(secret, flags & 0x3f, access);
  return {
    size: data.size,
    read(offset, length) {
      checkRange(offset, length, data.size);
      const start = offset - (offset % AES_BLOCK);
      const end = Math.ceil((offset + length) / AES_BLOCK) * AES_BLOCK;
      const before = start === 0 ? vector : data.read(start - AES_BLOCK, AES_BLOCK);
      const cipher = loadCrypto().createDecipheriv('aes-256-cbc', key, before).setAutoPadding(false);
      return cipher.update(data.read(start, end - start)).subarray(offset - start, offset - start + length);
    },
  };
}

function keyFor(secret: Buffer, cost: number, access: Access): Buffer {
  if (cost === NO_HASHING) return Buffer.concat([secret], 32);
  if (cost > MAX_COST) throw new ProblemError('unsupported', `a 7z key of 2^${cost} rounds is not supported`);
  const known = keys.get(access.passwords) ?? new LRUCache<string, Buffer>({ max: 4 + access.passwords.length });
  keys.set(access.passwords, known);
  const id = `${cost}:${secret.toString('hex')}`;
  if (!known.has(id)) known.set(id, deriveKey(secret, 2 ** cost, access));
  return known.get(id)!;
}

/** One hash over the secret and a 64-bit counter, for each round. */
function deriveKey(secret: Buffer, rounds: number, access: Access): Buffer {
  const hash = loadCrypto().createHash('sha256');
  const width = secret.length + 8;
  const perUpdate = Math.min(rounds, ROUNDS_PER_UPDATE);
  const batch = Buffer.alloc(perUpdate * width, Buffer.concat([secret], width));
  for (let round = 0; round < rounds;) {
    for (let at = secret.length; at < batch.length; at += width) batch.writeUInt32LE(round++, at);
    hash.update(batch);
    // A round counts as a byte, so that an archive with a new salt for every file meets a limit.
    access.spend(perUpdate);
  }
  return hash.digest();
}
