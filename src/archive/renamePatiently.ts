// Windows renames no file that another program has open, and virus scanners open each new one for a moment.
import { renameSync } from 'node:fs';

const LOCK_CODES = ['EPERM', 'EACCES', 'EBUSY'];
const LOCK_DELAYS = [10, 30, 100, 300, 600];

export function isLockError(error: unknown): boolean {
  return process.platform === 'win32' && LOCK_CODES.includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Blocks its thread for up to a second. */
export function renamePatiently(from: string, to: string): void {
  for (let attempt = 0; ; attempt++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!isLockError(error) || attempt === LOCK_DELAYS.length) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LOCK_DELAYS[attempt]);
    }
  }
}
