// Keeps reading within some files and folders, wherever a name in a class, a `..` or a link leads.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

export const OUTSIDE = 'outside the paths that may be read';

/** Where a path leads, also if its end does not exist. */
export function throughLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const whole = resolve(path);
    return dirname(whole) === whole ? whole : join(throughLinks(dirname(whole)), basename(whole));
  }
}

/** `readable` holds what `throughLinks` gives for each file and folder. */
export function isReadable(path: string, readable: ReadonlySet<string>): boolean {
  let above = throughLinks(path);
  while (!readable.has(above) && dirname(above) !== above) above = dirname(above);
  return readable.has(above);
}
