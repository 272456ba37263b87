// One call of one of the library's functions: who hears of its problems, and where its sources start.
import { Readable } from 'node:stream';
import { type Address, fileAddress } from '../archive/address';
import { isPassedOver } from '../archive/passedOver';
import { type Problem, toProblem } from '../archive/problem';
import { resolvePath } from '../engine/resolvePath';
import type { Progress } from '../engine/sweep';
import { checkValue, text, usageError } from '../operation/option';
import { Session } from '../operation/session';
import { type SharedValues, resolveOptionsOf } from '../operation/sharedOptions';
import { publicNotice, publicProblem } from './problems';
import type { SharedEngine } from './sharedEngine';
import type { Problem as PublicProblem, RunOptions, Source } from './types';

export interface Listeners extends RunOptions {
  readonly onNotice?: (notice: Omit<PublicProblem, 'kind'>) => void;
}

export class Walk extends Session {
  /** The sources that are not on disk, by name. A stream has no bytes here: it cannot be had a second time. */
  readonly held = new Map<string, Uint8Array | undefined>();
  /** The problems that no listener has heard of. They are thrown at the end, so that none is missed. */
  readonly unheard: Problem[] = [];

  constructor(
    /** For reads that may come after the walk has ended. */
    readonly engines: SharedEngine,
    private readonly options: SharedValues,
    private readonly listeners: Listeners,
  ) {
    super(engines.acquire(), listeners.signal, resolveOptionsOf(options));
    this.asking = options;
  }

  resolve(typed: string): Promise<Address> {
    return resolvePath(this.engine, typed, this.signal, this.resolving.repository);
  }

  note(sentence: string): void {
    this.listeners.onNote?.(sentence);
  }

  override warn(notice: Omit<Problem, 'kind'>): void {
    this.listeners.onNotice?.(publicNotice(notice));
  }

  override onProgress(progress?: Progress): void {
    if (progress) this.listeners.onProgress?.(progress);
  }

  protected override onProblem(problem: Problem): void {
    const { onProblem, onPassedOver } = this.listeners;
    if (isPassedOver(problem)) onPassedOver?.({ ...publicNotice(problem), reason: problem.reason });
    if (isPassedOver(problem) && !this.options.strict) return;
    if (onProblem) onProblem(publicProblem(problem));
    else this.unheard.push(problem);
    this.signal?.throwIfAborted();
  }
}

/** A path that names nothing is reported and left out. */
export async function openSources(walk: Walk, sources: readonly Source[], sourceName: string): Promise<Address[]> {
  const streams = sources.filter((source) => source instanceof Readable);
  // A stream that fails before its turn would end the program. It throws the same error when it is read.
  for (const stream of streams) stream.on('error', () => {});
  try {
    const starts: Address[] = [];
    for (const source of sources) {
      if (typeof source === 'string') starts.push(...(await openPath(walk, source)));
      else starts.push(await hold(walk, source, sourceName));
    }
    return starts;
  } catch (error) {
    for (const stream of streams) stream.destroy();
    throw error;
  }
}

async function openPath(walk: Walk, path: string): Promise<Address[]> {
  checkValue(text('', ''), path, 'source');
  try {
    return [await walk.resolve(path)];
  } catch (error) {
    walk.signal?.throwIfAborted();
    walk.report(toProblem(error, fileAddress(path)));
    return [];
  }
}

async function hold({ engine, held, signal }: Walk, source: Exclude<Source, string>, stem: string): Promise<Address> {
  const name = held.size === 0 ? stem : `${stem}${held.size + 1}`;
  if (source instanceof Uint8Array) engine.held.holdBytes(name, source);
  else if (Symbol.asyncIterator in Object(source)) await engine.held.holdStream(name, source, signal);
  else throw usageError('expected a path, an address, a Uint8Array or a stream as the source');
  held.set(name, source instanceof Uint8Array ? source : undefined);
  return fileAddress(name);
}
