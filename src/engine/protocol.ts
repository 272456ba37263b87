// Everything that passes between the engine and a worker.
import type { MessagePort } from 'node:worker_threads';
import type { Address } from '../archive/address';
import type { ProblemKind } from '../archive/problem';
import type { Held, ReadSettings } from '../archive/readContext';

/** Every job by its name. The worker's entry point, which lists them, fills this in. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Jobs {}

export type JobName = keyof Jobs;
export type Params<Name extends JobName> = Parameters<Jobs[Name]>[0];

/** What a job returns, or each value that it yields. */
export type Output<Name extends JobName> =
  ReturnType<Jobs[Name]> extends AsyncIterable<infer Value> ? Value : Awaited<ReturnType<Jobs[Name]>>;

/** The names of the jobs whose parameters include these. */
export type JobTaking<Required> = { [Name in JobName]: Params<Name> extends Required ? Name : never }[JobName];

export interface WorkerOptions {
  readonly cacheBytes: number;
  /** It should leave the cores to the calling thread whenever that needs one. */
  readonly givesWay?: boolean;
}

/** Nearly every object dies young, so a small nursery is enough, and it stays in the processor's cache. */
export const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 12 };

/** A thread's catalogs may take this many times its `cacheBytes`. */
export const CATALOG_CACHE_FACTOR = 4;

/** What the worker's script exports. */
export interface WorkerScript {
  serve(port: MessagePort, options: WorkerOptions): void;
}

export interface Environment {
  readonly settings: ReadSettings;
  readonly held: ReadonlyMap<string, Held>;
}

export type Request =
  | {
      readonly type: 'start';
      readonly id: number;
      readonly job: JobName;
      readonly params: unknown;
      readonly environment: Environment;
      /** Shared memory, because a busy worker reads no messages. Its one element becomes 1. */
      readonly cancelled: Int32Array;
    }
  /** A batch was consumed, or the job was cancelled: either way, a job that waits may go on. */
  | { readonly type: 'resume'; readonly id: number };

export type Reply =
  | { readonly type: 'batch'; readonly id: number; readonly values: unknown[] }
  | { readonly type: 'end'; readonly id: number; readonly values: unknown[]; readonly failure?: Failure };

export interface Failure {
  readonly kind: ProblemKind;
  readonly message: string;
  readonly address?: Address;
}
