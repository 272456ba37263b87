// Which subprojects a Gradle build has, as far as its settings script tells without being run.
import { join, resolve } from 'node:path';
import { throughLinks } from '../../archive/confinement';
import type { ProjectFiles } from '../projectFiles';
import { type Gap, gapIn } from '../resolution';

export const SETTINGS_FILES = ['settings.gradle.kts', 'settings.gradle'];

const COMMENT = /^[ \t]*(?:\/\/.*|\/\*[^]*?(?:\*\/|$(?![^])))/gm;
const INCLUDE = /\binclude[\s(]+(?:["'][^"'\n]*["'][\s,]*)+/g;
const PROJECT_DIR =
  /\bproject\(["']:?([\w:./-]+)["']\)\.projectDir ?= ?(?:file\(|(?:new )?File\((?:rootDir|settingsDir), ?)["'](?:\$\{?(?:rootDir|settingsDir)\}?\/)?([^"'$\n]+)["']\)/g;

interface Subprojects {
  readonly folders: readonly string[];
  /** Those whose folder is absent, out of bounds, or computed by the script. */
  readonly unfound: readonly { readonly name: string; readonly gap: Gap }[];
}

/** As far as the settings script states them in plain strings. */
export function subprojectsOf(root: string, files: ProjectFiles): Subprojects {
  const settings = SETTINGS_FILES.map((name) => join(root, name)).find((file) => files.hasFile(file));
  if (!settings) return { folders: [], unfound: [] };
  const script = (files.textOf(settings) ?? '').replace(COMMENT, '');
  const paths = (script.match(INCLUDE) ?? []).flatMap((it) => it.match(/(?<=["'])[\w:./-]+(?=["'])/g) ?? []);
  const moved = new Map([...script.matchAll(PROJECT_DIR)].map(([, name, path]) => [name, resolve(root, path)]));
  // Through links, one folder may be included under any number of names.
  const folders = new Map([[throughLinks(root), root]]);
  const unfound: Subprojects['unfound'][number][] = [];
  for (const name of new Set(paths.map((path) => path.replace(/^:/, '')))) {
    const folder = moved.get(name) ?? join(root, name.replaceAll(':', '/'));
    const what = `the folder of the included project :${name}`;
    if (!files.mayRead(folder)) unfound.push({ name, gap: files.refusal(settings, what, folder) });
    else if (!files.hasFolder(folder))
      unfound.push({ name, gap: gapIn(settings, 'not-found', `${what} was not found`) });
    else if (!folders.has(throughLinks(folder))) folders.set(throughLinks(folder), folder);
  }
  return { folders: [...folders.values()].slice(1), unfound };
}
