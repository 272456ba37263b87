// A signer's public key, and whether a signature was made with it. The desktop editor's crypto is BoringSSL, which
// verifies no DSA and reads no key that is marked for RSASSA-PSS, so neither is asked of it.
import { type PublicKeyInput, constants, createHash, createPublicKey, verify } from 'node:crypto';
import { ProblemError } from '../../archive/problem';
import { type Value, bytesOf, decode, malformed, ofType, oidOf, partsOf } from './asn1Values';
import type { Digest } from './digests';

export interface PublicKey {
  readonly name: 'RSA' | 'DSA' | 'ECDSA' | 'Ed25519';
  readonly bits?: number;
  readonly curve?: string;
  /** `saltLength` is given for RSASSA-PSS. */
  verifies(signed: Buffer, signature: Buffer, digest: Digest, saltLength?: number): boolean;
}

export const PSS = '1.2.840.113549.1.1.10';

const NAMES: Readonly<Partial<Record<string, PublicKey['name']>>> = {
  '1.2.840.113549.1.1.1': 'RSA',
  [PSS]: 'RSA',
  '1.2.840.10040.4.1': 'DSA',
  '1.2.840.10045.2.1': 'ECDSA',
  '1.3.101.112': 'Ed25519',
};
/** Twice the most that FIPS 186-4 has for p and q. The arithmetic costs their cube. */
const [MAX_P_BITS, MAX_Q_BITS] = [6144, 512];

/** `info` is a certificate's SubjectPublicKeyInfo (RFC 5280, 4.1). */
export function publicKeyOf(info: Value | undefined): PublicKey {
  const [algorithm, bitString] = partsOf(info);
  const [id, parameters] = partsOf(algorithm);
  const name = NAMES[oidOf(id)];
  const bytes = Buffer.from(ofType(bitString, 'BitString').valueBlock.valueHexView);
  if (!name) throw new ProblemError('unsupported', `a key of the type ${oidOf(id)} is not supported`);
  if (name === 'DSA') return dsaKey(partsOf(parameters).map(numberOf), numberOf(decode(bytes)));

  const input: PublicKeyInput = name === 'RSA' ? { key: bytes, type: 'pkcs1' } : { key: bytesOf(info), type: 'spki' };
  const key = withCrypto(() => createPublicKey({ ...input, format: 'der' }));
  return {
    name,
    bits: key.asymmetricKeyDetails?.modulusLength,
    curve: key.asymmetricKeyDetails?.namedCurve,
    verifies(signed, signature, digest, saltLength) {
      const padding = saltLength === undefined ? {} : { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength };
      return withCrypto(() => verify(name === 'Ed25519' ? null : digest.id, signed, { key, ...padding }, signature));
    },
  };
}

/** What the runtime cannot do says nothing about the signature. */
export function withCrypto<Result>(use: () => Result): Result {
  try {
    return use();
  } catch (error) {
    throw new ProblemError('unsupported', `its certificate cannot be used: ${(error as Error).message}`);
  }
}

/** FIPS 186-4, 4.7, with its letters. */
function dsaKey([p = 0n, q = 0n, g = 0n]: readonly bigint[], y: bigint): PublicKey {
  if (![q, g, y].every((number) => number > 1n && number < p)) throw malformed();
  const [bits, n] = [p, q].map((number) => number.toString(2).length);
  if (bits > MAX_P_BITS || n > MAX_Q_BITS) throw new ProblemError('unsupported', 'so long a DSA key is not supported');
  return {
    name: 'DSA',
    bits,
    verifies(signed, signature, digest) {
      const [r = 0n, s = 0n] = partsOf(decode(signature)).map(numberOf);
      if (![r, s].every((number) => number > 0n && number < q)) return false;
      const hash = createHash(digest.id).update(signed).digest();
      const z = BigInt(`0x${hash.toString('hex')}`) >> BigInt(Math.max(0, 8 * hash.length - n));
      const w = power(s, q - 2n, q);
      // That is the inverse of s only if q is prime.
      return (w * s) % q === 1n && ((power(g, (z * w) % q, p) * power(y, (r * w) % q, p)) % p) % q === r;
    },
  };
}

function power(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) result = (result * result * (bit === '1' ? base : 1n)) % modulus;
  return result;
}

/** Without a sign, as Java reads them: some signers leave out the leading zero. */
function numberOf(value: Value): bigint {
  return BigInt(`0x0${Buffer.from(ofType(value, 'Integer').valueBlock.valueHexView).toString('hex')}`);
}
