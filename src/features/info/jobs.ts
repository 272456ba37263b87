// The worker's part of telling what an archive is.
import type { Address } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { enter, fileAt, folderAt, withFile } from '../../archive/openAddress';
import { suffixTest } from '../../archive/suffixes';
import type { JobContext } from '../../engine/worker/jobContext';
import { type Verification, verifyJar } from '../../java/signature/verifyJar';
import { type Declarations, declarationsOf } from './declarations';
import { type Sizes, sizesOf, withLibrariesByContent } from './sizes';

export const infoJobs = {
  declarations: (address: Address, context: JobContext): Promise<Declarations> =>
    withArchive(address, context, declarationsOf),

  signature: (address: Address, context: JobContext): Promise<Verification> => withArchive(address, context, verifyJar),

  /** For an archive, or a folder in one. The totals also count the parts that are beyond `limit`. */
  sizes({ address, limit }: { address: Address; limit?: number }, context: JobContext): Promise<Sizes> {
    const isArchive = suffixTest(context.settings.suffixes);
    return withFile(address, context, async (file) => {
      const folder = await folderAt(file, address.steps);
      const { parts, ...totals } = sizesOf(folder, isArchive);
      return { ...totals, parts: await withLibrariesByContent(folder.archive, parts.slice(0, limit)) };
    });
  },
};

function withArchive<Result>(
  address: Address,
  context: JobContext,
  use: (archive: Archive) => Promise<Result>,
): Promise<Result> {
  return withFile(address, context, async (file) => use(await enter(await fileAt(file, address.steps))));
}
