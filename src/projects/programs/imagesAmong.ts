// The container images among the files of a folder or an archive. Each has class paths of its own.
import { resolve } from 'node:path';
import { type Address, archiveOf, fileAddress, nameOf, pathOf } from '../../archive/address';
import { layoutIn } from '../../archive/image/findImages';
import { mayListImages } from '../../archive/image/layout';
import { MergedArchive } from '../../archive/image/mergedArchive';
import { baseNameStart } from '../../archive/names';
import { fileAt, withFile } from '../../archive/openAddress';
import { type Problem, toProblem } from '../../archive/problem';
import type { Contents, Reading } from './contents';

export interface ImagesAmong {
  /** The top folder of each. */
  readonly tops: readonly { readonly address: Address; readonly name: string }[];
  /** The files that are no part of one. */
  readonly otherNames: readonly string[];
  readonly problems: readonly Problem[];
}

export async function imagesAmong(contents: Contents, { context, files }: Reading): Promise<ImagesAmong> {
  const tops: ImagesAmong['tops'][number][] = [];
  const problems: Problem[] = [];
  const parts = new Set<string>();
  const isManifest = contents.isInImage && mayListImages(pathOf(contents.address).replaceAll('\\', '/'));

  const add = (address: Address, folder: string): Promise<void> =>
    withFile(address, context, async (file) => {
      const item = await fileAt(file, address.steps);
      const found = await layoutIn((name) => item.sibling(name));
      const merged = found && (await MergedArchive.open(found.manifest, 'browse'));
      if (!merged) return;
      const { images } = merged.layout;
      const holder = nameOf(archiveOf(address) ?? fileAddress(resolve(address.file, '..')));
      for (const { name, tag } of images) {
        tops.push({ address: merged.imageOf(`${name}/`), name: images.length > 1 ? name : (tag ?? holder) });
      }
      for (const part of merged.layout.parts) parts.add(folder + part);
      if (address.steps.length === 0) files.watched.add(merged.address.file);
      if (merged.damage) problems.push({ address: merged.address, kind: 'damaged', message: merged.damage });
    }).catch((error) => {
      context.checkpoint();
      problems.push(toProblem(error, address));
    });

  if (isManifest) await add(contents.address, '');
  const manifests = isManifest ? [] : contents.names.filter(mayListImages);
  for (const [folder, name] of new Map(manifests.map((it) => [it.slice(0, baseNameStart(it)), it])))
    await add(contents.find(name)!, folder);
  return { tops, problems, otherNames: isManifest ? [] : contents.names.filter((name) => !parts.has(name)) };
}
