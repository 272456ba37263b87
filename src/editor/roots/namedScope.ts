// Where the user wants to search: the project, a class path, a root, or below the nodes that were clicked.
import { sep } from 'node:path';
import { type Address, escapeControls, fileAddress, nameOf } from '../../archive/address';
import { isFolder } from '../../archive/onDisk';
import { type ResolvedClassPath, isLooseJars } from '../../projects/resolution';
import { startsOf } from '../../engine/classPaths';
import { counted } from '../../search/records/counts';
import type { Scope } from '../../search/scope';
import { type Selectable, selectedAddresses } from '../selection';
import { canonicalFile, componentsBelow } from './fileUri';
import { isSameModule, keyOfModule } from './projects';
import type { Root, Roots } from './roots';

export interface NamedScope {
  /** Fits after "in": `all archives`, `app.war`. */
  readonly label: string;
  /** Looks at the roots and the settings as they are at the call. `withJdk` is for the search for a class or symbol. */
  scope(options?: { readonly withJdk?: boolean }): Promise<Scope>;
  /** Whether it is made of roots that hold no archive, which would explain why nothing was found. */
  lacksArchives(): Promise<boolean>;
  /** The class paths that it covers, as last known. */
  readonly classPaths?: readonly ResolvedClassPath[];
  /** For a class path: the whole repository that its libraries come from. */
  readonly wider?: NamedScope;
  /** What it is made of, to make it again. The default scope has none. */
  readonly parts?: { readonly starts?: readonly Address[]; readonly roots?: string[]; readonly modules?: string[] };
}

const JAR = /\.(jar|zip)$/i;

/** The projects' class paths and the roots, less any repository that was added. Without a project, all the roots. */
export function defaultScope(roots: Roots): NamedScope {
  const isRepository = ({ kind, file, isRepository }: Root): boolean =>
    kind !== 'workspace' &&
    roots.projects.known.length > 0 &&
    (isRepository ||
      repositoriesOf(roots.projects.known).some((it) => componentsBelow(it, file) ?? componentsBelow(file, it)));
  const label = (): string => (roots.projects.known.length > 0 ? 'the project' : 'all archives');
  return liveScope(roots, label, (root) => !isRepository(root), everyClassPath);
}

export function scopeOfClassPath(roots: Roots, classPath: ResolvedClassPath): NamedScope {
  return scopeOfModules(roots, [classPath]);
}

/** The class path of a source file's module, or the usual scope where that is not known. It does not wait for the projects. */
export function scopeOfSource(roots: Roots, file: string): NamedScope {
  const current = (): NamedScope => {
    const module = roots.projects.moduleOf(file);
    return module?.entries.some(({ isOwn }) => !isOwn) || module?.gaps.length === 0
      ? scopeOfClassPath(roots, module)
      : defaultScope(roots);
  };
  return {
    get label() {
      return current().label;
    },
    get classPaths() {
      return current().classPaths;
    },
    get wider() {
      return current().wider;
    },
    scope: (options) => roots.projects.all().then(() => current().scope(options)),
    lacksArchives: () => current().lacksArchives(),
  };
}

/** Where to look from a class that was reached through these class paths, so that no other version of it is mixed in. */
export function scopeOfOrigins(roots: Roots, origins: readonly ResolvedClassPath[]): NamedScope {
  const { known } = roots.projects;
  if (origins.some((origin) => known.some((it) => isSameModule(it, origin)))) return scopeOfModules(roots, origins);
  // With no project, a library's users are among the other archives, and not on its own class path.
  if (origins.every((it) => known.length === 0 && (it.kind === 'library' || isLooseJars(it))))
    return defaultScope(roots);
  return { ...scopeOfAddresses(roots, startsOf(origins, { withJdk: false }), labelOf(origins)), classPaths: origins };
}

function scopeOfModules(roots: Roots, modules: readonly ResolvedClassPath[]): NamedScope {
  return liveScope(
    roots,
    () => labelOf(modules),
    () => false,
    (other) => modules.some((it) => isSameModule(it, other)),
  );
}

function labelOf(classPaths: readonly ResolvedClassPath[]): string {
  const { length, 0: first } = classPaths;
  return length > 1 ? `the class paths of ${length} modules` : `the class path of ${escapeControls(first.name)}`;
}

export function scopeOfRoots(roots: Roots, label: string, includes: (root: Root) => boolean): NamedScope {
  return liveScope(
    roots,
    () => label,
    includes,
    () => false,
  );
}

export function scopeOfParts(
  roots: Roots,
  label: string,
  parts: Omit<NonNullable<NamedScope['parts']>, 'starts'>,
): NamedScope {
  return liveScope(
    roots,
    () => label,
    ({ file }) => parts.roots?.includes(file) ?? false,
    (it) => parts.modules?.includes(keyOfModule(it)) ?? false,
  );
}

function everyClassPath(): boolean {
  return true;
}

function liveScope(
  roots: Roots,
  label: () => string,
  hasRoot: (root: Root) => boolean,
  hasClassPath: (classPath: ResolvedClassPath) => boolean,
): NamedScope {
  const chosen = (): Root[] => roots.all().filter(hasRoot);
  return {
    get label() {
      return label();
    },
    get classPaths() {
      return roots.projects.known.filter(hasClassPath);
    },
    get parts() {
      const parts = { roots: chosen().map(({ file }) => file), modules: this.classPaths!.map(keyOfModule) };
      return hasClassPath === everyClassPath ? undefined : parts;
    },
    get wider() {
      const folders = repositoriesOf(this.classPaths!);
      return folders.length > 0 ? scopeOfAddresses(roots, folders.map(fileAddress), 'the whole repository') : undefined;
    },
    async scope({ withJdk = false } = {}) {
      const classPaths = (await roots.projects.all()).filter(hasClassPath);
      const own = await roots.scopeAt(await roots.startsOf(chosen()));
      const starts: Address[] = [];
      for (const address of startsOf(classPaths, { withJdk })) {
        const file = canonicalFile(address.file);
        const outer = chosen().find((root) => componentsBelow(root.file, file));
        const isCovered = outer && (JAR.test(file) ? await roots.archivesOf(outer).covers(file) : own.looseFiles);
        if (!isCovered) starts.push({ ...address, file });
      }
      return { ...own, starts: [...starts, ...own.starts], classFolders: starts.map(({ file }) => file) };
    },
    async lacksArchives() {
      const found = await Promise.all(chosen().map((root) => roots.archivesOf(root).archives()));
      return found.every(({ length }) => length === 0) && this.classPaths!.length === 0;
    },
  };
}

/** A library's path tells its repository: Maven's has a folder for each part of the group, and Gradle's one for all. */
function repositoriesOf(classPaths: readonly ResolvedClassPath[]): string[] {
  const folders = new Set(classPaths.flatMap(({ wholeCache }) => wholeCache ?? []).filter(isFolder));
  for (const { address, group, artifact, version } of classPaths.flatMap(({ entries }) => entries)) {
    if (!group || !version || !JAR.test(address.file)) continue;
    const marks = [group.replaceAll('.', sep), group].map((folder) => ['', folder, artifact, ''].join(sep));
    const end = Math.max(...marks.map((mark) => address.file.lastIndexOf(mark)));
    if (end > 0) folders.add(address.file.slice(0, end));
  }
  return [...folders].map(canonicalFile);
}

export function scopeOfAddresses(roots: Roots, starts: readonly Address[], label: string): NamedScope {
  return { label, parts: { starts }, scope: () => roots.scopeAt(starts), lacksArchives: () => Promise.resolve(false) };
}

/** Nothing if the command came from the palette. */
export function selectedScope(roots: Roots, clicked?: Selectable, selection?: unknown): NamedScope | undefined {
  if (clicked && 'classPath' in clicked && clicked.classPath) return scopeOfClassPath(roots, clicked.classPath);
  const starts = selectedAddresses(clicked, selection);
  if (starts.length === 0) return undefined;
  const label = starts.length === 1 ? escapeControls(nameOf(starts[0])) : counted(starts.length, 'selected item');
  return scopeOfAddresses(roots, starts, label);
}
