// The jobs that look at one address.
import type { Address } from '../../archive/address';
import { type ImageRow, describeImages } from '../../archive/image/describeImages';
import { deletedTest } from '../../archive/image/findImages';
import { MergedArchive } from '../../archive/image/mergedArchive';
import type { Entry } from '../../archive/listing';
import { isDirectoryName } from '../../archive/names';
import { chunksAt, folderAt, itemAt, withFile } from '../../archive/openAddress';
import { resolveAddress } from '../../archive/resolveAddress';
import { suffixTest } from '../../archive/suffixes';
import { type Child, listFolder, withArchivesByContent } from '../../archive/listFolder';
import type { TypedCoordinates } from '../../projects/parseCoordinates';
import { type Algorithm, type Checksums, checksumsOf } from '../../search/checksums';
import type { JobContext } from './jobContext';

export interface Status {
  /** Absent for a folder inside an archive. */
  readonly entry?: Entry;
  /** When the file on disk that it is in last changed. */
  readonly changed: number;
}

export const addressJobs = {
  resolve({ text, bases }: { text: string; bases?: readonly string[] }, context: JobContext): Promise<Address> {
    return resolveAddress(text, context, bases);
  },

  async fileOfCoordinates(
    { coordinates, repository }: { coordinates: TypedCoordinates; repository?: string },
    context: JobContext,
  ): Promise<string> {
    const { fileOfCoordinates } = await import('../../projects/fileOfCoordinates');
    return fileOfCoordinates(coordinates, repository, context);
  },

  stat(address: Address, context: JobContext): Promise<Status> {
    return withFile(address, context, async (file) => {
      if (!isDirectoryName(address.steps.at(-1)?.name ?? '')) {
        return { entry: (await itemAt(file, address.steps)).entry, changed: file.changed };
      }
      await folderAt(file, address.steps);
      return { changed: file.changed };
    });
  },

  /** The children of a folder inside an archive, or of an archive's root. A salvaged archive's damage comes first. */
  async *children(address: Address, context: JobContext): AsyncGenerator<Child | { kind: 'damage'; message: string }> {
    const isCandidate = suffixTest(context.settings.suffixes);
    const { children, damage } = await withFile(address, context, async (file) => {
      const folder = await folderAt(file, address.steps);
      const listed = listFolder(folder, isCandidate, await deletedTest(folder.archive));
      const { archive, prefix } = folder;
      const children = await withArchivesByContent(archive, listed);
      const isTop = prefix === '' || (archive instanceof MergedArchive && prefix.indexOf('/') === prefix.length - 1);
      return { children, damage: isTop ? archive.damage : undefined };
    });
    if (damage) yield { kind: 'damage', message: damage };
    yield* children;
  },

  /** The container images in a folder inside an archive, or those that a manifest lists. */
  images(address: Address, context: JobContext): Promise<ImageRow[] | undefined> {
    return withFile(address, context, (file) => describeImages(file, address.steps));
  },

  async *chunks(address: Address, context: JobContext): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunksAt(address, context)) yield context.transfer(chunk);
  },

  checksums(params: { address: Address; algorithms: readonly Algorithm[] }, context: JobContext): Promise<Checksums> {
    return checksumsOf(chunksAt(params.address, context), params.algorithms);
  },
};
