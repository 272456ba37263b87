// The decompiler's process. Other threads decompile, so that this one is always free to enforce the limits.
import { setFlagsFromString } from 'node:v8';
import { Worker, isMainThread, parentPort } from 'node:worker_threads';
import {
  type Assignment,
  type Decompiled,
  type DecompilerLimits,
  LIFTOFF_ONLY,
  type Outcome,
  type Reply,
  type Request,
} from './protocol';
import { decompileFaithfully } from './decompileFaithfully';
import { loadDecompiler } from './loadDecompiler';

type Progress =
  { readonly type: 'loaded' } | { readonly type: 'done'; readonly source: Decompiled; readonly seconds: number };

const MIB = 1024 * 1024;
const WATCH_MILLISECONDS = { busy: 10, idle: 250 };
/** So that an export leaves no more threads behind than opening a class does. */
const SPARE_IDLE_MILLISECONDS = 2000;
/** Memory is sampled, so the alarm has to go off before the limit is reached. */
const ALARM_SHARE = 0.9;
const HEAP_SHARE = 0.6;
/** Both decompilers recurse once for each term of an expression, and generated code has thousands. */
const STACK_MIB = 16;
const LONGEST_TIMEOUT = 2 ** 31 - 1;
/** With all its passes, V8's optimizer takes more processor time than it saves, even on a whole library. */
const OPTIMIZER_FLAGS = [
  '--no-wasm-loop-unrolling',
  '--no-wasm-loop-peeling',
  '--wasm-inlining-budget=500',
  '--no-turboshaft-wasm-load-elimination',
  '--no-turboshaft-load-elimination',
  '--min-semi-space-size=32',
];

function supervise({ maxDecompileTime, maxDecompileMemory }: DecompilerLimits): void {
  // A flag that a later V8 has dropped is passed over here, and would be fatal on the command line.
  if (!process.execArgv.includes(LIFTOFF_ONLY)) OPTIMIZER_FLAGS.forEach(setFlagsFromString);
  const resourceLimits = { maxOldGenerationSizeMb: Math.ceil(maxDecompileMemory * HEAP_SHARE), stackSizeMb: STACK_MIB };
  const threads: Worker[] = [];
  let working = 0;
  let watch: NodeJS.Timeout | undefined;
  let spareTimer: NodeJS.Timeout | undefined;

  // An orderly exit would wait for the other threads, and for whatever V8 is compiling.
  const die = (): void => void process.kill(process.pid, 'SIGKILL');
  const reply = (outcome: Outcome, thread: number): Reply => ({
    ...outcome,
    thread,
    peakMemory: process.resourceUsage().maxRSS * 1024,
  });
  const giveUp = (outcome: Outcome, thread = 0): void => void process.send!(reply(outcome, thread), die);
  const checkMemory = (): void => {
    const limit = threads.length * maxDecompileMemory * MIB;
    if (process.memoryUsage.rss() > limit * ALARM_SHARE) giveUp({ type: 'out-of-memory' });
  };
  const endSpares = (): void => threads.splice(1).forEach((spare) => void spare.terminate());
  const count = (change: number): void => {
    working += change;
    clearInterval(watch);
    clearTimeout(spareTimer);
    watch = setInterval(checkMemory, WATCH_MILLISECONDS[working > 0 ? 'busy' : 'idle']);
    if (working === 0) spareTimer = setTimeout(endSpares, SPARE_IDLE_MILLISECONDS);
  };
  const start = (thread: number): Worker => {
    let deadline: NodeJS.Timeout | undefined;
    const outOfTime = (): void => giveUp({ type: 'out-of-time' }, thread);
    return new Worker(__filename, { resourceLimits })
      .on('message', (progress: Progress) => {
        if (progress.type === 'loaded') {
          deadline = setTimeout(outOfTime, Math.min(maxDecompileTime * 1000, LONGEST_TIMEOUT));
          return;
        }
        clearTimeout(deadline);
        count(-1);
        // On a busy machine, a late answer can arrive before the timer gets its turn.
        if (progress.seconds > maxDecompileTime) outOfTime();
        else process.send!(reply({ type: 'source', source: progress.source }, thread));
      })
      .on('error', ({ code, message }: NodeJS.ErrnoException) =>
        giveUp(code === 'ERR_WORKER_OUT_OF_MEMORY' ? { type: 'out-of-memory' } : { type: 'failed', message }, thread),
      );
  };

  threads.push(start(0));
  process.on('disconnect', die);
  process.on('message', ({ thread = 0, ...request }: Assignment) => {
    (threads[thread] ??= start(thread)).postMessage(request);
    checkMemory();
    count(1);
  });
}

function serve(): void {
  const report = (progress: Progress): void => parentPort!.postMessage(progress);
  // CFR logs every constant of every class.
  console.log = console.info = console.warn = console.error = (): void => {};
  // The process may have been started ahead of its first class. A failure is told when that comes.
  loadDecompiler('vineflower').catch(() => {});
  const answer = async (request: Request): Promise<void> => {
    await loadDecompiler(request.decompiler);
    report({ type: 'loaded' });
    const start = performance.now();
    const source = await decompileFaithfully(request);
    report({ type: 'done', source, seconds: (performance.now() - start) / 1000 });
  };
  parentPort!.on('message', (request: Request) => {
    // What Java throws cannot be cloned. The plain error ends this thread, and reaches the other.
    void answer(request).catch((error: unknown) => {
      throw new Error(error instanceof Error ? error.message : String(error));
    });
  });
}

if (isMainThread) supervise(JSON.parse(process.argv[2]) as DecompilerLimits);
else serve();
