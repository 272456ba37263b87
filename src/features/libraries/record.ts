// The reports as plain records: the lines of `--json`, and what the editor saves.
import { formatAddress } from '../../archive/address';
import { dottedName } from '../../java/className';
import type { Change } from '../compare/compareTrees';
import { type DuplicateClass, copyAt, isIdentical } from '../duplicates/groupDuplicates';
import type { Provider } from '../duplicates/providedClasses';
import type { Evidence, Library } from './identity';

interface DuplicateRecord {
  readonly class: string;
  readonly identical: boolean;
  readonly addresses: readonly string[];
  /** For each address, a number that identical copies share. */
  readonly variants: readonly number[];
}

interface ChangeRecord {
  readonly change: Change['change'];
  readonly chain: readonly string[];
  readonly old: string | null;
  readonly new: string | null;
  /** For an archive that was paired with one of another name: the two versions. */
  readonly from?: string | null;
  readonly to?: string | null;
}

interface LibraryRecord {
  readonly address: string;
  readonly group: string | null;
  readonly artifact: string | null;
  readonly version: string | null;
  readonly classifier: string | null;
  readonly purl: string | null;
  readonly evidence: Evidence;
  readonly guess: boolean;
  readonly shaded: boolean;
  /** 8 for Java 8, and 1.4 for Java 1.4. */
  readonly java: number | null;
  readonly otherVersions: readonly string[];
}

export function duplicateRecord(providers: readonly Provider[], found: DuplicateClass): DuplicateRecord {
  const addresses = providers.map((_, position) => formatAddress(copyAt(providers, found, position)));
  return { class: dottedName(found.name), identical: isIdentical(found), addresses, variants: found.variants };
}

export function changeRecord(change: Change): ChangeRecord {
  const replaces = change.change === 'changed' ? change.replaces : undefined;
  return {
    change: change.change,
    chain: change.chain.map(({ name }) => name),
    old: change.old ? formatAddress(change.old) : null,
    new: change.new ? formatAddress(change.new) : null,
    ...(replaces && { from: replaces.from ?? null, to: replaces.to ?? null }),
  };
}

export function libraryRecord(library: Library): LibraryRecord {
  const { group = null, artifact = null, version = null, classifier = null, purl = null } = library;
  const { evidence, isGuess: guess, isShaded: shaded, otherVersions } = library;
  const java = library.java ? Number(library.java) : null;
  const address = formatAddress(library.address);
  return { address, group, artifact, version, classifier, purl, evidence, guess, shaded, java, otherVersions };
}
