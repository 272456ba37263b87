// `duplicates` in the library.
import { fromSharedJson } from '../../engine/sharedJson';
import { runWalk } from '../../library/runWalk';
import type { Source, WalkOptions } from '../../library/types';
import { duplicates as findDuplicates } from './duplicates';
import { DuplicateRecord, duplicateRecord } from './record';

export type { DuplicateRecord };

/** The classes that more than one archive provides. Those of one set of archives come together. */
export function duplicates(
  sources: Source | readonly Source[],
  options: WalkOptions = {},
): AsyncGenerator<DuplicateRecord, void> {
  return runWalk(sources, options, async function* (walk) {
    const { groups } = await walk.runReport((how) => findDuplicates(walk.engine, walk.scope, how));
    for (const { providers, classes } of groups) {
      for (const found of fromSharedJson(classes)) yield duplicateRecord(providers, found);
    }
  });
}
