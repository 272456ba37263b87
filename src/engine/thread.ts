// One worker thread. It starts when it is first needed, and again after it has died or gone idle.
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { MessageChannel, Worker } from 'node:worker_threads';
import { ProblemError } from '../archive/problem';
import type { Job } from './job';
import type { RemoteWorker, WorkerProcess } from './process/workerProcess';
import {
  type Environment,
  RESOURCE_LIMITS,
  type Reply,
  type Request,
  type WorkerOptions,
  type WorkerScript,
} from './protocol';

export interface ThreadOptions extends WorkerOptions {
  readonly script: string;
  readonly environment: () => Environment;
  /** Its jobs run on the calling thread. */
  readonly isInline?: boolean;
  /** Where its worker runs, if not in this process. */
  readonly process?: WorkerProcess;
}

type AnyWorker = Worker | InlineWorker | RemoteWorker;

/** An idle thread's caches and temporary files are given back after this long. */
const IDLE_MILLISECONDS = 10 * 60 * 1000;

let nextId = 0;

export class Thread {
  private worker?: AnyWorker;
  private idleTimer?: NodeJS.Timeout;
  private readonly running = new Map<number, { readonly job: Job; readonly onEnd?: () => void }>();
  private readonly exits = new Set<Promise<unknown>>();

  constructor(private readonly options: ThreadOptions) {}

  get isBusy(): boolean {
    return this.running.size > 0;
  }

  get isStalled(): boolean {
    return this.isBusy && [...this.running.values()].every(({ job }) => job.isStalled);
  }

  private start(): AnyWorker {
    if (this.worker) return this.worker;
    const { script, cacheBytes, givesWay, isInline, process } = this.options;
    const workerData: WorkerOptions = { cacheBytes, givesWay };
    // The host's own flags, such as a loader or an inspector port, are not meant for us.
    const worker = isInline
      ? new InlineWorker(script, workerData)
      : (process?.createWorker(script, workerData) ??
        new Worker(script, { workerData, execArgv: [], resourceLimits: RESOURCE_LIMITS }));
    const died = (cause: string): void => {
      if (this.worker === worker) void this.stop(`the worker reading it stopped: ${cause}`);
    };
    worker.on('message', (reply: Reply) => this.receive(reply));
    worker.on('error', (error: Error) => died(error.message));
    worker.on('messageerror', (error: Error) => died(error.message));
    worker.on('exit', (code: number) => died(`exit code ${code}`));
    this.worker = worker;
    this.rest();
    return worker;
  }

  /** `onEnd` is called when the worker is through with the job, which after a cancel is later than the job's end. */
  run(job: Job, onEnd?: () => void): void {
    if (job.isCancelled) return;
    const id = nextId++;
    const worker = this.start();
    const post = (request: Request): void => worker.postMessage(request);
    const { name, params, cancelled } = job;
    try {
      post({ type: 'start', id, job: name, params, cancelled, environment: this.options.environment() });
    } catch (error) {
      job.end(error);
      return;
    }
    this.running.set(id, { job, onEnd });
    job.onConsumed = job.onCancelled = (): void => {
      if (this.running.has(id)) post({ type: 'resume', id });
    };
    clearTimeout(this.idleTimer);
    worker.ref();
  }

  /** Ends the worker whatever it is doing; Node closes the files that it had open. Its jobs fail with `reason`. */
  async stop(reason = 'the engine was closed'): Promise<void> {
    clearTimeout(this.idleTimer);
    const exit: Promise<unknown> | undefined = this.worker?.terminate().then(() => this.exits.delete(exit!));
    if (exit) this.exits.add(exit);
    this.worker = undefined;
    for (const id of [...this.running.keys()]) this.finish(id, new ProblemError('failed', reason));
    await Promise.all(this.exits);
  }

  private receive(reply: Reply): void {
    this.running.get(reply.id)?.job.receive(reply.values);
    if (reply.type !== 'end') return;
    const { failure } = reply;
    this.finish(reply.id, failure && new ProblemError(failure.kind, failure.message, failure.address));
  }

  private finish(id: number, error?: ProblemError): void {
    const running = this.running.get(id);
    if (!running) return;
    this.running.delete(id);
    running.job.end(error);
    if (!this.isBusy) this.rest();
    running.onEnd?.();
  }

  private rest(): void {
    if (!this.worker) return;
    this.worker.unref();
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => void this.stop(), IDLE_MILLISECONDS).unref();
  }
}

/**
 * The worker's script on the calling thread, behind the same messages. It spares a short run the start of a thread.
 */
class InlineWorker extends EventEmitter {
  private readonly channel = new MessageChannel();
  /** The jobs that resolve class paths. Nobody changes their one reply, and a copy of a large build's takes 400 MB. */
  private readonly uncopied = new Set<number>();

  constructor(script: string, options: WorkerOptions) {
    super();
    const { port1, port2 } = this.channel;
    const post = port2.postMessage.bind(port2);
    port2.postMessage = (reply: Reply, buffers?: readonly ArrayBuffer[]): void => {
      if (this.uncopied.delete(reply.id)) setImmediate(() => this.emit('message', reply));
      else post(reply, buffers);
    };
    (createRequire(script)(script) as WorkerScript).serve(port2, options);
    port1.on('message', (reply) => this.emit('message', reply));
    port2.unref();
  }

  postMessage(request: Request): void {
    if (request.type === 'start' && request.job === 'classPaths') this.uncopied.add(request.id);
    this.channel.port1.postMessage(request);
  }

  ref(): void {
    this.channel.port1.ref();
  }

  unref(): void {
    this.channel.port1.unref();
  }

  /** A job that is running goes on until it next waits for its consumer. */
  terminate(): Promise<number> {
    this.channel.port1.close();
    return Promise.resolve(0);
  }
}
