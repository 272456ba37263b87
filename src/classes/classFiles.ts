// Where an archive has its classes, and which file Java takes for one: the variant for its release (JAR File
// Specification, "Multi-release JAR files"), and of entries with one name the last.
import { type Step, nameOf } from '../archive/address';
import type { Archive } from '../archive/archive';
import { attempt, Item } from '../archive/item';
import type { Listing } from '../archive/listing';
import { nameIndex } from '../archive/nameIndex';
import type { Problem } from '../archive/problem';
import { resourcesOf } from '../archive/resourcesOf';
import { type ClassLocation, classAt, versionFolder } from '../java/className';
import { findManifest, mainAttributes } from '../java/manifest';

export interface LoadedEntry {
  readonly index: number;
  readonly step: Step;
  /** N in `META-INF/versions/N/`, else 0. */
  readonly release: number;
}

/** The version folders in which a Java of this release looks, in its order. The last, 0, is the jar's top. */
export async function releasesFor(archive: Archive, release: number, problems: Problem[]): Promise<number[]> {
  const variants = resourcesOf(archive.listing).flatMap(({ name }) => classAt(name, nameOf(archive.address)) ?? []);
  const releases = new Set([0]);
  for (const variant of variants) {
    if (!variant.release || variant.release > release || releases.has(variant.release)) continue;
    if (!(await whyVariantIsIgnored(archive, variant, problems))) releases.add(variant.release);
  }
  return [...releases].sort((a, b) => b - a);
}

/** `root` is the folder that the loader starts from. */
export function classFileIn(
  listing: Listing,
  root: string,
  releases: readonly number[],
  name: string,
): LoadedEntry | undefined {
  for (const release of releases) {
    const last = lastEntry(listing, `${root}${release ? versionFolder(release) : ''}${name}.class`);
    if (last) return { ...last, release };
  }
  return undefined;
}

/** What `classFileIn` gives for every class below `folder`: by root, such as `WEB-INF/classes/`, and by internal name. */
export function classFilesIn(
  { listing, address }: Archive,
  releases: readonly number[],
  folder = '',
): Map<string, Map<string, LoadedEntry>> {
  const archiveName = nameOf(address);
  return loadedEntries(listing, releases, (path) => {
    const location = path.startsWith(folder) ? classAt(path.slice(folder.length), archiveName) : undefined;
    return location && !isDescriptor(location.name) ? location : undefined;
  });
}

/** The same for whatever `locate` gives a root and a name, such as resources. */
export function loadedEntries(
  listing: Listing,
  releases: readonly number[],
  locate: (path: string) => ClassLocation | undefined,
): Map<string, Map<string, LoadedEntry>> {
  const roots = new Map<string, Map<string, LoadedEntry>>();
  for (let index = 0; index < listing.count; index++) {
    const path = listing.name(index);
    const location = locate(path);
    if (!location) continue;
    const { root, name, release = 0 } = location;
    if (release && (root !== '' || !releases.includes(release))) continue;
    if (!roots.has(root)) roots.set(root, new Map());
    const known = roots.get(root)!.get(name);
    if (known && releases.indexOf(known.release) < releases.indexOf(release)) continue;
    const step = known?.release === release ? { name: path, copy: (known.step.copy ?? 1) + 1 } : { name: path };
    roots.get(root)!.set(name, { index, step, release });
  }
  return roots;
}

export function lastEntry(listing: Listing, name: string): Pick<LoadedEntry, 'index' | 'step'> | undefined {
  let last: Pick<LoadedEntry, 'index' | 'step'> | undefined;
  for (let step: Step = { name }; ; step = { name, copy: (step.copy ?? 1) + 1 }) {
    const index = nameIndex(listing).indexOf(step);
    if (index === undefined) return last;
    last = { index, step };
  }
}

/** Why no release of Java loads this entry of an archive; nothing if one does. */
export async function whyIgnored(
  { archive, address }: Item,
  location: ClassLocation,
  problems: Problem[],
): Promise<string | undefined> {
  if (!archive) return undefined;
  const { name, copy = 1 } = address.steps.at(-1)!;
  const hasLater = nameIndex(archive.listing).indexOf({ name, copy: copy + 1 }) !== undefined;
  return hasLater ? 'a later entry has the same name' : whyVariantIsIgnored(archive, location, problems);
}

/** Every module and package may have these, and no loader is ever asked for them. */
export function isDescriptor(name: string): boolean {
  return /(?:^|\/)(?:module|package)-info$/.test(name);
}

/** The specification says 9, but every JDK that reads version folders goes down to 8. */
const FIRST_RELEASE = 8;

const declarations = new WeakMap<Archive, Promise<boolean>>();

/**
 * Why no class loader looks where this class is; nothing if one does.
 * A manifest that cannot be read is added to `problems`, once, and its classes get the benefit of the doubt.
 */
async function whyVariantIsIgnored(
  archive: Archive,
  { root, release }: ClassLocation,
  problems: Problem[],
): Promise<string | undefined> {
  if (release === undefined) return undefined;
  if (root !== '') return 'version folders count only at the top of a jar';
  if (release < FIRST_RELEASE) return `version folders below ${FIRST_RELEASE} do not count`;
  if (!declarations.has(archive)) declarations.set(archive, mayBeMultiRelease(archive, problems));
  return (await declarations.get(archive)) ? undefined : 'the manifest does not say "Multi-Release: true"';
}

async function mayBeMultiRelease(archive: Archive, problems: Problem[]): Promise<boolean> {
  const found = findManifest(resourcesOf(archive.listing));
  if (!found) return false;
  const manifest = Item.ofEntry(archive, found.index, found.name);
  const bytes = await attempt(manifest, problems, () => manifest.bytes());
  return !bytes || mainAttributes(bytes).get('Multi-Release')?.toLowerCase() === 'true';
}

export const LIBRARY = /(?<!-sources|-javadoc)\.(jar|jmod)$/i;

interface Layout {
  readonly folders: readonly string[];
  readonly libraries: readonly string[];
}

const layouts = new WeakMap<Listing, Layout>();

/** Each answer is kept with the listing. */
export function layoutOf(listing: Listing, archiveName: string): Layout {
  let layout = layouts.get(listing);
  if (layout) return layout;
  const folders = new Set<string>();
  const libraries: string[] = [];
  for (let index = 0; index < listing.count; index++) {
    const name = listing.name(index);
    const location = classAt(name, archiveName);
    if (location) folders.add(location.root);
    else if (LIBRARY.test(name)) libraries.push(name);
  }
  layout = { folders: [...folders], libraries };
  layouts.set(listing, layout);
  return layout;
}
