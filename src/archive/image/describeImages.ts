// The images in a folder and their layers, for a tree to show before anything is unpacked.
import { basename } from 'node:path';
import { type Address, type Step, childAddress } from '../address';
import { Item } from '../item';
import { folderAt } from '../openAddress';
import type { OpenFile } from '../openFile';
import { layoutIn, layoutInFolder } from './findImages';
import { mayListImages, partOf } from './layout';

export interface ImageRow {
  readonly name: string;
  readonly tag?: string;
  /** The folder of the files that a container sees. */
  readonly top: Address;
  /** From the lowest up. One that is missing has no address. */
  readonly layers: readonly { name: string; command?: string; address?: Address; size: number }[];
}

/** In an archive, a manifest that cannot be understood leaves the folder as it is stored. */
export async function describeImages(file: OpenFile, steps: readonly Step[]): Promise<ImageRow[] | undefined> {
  const isManifest = steps.length === 0 && mayListImages(basename(file.path));
  const finding = isManifest
    ? layoutIn((name) => Item.ofFile(file).sibling(name))
    : folderAt(file, steps).then(({ archive, prefix }) => layoutInFolder(archive, prefix));
  const found = await (isManifest ? finding : finding.catch(() => file.context.checkpoint()));
  if (!found) return undefined;
  const { manifest, layout } = found;
  return layout.images.map(({ name, tag, layers }) => ({
    name,
    tag,
    top: childAddress(manifest.address, { name: `${name}/` }),
    layers: layers.map((layer) => {
      const item = partOf(manifest, layer.name);
      return { ...layer, address: item?.address, size: item?.size ?? 0 };
    }),
  }));
}
