// What is known about one library, and how it is known.
import type { Address } from '../../archive/address';
import type { Checksums } from '../../search/checksums';
import type { NameQuery } from '../../search/nameMatcher';
import type { Target } from '../../search/scanDisk';

/** From the strongest to the weakest. `none` is an unknown jar. */
export type Evidence =
  | 'pom.properties'
  | 'repository path'
  | 'SBOM'
  | 'local cache'
  | 'known package'
  | 'manifest'
  | 'package name'
  | 'file name'
  | 'none';

export interface Coordinates {
  readonly group?: string;
  readonly artifact?: string;
  readonly version?: string;
  readonly classifier?: string;
}

export interface Identity extends Coordinates {
  readonly evidence: Evidence;
  /** The coordinates follow from a convention; nothing states them. */
  readonly isGuess: boolean;
  /** The entry that its evidence was read from. */
  readonly source?: Address;
}

/** From the strongest to the weakest. */
export type LicenseEvidence = 'POM' | 'parent POM' | 'manifest' | 'licence file';

export interface License {
  /** An SPDX id or expression, or else the name as it was found. */
  readonly name: string;
  readonly isSpdx: boolean;
  readonly evidence: LicenseEvidence;
  /** The entry that it was read from, or a POM in the local repository. */
  readonly source?: Address;
}

export interface Library extends Identity {
  /** The archive or folder that it is, or that it is shaded into. */
  readonly address: Address;
  /** Its classes were merged into another library's archive. */
  readonly isShaded: boolean;
  /** `address` is a folder. */
  readonly isUnpacked?: boolean;
  /** Absent without a group and an artifact, which a Maven purl needs. */
  readonly purl?: string;
  /** The Java release that the archive's newest class needs. Absent if it has none, and for a shaded library. */
  readonly java?: string;
  /** The first class that needs it. */
  readonly newestClass?: Address;
  readonly checksums?: Checksums;
  /** Empty if none was found. */
  readonly licenses: readonly License[];
  /** The POM that may say more about its licences, and that its archive lacks: its own, or a parent. */
  readonly unreadPom?: 'own' | Coordinates;
  /** The other versions of this library in the same report, oldest first. */
  readonly otherVersions: readonly string[];
}

/** `group:artifact:version`, or as much of it as is known. */
export function formatCoordinates({ group, artifact, version, classifier }: Coordinates): string | undefined {
  return artifact && [group, artifact, version, version && classifier].filter(Boolean).join(':');
}

export function isSameRelease(one: Coordinates, other: Coordinates): boolean {
  return one.group === other.group && one.artifact === other.artifact && one.version === other.version;
}

const NAMED_VERSIONS = 3;

/** How the library is known, and what is worth a second look. */
export function notesOn({ evidence, isGuess, isShaded, isUnpacked, otherVersions }: Library): string[] {
  const more = otherVersions.length > NAMED_VERSIONS ? ` and ${otherVersions.length - NAMED_VERSIONS} more` : '';
  return [
    ...(otherVersions.length > 0 ? [`also at version ${otherVersions.slice(-NAMED_VERSIONS).join(', ')}${more}`] : []),
    ...(isShaded ? ['shaded'] : isUnpacked ? ['unpacked'] : []),
    evidence === 'none' ? 'no evidence' : isGuess ? `guess from ${evidence}` : evidence,
  ];
}

/** The files that mark a folder as an unpacked library: a manifest, or Maven's `pom.properties`. */
const MARKER = '(^|/)((WEB|BOOT)-INF/classes/)?META-INF/(MANIFEST\\.MF|maven/[^/]+/[^/]+/pom\\.properties)$';
const PATTERN = new RegExp(MARKER);

export const MARKERS: NameQuery = { term: MARKER, mode: 'regex', ignoreCase: false, wholePath: true };

/** The folder that a marker belongs to, with its last slash; empty for the top. Nothing for any other path. */
export function markedFolder(path: string): string | undefined {
  const marker = path.includes('META-INF/') ? PATTERN.exec(path) : undefined;
  return marker ? path.slice(0, marker.index + marker[1].length) : undefined;
}

/** The same for a file on disk, spelled as its start was. */
export function unpackedFolder({ address, relative }: Target): string | undefined {
  const folder = markedFolder(relative);
  if (folder === undefined) return undefined;
  return address.file.slice(0, folder.length - relative.length).replace(/(?<=[^:])[\\/]$/, '') || '.';
}
