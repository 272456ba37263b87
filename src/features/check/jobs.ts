// The worker's part of a check. Its code is loaded on first use.
import type { Address } from '../../archive/address';
import type { JobContext } from '../../engine/worker/jobContext';
import type { ResolveOptions, ResolvedClassPath } from '../../projects/resolution';
import type { CheckRequest, CheckStep } from './checkClassPaths';
import type { DraftRequest, EditsRequest, VersionEdit } from './draftPoms';
import type { FoundPlaces, PlacesRequest } from './findPlaces';
import type { FoundWays, WaysRequest } from './findWays';

export const linkageJobs = {
  async *checkClassPaths(request: CheckRequest, context: JobContext): AsyncGenerator<CheckStep> {
    yield* (await import('./checkClassPaths')).checkClassPaths(request, context);
  },
  async classPathsInOrder(
    { starts, options }: { starts: readonly Address[]; options: ResolveOptions },
    context: JobContext,
  ): Promise<readonly ResolvedClassPath[]> {
    return (await import('./classPathsInOrder')).classPathsInOrder(starts, options, context);
  },
  async findWays(request: WaysRequest, context: JobContext): Promise<FoundWays> {
    return (await import('./findWays')).findWays(request, context);
  },
  async findPlaces(request: PlacesRequest, context: JobContext): Promise<FoundPlaces> {
    return (await import('./findPlaces')).findPlaces(request, context);
  },
  async editsToTry(request: EditsRequest, context: JobContext): Promise<VersionEdit[]> {
    return (await import('./draftPoms')).editsToTry(request, context);
  },
  async draftClassPaths(request: DraftRequest, context: JobContext): Promise<ResolvedClassPath[]> {
    return (await import('./draftPoms')).draftClassPaths(request, context);
  },
  async stampClassPaths(paths: readonly string[], context: JobContext): Promise<string> {
    return (await import('./stampClassPaths')).stampClassPaths(paths, context);
  },
  async readBaseline(path: string): Promise<string[]> {
    return (await import('./baselineFile')).readBaseline(path);
  },
};
