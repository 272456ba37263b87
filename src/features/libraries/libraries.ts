// The libraries in a scope, at any depth.
import { version } from '../../../package.json';
import { type Address, nameOf } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import type { Engine } from '../../engine/engine';
import { type ReportOptions, collect } from '../../engine/report';
import { sweep } from '../../engine/sweep';
import { compareVersions } from '../../projects/compareVersions';
import type { Algorithm } from '../../search/checksums';
import { summarised } from '../../search/records/problemGroups';
import { type Scope, forClasses } from '../../search/scope';
import { SBOM_ALGORITHMS } from './cycloneDx';
import { type Identity, isSameRelease, type Library, MARKERS } from './identity';

export { type Library, formatCoordinates, notesOn } from './identity';

interface LibrariesReport {
  /** In the order of the walk; a shaded library follows the one that holds it. */
  readonly libraries: readonly Library[];
  /** The report is complete if there are none. */
  readonly problems: readonly Problem[];
}

interface LibrariesOptions extends ReportOptions {
  /** The local Maven repository that copies are looked up in. Default: the user's. */
  readonly repository?: string;
}

export async function libraries(
  engine: Engine,
  scope: Scope,
  { checksums = [], ...options }: LibrariesOptions & { readonly checksums?: readonly Algorithm[] } = {},
): Promise<LibrariesReport> {
  const { signal, onProgress, repository } = options;
  const how = {
    scope: forClasses({ ...scope, looseFiles: true, images: 'stored' }),
    names: [MARKERS],
    effort: 'content',
    signal,
  } as const;
  const { values, problems } = await collect(sweep(engine, 'libraries', { checksums }, how), onProgress);

  const folders = [...new Set(values.flatMap((value) => (value.type === 'folder' ? value.folder : [])))];
  const unpacked = new Map<string, readonly Library[]>();
  for (const found of folders.length > 0 ? await engine.work('unpackedLibraries', folders, signal).all() : []) {
    unpacked.set(found.folder, found.libraries);
    problems.push(...found.problems);
  }

  const unsure = values.flatMap((value) => (value.type === 'archive' && !isCertain(value.libraries[0]) ? value : []));
  const archives = unsure.map(({ libraries: [{ address }], size }) => ({ address, size }));
  const copies = unsure.length > 0 ? await engine.work('cachedCopies', { archives, repository }, signal).all() : [];
  const cached = new Map(copies.map(({ position, identity }) => [unsure[position], identity]));

  const all = values.flatMap((value) => {
    if (value.type === 'archive') return withIdentity(value.libraries, cached.get(value));
    // A folder is found once for each of its markers, and listed at the first.
    const found = unpacked.get(value.folder) ?? [];
    unpacked.delete(value.folder);
    return found;
  });
  const licenses = await engine
    .work('licensesWithCaches', { libraries: all, repository }, signal, { isLight: true })
    .result();
  return { libraries: flagVersions(all.map((library, at) => ({ ...library, licenses: licenses[at] }))), problems };
}

/** A `pom.properties` that the file is not named for may be that of a dependency. */
function isCertain({ address, artifact, version, evidence, group, isGuess }: Library): boolean {
  if (evidence === 'pom.properties' && !nameOf(address).startsWith(`${artifact}-${version}`)) return false;
  return group !== undefined && !isGuess;
}

/** What seemed to be shaded into an archive may turn out to be the archive itself, and the other way round. */
function withIdentity(found: readonly Library[], identity?: Identity): readonly Library[] {
  const [own, ...shaded] = found;
  const isStated = own.evidence === 'pom.properties' && !own.isGuess;
  if (!identity || (isStated && (identity.isGuess || isSameRelease(own, identity)))) return found;
  const others = isStated ? [{ ...own, isShaded: true, java: undefined, checksums: undefined }, ...shaded] : shaded;
  // What a POM in the archive says about licences goes with the library that the POM is of.
  const itself = shaded.find((library) => isSameRelease(library, identity));
  const isOther = isStated || itself !== undefined;
  const kept = own.licenses.filter(({ evidence }) => !isOther || !evidence.endsWith('POM'));
  const licenses = itself?.licenses.length ? itself.licenses : kept;
  const unreadPom = isOther ? 'own' : own.unreadPom;
  return [
    { ...own, ...identity, licenses, unreadPom },
    ...others.filter((library) => !isSameRelease(library, identity)),
  ];
}

interface SbomOptions extends LibrariesOptions {
  /** How the document names each file on disk. */
  readonly spell?: (file: string) => string;
  /** What the scope itself lacks, such as a library that is not downloaded. The document names it, but not the result. */
  readonly earlierProblems?: readonly Problem[];
}

/** The same libraries as a CycloneDX document. */
export async function sbom(
  engine: Engine,
  scope: Scope,
  { spell = (file) => file, earlierProblems = [], ...options }: SbomOptions,
): Promise<{ json: Uint8Array; problems: readonly Problem[] }> {
  const report = await libraries(engine, scope, { ...options, checksums: SBOM_ALGORITHMS });
  const spelled = (address: Address): Address => ({ ...address, file: spell(address.file) });
  const found = report.libraries.map(({ address, source, ...rest }) => ({
    ...rest,
    address: spelled(address),
    source: source && spelled(source),
    licenses: rest.licenses.map((license) => ({ ...license, source: license.source && spelled(license.source) })),
  }));
  const problems = summarised([...earlierProblems, ...report.problems]).map((problem) => ({
    ...problem,
    address: spelled(problem.address),
  }));
  const job = engine.work('sbom', { libraries: found, problems, version }, options.signal, { isLight: true });
  return { json: await job.result(), problems: report.problems };
}

/** Fills in `otherVersions`. A library whose group is unknown or guessed is taken for any other of its artifact. */
function flagVersions(libraries: readonly Library[]): Library[] {
  const byArtifact = new Map<string | undefined, Map<string | undefined, Set<string>>>();
  for (const library of libraries) {
    if (!library.artifact || !library.version) continue;
    const byGroup = byArtifact.get(library.artifact) ?? new Map<string | undefined, Set<string>>();
    const group = statedGroup(library);
    byArtifact.set(library.artifact, byGroup.set(group, (byGroup.get(group) ?? new Set()).add(library.version)));
  }
  const sorted = new Map<string, string[]>();
  return libraries.map((library) => {
    const group = statedGroup(library);
    const key = `${group}:${library.artifact}`;
    if (!sorted.has(key)) {
      const versions = [...(byArtifact.get(library.artifact) ?? [])]
        .filter(([other]) => !group || !other || other === group)
        .flatMap(([, found]) => [...found]);
      sorted.set(key, [...new Set(versions)].sort(compareVersions));
    }
    const otherVersions = library.version ? sorted.get(key)!.filter((version) => version !== library.version) : [];
    return { ...library, otherVersions };
  });
}

function statedGroup({ group, isGuess }: Library): string | undefined {
  return isGuess ? undefined : group;
}
