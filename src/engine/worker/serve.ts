// A worker's main loop: starts the jobs that it is sent.
import type { MessagePort } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import { ArchiveCache } from '../../archive/archiveCache';
import type { Catalog } from '../../search/quick/catalog';
import { CATALOG_CACHE_FACTOR, type Request, type WorkerOptions } from '../protocol';
import type { JobContext } from './jobContext';
import { JobRun } from './jobRun';

/** A job takes cloneable parameters and a context, and returns or yields its results. */
type JobTable = Readonly<Record<string, (params: never, context: JobContext) => unknown>>;

/** The jobs of all these tables together. */
export type JobsIn<Loaders> = Loaders extends readonly [() => Promise<infer Table>, ...infer Rest]
  ? Table & JobsIn<Rest>
  : unknown;

export function serveJobs(
  loaders: readonly (() => Promise<JobTable>)[],
  port: MessagePort,
  { cacheBytes, givesWay }: WorkerOptions,
): void {
  if (givesWay) giveWay();
  const cache = new ArchiveCache(cacheBytes);
  const catalogs = new LRUCache<string, Catalog<unknown>>({
    maxSize: CATALOG_CACHE_FACTOR * cacheBytes,
    sizeCalculation: ({ table, memory }, key) => table.memory + memory + key.length + 1024,
  });
  const jobs: Record<string, JobTable[string]> = {};
  const jobNamed = async (name: string): Promise<JobTable[string]> => {
    for (let next = 0; !Object.hasOwn(jobs, name); next++) Object.assign(jobs, await loaders[next]());
    return jobs[name];
  };
  const running = new Map<number, JobRun>();

  port.on('message', (request: Request) => {
    if (request.type === 'resume') {
      running.get(request.id)?.resume();
      return;
    }
    const { id, job, params, environment, cancelled } = request;
    const run = new JobRun(id, port, cancelled);
    const context = { ...environment, cache, catalogs, checkpoint: run.checkpoint, transfer: run.transfer };
    running.set(id, run);
    // The engine's typed methods are the only senders, so the parameters fit the job.
    void run.finish(async () => (await jobNamed(job))(params as never, context)).finally(() => running.delete(id));
  });
}

/** Only Linux gives each thread a priority of its own. Elsewhere this would slow the whole process. */
function giveWay(): void {
  if (process.platform !== 'linux') return;
  const { constants, getPriority, setPriority } = require('node:os') as typeof import('node:os');
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid it.
  }
}
