// Several decompilers for work on many classes. Reading one class at a time only ever starts the first.
import { freemem } from 'node:os';
import { Decompiler } from './decompiler';
import type { Decompiled, DecompilerLimits, Request } from './protocol';

/** For each process: enough that one slow class does not leave the others idle. */
export const CLASSES_AHEAD = 8;
/** A process needs a second or two to reach its speed, which fewer classes than this would not repay. */
const CLASSES_PER_PROCESS = 24;
/** The others go soon after their work, so that an export leaves no more behind than opening a class does. */
const SPARE_IDLE_MILLISECONDS = 2000;
const MIB = 1024 * 1024;

/** How many are worth running. Even if each reached its limit, together they would take half of the free memory. */
export function processesFor(classes: number, threads: number, { maxDecompileMemory }: DecompilerLimits): number {
  const free = Math.min(freemem(), process.constrainedMemory() || Infinity);
  const affordable = Math.floor(free / 2 / (maxDecompileMemory * MIB));
  return Math.max(1, Math.min(threads, affordable, Math.floor(classes / CLASSES_PER_PROCESS)));
}

export class DecompilerPool {
  private readonly decompilers: Decompiler[] = [];
  private readonly busy = new Map<number, Promise<unknown>>();

  constructor(private readonly script: string) {}

  /** The most resident memory, in bytes, that any one process has reported. */
  get peakMemory(): number {
    return Math.max(0, ...this.decompilers.map(({ peakMemory }) => peakMemory));
  }

  /** Gets the first ready for a class that may come. False if it was running. */
  start(limits: DecompilerLimits): boolean {
    return this.at(0).start(limits);
  }

  /** Takes the first of `processes` decompilers that is free. Throws as a `Decompiler` does. */
  async decompile(
    request: Request,
    limits: DecompilerLimits,
    checkpoint: () => void,
    processes = 1,
  ): Promise<Decompiled> {
    const positions = [...Array(processes).keys()];
    let position: number | undefined;
    while ((position = positions.find((it) => !this.busy.has(it))) === undefined)
      await Promise.race(this.busy.values());
    const turn = this.at(position).decompile(request, limits, checkpoint);
    const free = (): void => void this.busy.delete(position);
    this.busy.set(position, turn.then(free, free));
    return turn;
  }

  private at(position: number): Decompiler {
    const idleMilliseconds = position > 0 ? SPARE_IDLE_MILLISECONDS : undefined;
    return (this.decompilers[position] ??= new Decompiler(this.script, { idleMilliseconds }));
  }
}
