// `duplicates` in the library.
import { fromSharedJson } from '../../engine/sharedJson';
import { runWalk } from '../../library/runWalk';
import type { Source, WalkOptions } from '../../library/types';
import { duplicates as findDuplicates } from './duplicates';
import { DuplicateRecord, DuplicateResourceRecord, duplicateRecord } from './record';

export type { DuplicateRecord, DuplicateResourceRecord };

export interface DuplicatesOptions extends WalkOptions {
  /** Also the resources that hide each other, such as `logback.xml`. */
  readonly resources?: boolean;
}

/** The classes that more than one archive provides. Those of one set of archives come together. */
export function duplicates(
  sources: Source | readonly Source[],
  options?: DuplicatesOptions & { readonly resources?: false },
): AsyncGenerator<DuplicateRecord, void>;
export function duplicates(
  sources: Source | readonly Source[],
  options: DuplicatesOptions,
): AsyncGenerator<DuplicateRecord | DuplicateResourceRecord, void>;
export function duplicates(
  sources: Source | readonly Source[],
  options: DuplicatesOptions = {},
): AsyncGenerator<DuplicateRecord | DuplicateResourceRecord, void> {
  const { resources } = options;
  return runWalk(sources, options, async function* (walk) {
    const { groups } = await walk.runReport((how) => findDuplicates(walk.engine, walk.scope, { ...how, resources }));
    for (const group of groups) {
      for (const found of fromSharedJson(group.duplicates)) yield duplicateRecord(group, found);
    }
  });
}
