// Desktop VS Code, downloaded by @vscode/test-electron, and the rule for when it is used.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { downloadAndUnzipVSCode } from '@vscode/test-electron';
import { cacheFolder } from './cache';
import { chosenRelease } from './release';

/** JARDIVE_HOST overrides the caller's own choice between the desktop build and code-server. */
export function useDesktop(byDefault: boolean): boolean {
  const host = process.env.JARDIVE_HOST;
  if (!host) return byDefault;
  if (host !== 'desktop' && host !== 'server') throw new Error(`JARDIVE_HOST is "${host}": expected desktop or server`);
  return host === 'desktop';
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

export function desktopDownload(): { version: string; cachePath: string } {
  return { version: chosenRelease().vscode, cachePath: join(cacheFolder(), 'desktop') };
}

/** Returns the path of the program. */
export async function installDesktop(): Promise<string> {
  const download = desktopDownload();
  try {
    return desktopProgram(await downloadAndUnzipVSCode(download));
  } catch (cause) {
    throw new Error(`could not download desktop VS Code; JARDIVE_HOST=server needs only the npm registry`, { cause });
  }
}

/**
 * On macOS, @vscode/test-electron 2.5.2 always answers `MacOS/Electron`, which VS Code 1.131 and later no longer have.
 * Its next major release needs Node 22.
 */
export function desktopProgram(answered: string): string {
  return existsSync(answered) ? answered : answered.replace(/(?<=[\\/]MacOS[\\/])Electron$/, 'Code');
}

/** On Windows, @vscode/test-electron goes through a shell, which would split a path at its spaces. */
export function quoted(arg: string): string {
  return process.platform === 'win32' && !arg.startsWith('--') ? `"${arg}"` : arg;
}
