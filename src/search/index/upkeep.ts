// Keeps the index within its size, measures it, and removes it.
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import { type IndexStore, RECORD_KINDS, type RecordKind, removeUnlessLocked } from './indexStore';

/** A write that has not ended by then belongs to a program that was killed. */
const ABANDONED_MILLISECONDS = 60 * 60 * 1000;
/** The smallest file takes this much of most disks. */
const BLOCK_SIZE = 4096;

const IN_EVERY_VERSION: readonly RecordKind[] = ['files', 'terms', 'types', 'symbols'];

interface StoredFile {
  readonly path: string;
  readonly size: number;
  readonly written: number;
}

function filesOf(store: IndexStore, kinds: readonly RecordKind[] = RECORD_KINDS): StoredFile[] {
  return kinds.flatMap((kind) => {
    const folder = join(store.folder, kind);
    return (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => {
      try {
        const { size, mtimeMs } = statSync(join(folder, name));
        return { path: join(folder, name), size, written: mtimeMs };
      } catch {
        // Another program is removing it. Until that is done, Windows says "no permission", not "no such file".
        return [];
      }
    });
  });
}

export function sizeOf(store: IndexStore): number {
  return filesOf(store).reduce((sum, { size }) => sum + size, 0);
}

export function sizeOnDisk(size: number): number {
  return Math.ceil(size / BLOCK_SIZE) * BLOCK_SIZE;
}

/** Removes the oldest records, of all kinds or of these, until the rest fits. Returns the size of the rest. */
export function prune(store: IndexStore, maxBytes: number, kinds?: readonly RecordKind[]): number {
  let [onDisk, kept] = [0, 0];
  for (const { path, size, written } of filesOf(store, kinds).sort((a, b) => b.written - a.written)) {
    const isAbandoned = path.endsWith('.partial') && Date.now() - written > ABANDONED_MILLISECONDS;
    if (!isAbandoned) onDisk += sizeOnDisk(size);
    if (!((isAbandoned || onDisk > maxBytes) && removeUnlessLocked(path))) kept += size;
  }
  return kept;
}

/** Every version of it, and nothing else that the user may keep in that folder. */
export function clear(root: string): void {
  try {
    for (const name of existsSync(root) ? readdirSync(root) : []) {
      const isOurs = /^v\d+$/.test(name) && IN_EVERY_VERSION.every((kind) => existsSync(join(root, name, kind)));
      if (isOurs) rmSync(join(root, name), { recursive: true, force: true, maxRetries: 3 });
    }
  } catch (error) {
    throw new ProblemError('unwritable', `the index cannot be removed: ${(error as Error).message}`, fileAddress(root));
  }
}
