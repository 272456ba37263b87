// Gathers the classes that share a source with one class, and those that a decompiler needs to understand them.
import { ProblemError } from '../../archive/problem';
import type { LoadedClass } from '../../classpath/classLoader';
import { type OpenClass, loadSibling } from '../../classpath/openClass';
import { referencedClasses } from '../../java/classFile/referencedClasses';
import { nestedCandidates, outerNameOf } from '../../java/family';

/** Context only improves casts and annotations, so past this much a class does without. */
const MAX_CONTEXT_BYTES = 16 * 1024 * 1024;

/** The top-level class comes first. A nested class whose outer class is missing, or disowns it, stands for itself. */
export async function loadFamily(open: OpenClass): Promise<LoadedClass[]> {
  const chain = new Map([[open.origin.classFile.name, open.origin]]);
  let top = open.origin;
  for (let name = outerNameOf(top.classFile); name && !chain.has(name); name = outerNameOf(top.classFile)) {
    const outer = await loadSibling(open, name);
    if (!outer || !nestedCandidates(outer.classFile).includes(top.classFile.name)) break;
    chain.set(name, (top = outer));
  }
  const family = new Map([[top.classFile.name, top]]);
  for (const { classFile } of family.values()) {
    for (const name of nestedCandidates(classFile)) {
      const nested = family.has(name) ? undefined : (chain.get(name) ?? (await loadSibling(open, name)));
      if (nested && outerNameOf(nested.classFile) === classFile.name) family.set(name, nested);
    }
  }
  return [...family.values()];
}

/** The family, the classes that it names, and all of their supertypes. */
export async function loadContext(open: OpenClass, family: readonly LoadedClass[]): Promise<Map<string, Uint8Array>> {
  const classes = new Map<string, Uint8Array>(family.map(({ classFile }) => [classFile.name, classFile.pool.bytes]));
  const wanted = new Set(family.flatMap(referencesOf));
  let bytes = 0;
  for (const name of wanted) {
    open.loader.files.context.checkpoint();
    const found = classes.has(name)
      ? undefined
      : ((await loadSibling(open, name)) ?? (await open.loader.find(name)))?.classFile;
    if (!found) continue;
    if ((bytes += found.pool.bytes.length) > MAX_CONTEXT_BYTES) break;
    classes.set(name, found.pool.bytes);
    for (const supertype of [found.superName ?? name, ...found.interfaces]) wanted.add(supertype);
  }
  return classes;
}

/** Damage in one attribute need not keep the rest from being decompiled, or at least listed as bytecode. */
function referencesOf({ classFile }: LoadedClass): string[] {
  try {
    return referencedClasses(classFile);
  } catch (error) {
    if (error instanceof ProblemError) return [];
    throw error;
  }
}
