// Tells when two paths are one file or folder: by a link, by letter case, or by Unicode normal form.
import { realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';

/** The spelling that is on the disk. What is not on this disk, or not there at all, keeps its own. */
export function realSpelling(file: string): Promise<string> {
  return isAbsolute(file) ? realpath(file).catch(() => file) : Promise.resolve(file);
}

/** `file` as it is reached from the first of these roots that has it, or else as it is. */
export async function respelled(file: string, roots: readonly string[]): Promise<string> {
  const [real, ...realRoots] = await Promise.all([file, ...roots].map(realSpelling));
  for (const [at, root] of realRoots.entries()) {
    if (!isAbsolute(real) || !isAbsolute(root)) continue;
    const way = relative(root, real);
    if (way.split(sep)[0] !== '..' && !isAbsolute(way)) return join(roots[at], way);
  }
  return file;
}
