// A worker thread's entry point: every job that it can run.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { WorkerOptions } from './engine/protocol';
import { engineJobs } from './engine/worker/jobs';
import { serveJobs } from './engine/worker/serve';
import { classViewJobs } from './features/classView/jobs';
import { sourceJobs } from './features/classView/sourceJobs';
import { compareJobs } from './features/compare/jobs';
import { duplicatesJobs } from './features/duplicates/jobs';
import { extractJobs } from './features/extract/jobs';
import { findJobs } from './features/find/jobs';
import { hierarchyJobs } from './features/hierarchy/jobs';
import { memberJobs } from './features/hierarchy/memberJobs';
import { indexingJobs } from './features/indexing/jobs';
import { librariesJobs } from './features/libraries/jobs';
import { linkageJobs } from './features/linkage/jobs';
import { stackTracesJobs } from './features/stackTraces/jobs';
import { passwordJobs } from './features/passwords/jobs';
import { symbolsJobs } from './features/symbols/jobs';
import { usagesJobs } from './features/usages/jobs';
import { whichJobs } from './features/which/jobs';

const jobs = {
  ...engineJobs,
  ...classViewJobs,
  ...sourceJobs,
  ...compareJobs,
  ...duplicatesJobs,
  ...extractJobs,
  ...findJobs,
  ...hierarchyJobs,
  ...indexingJobs,
  ...librariesJobs,
  ...passwordJobs,
  ...linkageJobs,
  ...memberJobs,
  ...stackTracesJobs,
  ...symbolsJobs,
  ...usagesJobs,
  ...whichJobs,
};

type ListedJobs = typeof jobs;

// This gives `engine.work` and `engine.browse` their types, without the engine importing a feature.
declare module './engine/protocol' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Jobs extends ListedJobs {}
}

/** For an engine that runs its jobs on the calling thread. */
export function serve(port: MessagePort, options: WorkerOptions): void {
  serveJobs(jobs, port, options);
}

if (require.main === module) serve(parentPort!, workerData as WorkerOptions);
