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
export function isStream({ address, format }: Target): boolean {
  return format ? STREAM_FORMATS.includes(format) : STREAM_SUFFIX.test(address.file);
}

export function bytesToRead({ size, selection }: Target): number {
  return Math.min(size, selection?.bytes ?? size);
}

function partsOf(target: Target, taskBytes: number): number {
  const { address, candidate } = target;
  if (candidate === 'no' || address.steps.length > 0 || isStream(target)) return 1;
  return Math.min(MAX_SHARDS, Math.floor(bytesToRead(target) / taskBytes) || 1);
}
