// The libraries that one walk meets: every Java archive, and whatever is shaded into it.
import { nameOf } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import type { Problem, ProblemValue } from '../../archive/problem';
import { type Algorithm, checksumsOf } from '../../search/checksums';
import type { Visit } from '../../search/walk';
import { attempt } from '../../archive/attempt';
import { parseFileName } from '../../classpath/parseFileName';
import { type Sourced, identify } from './identify';
import type { Coordinates, Library } from './identity';
import { neededRelease } from './neededRelease';
import { readMetadata } from './readMetadata';

export type LibraryFinding = { readonly type: 'library'; readonly library: Library } | ProblemValue;

/** These are libraries even if nothing in them says so. A zip or a tar may be a mere container. */
const JAVA_SUFFIXES = new Set('jar war ear sar rar har aar jmod hpi jpi kar nar srcjar'.split(' '));

/** `relative` is the path of the walk's file below the folder that was searched. */
export async function* listLibraries(
  visits: AsyncIterable<Visit>,
  relative: string,
  algorithms: readonly Algorithm[],
): AsyncGenerator<LibraryFinding> {
  for await (const visit of visits) {
    if (visit.type === 'problem') yield visit;
    // A walk that starts at a folder inside an archive does not cover that archive.
    if (visit.type !== 'archive' || visit.prefix !== '') continue;
    const problems: Problem[] = [];
    for (const library of await librariesOf(visit.archive, relative, algorithms, problems)) {
      yield { type: 'library', library };
    }
    for (const problem of problems) yield { type: 'problem', problem };
  }
}

async function librariesOf(
  archive: Archive,
  relative: string,
  algorithms: readonly Algorithm[],
  problems: Problem[],
): Promise<Library[]> {
  const { address, item } = archive;
  const { suffix } = parseFileName(nameOf(address));
  const metadata = await readMetadata(archive, problems);
  const java = await neededRelease(archive, problems);
  const isJava = JAVA_SUFFIXES.has(suffix);
  if (!isJava && !java && !metadata.manifest && metadata.poms.length === 0) return [];

  const { own, shaded } = identify(address, metadata, relative);
  const checksums =
    algorithms.length > 0 ? await attempt(item, problems, () => checksumsOf(item.chunks(), algorithms)) : undefined;
  const library = (identity: Sourced, isShaded: boolean): Library => {
    const purl = purlOf(identity, isJava && !isShaded ? suffix : 'jar');
    return { ...identity, address, isShaded, purl, otherVersions: [] };
  };
  return [{ ...library(own, false), java, checksums }, ...shaded.map((identity) => library(identity, true))];
}

/** The purl specification's `maven` type, whose default for `type` is `jar`. */
function purlOf({ group, artifact, version, classifier }: Coordinates, type: string): string | undefined {
  if (!group || !artifact) return undefined;
  const { PackageURL } = require('packageurl-js') as typeof import('packageurl-js');
  const qualifiers = { ...(classifier && { classifier }), ...(type !== 'jar' && { type }) };
  try {
    return canonical(new PackageURL('maven', group, artifact, version, qualifiers).toString());
  } catch {
    // Coordinates such as a group of "/" have no purl, and are still listed.
    return undefined;
  }
}

/** The package encodes as URLs do. A purl encodes all but letters, digits and `.-_~:`, and never those. */
function canonical(purl: string): string {
  return purl
    .replace(/[+!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replace(/%3A|%7E/g, decodeURIComponent);
}
