// The files that Gradle's answer depends on, and which of them have changed, come or gone since it was given. They are
// compared by content, so that switching to another branch and back outdates nothing.
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isInside } from '../../archive/confinement';
import { stampOf } from '../../archive/fileState';
import { childrenOf, isFile } from '../../archive/onDisk';
import { ProjectFiles, foldersUpFrom, listOrNothing, readSmallFile } from '../projectFiles';
import type { Report, ReportedFile, ReportedProject } from './initScript';
import { SETTINGS_FILES } from './subprojects';

export interface BuildInputs {
  /** Those of the builds and their projects, which are searched for scripts, catalogs and properties. */
  readonly folders: readonly string[];
  readonly buildFolders: readonly string[];
  /** The sources of the build's own plugins. Every file counts. */
  readonly logic: readonly string[];
  /** Those of `fileTree` dependencies and of local jars, which a script may list. Only the names of the archives count. */
  readonly libraryFolders: readonly string[];
  /** What the scripts name, wherever it lies. */
  readonly named: readonly string[];
  readonly gradleHome: string;
}

/** By path. */
export type Digests = Readonly<Record<string, string>>;

const SCRIPT = /\.gradle(?:\.kts)?$/;
const ANYWHERE = /\.(?:gradle|gradle\.kts|versions\.toml|lockfile)$/;
/** Plugins that lock versions read the last three, so no script names them. */
const SETTINGS_DATA = /\.(?:properties|toml)$|^(?:versions\.props|versions\.lock|dependencies\.lock)$/;
const ARCHIVE = /\.(?:[ja]ar|zip)$/i;
/** Builds often share these by a symbolic link. */
const SHARED_FOLDERS = ['gradle', 'buildSrc'];
const NOT_SEARCHED = /^(?:\..*|src|build|bin|out|target|node_modules)$/;
/** So far below a project, a new script may be a new subproject of settings that list a folder. */
const SEARCHED_DEPTH = 3;
/** The end of a string that names a file, after any variable in it. `VERSION` and `.java-version` have no extension. */
const NAMED_FILE =
  /(?<=["']|["'][^"'\n]{0,200}(?:\}|\$\w{1,50})\/)(?:[\w.@+/ -]{1,200}\.(?:gradle|kts|groovy|toml|properties|props|versions?|txt|json|ya?ml)|(?:(?:\.\.|[\w-]{1,50})\/){0,9}\.?[\w-]{1,50})(?=["'])/g;
/** Builds write these themselves, such as a build number, and would outdate every answer. */
const MAY_BE_WRITTEN = /(?<![\\/]gradle)\.properties$|\.(?:txt|json|version)$|[\\/]\.?[\w-]+$/;
const PRESENT = 'present';

/** `started` is when Gradle was. What has been saved since then, it may have read before that. */
export function inputsOf(
  root: string,
  projects: readonly ReportedProject<unknown>[],
  reports: readonly Exclude<Report, { type: 'project' }>[],
  onClassPaths: readonly ReportedFile[],
  started: number,
): { inputs: BuildInputs; digests: Digests } {
  const builds = reports.filter((it) => it.type === 'build');
  const buildFolders = projects.map((it) => it.buildFolder);
  const isWritten = (path: string): boolean => !buildFolders.some((folder) => isInside(path, folder));
  const named = new Set(projects.map((it) => it.buildFile));
  const folders = [...new Set([root, ...[...builds, ...projects].map((it) => it.folder)])];
  // A project's own folder is too large to be looked through each time.
  const ofLocalJars = onClassPaths
    .flatMap(({ path, component }) => (path && !component && ARCHIVE.test(path) ? dirname(path) : []))
    .filter((folder) => isInside(folder, root) && !folders.some((it) => isInside(it, folder)))
    .filter((folder) => !isInside(folder, builds[0].gradleHome) && !isInside(folder, join(root, '.gradle')));
  const found = {
    folders,
    buildFolders,
    logic: reports.flatMap((it) => (it.type === 'logic' ? it.sources.filter(isWritten) : [])),
    libraryFolders: [...new Set([...projects.flatMap((it) => it.libraryFolders), ...ofLocalJars])].filter(isWritten),
    gradleHome: builds[0].gradleHome,
  };
  const files = new ProjectFiles();
  const scripts = new Set(
    Object.keys(digestsOf({ ...found, named: [...named] }, files)).filter((it) => SCRIPT.test(it)),
  );
  for (const script of scripts) {
    for (const name of new Set(files.textOf(script)?.match(NAMED_FILE))) {
      // A name is relative to the script, to its project or to the top of its build.
      const bases = new Set([
        root,
        dirname(script),
        ...foldersUpFrom(script).filter((it) => found.folders.includes(it)),
      ]);
      for (const file of [...bases]
        .map((base) => resolve(base, name))
        .filter(isFile)
        .filter(isWritten)) {
        named.add(file);
        if (/\.(?:gradle|kts|groovy)$/.test(file)) scripts.add(file);
      }
    }
  }
  const inputs = { ...found, named: [...named] };
  const digests = { ...digestsOf(inputs, files) };
  const now = Date.now();
  for (const file of Object.keys(digests).filter((it) => !MAY_BE_WRITTEN.test(it))) {
    const changed = statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0;
    if (changed > started && changed <= now + 1) digests[file] = 'saved meanwhile';
  }
  return { inputs, digests };
}

/** What may not be read is not looked at, and counts as `unseen`. */
export function changesSince(
  before: Digests,
  inputs: BuildInputs,
  files: ProjectFiles,
): { changed: string[]; unseen: string[]; state: string } {
  const { folders, logic, libraryFolders, named, gradleHome } = inputs;
  const mayRead = (path: string): boolean => isInside(path, gradleHome) || files.mayRead(path);
  const now = digestsOf(inputs, files);
  const paths = [...new Set([...Object.keys(before), ...Object.keys(now)])];
  return {
    state: createHash('sha256').update(JSON.stringify(now)).digest('hex'),
    changed: paths.filter((path) => before[path] !== now[path] && mayRead(path)),
    unseen: [...folders, ...logic, ...libraryFolders, ...named, ...paths].filter((path) => !mayRead(path)),
  };
}

function digestsOf(inputs: BuildInputs, files: ProjectFiles): Digests {
  const digests: Record<string, string> = {};
  const [tops, buildFolders] = [new Set(inputs.folders), new Set(inputs.buildFolders)];
  const take = (path: string): void => {
    if (!(path in digests) && files.hasFile(path)) digests[path] = digestOf(path);
  };
  const list = (folder: string): { name: string; path: string; isFolder: boolean }[] =>
    (files.hasFolder(folder) ? listOrNothing(folder) : [])
      .map((child) => ({ name: child.name, path: join(folder, child.name), isFolder: child.isDirectory() }))
      .filter(({ name, path }) => !name.startsWith('.') && !buildFolders.has(path));
  const filesBelow = (folder: string): string[] =>
    list(folder).flatMap((it) => (it.isFolder ? filesBelow(it.path) : it.path));

  const search = (folder: string, depth: number, isLogic: boolean): void => {
    const children = list(folder);
    const settings = depth > 0 && children.find(({ name }) => SETTINGS_FILES.includes(name));
    // Another build, such as a sample, matters only in that it may come to be included.
    if (settings) return void (digests[settings.path] = PRESENT);
    const hasData = depth === 0 || basename(folder) === 'gradle' || basename(dirname(folder)) === 'gradle';
    for (const { name, path, isFolder } of children) {
      if (!isFolder && !(SHARED_FOLDERS.includes(name) && files.hasFolder(path))) {
        if (ANYWHERE.test(name) || (hasData && SETTINGS_DATA.test(name))) take(path);
      } else if (isLogic && name === 'src') filesBelow(join(path, 'main')).forEach(take);
      // Gradle 7 does not run the init script on buildSrc.
      else if (name === 'buildSrc') search(path, 0, true);
      else if (depth < SEARCHED_DEPTH && !tops.has(path) && !NOT_SEARCHED.test(name)) search(path, depth + 1, isLogic);
    }
  };
  for (const folder of tops) search(folder, 0, false);
  [...inputs.named, ...inputs.logic.flatMap(filesBelow)].forEach(take);
  for (const path of inputs.libraryFolders.flatMap(filesBelow)) if (ARCHIVE.test(path)) digests[path] = PRESENT;

  // These are the user's own, and no project has a say in where they are.
  const own = ['gradle.properties', 'init.gradle', 'init.gradle.kts', 'init.d'].map((it) =>
    join(inputs.gradleHome, it),
  );
  for (const path of [...own, ...childrenOf(own.at(-1)!)]) {
    files.watched.add(path);
    if (isFile(path)) digests[path] = digestOf(path);
  }
  return digests;
}

function digestOf(file: string): string {
  try {
    return createHash('sha256').update(readSmallFile(file)).digest('base64');
  } catch {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats ? stampOf(stats) : '';
  }
}
