// `libraries`: the libraries at any depth.
import { defineOperation } from '../../operation/operation';
import { CLASS_PATH, WALK } from '../../operation/sharedOptions';
import { libraries } from './libraries';
import { libraryRecord } from './record';

export const librariesOperation = defineOperation({
  // Copies are looked up in the repository, with or without a project.
  options: { ...WALK, repository: CLASS_PATH.repository },
  async *run(session, scope) {
    const { repository } = session.resolving;
    yield* (await session.runReport((how) => libraries(session.engine, scope, { ...how, repository }))).libraries;
  },
  records: (library) => [libraryRecord(library)],
  nothing: () => 'no libraries',
});
