// Undoes what a run has started, on every way out: an explicit call, the end of the process, or a signal.
import type { ChildProcess } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';

const pending: (() => void)[] = [];

// Last in, first out: a server is ended before its profile is removed.
process.on('exit', () => [...pending].reverse().forEach((undo) => undo()));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

/** Returns a function that does the clean-up early. Either way it runs once. */
export function cleanUpOnExit(action: () => void): () => void {
  const undo = (): void => {
    if (!pending.includes(undo)) return;
    pending.splice(pending.indexOf(undo), 1);
    action();
  };
  pending.push(undo);
  return undo;
}

/** For a process that was started as `detached`: it, and all that it has started. */
export function killGroup({ pid, spawnfile }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(-pid, 'SIGKILL');
  } catch (error) {
    const alreadyGone = (error as NodeJS.ErrnoException).code === 'ESRCH';
    if (!alreadyGone) console.error(`Could not end ${spawnfile} (process group ${pid}): ${String(error)}`);
  }
}

export interface ScratchFolder {
  readonly path: string;
  readonly remove: () => void;
}

export function scratchFolder(purpose: string, parent = tmpdir()): ScratchFolder {
  // The real path, because macOS reaches its temporary folder through a link and Windows through a short name.
  const path = realpathSync.native(mkdtempSync(join(parent, `jardive-${purpose}-`)));
  const remove = cleanUpOnExit(() => {
    try {
      rmSync(path, { recursive: true, force: true, maxRetries: 5 });
    } catch (error) {
      console.error(`Could not remove ${path}: ${String(error)}`);
    }
  });
  return { path, remove };
}
