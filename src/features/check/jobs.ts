// The worker's part of a check. Its code is loaded on first use.
import type { JobContext } from '../../engine/worker/jobContext';
import type { CheckRequest, CheckStep } from './checkClassPaths';
import type { FoundPlaces, PlacesRequest } from './findPlaces';

export const linkageJobs = {
  async *checkClassPaths(request: CheckRequest, context: JobContext): AsyncGenerator<CheckStep> {
    yield* (await import('./checkClassPaths')).checkClassPaths(request, context);
  },
  async findPlaces(request: PlacesRequest, context: JobContext): Promise<FoundPlaces> {
    return (await import('./findPlaces')).findPlaces(request, context);
  },
};
