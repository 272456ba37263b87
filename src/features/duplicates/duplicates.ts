// The classes that more than one archive of a scope provides.
import type { Problem } from '../../archive/problem';
import type { DuplicateGroup } from './groupDuplicates';
import { EXPLODED_CLASSES } from './providedClasses';
import type { Scope } from '../../search/scope';
import type { Engine } from '../../engine/engine';
import { type ReportOptions, gather } from '../../engine/report';
import { sweep } from '../../engine/sweep';

interface DuplicatesReport {
  readonly groups: readonly DuplicateGroup[];
  /** The report is complete if there are none. */
  readonly problems: readonly Problem[];
}

/** No class name passes through the calling thread until it opens a group's `classes`. */
export async function duplicates(
  engine: Engine,
  scope: Scope,
  { signal, onProgress }: ReportOptions = {},
): Promise<DuplicatesReport> {
  const options = {
    scope: { ...scope, looseFiles: true },
    effort: 'names',
    names: [EXPLODED_CLASSES],
    signal,
  } as const;
  const { blocks, problems } = await gather(sweep(engine, 'providedClasses', {}, options), onProgress);
  return { groups: await engine.work('groupDuplicates', blocks, signal).all(), problems };
}
