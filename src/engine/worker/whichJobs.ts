// The jobs that look for a class by its name.
import type { JobContext } from './jobContext';
import { type Sweep, type Swept, sweepPieces } from './sweepPieces';
import type { ProblemValue } from '../../archive/problem';
import { type Candidate, findCandidates } from '../../classes/relocated';
import { parseClassQuery } from '../../java/className';
import {
  type ClassFinding,
  type NearName,
  findClass,
  findNearNames,
  mayHoldClass,
  resemblesClass,
} from '../../classes/whichClass';

export const whichJobs = {
  which(params: Sweep & { className: string }, context: JobContext): AsyncGenerator<Swept<ClassFinding>> {
    const query = parseClassQuery(params.className);
    return sweepPieces(params, mayHoldClass(query), (visits) => findClass(visits, query), context);
  },

  classCandidates(
    params: Sweep & { className: string },
    context: JobContext,
  ): AsyncGenerator<Swept<Candidate | ProblemValue>> {
    const query = parseClassQuery(params.className);
    return sweepPieces(params, mayHoldClass(query), (visits) => findCandidates(visits, query), context);
  },

  nearNames(params: Sweep & { className: string }, context: JobContext): AsyncGenerator<Swept<NearName>> {
    const query = parseClassQuery(params.className);
    return sweepPieces(params, resemblesClass(query), (visits) => findNearNames(visits, query), context);
  },
};
