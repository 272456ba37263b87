// The digests that a signed jar may use, by their names in a manifest and their object identifiers in a block.
import { type Hash, createHash } from 'node:crypto';
import type { Attributes } from '../manifest';

export interface Digest {
  readonly name: string;
  /** What Node's crypto calls it. */
  readonly id: string;
  readonly oid: string;
  /** Other spellings in the names of attributes. */
  readonly aliases?: readonly string[];
}

const NIST = '2.16.840.1.101.3.4.2';

export const DIGESTS: readonly Digest[] = [
  { name: 'MD5', id: 'md5', oid: '1.2.840.113549.2.5' },
  { name: 'SHA-1', id: 'sha1', oid: '1.3.14.3.2.26', aliases: ['SHA1', 'SHA'] },
  { name: 'SHA-256', id: 'sha256', oid: `${NIST}.1`, aliases: ['SHA256'] },
  { name: 'SHA-384', id: 'sha384', oid: `${NIST}.2`, aliases: ['SHA384'] },
  { name: 'SHA-512', id: 'sha512', oid: `${NIST}.3`, aliases: ['SHA512'] },
  { name: 'SHA-224', id: 'sha224', oid: `${NIST}.4`, aliases: ['SHA224'] },
  { name: 'SHA3-224', id: 'sha3-224', oid: `${NIST}.7` },
  { name: 'SHA3-256', id: 'sha3-256', oid: `${NIST}.8` },
  { name: 'SHA3-384', id: 'sha3-384', oid: `${NIST}.9` },
  { name: 'SHA3-512', id: 'sha3-512', oid: `${NIST}.10` },
];

/** What an attribute such as `SHA-256-Digest` says that some bytes digest to. */
export interface Claim {
  readonly digest: Digest;
  readonly value: Buffer;
}

/** `suffix` follows the digest's name, as `-Digest-Manifest` does. Like Java, it passes over digests it does not know. */
export function claimsIn(attributes: Attributes, suffix: string): Claim[] {
  return DIGESTS.flatMap((digest) =>
    [digest.name, ...(digest.aliases ?? [])].flatMap((name) => {
      const value = attributes.get(name + suffix);
      return value === undefined ? [] : { digest, value: Buffer.from(value, 'base64') };
    }),
  );
}

/** Any number of signers may speak of the same bytes, which are digested once. */
const known = new WeakMap<Buffer, Map<Digest, Buffer>>();

export function holds({ digest, value }: Claim, bytes: Buffer): boolean {
  const values = known.get(bytes) ?? new Map<Digest, Buffer>();
  known.set(bytes, values);
  if (!values.has(digest)) values.set(digest, createHash(digest.id).update(bytes).digest());
  return values.get(digest)!.equals(value);
}

export async function allHold(claims: readonly Claim[], chunks: AsyncIterable<Buffer>): Promise<boolean> {
  const hashes = claims.map(({ digest }): Hash => createHash(digest.id));
  for await (const chunk of chunks) for (const hash of hashes) hash.update(chunk);
  return claims.every(({ value }, at) => hashes[at].digest().equals(value));
}

const END_OF_SHA1 = Date.UTC(2019, 0, 1);

/** Java's default `jdk.jar.disabledAlgorithms`. `stamped` is the time in the signer's time stamp. */
export function isDisabled({ name }: Digest, stamped: number | undefined): boolean {
  return name === 'MD5' || (name === 'SHA-1' && (stamped ?? Infinity) >= END_OF_SHA1);
}
