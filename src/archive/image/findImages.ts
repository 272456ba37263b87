// Finds the images that a folder holds, and the image that an entry belongs to.
import { posix } from 'node:path';
import type { Address } from '../address';
import type { Archive } from '../archive';
import { throughLinks } from '../confinement';
import { Item } from '../item';
import { baseNameStart } from '../names';
import { ProblemError } from '../problem';
import { resourcesOf } from '../resourcesOf';
import { type Layout, MANIFEST_NAMES, mayListImages, layoutAt, partOf } from './layout';
import { MergedArchive } from './mergedArchive';

export interface FoundLayout {
  readonly manifest: Item;
  readonly layout: Layout;
}

/** The folders of an archive, at or below `prefix`, that have a file with the name of a manifest. */
export function foldersWithManifests({ listing }: Archive, prefix: string): string[] {
  const manifests = resourcesOf(listing).filter(({ name }) => name.startsWith(prefix) && mayListImages(name));
  return [...new Set(manifests.map(({ name }) => name.slice(0, baseNameStart(name))))];
}

/** `find` gives the files of one folder. */
export async function layoutIn(find: (name: string) => Item | undefined): Promise<FoundLayout | undefined> {
  for (const name of MANIFEST_NAMES) {
    const manifest = find(name);
    const layout = manifest && (await layoutAt(manifest));
    if (layout) return { manifest, layout };
  }
  return undefined;
}

export function layoutInFolder(archive: Archive, folder: string): Promise<FoundLayout | undefined> {
  return layoutIn((name) => archive.find({ name: folder + name }));
}

/** A layer lies beside its manifest, as `ID/layer.tar`, or as `blobs/ALGORITHM/DIGEST`. */
const WAYS_UP = ['', '../', '../../'];

const deletions = new WeakMap<Archive, Promise<((index: number) => boolean) | undefined>>();

/**
 * The file that a later layer of an image removes or replaces, if the item is that file or lies in it. It is asked from
 * below, so that a search pays only for the layers in which it finds something, wherever it has started.
 */
export async function deletedFileOf(item: Item): Promise<Address | undefined> {
  let deleted: Address | undefined;
  for (let entry = item; entry.archive; entry = entry.archive.item) {
    if (entry.archive.listing.link && (await deletionsOf(entry.archive))?.(entry.index)) deleted = entry.address;
  }
  return deleted;
}

/** Whether `deletedFileOf` has an answer, for each entry of one archive. */
export async function deletedTest(archive: Archive): Promise<(index: number) => boolean> {
  if (await deletedFileOf(archive.item)) return () => true;
  return (archive.listing.link && (await deletionsOf(archive))) ?? ((): boolean => false);
}

/** Such a link has no content in its own layer, and that is no damage: a search meets its target below. */
export async function isLinkToLowerLayer({ archive, index }: Item): Promise<boolean> {
  return archive?.listing.link?.(index)?.isHard === true && (await isLayer(archive));
}

export async function isLayer(archive: Archive): Promise<boolean> {
  return archive.listing.link !== undefined && (await deletionsOf(archive)) !== undefined;
}

function deletionsOf(tar: Archive): ReturnType<typeof deletionsIn> {
  if (!deletions.has(tar)) deletions.set(tar, deletionsIn(tar.item));
  return deletions.get(tar)!;
}

/** Nothing unless the tar is a layer. Where its image cannot be read, nothing is known to be deleted. */
async function deletionsIn(tar: Item): Promise<((index: number) => boolean) | undefined> {
  const { archive } = tar;
  // On disk, a layer may be reached through a link.
  const identityOf = (item?: Item): unknown => item && (archive ? item.index : throughLinks(item.file.path));
  const own = identityOf(tar);
  try {
    for (const up of WAYS_UP) {
      const found = await layoutIn((name) =>
        archive ? archive.find({ name: posix.join(tar.name, '..', up, name) }) : tar.sibling(up + name),
      );
      const layers = found?.layout.images.flatMap((image) => image.layers) ?? [];
      const names = layers.map(({ name }) => name).filter((name) => identityOf(partOf(found!.manifest, name)) === own);
      const merged = names.length > 0 && (await MergedArchive.open(found!.manifest, 'lookup'));
      if (!merged) continue;
      merged.close();
      const tests = [...new Set(names)].map((name) => merged.deletionsIn(name));
      return (index) => tests.every((isDeleted) => isDeleted(index));
    }
  } catch (error) {
    if (!(error instanceof ProblemError) && !(error as NodeJS.ErrnoException).syscall) throw error;
  }
  return undefined;
}
