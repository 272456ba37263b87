// For a walk that sees an image as a container does: which images it meets, and which files they stand for.
import type { Archive } from '../archive/archive';
import { type FoundLayout, foldersWithManifests, layoutInFolder } from '../archive/image/findImages';
import { layoutAt, mayListImages } from '../archive/image/layout';
import type { Item } from '../archive/item';
import { baseName, baseNameStart } from '../archive/names';
import { passedOver } from '../archive/passedOver';
import { type Problem, toProblem } from '../archive/problem';
import { recognizeItem } from '../archive/recognizeItem';
import type { Target } from './scanDisk';
import type { WalkScope } from './scope';

export interface MetImages {
  /** Those that are to be walked here. */
  readonly manifests: readonly Item[];
  readonly problems: readonly Problem[];
  /** Nothing for a file that is walked as any other. Else what is to be told in its place. */
  insteadOf(item: Item): Promise<readonly Problem[]> | undefined;
}

/** Where the order of the layers is not known, that is a problem, and they are walked one by one. */
export async function imagesInArchive(archive: Archive, prefix: string): Promise<MetImages | undefined> {
  const found = new Map<string, FoundLayout>();
  const problems: Problem[] = [];
  for (const folder of foldersWithManifests(archive, prefix)) {
    try {
      const layout = await layoutInFolder(archive, folder);
      if (layout) found.set(folder, layout);
    } catch (error) {
      archive.item.file.context.checkpoint();
      problems.push(toProblem(error, archive.address));
    }
  }
  if (found.size + problems.length === 0) return undefined;
  return {
    manifests: [...found.values()].map(({ manifest }) => manifest),
    problems,
    insteadOf(item) {
      for (let folder = item.name; folder !== '';) {
        folder = folder.slice(0, baseNameStart(folder));
        const layout = found.get(folder);
        if (layout) return insteadOfPart(layout, item.name.slice(folder.length), item);
      }
      return undefined;
    },
  };
}

/**
 * Each file of an image's folder on disk is a target. Its manifest stands for the image, and tells what is wrong with
 * it. So does a manifest that is named by itself, except in a comparison, which may be about its text.
 */
export async function imagesAtStart(
  item: Item,
  target: Target,
  images: WalkScope['images'],
): Promise<MetImages | undefined> {
  const own = images === 'stored' && mayListImages(item.name) && baseName(item.name);
  const inImage = target.inImage ?? (own && { manifest: own, path: own });
  if (!inImage) return undefined;
  const { manifest: name, path } = inImage;
  const isManifest = path === name;
  try {
    const manifest = item.sibling('../'.repeat(path.split('/').length - 1) + name);
    const layout = manifest && (await layoutAt(manifest));
    const insteadOf: MetImages['insteadOf'] = () => insteadOfPart({ manifest: manifest!, layout: layout! }, path, item);
    return layout && { manifests: isManifest ? [item] : [], problems: [], insteadOf };
  } catch (error) {
    item.file.context.checkpoint();
    return { manifests: [], problems: isManifest ? [toProblem(error, item.address)] : [], insteadOf: () => undefined };
  }
}

/** For its older versions, Docker's format has a folder of three files for each layer. */
const PLACE_OF_LAYER = /^(?:blobs\/[^/]+\/[^/]+|[^/]+\/(?:layer\.tar|json|VERSION))$/;

/** A tag that is written again leaves its old layers behind, and no container sees them. */
function insteadOfPart({ layout }: FoundLayout, path: string, item: Item): Promise<Problem[]> | undefined {
  if (layout.parts.has(path)) return Promise.resolve([]);
  if (!PLACE_OF_LAYER.test(path) || layout.artifacts.has(path)) return undefined;
  const leftOver = [passedOver(item.address, 'data', 'a layer of no image')];
  return recognizeItem(item).then(
    (found) => (found ? leftOver : []),
    () => leftOver,
  );
}
