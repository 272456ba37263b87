// The worker's part of a check. Its code is loaded on first use.
import type { Address } from '../../archive/address';
import type { ResolveOptions, ResolvedClassPath } from '../../classpath/resolution';
import type { JobContext } from '../../engine/worker/jobContext';
import type { CheckRequest, CheckStep } from './checkClassPaths';

export const linkageJobs = {
  async classPathsInOrder(
    { starts, options }: { readonly starts: readonly Address[]; readonly options: ResolveOptions },
    context: JobContext,
  ): Promise<readonly ResolvedClassPath[]> {
    return (await import('./classPathsInOrder')).classPathsInOrder(starts, options, context);
  },

  async *checkClassPaths(request: CheckRequest, context: JobContext): AsyncGenerator<CheckStep> {
    yield* (await import('./checkClassPaths')).checkClassPaths(request, context);
  },
};
