// A library as plain data: a line of `--json`, a value of the library, and a row that the editor saves.
import { formatAddress } from '../../archive/address';
import type { Library } from './identity';

export interface LibraryRecord {
  readonly address: string;
  readonly group: string | null;
  readonly artifact: string | null;
  readonly version: string | null;
  readonly classifier: string | null;
  readonly purl: string | null;
  /** What the coordinates were taken from, such as `pom.properties`, `manifest` or `none`. More may be added. */
  readonly evidence: string;
  /** The coordinates follow from a convention; nothing states them. */
  readonly guess: boolean;
  /** Its classes were merged into the archive at `address`. */
  readonly shaded: boolean;
  /** `address` is a folder. */
  readonly unpacked: boolean;
  /** 8 for Java 8, and 1.4 for Java 1.4. */
  readonly java: number | null;
  readonly otherVersions: readonly string[];
}

/** @internal */
export function libraryRecord(library: Library): LibraryRecord {
  const { group = null, artifact = null, version = null, classifier = null, purl = null } = library;
  const { evidence, isGuess: guess, isShaded: shaded, isUnpacked: unpacked = false, otherVersions } = library;
  const java = library.java ? Number(library.java) : null;
  const address = formatAddress(library.address);
  return {
    address,
    group,
    artifact,
    version,
    classifier,
    purl,
    evidence,
    guess,
    shaded,
    unpacked,
    java,
    otherVersions,
  };
}
