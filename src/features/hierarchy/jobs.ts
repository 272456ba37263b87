// The worker's part of a search for subtypes: a sweep gathers the classes' headings, and one job connects them.
import { fileAddress } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import { ClassLoader } from '../../classpath/classLoader';
import type { JdkChoice } from '../../classpath/jdk';
import { OpenFiles } from '../../classpath/openFiles';
import type { SharedJson } from '../../engine/sharedJson';
import type { JobContext } from '../../engine/worker/jobContext';
import type { Sweep, Swept } from '../../engine/worker/sweepPieces';
import { type Rows, rowsOf, sweepRows } from '../../engine/worker/sweepRows';
import { isClassName } from '../../java/className';
import { type Headings, classHeadings } from './classHeadings';
import { type Subtype, type Supertype, findSubtypes } from './findSubtypes';

interface SubtypesRequest {
  readonly blocks: readonly SharedJson<Headings[]>[];
  readonly supertype: Supertype;
  readonly jdk: JdkChoice;
}

export const hierarchyJobs = {
  classHeadings(params: Sweep, context: JobContext): AsyncGenerator<Swept<Rows<Headings>>> {
    return sweepRows(params, isClassName, (visits, _, problems) => classHeadings(visits, problems), context);
  },

  async subtypes(request: SubtypesRequest, context: JobContext): Promise<{ subtypes: Subtype[]; problems: Problem[] }> {
    const { findJdk } = await import('../../classpath/jdk');
    const platform = findJdk(request.jdk)?.classes.map((file) => ({ address: fileAddress(file), isJdk: true }));
    const jdk = new ClassLoader(platform ?? [], new OpenFiles(context));
    try {
      const subtypes = await findSubtypes([...rowsOf(request.blocks, context)], request.supertype, jdk);
      return { subtypes, problems: jdk.problems };
    } finally {
      jdk.files.close();
    }
  },
};
