// The worker's part of listing libraries.
import type { Address } from '../../archive/address';
import { enter, fileAt, withFile } from '../../archive/openAddress';
import type { Problem } from '../../archive/problem';
import type { JobContext } from '../../engine/worker/jobContext';
import { type Sweep, type Swept, sweepPieces } from '../../engine/worker/sweepPieces';
import type { Algorithm } from '../../search/checksums';
import type { Visit } from '../../search/walk';
import { type ArchiveSummary, archiveSummary } from './archiveSummary';
import { cachedCopies } from './cachedCopies';
import { cycloneDx } from './cycloneDx';
import { licensesWithCaches } from './licenses/withLicenses';
import { type LibraryFinding, listLibraries, unpackedLibraries } from './listLibraries';
import { type Library, unpackedFolder } from './identity';

export { identifyArchive } from './identify';

export const librariesJobs = {
  archiveSummary(address: Address, context: JobContext): Promise<ArchiveSummary> {
    return withFile(address, context, async (file) => archiveSummary(await enter(await fileAt(file, address.steps))));
  },

  async *libraries(
    { pieces, scope, checksums }: Sweep & { checksums: readonly Algorithm[] },
    context: JobContext,
  ): AsyncGenerator<Swept<LibraryFinding>> {
    for (const piece of pieces) {
      const { target } = piece;
      const folder = target.address.steps.length === 0 ? unpackedFolder(target) : undefined;
      if (folder) yield { type: 'folder', folder };
      const examine = (visits: AsyncIterable<Visit>): AsyncIterable<LibraryFinding> =>
        listLibraries(visits, target.relative, checksums);
      yield* sweepPieces({ pieces: [piece], scope }, () => false, examine, context);
    }
  },

  unpackedLibraries,
  cachedCopies,
  licensesWithCaches,

  sbom(
    params: { libraries: readonly Library[]; problems: readonly Problem[]; version: string },
    context: JobContext,
  ): Uint8Array {
    return context.transfer(Buffer.from(cycloneDx(params.libraries, params.problems, params.version)));
  },
};
