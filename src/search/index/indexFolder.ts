// Where the index is kept. The editor, the command line and the library share it.
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

/** `JARDIVE_INDEX`, or a folder in the platform's cache folder. Nothing for a user who has no home. */
export function indexFolder(env = process.env, platform = process.platform): string | undefined {
  if (env.JARDIVE_INDEX) return resolve(env.JARDIVE_INDEX);
  const named = platform === 'win32' ? env.LOCALAPPDATA : platform === 'darwin' ? undefined : env.XDG_CACHE_HOME;
  if (named && isAbsolute(named)) return join(named, 'jardive', 'index');
  try {
    const caches = platform === 'win32' ? 'AppData/Local' : platform === 'darwin' ? 'Library/Caches' : '.cache';
    return join(homedir(), caches, 'jardive', 'index');
  } catch {
    return undefined;
  }
}
