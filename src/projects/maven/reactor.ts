// Finds the build that a POM belongs to: the modules that Maven would build together with it.
import { basename, dirname, join } from 'node:path';
import { isFile, isFolder } from '../../archive/onDisk';
import { foldersUpFrom } from '../projectFiles';
import { type Gap, gapIn } from '../resolution';
import { childAt, textAt } from '../xml';
import type { Module } from './inherit';
import type { Models } from './models';
import type { Pom } from './pom';

export interface Modules {
  /** The top one first, then its modules in the order of their declaration. */
  readonly modules: readonly Module[];
  /** For the modules that could not be read. */
  readonly gaps: readonly Gap[];
}

/** The outermost build that includes the POM. From then on, `models` takes its modules before the repository. */
export function openReactor(pom: Pom, models: Models): Modules {
  const above = foldersUpFrom(dirname(pom.file)).map((folder) => join(folder, 'pom.xml'));
  const parents = new Set<string>();
  for (let it = models.parentOnDisk(pom); it && !parents.has(it.file); it = models.parentOnDisk(it))
    parents.add(it.file);
  // Folders that have no POM are not watched, or every one up to the root of the disk would be.
  const tops = [...new Set([...above, ...parents])].filter((file) => models.files.mayRead(file) && isFile(file));
  for (const file of tops.reverse()) {
    const top = models.read(file);
    const found = 'file' in top && top !== pom ? settle(top, models) : undefined;
    if (found?.modules.some((module) => module.pom === pom)) return found;
  }
  return settle(pom, models);
}

/** A POM and the modules below it. */
export function modulesOf(top: Pom, models: Models): Modules {
  const modules = new Map<string, Module>();
  const gaps: Gap[] = [];
  const pending = [top];
  for (let pom = pending.pop(); pom; pom = pending.pop()) {
    if (modules.has(pom.file)) continue;
    const { file } = pom;
    const model = models.inherited(pom, 'project');
    modules.set(file, model);
    models.files.watched.add(file);
    const found = modulesNamedBy(model, models).map((name) => {
      const path = models.pomAt(file, name, 'the module');
      if (typeof path !== 'string') return path;
      return models.files.hasFile(path) ? models.read(path) : gapIn(file, 'invalid', `the module ${name} has no POM`);
    });
    for (const it of found) if ('kind' in it) gaps.push(it);
    for (const it of found.reverse()) if ('file' in it) pending.push(it);
  }
  return { modules: [...modules.values()], gaps };
}

/** From model 4.1 on, a POM with no list of subprojects, not even an empty one, has those in its folders. */
export function modulesNamedBy({ pom, modules }: Module, { files }: Models): readonly string[] {
  const { file, xml, hasNewModel } = pom;
  if (!hasNewModel || textAt(xml, 'packaging') !== 'pom' || childAt(xml, 'subprojects') || childAt(xml, 'modules'))
    return modules;
  files.watched.add(dirname(file));
  const found = files.childrenOf(dirname(file)).filter((it) => isFolder(it) && files.hasFile(join(it, 'pom.xml')));
  return [...found.map((it) => basename(it)), ...modules];
}

/** A module's parent may be another module that no path leads to, which only a second reading can find. */
function settle(top: Pom, models: Models): Modules {
  models.setReactor([]);
  let found = modulesOf(top, models);
  models.setReactor(found.modules);
  if (found.modules.length > 1 && found.modules.some(({ gaps }) => gaps.length > 0)) {
    found = modulesOf(top, models);
    models.setReactor(found.modules);
  }
  return found;
}
