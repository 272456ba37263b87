// A signature block such as `META-INF/ACME.RSA`: PKCS #7 signed data (RFC 5652), whose content is the signature file.
import { X509Certificate } from 'node:crypto';
import { ProblemError } from '../../archive/problem';
import { damaged } from '../classFile/byteReader';
import {
  type Value,
  bytesOf,
  decode,
  isTagged,
  malformed,
  octetsOf,
  ofType,
  oidOf,
  partsOf,
  tagged,
} from './asn1Values';
import { DIGESTS, type Digest, holds } from './digests';
import { PSS, type PublicKey, publicKeyOf, withCrypto } from './publicKey';

export interface SignatureBlock {
  /** The signature file, if the block holds it too, as after `jarsigner -internalsf`. */
  readonly content?: Buffer;
  /** Throws a `damaged` problem if a signature does not fit `content`, and an `unsupported` one if that is not known. */
  signersOf(content: Buffer): BlockSigner[];
}

export interface BlockSigner {
  /** As Java prints it: `CN=Acme, O="Acme, Inc.", C=US`. */
  readonly subject: string;
  readonly issuer: string;
  /** The certificate's SHA-256, by which a signer can be told from a namesake. */
  readonly fingerprint: string;
  /** In milliseconds since 1970, like `stamped`. */
  readonly expires: number;
  /** Such as `SHA-256 with RSA, 2048 bits`. */
  readonly algorithm: string;
  /** Its own and those of its time stamp. */
  readonly digests: readonly Digest[];
  /** The time in its time stamp (RFC 3161), whose own signature fits. */
  readonly stamped?: number;
  /** Why Java takes no notice of it, whatever its digests. */
  readonly flaw?: string;
}

/** For the blocks of a jar, and the signers of a block. Each costs a pass over the manifest. */
export const MAX_SIGNERS = 16;

export function tooManySigners(): ProblemError {
  return unsupported(`a signature of more than ${MAX_SIGNERS} signers`);
}

const OID = {
  signedData: '1.2.840.113549.1.7.2',
  contentType: '1.2.840.113549.1.9.3',
  messageDigest: '1.2.840.113549.1.9.4',
  timeStamp: '1.2.840.113549.1.9.16.2.14',
  keyUsage: '2.5.29.15',
};
/** Other kinds of certificate have tags of their own. */
const SEQUENCE = 16;
const SET_TAG = 0x31;
/** `digitalSignature` and `nonRepudiation` (RFC 5280, 4.2.1.3). */
const SIGNING_USES = 0xc0;
const DEFAULT_SALT_LENGTH = 20;
const LEAST_KEY_BITS = 1024;

/** Throws a `damaged` problem for anything else. */
export function readSignatureBlock(bytes: Buffer): SignatureBlock {
  return signedData(decode(bytes));
}

function signedData(contentInfo: Value | undefined): SignatureBlock {
  const [type, wrapped] = partsOf(contentInfo);
  if (oidOf(type) !== OID.signedData) throw malformed();
  const fields = partsOf(partsOf(wrapped)[0]);
  const [contentType, content] = partsOf(fields[2]);
  const certificates = tagged(fields, 0)?.filter(({ idBlock }) => idBlock.tagNumber === SEQUENCE) ?? [];
  const signerInfos = partsOf(fields.at(-1));
  if (signerInfos.length === 0) throw damaged('it names no signer');
  if (signerInfos.length > MAX_SIGNERS) throw tooManySigners();
  return {
    content: content && octetsOf(partsOf(content)[0]),
    signersOf: (signed) => signerInfos.map((info) => signerOf(partsOf(info), certificates, oidOf(contentType), signed)),
  };
}

/** RFC 5652, 5.3 to 5.6. */
function signerOf(fields: Value[], certificates: readonly Value[], contentType: string, content: Buffer): BlockSigner {
  const [, name, digestAlgorithm, ...rest] = fields;
  const attributes = isTagged(rest[0], 0) ? rest.shift() : undefined;
  const [scheme, parameters] = partsOf(rest[0]);
  const signature = octetsOf(rest[1]);
  const digest = digestOf(digestAlgorithm);
  const { certificate, key, maySign } = certificateOf(name, certificates);
  const isPss = oidOf(scheme) === PSS;

  if (attributes) {
    const value = octetsOf(attribute(partsOf(attributes), OID.messageDigest));
    const type = oidOf(attribute(partsOf(attributes), OID.contentType));
    if (type !== contentType || !holds({ digest, value }, content)) throw doesNotFit();
  }
  // What is signed is the attributes under the tag of a set, in place of the one that they have here.
  const signed = attributes ? Buffer.concat([Buffer.of(SET_TAG), bytesOf(attributes).subarray(1)]) : content;
  const saltLength = isPss ? saltLengthOf(partsOf(parameters), digest) : undefined;
  if (!key.verifies(signed, signature, digest, saltLength)) throw doesNotFit();

  const { bits, curve } = key;
  const size = bits ? `${bits} bits` : curve;
  const token = attribute(tagged(rest, 1) ?? [], OID.timeStamp);
  const stamp = token && timeStampOf(token, signature);
  const flaws = [
    bits && bits < LEAST_KEY_BITS && `its key has only ${bits} bits`,
    !maySign && 'its certificate is not for signing',
    token && !stamp && 'its time stamp cannot be verified',
  ];
  return {
    subject: distinguishedName(certificate.subject),
    issuer: distinguishedName(certificate.issuer),
    fingerprint: certificate.fingerprint256,
    expires: Date.parse(certificate.validTo),
    algorithm: [`${digest.name} with ${isPss ? 'RSASSA-PSS' : key.name}`, size].filter(Boolean).join(', '),
    digests: [digest, ...(stamp?.digests ?? [])],
    stamped: stamp?.time,
    flaw: flaws.find((flaw) => typeof flaw === 'string'),
  };
}

/** `name` has the issuer and the serial number (RFC 5280, 4.1). */
function certificateOf(
  name: Value,
  certificates: readonly Value[],
): { certificate: X509Certificate; key: PublicKey; maySign: boolean } {
  if (isTagged(name, 0)) throw unsupported("a signer that is named by its key's identifier");
  const [issuer, serial] = partsOf(name);
  for (const encoded of certificates) {
    const fields = partsOf(partsOf(encoded)[0]);
    const [ownSerial, , ownIssuer, , , keyInfo] = fields.slice(isTagged(fields[0], 0) ? 1 : 0);
    if (!bytesOf(serial).equals(bytesOf(ownSerial)) || !bytesOf(issuer).equals(bytesOf(ownIssuer))) continue;
    const extensions = tagged(fields, 3)?.flatMap(partsOf).map(partsOf) ?? [];
    const usage = extensions.find(([id]) => oidOf(id) === OID.keyUsage)?.at(-1);
    // The bits follow a tag, a length and the count of those that are unused.
    const maySign = !usage || (octetsOf(usage)[3] & SIGNING_USES) !== 0;
    const certificate = withCrypto(() => new X509Certificate(bytesOf(encoded)));
    return { certificate, key: publicKeyOf(keyInfo), maySign };
  }
  throw damaged("it lacks the signer's certificate");
}

/** Node gives one part to a line, in the other order, and escapes what Java puts in quotes. */
function distinguishedName(lines = ''): string {
  const quoted = (value: string): string =>
    /\\[^\dA-F]/.test(value)
      ? `"${value.replace(/\\(.)/g, (all, next: string) => (/["\\\dA-F]/.test(next) ? all : next))}"`
      : value;
  const parts = lines
    .split('\n')
    .map((line) => line.replace(/(?<==).*/, quoted).replace(/^emailAddress/, 'EMAILADDRESS'));
  return parts.reverse().join(', ') || '(no name)';
}

/** RFC 4055, 3.1. Node's crypto has one digest for both the message and the mask. */
function saltLengthOf(parameters: readonly Value[], digest: Digest): number {
  const [ofMessage, mask, salt] = [0, 1, 2].map((tag) => tagged(parameters, tag)?.[0]);
  const names = [ofMessage, mask && partsOf(mask)[1]].map((it) => (it ? digestOf(it).name : 'SHA-1'));
  if (names.some((name) => name !== digest.name)) throw unsupported('RSASSA-PSS with more than one digest');
  return salt ? ofType(salt, 'Integer').valueBlock.valueDec : DEFAULT_SALT_LENGTH;
}

/** Nothing unless the token is soundly signed, and is about this signature (RFC 3161, 2.4.2). */
function timeStampOf(token: Value, signature: Buffer): { time: number; digests: Digest[] } | undefined {
  try {
    const block = signedData(token);
    if (!block.content) return undefined;
    const [, , imprint, , time] = partsOf(decode(block.content));
    const [algorithm, value] = partsOf(imprint);
    if (!holds({ digest: digestOf(algorithm), value: octetsOf(value) }, signature)) return undefined;
    const digests = block.signersOf(block.content).flatMap((authority) => authority.digests);
    return { time: ofType(time, 'GeneralizedTime').toDate().getTime(), digests };
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}

function digestOf(algorithm: Value | undefined): Digest {
  const oid = oidOf(partsOf(algorithm)[0]);
  const digest = DIGESTS.find((known) => known.oid === oid);
  if (!digest) throw unsupported(`the digest ${oid}`);
  return digest;
}

function attribute(attributes: readonly Value[], oid: string): Value | undefined {
  const found = attributes.map(partsOf).find(([id]) => oidOf(id) === oid);
  return found && partsOf(found[1])[0];
}

function doesNotFit(): ProblemError {
  return damaged('it does not fit its signature file');
}

function unsupported(what: string): ProblemError {
  return new ProblemError('unsupported', `${what} is not supported`);
}
