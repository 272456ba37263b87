// Signs jars with Node's crypto alone, and spoils signed ones. `verify:signatures` shows both to jarsigner.
import { type KeyObject, constants, createHash, generateKeyPairSync, sign } from 'node:crypto';
import { ObjectIdentifier } from 'asn1js';

export interface Entry {
  readonly name: string;
  readonly content: Buffer | string;
}

export const MANIFEST = 'META-INF/MANIFEST.MF';

function der(tag: number, ...parts: (Buffer | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  return Buffer.concat([
    Buffer.of(tag, ...(length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255])),
    body,
  ]);
}

const [sequence, set, octets] = [0x30, 0x31, 4].map((tag) => der.bind(null, tag));
const tagged = (tag: number, ...parts: Buffer[]) => der(0xa0 + tag, ...parts);
const integer = (value: number) => der(2, Buffer.of(value));
const oid = (value: string) => Buffer.from(new ObjectIdentifier({ value }).toBER());
const attribute = (id: string, value: Buffer) => sequence(oid(id), set(value));

const DIGESTS = { MD5: '1.2.840.113549.2.5', SHA1: '1.3.14.3.2.26', 'SHA-256': '2.16.840.1.101.3.4.2.1' };
const PKCS = '1.2.840.113549.1';
const KEYS = {
  RSA: [`${PKCS}.1.1`, () => generateKeyPairSync('rsa', { modulusLength: 1024 })],
  'short RSA': [`${PKCS}.1.1`, () => generateKeyPairSync('rsa', { modulusLength: 512 })],
  'RSASSA-PSS': [`${PKCS}.1.10`, () => keysOf('RSA')],
  DSA: ['1.2.840.10040.4.1', () => generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 160 })],
  EC: ['1.2.840.10045.4.3.2', () => generateKeyPairSync('ec', { namedCurve: 'prime256v1' })],
} as const;
const keys = new Map<string, { publicKey: KeyObject; privateKey: KeyObject }>();

function keysOf(kind: keyof typeof KEYS) {
  return keys.get(kind) ?? keys.set(kind, KEYS[kind][1]()).get(kind);
}

export interface Signing {
  /** The common name, which also names the signature file. */
  readonly name?: string;
  readonly key?: keyof typeof KEYS;
  /** Of the block, and of the manifest and the signature file. */
  readonly digest?: keyof typeof DIGESTS;
  readonly entryDigest?: keyof typeof DIGESTS;
  /** The block signs the signature file itself, as before Java 16. */
  readonly isDirect?: boolean;
  readonly holdsFile?: boolean;
  /** The year of a time stamp, and whether that was made for another signature. */
  readonly stamped?: number;
  readonly isStampBorrowed?: boolean;
  /** The first byte of the certificate's key usage. */
  readonly usage?: number;
  readonly lineEnd?: string;
  readonly lacksMainDigest?: boolean;
}

const hash = (digest: string, bytes: Buffer | string) => createHash(digest).update(bytes).digest();

function signedData(type: string, content: Buffer, how: Signing): Buffer {
  const { name = 'Acme', key = 'RSA', digest = 'SHA-256' } = how;
  const { publicKey, privateKey } = keysOf(key);
  const subject = sequence(set(sequence(oid('2.5.4.6'), der(19, 'GB'))), set(sequence(oid('2.5.4.3'), der(12, name))));
  const digestId = sequence(oid(DIGESTS[digest]));
  const usage = how.usage && tagged(3, sequence(sequence(oid('2.5.29.15'), octets(der(3, Buffer.of(0, how.usage))))));
  const validity = sequence(der(23, '100101000000Z'), der(24, '29990101000000Z'));
  const issuedWith = sequence(oid(`${PKCS}.1.11`), der(5));
  const spki = publicKey.export({ type: 'spki', format: 'der' });
  const issued = sequence(tagged(0, integer(2)), integer(7), issuedWith, subject, validity, subject, spki, usage || '');
  const certificate = sequence(
    issued,
    issuedWith,
    der(3, Buffer.of(0), sign('sha256', issued, keysOf('RSA').privateKey)),
  );

  const attributes = [attribute(`${PKCS}.9.3`, oid(type)), attribute(`${PKCS}.9.4`, octets(hash(digest, content)))];
  const isPss = key === 'RSASSA-PSS';
  const padding = isPss && { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
  const signature = sign(digest, how.isDirect ? content : set(...attributes), { key: privateKey, ...padding });
  const pss = sequence(tagged(0, digestId), tagged(1, sequence(oid(`${PKCS}.1.8`), digestId)), tagged(2, integer(32)));
  const imprint = sequence(
    sequence(oid(DIGESTS['SHA-256'])),
    octets(hash('sha256', how.isStampBorrowed ? '' : signature)),
  );
  const time = sequence(integer(1), oid('1.2.3'), imprint, integer(1), der(24, `${how.stamped}0601120000Z`));
  const token = how.stamped && signedData(`${PKCS}.9.16.1.4`, time, { name: 'Clock', holdsFile: true });
  const signer = sequence(
    ...[integer(1), sequence(subject, integer(7)), digestId, how.isDirect ? '' : tagged(0, ...attributes)],
    ...[sequence(oid(KEYS[key][0]), isPss ? pss : ''), octets(signature)],
    token ? tagged(1, attribute(`${PKCS}.9.16.2.14`, token)) : '',
  );
  const held = sequence(oid(type), how.holdsFile ? tagged(0, octets(content)) : '');
  return sequence(
    oid(`${PKCS}.7.2`),
    tagged(0, sequence(integer(1), set(digestId), held, tagged(0, certificate), set(signer))),
  );
}

/** Lines are wrapped at 72 bytes, also inside a character. */
function section(attributes: Record<string, string>, end = '\r\n'): Buffer {
  const lines = Object.entries(attributes).map(([name, value]) => Buffer.from(`${name}: ${value}`).toString('latin1'));
  return Buffer.from(lines.map((line) => line.match(/[^]{1,70}/g).join(`${end} `) + end).join('') + end, 'latin1');
}

const isSigningFile = ({ name }: Entry) => /^META-INF\/[^/]*\.(SF|RSA|DSA|EC|MF)$/.test(name);

/** Earlier signatures stay, and hold as long as new entries come last. */
export function signed(entries: readonly Entry[], how: Signing = {}): Entry[] {
  const { name = 'Acme', key = 'RSA', entryDigest = 'SHA-256', lineEnd } = how;
  const digestOf = (bytes: Buffer | string) => hash(entryDigest, bytes).toString('base64');
  const sectionFor = (Name: string, bytes: Buffer | string) =>
    section({ Name, [`${entryDigest}-Digest`]: digestOf(bytes) }, lineEnd);
  const files = entries.filter((entry) => !isSigningFile(entry) && !entry.name.endsWith('/'));
  const main = section({ 'Manifest-Version': '1.0', 'Main-Class': 'shop.Main' }, lineEnd);
  const sections = files.map((entry) => sectionFor(entry.name, entry.content));
  const manifest = Buffer.concat([main, ...sections]);
  const head = {
    'Signature-Version': '1.0',
    [`${entryDigest}-Digest-Manifest`]: digestOf(manifest),
    ...(!how.lacksMainDigest && { [`${entryDigest}-Digest-Manifest-Main-Attributes`]: digestOf(main) }),
  };
  const file = Buffer.concat([section(head), ...files.map((entry, at) => sectionFor(entry.name, sections[at]))]);
  const stem = `META-INF/${name.toUpperCase()}`;
  return [
    { name: MANIFEST, content: manifest },
    { name: `${stem}.SF`, content: file },
    { name: `${stem}.${key.includes('RSA') ? 'RSA' : key}`, content: signedData(`${PKCS}.7.1`, file, how) },
    ...entries.filter((entry) => entry.name !== MANIFEST),
  ];
}

export const LONG_NAME = `shop/${'é'.repeat(40)}/über.txt`;
export const CONTENT: readonly Entry[] = [
  { name: 'shop/', content: '' },
  { name: 'shop/a.txt', content: 'one' },
  { name: LONG_NAME, content: 'two' },
  { name: 'empty', content: '' },
];

const edit = (pattern: RegExp, change: (text: string) => string) => (entries: readonly Entry[]) =>
  entries.map(({ name, content }) => ({
    name,
    content: pattern.test(name) ? Buffer.from(change(Buffer.from(content).toString('latin1')), 'latin1') : content,
  }));
const add = (name: string, content: string) => (entries: readonly Entry[]) => [...entries, { name, content }];
const remove = (pattern: RegExp) => (entries: readonly Entry[]) => entries.filter(({ name }) => !pattern.test(name));
const [A, MF, SF, BLOCK] = [/^shop\/a\.txt$/, /\.MF$/, /\.SF$/, /\.(RSA|DSA|EC)$/];
const [ONE, OTHER] = ['one', 'other'].map((text) => hash('sha256', text).toString('base64'));
const flipped = (text: string, at: number) =>
  text.slice(0, at) + String.fromCharCode(text.charCodeAt(at) ^ 1) + text.slice(at + 1);

/** For a jar of `CONTENT` with one signer and SHA-256: the steps, and then the state and the affected entries. */
export const SPOILS: Record<string, [((entries: readonly Entry[]) => Entry[])[], string]> = {
  'nothing is done': [[], 'intact'],
  'a folder is added': [[add('more/', '')], 'intact'],
  'an entry is there twice, alike': [[add('shop/a.txt', 'one')], 'intact'],
  'an entry is changed': [[edit(A, () => 'other')], 'broken: changed shop/a.txt'],
  'an empty entry is filled': [[edit(/^empty$/, () => 'x')], 'broken: changed empty'],
  'an entry with a wrapped name is changed': [[edit(/über/, () => '')], `broken: changed ${LONG_NAME}`],
  'another copy follows an entry': [[add('shop/a.txt', 'other')], 'broken: changed shop/a.txt'],
  'another copy comes before an entry': [
    [edit(A, () => 'other'), add('shop/a.txt', 'one')],
    'broken: changed shop/a.txt',
  ],
  'another copy has a leading slash': [[add('/shop/a.txt', 'other')], 'broken: changed /shop/a.txt'],
  'an entry is changed with its digest': [
    [edit(A, () => 'other'), edit(MF, (text) => text.replace(ONE, OTHER))],
    `broken: changed ${MANIFEST}, unsigned shop/a.txt`,
  ],
  'a second section gives an entry another digest': [
    [edit(A, () => 'other'), edit(MF, (text) => `${text}Name: shop/a.txt\r\nSHA-256-Digest: ${OTHER}\r\n\r\n`)],
    `broken: changed ${MANIFEST}, unsigned shop/a.txt`,
  ],
  'an entry is added': [[add('b.txt', 'other')], 'partial: unsigned b.txt'],
  'an entry is added with a section': [
    [add('b.txt', 'other'), edit(MF, (text) => `${text}Name: b.txt\r\nSHA-256-Digest: ${OTHER}\r\n\r\n`)],
    `partial: unsigned ${MANIFEST}, unsigned b.txt`,
  ],
  'a service is added': [[add('META-INF/services/a.SF', 'x')], 'partial: unsigned META-INF/services/a.SF'],
  'a folder with content is added': [[add('A.class/', 'x')], 'partial: unsigned A.class/'],
  'an entry is renamed with a backslash': [
    [remove(A), add('shop\\a.txt', 'one')],
    'partial: missing shop/a.txt, unsigned shop\\a.txt',
  ],
  'an entry is removed': [[remove(A)], 'partial: missing shop/a.txt'],
  'an entry is removed with its section': [
    [remove(A), edit(MF, (text) => text.replace(/Name: shop\/a\.txt\r\n.*\r\n\r\n/, ''))],
    `broken: changed ${MANIFEST}`,
  ],
  'a main attribute is added': [
    [edit(MF, (text) => text.replace('\r\n', '\r\nClass-Path: b.jar\r\n'))],
    `broken: changed ${MANIFEST}`,
  ],
  'a section for a package is added': [
    [edit(MF, (text) => `${text}Name: shop/\r\nSealed: false\r\n\r\n`)],
    `partial: unsigned ${MANIFEST}`,
  ],
  'a second manifest is added': [
    [add('meta-inf/manifest.mf', 'Manifest-Version: 1.0\r\n\r\n')],
    'broken: changed meta-inf/manifest.mf',
  ],
  'the manifest is removed': [[remove(MF)], `broken: missing ${MANIFEST}`],
  'the signature file is changed': [
    [edit(SF, (text) => text.replace('\r\n', '\r\nBy: me\r\n'))],
    'broken: changed BLOCK',
  ],
  'the signature is changed': [[edit(BLOCK, (text) => flipped(text, text.length - 3))], 'broken: changed BLOCK'],
  'the block is cut short': [[edit(BLOCK, (text) => text.slice(0, 200))], 'broken: changed BLOCK'],
  'the block is removed': [[remove(BLOCK)], 'none'],
  'the signature file is removed': [[remove(SF)], 'none'],
};

/** As in `SPOILS`. */
export function verdictOf(state: string, entries: readonly { state: string; name: string }[]): string {
  const affected = entries.map((entry) => `${entry.state} ${BLOCK.test(entry.name) ? 'BLOCK' : entry.name}`);
  return affected.length > 0 ? `${state}: ${affected.join(', ')}` : state;
}
