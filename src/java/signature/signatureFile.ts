// Which parts of a manifest a signature file such as `META-INF/ACME.SF` vouches for (JAR File Specification,
// "Signature Validation").
import { groupBy } from '../../archive/groupBy';
import { type Attributes, mainAttributes, unfoldManifest } from '../manifest';
import { type Claim, type Digest, claimsIn, holds } from './digests';

export interface Section {
  readonly attributes: Attributes;
  /** With the empty line that ends it. */
  readonly bytes: Buffer;
  /** Without it, as some old signers digest a section. */
  readonly lines: Buffer;
}

/** A manifest or a signature file. */
export interface Sections {
  readonly bytes: Buffer;
  readonly main: Section;
  /** Those of one name are joined, as Java digests and reads them. */
  readonly named: ReadonlyMap<string, Section>;
  /** Some text belongs to no name, so only a digest of the whole can cover it. */
  readonly hasStrayText: boolean;
}

export interface Coverage {
  /** The names of the manifest's sections that are as they were signed. */
  readonly names: readonly string[];
  /** Nothing has been added to the manifest either. */
  readonly isWhole: boolean;
  readonly isMainChanged: boolean;
  /** The names of the sections that were changed or removed. */
  readonly changed: readonly string[];
}

/** An empty line. */
const SECTION_END = /(?<=^|\n|\r(?!\n))(?:\r\n?|\n)/g;
const NAME = /^name: ([^\r\n]*)[\r\n]/i;

export function sectionsOf(bytes: Buffer): Sections {
  const pieces: Section[] = [];
  let start = 0;
  for (const { 0: blank, index } of bytes.toString('latin1').matchAll(SECTION_END)) {
    const end = index + blank.length;
    if (index > start || start === 0) pieces.push(section(bytes.subarray(start, end), bytes.subarray(start, index)));
    start = end;
  }
  const last = bytes.subarray(start);
  const [main, ...rest] = last.length > 0 || start === 0 ? [...pieces, section(last, last)] : pieces;
  const nameOf = ({ lines }: Section): string | undefined => NAME.exec(unfoldManifest(lines).toString())?.[1];
  const named = new Map<string, Section>();
  const groups = groupBy(rest, nameOf);
  for (const [name, group] of groups) {
    const join = (key: 'bytes' | 'lines'): Buffer => Buffer.concat(group.map((it) => it[key]));
    if (name !== undefined) named.set(name, group.length === 1 ? group[0] : section(join('bytes'), join('lines')));
  }
  return { bytes, main, named, hasStrayText: groups.has(undefined) };
}

function section(bytes: Buffer, lines: Buffer): Section {
  return { bytes, lines, attributes: mainAttributes(lines) };
}

/** `counts` tells whether a digest may vouch for anything. One that may not still gives a change away. */
export function coverageOf(file: Sections, manifest: Sections, counts: (digest: Digest) => boolean): Coverage {
  const vouches = (claims: readonly Claim[]): boolean => claims.some(({ digest }) => counts(digest));
  const ofWhole = claimsIn(file.main.attributes, '-Digest-Manifest').filter((claim) => holds(claim, manifest.bytes));
  if (vouches(ofWhole)) return { names: [...file.named.keys()], isWhole: true, isMainChanged: false, changed: [] };

  // A later signer may have added sections, so each of those that were there is compared by itself.
  const ofMain = claimsIn(file.main.attributes, '-Digest-Manifest-Main-Attributes');
  const isMainChanged = !ofMain.every((claim) => holds(claim, manifest.main.bytes));
  const names: string[] = [];
  const changed: string[] = [];
  for (const [name, { attributes }] of file.named) {
    const claims = claimsIn(attributes, '-Digest');
    const found = manifest.named.get(name);
    if (!found || !claims.every((claim) => holds(claim, found.bytes) || holds(claim, found.lines))) changed.push(name);
    else if (vouches(claims)) names.push(name);
  }
  const isWhole = vouches(ofMain) && !isMainChanged && !manifest.hasStrayText && names.length === manifest.named.size;
  return { names, isWhole, isMainChanged, changed };
}
