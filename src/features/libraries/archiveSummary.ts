// What a tooltip says about an archive's library. It reads a few small entries and no other archive.
import type { Archive } from '../../archive/archive';
import type { Problem } from '../../archive/problem';
import { identifyArchive } from './identify';
import { type Evidence, formatCoordinates } from './identity';

export interface ArchiveSummary {
  /** `group:artifact:version`, or as much of it as is known. */
  readonly coordinates?: string;
  readonly evidence: Evidence;
  readonly isGuess: boolean;
  /** How many other libraries are shaded into it. */
  readonly shaded: number;
  readonly problems: readonly Problem[];
}

export async function archiveSummary(archive: Archive): Promise<ArchiveSummary> {
  const problems: Problem[] = [];
  const { own, shaded } = await identifyArchive(archive, problems);
  return {
    coordinates: formatCoordinates(own),
    evidence: own.evidence,
    isGuess: own.isGuess,
    shaded: shaded.length,
    problems,
  };
}
