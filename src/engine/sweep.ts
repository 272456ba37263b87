// Runs one job over every file of a scope, on all threads, and gives its values in the order of the files.
import { setMaxListeners } from 'node:events';
import { isSameAddress } from '../archive/address';
import { isPassedOver } from '../archive/passedOver';
import { type Problem, ProblemError, type ProblemValue } from '../archive/problem';
import { type Need, NOTHING } from '../search/index/selection';
import type { NameQuery } from '../search/nameMatcher';
import type { Target } from '../search/scanDisk';
import { type Scope, walkScopeOf } from '../search/scope';
import type { Piece } from '../search/walk';
import type { Engine } from './engine';
import type { Job } from './job';
import { type Effort, type Task, Workload, planTasks } from './planTasks';
import type { JobTaking, Output, Params } from './protocol';
import { isProblem, scanTargets } from './scanTargets';
import type { Sweep, Swept } from './worker/sweepPieces';

/** Counts files on disk and their bytes. The totals grow until `isTotalKnown`. */
export interface Progress {
  readonly filesDone: number;
  readonly files: number;
  readonly bytesDone: number;
  readonly bytes: number;
  readonly isTotalKnown: boolean;
}

export interface SweepOptions {
  readonly scope: Scope;
  readonly effort: Effort;
  /** Spares the job the loose files that match none of these. */
  readonly names?: readonly NameQuery[];
  /** Lets the index spare the job the entries that it is not after. The job must not depend on that. */
  readonly need?: Need;
  /** For a second pass: the files in which the first has seen nothing for the job, and nothing to tell. */
  readonly isSpared?: (target: Target) => boolean;
  /** No file is divided among threads. */
  readonly isWhole?: boolean;
  readonly signal?: AbortSignal;
}

export interface SweepBatch<Value> {
  /** May be empty, when there is only progress to tell. */
  readonly values: readonly Value[];
  readonly progress: Progress;
}

type SweepJob = JobTaking<Sweep>;
type SweepValue<Name extends SweepJob> = Exclude<Output<Name>, { type: 'done' }> | ProblemValue;

/** How far the threads may run ahead of a slow task or a slow consumer. This is what bounds the memory. */
const TASKS_AHEAD_PER_THREAD = 6;
const TASKS_PLANNED_AHEAD = 2048;

/** Leaving the loop cancels what is still running. Only an `invalid` request throws; other problems are values. */
export async function* sweep<Name extends SweepJob>(
  engine: Engine,
  name: Name,
  params: Omit<Params<Name>, keyof Sweep>,
  { scope, effort, names, need, isSpared, isWhole, signal }: SweepOptions,
): AsyncGenerator<SweepBatch<SweepValue<Name>>> {
  const controller = new AbortController();
  const abort = (): void => controller.abort(signal?.reason);
  signal?.throwIfAborted();
  signal?.addEventListener('abort', abort);
  setMaxListeners(0, controller.signal);

  const progress = { filesDone: 0, files: 0, bytesDone: 0, bytes: 0, isTotalKnown: false };
  const queue: { readonly task: Task; job?: Job }[] = [];
  const workload = new Workload(effort);
  const isLight = (): boolean => workload.isLight(progress.isTotalKnown);
  const pages = scanTargets(engine, scope, controller.signal, { names, need, isThorough: true, isLight });
  const walkScope = walkScopeOf(scope);
  let scanning: Promise<void> | undefined;

  const submit = (): void => {
    for (const queued of queue.slice(0, TASKS_AHEAD_PER_THREAD * engine.threads)) {
      if (queued.job || 'message' in queued.task) continue;
      const all = { ...params, pieces: queued.task, scope: walkScope } as Params<Name>;
      queued.job = engine.work(name, all, controller.signal, { isLight: isLight() });
    }
    if (scanning || progress.isTotalKnown || queue.length > TASKS_PLANNED_AHEAD) return;
    scanning = scanPage();
    // Its failure is seen when the queue has run dry.
    scanning.catch(() => {});
  };
  const scanPage = async (): Promise<void> => {
    const page = await pages.next();
    if (page.done) return;
    const found = page.value.found.map((it) => (!isProblem(it) && isSpared?.(it) ? { ...it, selection: NOTHING } : it));
    for (const target of found) {
      if (isProblem(target)) continue;
      progress.files++;
      progress.bytes += target.size;
      workload.add(target);
    }
    for (const task of planTasks(found, effort, isWhole)) queue.push({ task });
    progress.isTotalKnown = page.value.isLast;
    scanning = undefined;
    submit();
  };

  try {
    const isRepeat = repeatTest();
    for (submit(); queue.length > 0 || scanning; submit()) {
      if (queue.length === 0) {
        await scanning;
        if (queue.length === 0) yield { values: [], progress: { ...progress } };
        continue;
      }
      for await (const values of resultsOf(queue[0], progress)) {
        const fresh = values.filter((value) => !isRepeat(value)) as SweepValue<Name>[];
        yield { values: fresh, progress: { ...progress } };
      }
      workload.finish(queue.shift()!.task);
    }
  } finally {
    signal?.removeEventListener('abort', abort);
    controller.abort();
  }
}

type AnyValue = ProblemValue | { readonly type: 'other' };

async function* resultsOf(
  { task, job }: { readonly task: Task; job?: Job },
  progress: { filesDone: number; bytesDone: number },
): AsyncGenerator<AnyValue[]> {
  if ('message' in task) {
    yield [{ type: 'problem', problem: task }];
    return;
  }
  let done = 0;
  const finish = ({ target, part }: Piece): void => {
    progress.bytesDone += Math.round(target.size * (part?.shard.width ?? 1));
    if (!part || part.shard.to === Infinity) progress.filesDone++;
  };
  try {
    for await (const batch of (job as Job<Swept<AnyValue>>).batches()) {
      const values: AnyValue[] = [];
      for (const value of batch) {
        if (value.type === 'done') finish(task[done++]);
        else values.push(value);
      }
      yield values;
    }
  } catch (error) {
    if (!(error instanceof ProblemError) || error.kind === 'invalid') throw error;
    const { kind, message } = error;
    const lost = task.slice(done);
    lost.forEach(finish);
    yield lost.map(({ target }) => ({ type: 'problem', problem: { address: target.address, kind, message } }));
  }
}

/**
 * Every shard of a file may meet the same problem, such as a spent budget. It is told once. An entry that the job could
 * not read is not also passed over because the walk could not look into it.
 */
function repeatTest(): (value: AnyValue) => boolean {
  let last: Problem | undefined;
  return (value) => {
    if (value.type !== 'problem') return false;
    const [previous, problem] = [last, value.problem];
    last = problem;
    if (!previous || !isSameAddress(previous.address, problem.address)) return false;
    return previous.message === problem.message || (isPassedOver(problem) && problem.reason === 'unread');
  };
}
