// Where the tools search.
import { type Address, fileAddress } from '../archive/address';
import type { Jdk } from '../classes/classPath';
import { startsOf } from '../engine/classPaths';
import { type Scope, scopeOf } from '../search/scope';
import { type Reach, isProject } from './reach';

/** A project's class path comes first and in its order, so the first copy of a class is the one that is loaded. */
export function wholeScope({ roots, classPaths, granted }: Reach): Scope {
  const projects = classPaths.filter(isProject);
  const outside = new Set(granted);
  const beyondRoots = startsOf(classPaths, { withJdk: false }).filter(({ file }) => outside.has(file));
  const inOrder = startsOf(projects, { withJdk: false });
  const scope = scopeAt([
    ...inOrder,
    ...roots.map(fileAddress),
    ...beyondRoots,
    ...jdkStarts(projects.flatMap(({ jdk }) => jdk ?? [])),
  ]);
  return { ...scope, classFolders: inOrder.map(({ file }) => file) };
}

export function scopeAt(starts: readonly Address[]): Scope {
  const distinct = new Map(starts.map((address) => [JSON.stringify(address), address]));
  return scopeOf([...distinct.values()], { looseFiles: true, exclude: ['.git'] });
}

export function jdkStarts(jdks: readonly Jdk[]): Address[] {
  return jdks.flatMap(({ classes }) => classes.map(fileAddress));
}
