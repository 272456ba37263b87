// Which subprojects a Gradle build has, as far as its settings script tells without being run.
import { basename, join, resolve } from 'node:path';
import { throughLinks } from '../../archive/confinement';
import type { ProjectFiles } from '../projectFiles';
import { type Gap, gapIn } from '../resolution';

export const SETTINGS_FILES = ['settings.gradle.kts', 'settings.gradle'];
export const BUILD_FILES = ['build.gradle.kts', 'build.gradle'];

/** A string that is not closed ends with its line, so that no text is read twice. */
const STRING = /"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:[^"\\\n]+|\\.)*"?|'(?:[^'\\\n]+|\\.)*'?/.source;
const STRING_OR_COMMENT = new RegExp(`(${STRING})|//.*|/\\*[^]*?(?:\\*/|$)`, 'g');
/** The names in plain strings, and the character after them. */
const STRING_OR_INCLUDE = new RegExp(
  `${STRING}|\\b(include|includeFlat)\\b[ \\t]*(\\(\\s*)?((?:["'][^"'$\\\\\\n]*["'](?:\\s*,\\s*|(?![ \\t]*["'])))*)`,
  'g',
);
const PROJECT_DIR =
  /\bproject\(["']:?([\w:./-]+)["']\)\.projectDir\s?=\s?(?:file\(|(?:new )?File\((?:rootDir|settingsDir), ?)["'](?:\$\{?(?:rootDir|settingsDir)\}?\/)?([^"'$\n]+)["']\)/g;
const MOVES = /\bprojectDir\s?=(?!=)|\bsetProjectDir\b/;
export const APPLIES_SCRIPT = /\bapply\s?[({]?\s{0,40}from\b/;

interface Subprojects {
  readonly folders: readonly string[];
  /** Those whose folder is absent, out of bounds, or computed by the script. */
  readonly unfound: readonly { readonly name: string; readonly gap: Gap }[];
}

/** A script without its comments. Nothing if the folder has none of these names. */
export function scriptIn(
  folder: string,
  names: readonly string[],
  files: ProjectFiles,
): { file: string; code: string } | undefined {
  const file = names.map((name) => join(folder, name)).find((it) => files.hasFile(it));
  if (!file) return undefined;
  return { file, code: (files.textOf(file) ?? '').replace(STRING_OR_COMMENT, (_, string?: string) => string ?? ' ') };
}

/** As far as the settings script states them in plain strings. */
export function subprojectsOf(root: string, files: ProjectFiles): Subprojects {
  const settings = scriptIn(root, SETTINGS_FILES, files);
  if (!settings) return { folders: [], unfound: [] };
  const { file, code } = settings;
  const { paths, isComputed } = includedBy(code);
  for (const [, name, path] of code.matchAll(PROJECT_DIR)) if (paths.has(name)) paths.get(name)!.path = path;
  // Through links, one folder may be included under any number of names.
  const folders = new Map([[throughLinks(root), root]]);
  const unfound: Subprojects['unfound'][number][] = [];
  for (const [name, { path, isImplied }] of paths) {
    const folder = resolve(root, path);
    const what = `the folder of the included project :${name}`;
    if (isImplied && !(files.mayRead(folder) && BUILD_FILES.some((it) => files.hasFile(join(folder, it))))) continue;
    if (!files.mayRead(folder)) unfound.push({ name, gap: files.refusal(file, what, folder) });
    else if (!files.hasFolder(folder)) unfound.push({ name, gap: gapIn(file, 'not-found', `${what} was not found`) });
    else if (!folders.has(throughLinks(folder))) folders.set(throughLinks(folder), folder);
  }
  const mayHaveMoved = unfound.length === 0 && MOVES.test(code.replace(PROJECT_DIR, ''));
  if (isComputed || mayHaveMoved || APPLIES_SCRIPT.test(code)) {
    const gap = gapIn(file, 'unsupported', 'it may compute subprojects or their folders, which only Gradle can tell');
    unfound.push({ name: basename(root), gap });
  }
  return { folders: [...folders.values()].slice(1), unfound };
}

/** By a project's name, its usual folder. `a:b` implies a project `a`, which mostly is only a folder. */
function includedBy(code: string): { paths: Map<string, { path: string; isImplied?: boolean }>; isComputed: boolean } {
  const paths = new Map<string, { path: string; isImplied?: boolean }>();
  let isComputed = false;
  for (const { 0: whole, 1: method, 2: parenthesis, 3: list, index } of code.matchAll(STRING_OR_INCLUDE)) {
    if (!method) continue;
    const after = code.slice(index + whole.length, index + whole.length + 200);
    const isWhole = parenthesis ? /^\s*\)/.test(after) : /["']$/.test(list) && /^[ \t]*(?:[\r\n;}]|$)/.test(after);
    isComputed ||= !isWhole || list === '';
    // The last string may be the beginning of a name, as in 'lib-' + name.
    const names = [...list.matchAll(/["']:?([^"']*)["']/g)].map(([, name]) => name);
    for (const name of isWhole || /,\s*$/.test(list) ? names : names.slice(0, -1)) {
      const above = name.slice(0, Math.max(0, name.lastIndexOf(':')));
      for (let end = above.length; end > 0 && end < 256; end = above.lastIndexOf(':', end - 1)) {
        const implied = above.slice(0, end);
        if (!paths.has(implied)) paths.set(implied, { path: implied.replaceAll(':', '/'), isImplied: true });
      }
      paths.set(name, { path: (method === 'includeFlat' ? '../' : './') + name.replaceAll(':', '/') });
    }
  }
  return { paths, isComputed };
}
