// The job that writes files.
import type { JobContext } from '../../engine/worker/jobContext';
import { classViewJobs, sourceOf } from '../classView/jobs';
import type { Decompiling } from './planExtraction';
import { type ExtractionRequest, runExtraction } from './runExtraction';
import type { ExtractionEvent } from './writePlan';

export const extractJobs = {
  extract(request: ExtractionRequest & { decompile?: boolean }, context: JobContext): AsyncGenerator<ExtractionEvent> {
    const decompiling: Decompiling = {
      topOf: async (address) => (await classViewJobs.classSummary(address, context)).top,
      sourceOf: (top) => sourceOf(top, context),
    };
    return runExtraction(request, context, request.decompile ? decompiling : undefined);
  },
};
