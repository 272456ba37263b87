// Finds the password of an encrypted zip entry, and unpacks the entry with it.
import { isAscii } from 'node:buffer';
import type { ByteSource } from '../byteSource';
import type { Packed, PlainPacked } from '../listing';
import { type Access, wrongPassword } from '../passwords';
import { ProblemError } from '../problem';
import { unpackChunks } from '../unpack';
import { type AesKeys, aesKeys, decryptAes, isAuthentic } from './winZipAes';
import { decryptZipCrypto } from './zipCrypto';

export type Encryption =
  /** `checkBytes`: what the last byte of the encryption header may be. */
  | { readonly scheme: 'ZipCrypto'; readonly checkBytes: readonly number[] }
  | { readonly scheme: 'AES'; readonly keySize: number };

/** `packed` has the encrypted bytes, and says how to unpack the decrypted ones. */
export function decryptEntry(packed: PlainPacked, encryption: Encryption, access: Access, codePage: string): Packed {
  const passwords = access.passwords.flatMap((password) => spellings(password, codePage));
  const { data, size, crc } = packed;
  if (encryption.scheme === 'AES') {
    const keys = passwords.flatMap((password) => aesKeys(data, password, encryption.keySize) ?? []);
    if (keys.length === 0) throw wrongPassword(access);
    return { data, codec: 'steps', size, crc, chunks: () => unpackAes(packed, keys, access) };
  }
  const plains = passwords.flatMap((password) => decryptZipCrypto(data, password, encryption.checkBytes) ?? []);
  if (plains.length === 0) throw wrongPassword(access);
  return { data, codec: 'steps', size, crc, chunks: () => unpackZipCrypto(packed, plains, access) };
}

/** A zip does not say how its password was turned into bytes. Windows tools use one of the system's code pages. */
function spellings(password: string, codePage: string): Buffer[] {
  const utf8 = Buffer.from(password);
  if (isAscii(utf8)) return [utf8];
  const { encode } = require('iconv-lite') as typeof import('iconv-lite');
  return [utf8, encode(password, codePage), encode(password, 'windows-1252')];
}

/** Nothing is given out before the whole entry is known to be unchanged. */
async function* unpackAes(packed: PlainPacked, keys: readonly AesKeys[], access: Access): AsyncGenerator<Buffer> {
  const right = keys.find((candidate) => isAuthentic(packed.data, candidate, access));
  if (!right) throw new ProblemError('damaged', 'the encrypted content does not match its authentication code');
  yield* unpackChunks({ ...packed, data: decryptAes(packed.data, right) });
}

/** One wrong password in 256 passes the header's check, so only the CRC tells. No byte of a wrong one is given out. */
async function* unpackZipCrypto(
  packed: PlainPacked,
  plains: readonly ByteSource[],
  access: Access,
): AsyncGenerator<Buffer> {
  for (const data of plains) {
    let count = 0;
    let only: Buffer | undefined;
    try {
      for await (const chunk of unpackChunks({ ...packed, data })) {
        access.spend(0);
        only = ++count === 1 ? chunk : undefined;
      }
    } catch (error) {
      if (error instanceof ProblemError && error.kind === 'damaged') continue;
      throw error;
    }
    yield* only ? [only] : unpackChunks({ ...packed, data });
    return;
  }
  throw new ProblemError('encrypted', `${wrongPassword(access).message}, or else it is damaged`);
}
