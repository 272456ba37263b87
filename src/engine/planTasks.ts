// Cuts a scan's files into tasks of about equal work: many small files together, one large file in shards.
import { sharedCounters } from '../archive/budget';
import type { Problem } from '../archive/problem';
import type { Format } from '../archive/recognize';
import type { Target } from '../search/scanDisk';
import { shardOf } from '../search/shard';
import type { Piece } from '../search/walk';
import { isProblem } from './scanTargets';

/** Whether a sweep reads only directories, or unpacks content. */
export type Effort = 'names' | 'content';

export type Task = readonly Piece[] | Problem;

const MIB = 1024 * 1024;
const TASK_BYTES: Readonly<Record<Effort, number>> = { names: 16 * MIB, content: 2 * MIB };
const TASK_FILES = 48;
const MAX_SHARDS = 24;
const STREAM_SUFFIX = /\.(t?gz|t?bz2?|t?xz|t?zst|lzma|7z|rpm|deb)$/i;
const STREAM_FORMATS: readonly Format[] = ['compressed', '7z', 'rpm'];

/** The plan depends on the files alone, never on the number of threads. */
export function* planTasks(found: readonly (Target | Problem)[], effort: Effort, isWhole = false): Generator<Task> {
  const taskBytes = TASK_BYTES[effort];
  let pieces: Piece[] = [];
  let [bytes, files] = [0, 0];
  for (const target of found) {
    const parts = isProblem(target) || isWhole ? 1 : partsOf(target, taskBytes);
    if (pieces.length > 0 && (isProblem(target) || parts > 1 || bytes >= taskBytes || files === TASK_FILES)) {
      yield pieces;
      pieces = [];
      bytes = files = 0;
    }
    if (isProblem(target)) {
      yield target;
    } else if (parts === 1) {
      pieces.push({ target });
      bytes += bytesToRead(target);
      if (bytesToRead(target) > 0 || !target.selection) files++;
    } else {
      const counters = sharedCounters();
      for (let part = 0; part < parts; part++) yield [{ target, part: { shard: shardOf(part, parts), counters } }];
    }
  }
  if (pieces.length > 0) yield pieces;
}

/** One compressed stream has to be read from its start, so dividing it would only repeat the work. */
function isStream({ address, format }: Target): boolean {
  return format ? STREAM_FORMATS.includes(format) : STREAM_SUFFIX.test(address.file);
}

function bytesToRead({ size, selection }: Target): number {
  return Math.min(size, selection?.bytes ?? size);
}

function partsOf(target: Target, taskBytes: number): number {
  const { address, candidate } = target;
  if (candidate === 'no' || address.steps.length > 0 || isStream(target)) return 1;
  return Math.min(MAX_SHARDS, Math.floor(bytesToRead(target) / taskBytes) || 1);
}

/** Work that takes one thread less than this is not done sooner by starting more. */
const LIGHT_MILLISECONDS = 400;
/** Finding a file, and asking the index about it. */
const SCAN_MILLISECONDS = { plain: 0.05, indexed: 0.3 };

/** Tells whether what is left of a sweep is worth starting threads for. */
export class Workload {
  private readonly started = Date.now();
  /** Estimates, in milliseconds. */
  private planned = 0;
  private done = 0;
  private scanned = 0;
  private isHeavy = false;

  constructor(private readonly effort: Effort) {}

  add(target: Target): void {
    this.planned += this.estimate(target);
    this.scanned += target.selection ? SCAN_MILLISECONDS.indexed : SCAN_MILLISECONDS.plain;
  }

  finish(task: Task): void {
    if ('message' in task) return;
    for (const { target, part } of task) this.done += this.estimate(target) * (part?.shard.width ?? 1);
  }

  /** Once false, always false: the threads are there by then. */
  isLight(isTotalKnown: boolean): boolean {
    const elapsed = Date.now() - this.started;
    // A slow disk, or jars full of jars, shows in the time that the work has really taken.
    const slowness = Math.max(1, elapsed / (this.scanned + this.done + LIGHT_MILLISECONDS / 2));
    const remaining = (this.planned - this.done) * slowness;
    this.isHeavy ||= remaining > LIGHT_MILLISECONDS || (!isTotalKnown && elapsed > 2 * LIGHT_MILLISECONDS);
    return !this.isHeavy;
  }

  /** A jar seldom holds compressed archives, and anything else usually does. */
  private estimate(target: Target): number {
    const { address, candidate, selection, size } = target;
    if (selection?.bytes === 0) return 0.02;
    if (candidate === 'no') return 0.04 + (this.effort === 'content' ? (3 * size) / MIB : 0);
    const isUnpacked = this.effort === 'content' || isStream(target);
    const perMib = isUnpacked ? 15 : /\.(jar|jmod)$/i.test(address.file) ? 0.1 : 4;
    return 0.12 + (perMib * bytesToRead(target)) / MIB;
  }
}
