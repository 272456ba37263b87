// The jobs that look at many files.
import { type Finding, Finder, type Query } from '../../search/findMatches';
import { compileNameMatchers } from '../../search/nameMatcher';
import { entryCatalog } from './entryCatalog';
import { scanDisk } from '../../search/scanDisk';
import { catalogJob } from '../../engine/worker/catalogJob';
import type { JobContext } from '../../engine/worker/jobContext';
import { type Sweep, type Swept, sweepPieces } from '../../engine/worker/sweepPieces';

export const searchJobs = {
  scanDisk,

  find(params: Sweep & { query: Query }, context: JobContext): AsyncGenerator<Swept<Finding>> {
    const { examine, screen } = new Finder(params.query);
    return sweepPieces(params, compileNameMatchers(params.query.names), examine, context, screen);
  },

  entries: catalogJob('entries', entryCatalog),
};
