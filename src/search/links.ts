// Tells whether a symbolic link leads to something that a scan reaches anyway, under its own name.
import { isAbsolute, relative, sep } from 'node:path';
import { realPathOf } from './diskFile';
import { compileExclusion } from './nameMatcher';
import type { Scope } from './scope';

export function reachTest({ starts, folderDepth, exclude }: Scope): (link: string, isFolder: boolean) => boolean {
  const isExcluded = compileExclusion(exclude);
  let realStarts: string[] | undefined;
  return (link, isFolder) => {
    const real = realPathOf(link);
    if (real === link) return false;
    realStarts ??= starts.filter(({ steps }) => steps.length === 0).map(({ file }) => realPathOf(file));
    return realStarts.some((start) => {
      const way = relative(start, real);
      if (way === '') return true;
      const components = way.split(sep);
      if (components[0] === '..' || isAbsolute(way) || isExcluded?.(components.join('/'))) return false;
      return folderDepth < 0 || components.length - (isFolder ? 0 : 1) <= folderDepth;
    });
  };
}
