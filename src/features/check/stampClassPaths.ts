// Tells cheaply whether a check would read anything else than it did the last time.
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { stampOf } from '../../archive/fileState';
import type { ReadContext } from '../../archive/readContext';
import { listOrNothing } from '../../projects/projectFiles';

/** Of these files, and of all that is in these folders. No link in a folder is followed. */
export function stampClassPaths(paths: readonly string[], { checkpoint }: ReadContext): string {
  const hash = createHash('sha1');
  const add = (path: string): void => {
    checkpoint();
    try {
      const stats = statSync(path);
      if (!stats.isDirectory()) return void hash.update(`${path}\0${stampOf(stats)}\0`);
    } catch {
      return;
    }
    for (const child of listOrNothing(path)) if (!child.isSymbolicLink()) add(join(path, child.name));
  };
  paths.forEach(add);
  return hash.digest('hex');
}
