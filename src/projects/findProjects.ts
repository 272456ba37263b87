// Finds the projects in a folder, and tells when the files that they were resolved from have changed.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { stateOf } from '../archive/fileState';
import type { ReadContext } from '../archive/readContext';
import { compileExclusion } from '../search/nameMatcher';
import { listOrNothing } from './projectFiles';

/** Deeper than this, a build file is test data more often than a project. */
const MAX_DEPTH = 4;
/** An unpacked jar has a copy of its POM below `META-INF`. */
const NEVER_PROJECTS = /^(\.|META-INF$)/;

/**
 * The outermost folders that have a build file. Maven and Gradle name the modules below theirs, but a folder of another
 * tool may hold projects of those two.
 */
export async function findProjects(
  { folders, exclude }: { folders: readonly string[]; exclude: readonly string[] },
  { checkpoint }: ReadContext,
): Promise<string[]> {
  const { GRADLE_FILES } = await import('./gradle/gradleClassPaths');
  const { ANT_FILE, OTHER_BUILD_FILES } = await import('./listed/otherBuilds');
  const isExcluded = compileExclusion(exclude);
  const below = (root: string, path: readonly string[], isInOther = false): string[] => {
    checkpoint();
    const folder = join(root, ...path);
    const children = listOrNothing(folder);
    if (children.some(({ name }) => name === 'pom.xml' || GRADLE_FILES.includes(name))) return [folder];
    const isOther = children.some((it) => it.isFile() && [...OTHER_BUILD_FILES, ANT_FILE].includes(it.name));
    const own = isOther && !isInOther ? [folder] : [];
    if (path.length === MAX_DEPTH) return own;
    const names = children.filter((child) => child.isDirectory() && !NEVER_PROJECTS.test(child.name));
    const paths = names
      .map(({ name }) => name)
      .sort()
      .map((name) => [...path, name]);
    const wanted = paths.filter((next) => !isExcluded?.(next.join('/')));
    return [...own, ...wanted.flatMap((next) => below(root, next, isInOther || isOther))];
  };
  return [...new Set(folders.flatMap((root) => below(root, [])))];
}

/** `stamp` differs once one of the files has changed, come or gone. `changed` is when the last of them did. */
export function stampFiles(files: readonly string[]): { stamp: string; changed: number } {
  let changed = 0;
  const stamps = files.map((file) => {
    try {
      const stats = statSync(file, { throwIfNoEntry: false });
      changed = Math.max(changed, stats?.ctimeMs ?? 0);
      return stats ? stateOf(stats) : '';
    } catch {
      return '';
    }
  });
  return { stamp: stamps.join('\n'), changed };
}
