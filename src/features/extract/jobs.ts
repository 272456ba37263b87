// The job that writes files.
import type { Address } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import { loadFamily } from '../../classes/loadFamily';
import { inOrder } from '../../engine/inOrder';
import type { JobContext } from '../../engine/worker/jobContext';
import { CLASSES_AHEAD, threadsFor } from '../../decompiler/decompiler';
import { sourceOf } from '../../engine/classText/jobs';
import { withClass } from '../../projects/openClass';
import type { Decompiling, JavaSource } from './planExtraction';
import { type ExtractionRequest, runExtraction } from './runExtraction';
import type { ExtractionEvent } from './writePlan';

export const extractJobs = {
  extract(
    request: ExtractionRequest & { decompile?: boolean; threads: number },
    context: JobContext,
  ): AsyncGenerator<ExtractionEvent> {
    const decompiling: Decompiling = {
      familyOf: (address) =>
        withClass({ address, classPath: [] }, context, async ({ origin, files }) => {
          const unread: Problem[] = [];
          const [top] = await loadFamily(origin, files, unread);
          return { top: top.item.address, unread };
        }),
      sourcesOf(tops) {
        const threads = threadsFor(tops.length, request.threads, context.settings.limits);
        const settled = async (top: Address): Promise<PromiseSettledResult<JavaSource>> =>
          (await Promise.allSettled([sourceOf(top, context, threads)]))[0];
        return inOrder(tops, CLASSES_AHEAD * threads, settled);
      },
    };
    return runExtraction(request, context, request.decompile ? decompiling : undefined);
  },
};
