// Owns the decompiler's process: starts it on demand, gives each of its threads one class at a time, and ends it when it
// is idle. The threads share the code that V8 compiles, which separate processes would each spend seconds on.
import type { ChildProcess } from 'node:child_process';
import { freemem } from 'node:os';
import { limitError } from '../archive/limits';
import { ProblemError } from '../archive/problem';
import {
  type Assignment,
  type Decompiled,
  type DecompilerLimits,
  type Reply,
  type Request,
  DECOMPILER_TITLES,
  LIFTOFF_ONLY,
} from './protocol';

/** For each thread: enough that one slow class does not leave the others idle. */
export const CLASSES_AHEAD = 16;
/** A thread takes a while to load its decompiler, which fewer classes than this would not repay. */
const CLASSES_PER_THREAD = 24;
const MIB = 1024 * 1024;
const IDLE_MILLISECONDS = 3 * 60 * 1000;
const CHECKPOINT_MILLISECONDS = 50;

type Run = (thread: number, optimizes?: boolean) => Promise<Reply>;

interface Running {
  readonly child: ChildProcess;
  readonly limits: string;
  isUsed?: boolean;
}

/** How many are worth running. Even if each reached its limit, together they would take half of the free memory. */
export function threadsFor(classes: number, most: number, { maxDecompileMemory }: DecompilerLimits): number {
  const free = Math.min(freemem(), process.constrainedMemory() || Infinity);
  const affordable = Math.floor(free / 2 / (maxDecompileMemory * MIB));
  return Math.max(1, Math.min(most, affordable, Math.floor(classes / CLASSES_PER_THREAD)));
}

export class Decompiler {
  /** The most resident memory, in bytes, that any of its processes has reported, those that gave up included. */
  peakMemory = 0;
  private running?: Running;
  private idleTimer?: NodeJS.Timeout;
  private queue: Promise<unknown> = Promise.resolve();
  /** By thread, with the number of threads that its class lets work at once. */
  private readonly busy = new Map<number, { readonly threads: number; readonly ended: Promise<void> }>();

  /** `script` is the bundle of main.ts. */
  constructor(
    private readonly script: string,
    private optimizes = isOptimizerSafe(process.versions.v8),
  ) {}

  /** Starts its process ahead of a class. False if that was running, which then stays longer. */
  start(limits: DecompilerLimits): boolean {
    const isNew = !this.running;
    this.running ??= this.spawn(this.optimizes, limits);
    if (this.busy.size === 0) this.stopWhenIdle();
    return isNew;
  }

  /** Up to `threads` classes are worked on at once. Throws a `limit` or `failed` problem, or what `checkpoint` throws. */
  async decompile(
    request: Request,
    limits: DecompilerLimits,
    checkpoint: () => void,
    threads = 1,
  ): Promise<Decompiled> {
    const run: Run = (thread, optimizes = this.optimizes) =>
      this.run({ ...request, thread }, optimizes, limits, checkpoint);
    const shared = threads > 1 ? await this.inTurn(threads, run) : undefined;
    // A failure ends the whole process, so only a class that has had that to itself is known to be the cause.
    const reply = shared && isFinal(shared) ? shared : await this.inTurn(1, () => this.alone(run));
    if (reply.type === 'source') return reply.source;
    const title = DECOMPILER_TITLES[request.decompiler];
    if ('message' in reply) throw new ProblemError('failed', `${title} failed: ${reply.message}`);
    throw reply.type === 'out-of-time'
      ? limitError('maxDecompileTime', `${title} needs more than ${limits.maxDecompileTime} s for this class`)
      : limitError('maxDecompileMemory', `${title} needs more than ${limits.maxDecompileMemory} MiB for this class`);
  }

  stop(): void {
    clearTimeout(this.idleTimer);
    this.running?.child.kill('SIGKILL');
    this.running = undefined;
  }

  /** In the order of the calls, on the first thread that is free. */
  private async inTurn(threads: number, work: (thread: number) => Promise<Reply>): Promise<Reply> {
    const { busy } = this;
    const started = this.queue.then(async () => {
      while (busy.size >= Math.min(threads, ...[...busy.values()].map((it) => it.threads)))
        await Promise.race([...busy.values()].map(({ ended }) => ended));
      clearTimeout(this.idleTimer);
      let thread = 0;
      while (busy.has(thread)) thread++;
      const reply = work(thread);
      const free = (): void => {
        busy.delete(thread);
        if (busy.size === 0) this.stopWhenIdle();
      };
      busy.set(thread, { threads, ended: reply.then(free, free) });
      return { reply };
    });
    this.queue = started;
    return (await started).reply;
  }

  private async alone(run: Run): Promise<Reply> {
    const isUsed = this.running?.isUsed;
    let reply = await run(0);
    // What earlier classes left behind is not this one's fault.
    if (isUsed && !isFinal(reply)) reply = await run(0);
    if (this.optimizes && (reply.type === 'crashed' || reply.type === 'out-of-memory')) {
      reply = await run(0, false);
      // Only then was it the optimizer's fault, and not the class's.
      if (reply.type === 'source') this.optimizes = false;
    }
    return reply;
  }

  private async run(
    request: Assignment,
    optimizes: boolean,
    limits: DecompilerLimits,
    checkpoint: () => void,
  ): Promise<Reply> {
    checkpoint();
    if (this.running?.limits !== argumentFor(limits)) this.stop();
    const running = (this.running ??= this.spawn(optimizes, limits));
    running.isUsed = true;
    const reply = await this.ask(running.child, request, checkpoint);
    this.peakMemory = Math.max(this.peakMemory, reply.peakMemory);
    if (reply.type !== 'source') this.end(running.child);
    return reply;
  }

  /** Another class may have started the next process already. */
  private end(child: ChildProcess): void {
    if (this.running?.child === child) this.stop();
  }

  private stopWhenIdle(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.stop(), IDLE_MILLISECONDS).unref();
  }

  private spawn(optimizes: boolean, given: DecompilerLimits): Running {
    const { spawn } = require('node:child_process') as typeof import('node:child_process');
    const limits = argumentFor(given);
    const child = spawn(process.execPath, [...(optimizes ? [] : [LIFTOFF_ONLY]), this.script, limits], {
      windowsHide: true,
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: '' },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const forget = (): void => this.end(child);
    child.setMaxListeners(0).on('error', forget).on('exit', forget).unref();
    child.channel?.unref();
    return { child, limits };
  }

  private ask(child: ChildProcess, request: Assignment, checkpoint: () => void): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const finish = (): void => {
        clearInterval(watch);
        child.off('message', answered).off('error', failed).off('close', closed);
      };
      const answered = (reply: Reply): void => {
        if ((reply.thread ?? 0) !== request.thread) return;
        finish();
        resolve(reply);
      };
      const failed = ({ message }: Error): void =>
        answered({ type: 'crashed', message, thread: request.thread, peakMemory: 0 });
      const closed = (code: number | null, signal: string | null): void =>
        failed(new Error(`its process ended with ${signal ?? `exit code ${code}`}`));
      // This timer is also what keeps the program alive while it waits.
      const watch = setInterval(() => {
        try {
          checkpoint();
        } catch (error) {
          finish();
          this.end(child);
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      }, CHECKPOINT_MILLISECONDS);
      child.on('message', answered).on('error', failed).on('close', closed);
      if (child.connected) child.send(request);
    });
  }
}

function isFinal({ type }: Reply): boolean {
  return type === 'source' || type === 'out-of-time';
}

function argumentFor({ maxDecompileTime, maxDecompileMemory }: DecompilerLimits): string {
  return JSON.stringify({ maxDecompileTime, maxDecompileMemory });
}

/** By V8's version. That of Node 22 takes all of the machine's memory to optimize this WebAssembly; Node 24 has 13.6. */
export function isOptimizerSafe(v8: string): boolean {
  const [major, minor] = v8.split('.').map(Number);
  return major > 13 || (major === 13 && minor >= 6);
}
