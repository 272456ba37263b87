// The classes that were compiled together with one, from its own folder, wherever that is and whatever else has their names.
import type { Problem } from '../archive/problem';
import { memberKey } from '../java/classFile/symbolicReferences';
import { packageOf } from '../java/className';
import { classSuffixOf } from '../java/disguisedClass';
import { nestedCandidates, outerNameOf } from '../java/family';
import type { EntryClasses } from './classLoader';
import type { Copy } from './linkedClass';
import { type LoadedClass, type OpenFiles, directoryOf, loadClass } from './openFiles';
import { standIn } from './outline';

/**
 * The classes of one source, the top-level one first. A nested class whose outer class is missing, or disowns it,
 * stands for itself. Nested classes that cannot be read are left out, and added to `unread`.
 */
export async function loadFamily(
  origin: LoadedClass,
  files: OpenFiles,
  unread: Problem[] = [],
): Promise<LoadedClass[]> {
  const chain = new Map([[origin.classFile.name, origin]]);
  let top = origin;
  for (let name = outerNameOf(top.classFile); name && !chain.has(name); name = outerNameOf(top.classFile)) {
    const outer = await loadSibling(origin, name, files);
    if (!outer || !nestedCandidates(outer.classFile).includes(top.classFile.name)) break;
    chain.set(name, (top = outer));
  }
  const family = new Map([[top.classFile.name, top]]);
  for (const { classFile } of family.values()) {
    for (const name of nestedCandidates(classFile)) {
      const nested = family.has(name)
        ? undefined
        : (chain.get(name) ?? (await loadSibling(origin, name, files, unread)));
      // Before Java 5, the name of an anonymous class only told its top-level class.
      if (nested && family.has(outerNameOf(nested.classFile) ?? '')) family.set(name, nested);
    }
  }
  return [...family.values()];
}

/** The origin and the others of its package, as an entry of a class path. */
export function siblingsOf(origin: LoadedClass, files: OpenFiles): EntryClasses {
  return {
    async find(name) {
      const sibling = await loadSibling(origin, name, files);
      return sibling && copyOf(sibling);
    },
  };
}

/** For reading, which has no use for nests and seals. Damage there must not keep a class from being shown. */
export function copyOf({ item: { address }, classFile }: LoadedClass): Copy {
  const members = new Map([...classFile.fields, ...classFile.methods].map((it) => [memberKey(it), it.access]));
  return { outline: standIn({ ...classFile, members }), address };
}

/** Nothing if it cannot be read, or is another class than its file's name says. */
export async function loadSibling(
  origin: LoadedClass,
  name: string,
  files: OpenFiles,
  unread: Problem[] = [],
): Promise<LoadedClass | undefined> {
  if (name === origin.classFile.name) return origin;
  const directory = directoryOf(origin.item);
  const ownPackage = packageOf(origin.classFile.name);
  if (!directory || packageOf(name) !== ownPackage) return undefined;
  const item = files.find(directory, name.slice(ownPackage.length) + (classSuffixOf(origin.item.name) ?? '.class'));
  const sibling = item && (await files.attempt(item.address, unread, () => loadClass(item)));
  return sibling?.classFile.name === name ? sibling : undefined;
}
