// A worker thread's entry point: every job that it can run.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { WorkerOptions } from './engine/protocol';
import { engineJobs } from './engine/worker/jobs';
import { type JobsIn, serveJobs } from './engine/worker/serve';

/** They are loaded in this order until one has the job, so the quickest commands come first. */
const tables = [
  () => Promise.resolve(engineJobs),
  async () => (await import('./features/find/jobs')).findJobs,
  async () => (await import('./engine/worker/whichJobs')).whichJobs,
  async () => (await import('./features/check/jobs')).linkageJobs,
  async () => (await import('./features/refs/jobs')).usagesJobs,
  async () => (await import('./features/symbols/jobs')).symbolsJobs,
  async () => (await import('./engine/worker/hierarchyJobs')).hierarchyJobs,
  async () => (await import('./features/index/jobs')).indexingJobs,
  async () => (await import('./engine/classText/jobs')).classViewJobs,
  async () => (await import('./engine/classText/sourceJobs')).sourceJobs,
  async () => (await import('./engine/ownCode/jobs')).ownCodeJobs,
  async () => (await import('./features/diff/jobs')).compareJobs,
  async () => (await import('./features/duplicates/jobs')).duplicatesJobs,
  async () => (await import('./features/extract/jobs')).extractJobs,
  async () => (await import('./engine/worker/methodJobs')).methodJobs,
  async () => (await import('./features/libraries/jobs')).librariesJobs,
  async () => (await import('./features/info/jobs')).infoJobs,
  async () => (await import('./features/openStackTrace/jobs')).stackTracesJobs,
  async () => (await import('./engine/worker/passwordJobs')).passwordJobs,
] as const;

type ListedJobs = JobsIn<typeof tables>;

// This gives `engine.work` and `engine.browse` their types, without the engine importing a feature.
declare module './engine/protocol' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Jobs extends ListedJobs {}
}

/** For an engine that runs its jobs on the calling thread. */
export function serve(port: MessagePort, options: WorkerOptions): void {
  serveJobs(tables, port, options);
}

if (require.main === module) serve(parentPort!, workerData as WorkerOptions);
