// The worker's part of a search by name and content, and of Find Entry.
import { catalogJob } from '../../engine/worker/catalogJob';
import type { JobContext } from '../../engine/worker/jobContext';
import { type Sweep, type Swept, sweepPieces } from '../../engine/worker/sweepPieces';
import { Finder, type Finding, type Query } from '../../search/findMatches';
import { compileNameMatchers } from '../../search/nameMatcher';
import { entryCatalog } from './entryCatalog';

export const findJobs = {
  async *find(params: Sweep & { query: Query }, context: JobContext): AsyncGenerator<Swept<Finding>> {
    const finder = new Finder(params.query);
    yield* sweepPieces(params, compileNameMatchers(params.query.names), finder.examine, context, finder.screen);
    yield finder.takePassed();
  },

  entries: catalogJob('entries', entryCatalog),
};
