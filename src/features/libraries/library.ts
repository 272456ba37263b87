// `libraries` in the library.
import { runWalk } from '../../library/runWalk';
import type { Source, WalkOptions } from '../../library/types';
import { libraries as listLibraries } from './libraries';
import { LibraryRecord, libraryRecord } from './record';

export type { LibraryRecord };

/** The libraries at any depth, in the order of the walk. A shaded one follows the one that holds it. */
export function libraries(
  sources: Source | readonly Source[],
  options: WalkOptions = {},
): AsyncGenerator<LibraryRecord, void> {
  return runWalk(sources, options, async function* (walk) {
    const report = await walk.runReport((how) =>
      listLibraries(walk.engine, walk.scope, { ...how, repository: options.repository }),
    );
    yield* report.libraries.map(libraryRecord);
  });
}
