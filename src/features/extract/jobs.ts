// The job that writes files.
import type { Decompiling } from './planExtraction';
import { type ExtractionRequest, runExtraction } from './runExtraction';
import type { ExtractionEvent } from './writePlan';
import { javaJobs, sourceOf } from '../classView/jobs';
import type { JobContext } from '../../engine/worker/jobContext';

export const extractionJobs = {
  extract(request: ExtractionRequest & { decompile?: boolean }, context: JobContext): AsyncGenerator<ExtractionEvent> {
    const decompiling: Decompiling = {
      topOf: async (address) => (await javaJobs.classSummary(address, context)).top,
      sourceOf: (top) => sourceOf(top, context),
    };
    return runExtraction(request, context, request.decompile ? decompiling : undefined);
  },
};
