// Tells whether what is left of a sweep is worth starting threads for.
import type { Target } from '../search/scanDisk';
import { type Effort, type Task, bytesToRead, isStream } from './planTasks';

/** Work that takes one thread less than this is not done sooner by starting more. */
const LIGHT_MILLISECONDS = 400;
const MIB = 1024 * 1024;
/** Finding a file, and asking the index about it. */
const SCAN_MILLISECONDS = { plain: 0.05, indexed: 0.3 };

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
