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
  /** SPDX ids or expressions, or names as they were found. Empty if none was found. */
  readonly licenses: readonly string[];
  /** One for each of `licenses`, in the same order. */
  readonly licenseEvidence: readonly LicenseRecord[];
}

export interface LicenseRecord {
  readonly license: string;
  /** It is an SPDX id or expression. */
  readonly spdx: boolean;
  /** What it was taken from, such as `POM`, `manifest` or `licence file`. More may be added. */
  readonly evidence: string;
  /** Of the file that says so. */
  readonly address: string | null;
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
    licenses: library.licenses.map(({ name }) => name),
    licenseEvidence: library.licenses.map(({ name, isSpdx, evidence, source }) => ({
      license: name,
      spdx: isSpdx,
      evidence,
      address: source ? formatAddress(source) : null,
    })),
  };
}
