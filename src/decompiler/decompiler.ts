// Owns the decompiler's process: starts it on demand, gives it one class at a time, and ends it when it is idle.
import type { ChildProcess } from 'node:child_process';
import { limitError } from '../archive/limits';
import { ProblemError } from '../archive/problem';
import { type Decompiled, type DecompilerLimits, LIFTOFF_ONLY, type Reply, type Request } from './protocol';

export const DECOMPILER_TITLES = { vineflower: 'Vineflower', cfr: 'CFR' } as const;

const IDLE_MILLISECONDS = 3 * 60 * 1000;
const CHECKPOINT_MILLISECONDS = 50;

interface Running {
  readonly child: ChildProcess;
  readonly limits: string;
  isUsed?: boolean;
}

interface DecompilerOptions {
  readonly idleMilliseconds?: number;
  /** Whether V8 may optimize the WebAssembly. By default, where that is safe. */
  readonly optimizes?: boolean;
}

export class Decompiler {
  /** The most resident memory, in bytes, that any of its processes has reported, those that gave up included. */
  peakMemory = 0;
  private readonly idleMilliseconds: number;
  private optimizes: boolean;
  private running?: Running;
  private idleTimer?: NodeJS.Timeout;
  private queue: Promise<unknown> = Promise.resolve();

  /** `script` is the bundle of main.ts. */
  constructor(
    private readonly script: string,
    { idleMilliseconds = IDLE_MILLISECONDS, optimizes = isOptimizerSafe(process.versions.v8) }: DecompilerOptions = {},
  ) {
    this.idleMilliseconds = idleMilliseconds;
    this.optimizes = optimizes;
  }

  /** Starts its process ahead of the first class. False if that was running. */
  start(limits: DecompilerLimits): boolean {
    if (this.running) return false;
    this.running = this.spawn(this.optimizes, limits);
    this.stopWhenIdle();
    return true;
  }

  /** Throws a `limit` or `failed` problem, or whatever `checkpoint` throws. */
  decompile(request: Request, limits: DecompilerLimits, checkpoint: () => void): Promise<Decompiled> {
    const turn = this.queue.then(() => this.take(request, limits, checkpoint));
    this.queue = turn.catch(() => {});
    return turn;
  }

  stop(): void {
    clearTimeout(this.idleTimer);
    this.running?.child.kill('SIGKILL');
    this.running = undefined;
  }

  private async take(request: Request, limits: DecompilerLimits, checkpoint: () => void): Promise<Decompiled> {
    const isUsed = this.running?.isUsed;
    const run = (optimizes = this.optimizes): Promise<Reply> => this.run(request, optimizes, limits, checkpoint);
    let reply = await run();
    // What earlier classes left behind is not this one's fault.
    if (isUsed && reply.type !== 'source' && reply.type !== 'out-of-time') reply = await run();
    if (this.optimizes && (reply.type === 'crashed' || reply.type === 'out-of-memory')) {
      reply = await run(false);
      // Only then was it the optimizer's fault, and not the class's.
      if (reply.type === 'source') this.optimizes = false;
    }
    if (reply.type === 'source') return reply.source;
    const title = DECOMPILER_TITLES[request.decompiler];
    if ('message' in reply) throw new ProblemError('failed', `${title} failed: ${reply.message}`);
    throw reply.type === 'out-of-time'
      ? limitError('maxDecompileTime', `${title} needs more than ${limits.maxDecompileTime} s for this class`)
      : limitError('maxDecompileMemory', `${title} needs more than ${limits.maxDecompileMemory} MiB for this class`);
  }

  private async run(
    request: Request,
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
    if (reply.type !== 'source') this.stop();
    return reply;
  }

  private stopWhenIdle(): void {
    this.idleTimer = setTimeout(() => this.stop(), this.idleMilliseconds).unref();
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
    const forget = (): void => {
      if (this.running?.child === child) this.stop();
    };
    child.on('error', forget).on('exit', forget).unref();
    child.channel?.unref();
    return { child, limits };
  }

  private ask(child: ChildProcess, request: Request, checkpoint: () => void): Promise<Reply> {
    clearTimeout(this.idleTimer);
    return new Promise((resolve, reject) => {
      const finish = (): void => {
        clearInterval(watch);
        child.off('message', answered).off('error', failed).off('close', closed);
      };
      const answered = (reply: Reply): void => {
        finish();
        this.stopWhenIdle();
        resolve(reply);
      };
      const failed = ({ message }: Error): void => answered({ type: 'crashed', message, peakMemory: 0 });
      const closed = (code: number | null, signal: string | null): void =>
        failed(new Error(`its process ended with ${signal ?? `exit code ${code}`}`));
      // This timer is also what keeps the program alive while it waits.
      const watch = setInterval(() => {
        try {
          checkpoint();
        } catch (error) {
          finish();
          this.stop();
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      }, CHECKPOINT_MILLISECONDS);
      child.on('message', answered).on('error', failed).on('close', closed);
      if (child.connected) child.send(request);
    });
  }
}

function argumentFor({ maxDecompileTime, maxDecompileMemory }: DecompilerLimits): string {
  return JSON.stringify({ maxDecompileTime, maxDecompileMemory });
}

/** By V8's version. That of Node 22 takes all of the machine's memory to optimize this WebAssembly; Node 24 has 13.6. */
export function isOptimizerSafe(v8: string): boolean {
  const [major, minor] = v8.split('.').map(Number);
  return major > 13 || (major === 13 && minor >= 6);
}
