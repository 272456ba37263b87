// A file in the scratch folder, which shows in the target only when it is whole.
import { closeSync, ftruncateSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';
import { unwritable } from './sink';

/** Windows renames no file that another program has open, and virus scanners open each new one for a moment. */
const LOCK_CODES = ['EPERM', 'EACCES', 'EBUSY'];
const LOCK_DELAYS = [10, 30, 100, 300, 600];

export class PartialFile {
  private descriptor?: number;
  private isMoved = false;

  constructor(
    readonly path: string,
    mode?: number,
  ) {
    this.descriptor = openSync(path, 'wx', mode);
  }

  /** At `position`, or else behind what was written last. */
  write(chunk: Uint8Array, position?: number): void {
    for (let done = 0; done < chunk.length;) {
      const at = position === undefined ? null : position + done;
      done += writeSync(this.descriptor!, chunk, done, chunk.length - done, at);
    }
  }

  truncate(size: number): void {
    ftruncateSync(this.descriptor!, size);
  }

  /** A rename replaces a link, where opening the target would follow it. */
  moveTo(target: string): void {
    this.close();
    for (let attempt = 0; !this.isMoved; attempt++) {
      try {
        renameSync(this.path, target);
        this.isMoved = true;
      } catch (error) {
        if (process.platform !== 'win32' || !LOCK_CODES.includes((error as NodeJS.ErrnoException).code!)) throw error;
        if (attempt === LOCK_DELAYS.length) throw unwritable(target, 'locked by another program, or no permission');
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LOCK_DELAYS[attempt]);
      }
    }
  }

  /** Does nothing once it has been moved. */
  discard(): void {
    this.close();
    try {
      if (!this.isMoved) rmSync(this.path, { force: true });
    } catch {
      // It is locked, and goes with the scratch folder.
    }
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
