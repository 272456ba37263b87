// `compare` in the library.
import type { Address } from '../../archive/address';
import { projectScope } from '../../library/openSources';
import { runWalk } from '../../library/runWalk';
import type { Source, WalkOptions } from '../../library/types';
import { compare as compareSides } from './compare';
import { patches } from './patches';
import { type ChangeRecord, changeRecord } from './record';
import { isMereContainer } from './verbOf';

export interface CompareOptions extends WalkOptions {
  /** Give each change its `patch`. */
  readonly patch?: boolean;
}

export interface Change extends ChangeRecord {
  /** A unified diff, with classes as source. Empty for an archive, and for a class whose outer class's patch tells it. */
  readonly patch?: string;
}

/** What was added, removed and changed between two archives, folders or entries, at any depth. */
export function compare(old: Source, fresh: Source, options: CompareOptions = {}): AsyncGenerator<Change, void> {
  return runWalk([old, fresh], { ...options, project: false }, async function* (walk) {
    const { starts, ...scope } = walk.scope;
    // A side that is not there has been reported.
    if (starts.length !== 2) return;
    const entriesOf = async (project: Address): Promise<readonly Address[]> =>
      (await projectScope(walk.engine, { ...walk.scope, starts: [project] }, options, walk.report)).starts;
    const classPaths = options.project ? [await entriesOf(starts[0]), await entriesOf(starts[1])] : undefined;
    const comparison = await walk.runReport((how) =>
      compareSides(walk.engine, starts[0], starts[1], { ...how, scope, classPaths }),
    );
    const changes = comparison.changes.filter((change) => !isMereContainer(change));
    if (!options.patch) return yield* changes.map(changeRecord);
    for await (const { change, text } of patches(walk.engine, changes, walk.report, options.signal)) {
      yield { ...changeRecord(change), patch: text };
    }
  });
}
