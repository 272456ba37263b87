// Keeps large installs in a per-user folder outside the checkout, so that every clone shares them.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const PARTIAL = 'partial-';
const ABANDONED_AFTER_MS = 2 * 60 * 60 * 1000;

export function cacheFolder(): string {
  const { JARDIVE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return JARDIVE_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'jardive');
}

/**
 * Returns the cached folder of that name, calling `install` to fill it the first time. The folder gets its name by a
 * rename, so it is either whole or absent. Two runs that race both install, and neither waits on a lock left by a crash.
 */
export function cachedInstall(name: string, install: (folder: string) => void): string {
  const folder = join(cacheFolder(), `${name}-${process.platform}-${process.arch}`);
  if (existsSync(folder)) return folder;

  console.error(`Installing ${name} into ${folder} (first run only)`);
  mkdirSync(cacheFolder(), { recursive: true });
  removeAbandonedInstalls();
  const partial = mkdtempSync(join(cacheFolder(), PARTIAL));
  try {
    install(partial);
    renameSync(partial, folder);
  } catch (error) {
    const anotherRunWon = existsSync(folder);
    if (!anotherRunWon) throw error;
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return folder;
}

function removeAbandonedInstalls(): void {
  for (const name of readdirSync(cacheFolder()).filter((name) => name.startsWith(PARTIAL))) {
    const folder = join(cacheFolder(), name);
    const modified = statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - modified > ABANDONED_AFTER_MS) rmSync(folder, { recursive: true, force: true });
  }
}
