// The decompiler's process. A second thread decompiles, so that this one is always free to enforce the limits.
import { setFlagsFromString } from 'node:v8';
import { Worker, isMainThread, parentPort } from 'node:worker_threads';
import {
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
  const thread = new Worker(__filename, { resourceLimits });
  let deadline: NodeJS.Timeout | undefined;
  let watch: NodeJS.Timeout | undefined;

  // An orderly exit would wait for the other thread, and for whatever V8 is compiling.
  const die = (): void => void process.kill(process.pid, 'SIGKILL');
  const reply = (outcome: Outcome): Reply => ({ ...outcome, peakMemory: process.resourceUsage().maxRSS * 1024 });
  const giveUp = (outcome: Outcome): void => void process.send!(reply(outcome), die);
  const checkMemory = (): void => {
    if (process.memoryUsage.rss() > maxDecompileMemory * MIB * ALARM_SHARE) giveUp({ type: 'out-of-memory' });
  };
  const watchWhile = (state: keyof typeof WATCH_MILLISECONDS): void => {
    clearInterval(watch);
    watch = setInterval(checkMemory, WATCH_MILLISECONDS[state]);
  };

  process.on('disconnect', die);
  process.on('message', (request: Request) => {
    checkMemory();
    watchWhile('busy');
    thread.postMessage(request);
  });
  thread.on('message', (progress: Progress) => {
    if (progress.type === 'loaded') {
      deadline = setTimeout(giveUp, Math.min(maxDecompileTime * 1000, LONGEST_TIMEOUT), { type: 'out-of-time' });
      return;
    }
    clearTimeout(deadline);
    watchWhile('idle');
    // On a busy machine, a late answer can arrive before the timer gets its turn.
    if (progress.seconds > maxDecompileTime) giveUp({ type: 'out-of-time' });
    else process.send!(reply({ type: 'source', source: progress.source }));
  });
  thread.on('error', ({ code, message }: NodeJS.ErrnoException) =>
    giveUp(code === 'ERR_WORKER_OUT_OF_MEMORY' ? { type: 'out-of-memory' } : { type: 'failed', message }),
  );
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
