// Where the index is kept. The editor, the command line and the library share it.
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

/** `JARDIVE_INDEX`, or a folder in the platform's cache folder. Nothing for a user who has no home. */
export function indexFolder(env = process.env, platform = process.platform): string | undefined {
  return env.JARDIVE_INDEX ? resolve(env.JARDIVE_INDEX) : cacheFolder('index', env, platform);
}

/** One of Jardive's folders in the platform's cache folder. */
export function cacheFolder(
  name: string,
  env: NodeJS.ProcessEnv,
  platform: NodeJS.Platform,
  home?: string,
): string | undefined {
  const named = platform === 'win32' ? env.LOCALAPPDATA : platform === 'darwin' ? undefined : env.XDG_CACHE_HOME;
  if (named && isAbsolute(named)) return join(named, 'jardive', name);
  try {
    const caches = platform === 'win32' ? 'AppData/Local' : platform === 'darwin' ? 'Library/Caches' : '.cache';
    return join(home ?? homedir(), caches, 'jardive', name);
  } catch {
    return undefined;
  }
}
