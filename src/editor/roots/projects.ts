// The class paths of the workspace's projects, and the class path that any one class belongs to.
import { dirname, sep } from 'node:path';
import * as vscode from 'vscode';
import { type Address, fileAddress, formatStep } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import { type ResolvedClassPath, classPathOf } from '../../projects/resolution';
import type { Engine } from '../../engine/engine';
import { listedClassPath, resolveOptions, scopeFromSettings } from '../settings';
import type { DiskChanges } from './diskChanges';
import { canonicalFile, componentsBelow, isVirtual } from './fileUri';
import { FollowedClassPaths } from '../../engine/followedClassPaths';

/** Replaces class paths with better ones, from a source that knows more than the build files say. */
export type Refiner = (resolved: readonly ResolvedClassPath[]) => readonly ResolvedClassPath[];

const BUILD_FILES =
  '**/{pom.xml,*.gradle,*.gradle.kts,*.versions.toml,gradle.lockfile,gradle.properties,build.sbt,build.mill,build.xml,MODULE.bazel,deps.edn,project.clj}';
const SETTINGS = ['jardive', 'java.configuration.runtimes', 'java.jdt.ls.java.home', 'java.home'];
/** A module without a build file has its folder as its origin. */
const BUILD_FILE = /[\\/](?:[^\\/]*\.(?:xml|gradle|kts|sbt|mill|yaml|scala|sc|bazel|edn|clj)|WORKSPACE)$/;
const OF_ARCHIVES = new Set<ResolvedClassPath['kind']>(['library', 'war', 'ear-module', 'spring-boot']);
/** So many archives outside any project keep their class path. */
const MAX_FOLLOWED = 32;
/** So many archives remember the class path that led to them. */
const MAX_ORIGINS = 1000;

export class Projects implements vscode.Disposable {
  /** What `all` gave last. */
  known: readonly ResolvedClassPath[] = [];
  refine: Refiner = (resolved) => resolved;
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChange = this.emitter.event;
  private folders?: Promise<readonly string[]>;
  private projects = new Map<string, FollowedClassPaths>();
  private readonly archives = new Map<string, FollowedClassPaths>();
  private readonly origins = new Map<string, ResolvedClassPath>();
  /** The folder from which each module was resolved. */
  private readonly starts = new Map<string, string>();
  private latest?: Promise<readonly ResolvedClassPath[]>;
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly engine: Engine,
    changes: DiskChanges,
  ) {
    const watcher = vscode.workspace.createFileSystemWatcher(BUILD_FILES);
    const report = (uri: vscode.Uri): void => changes.report(uri.fsPath);
    const reset = (): void => {
      for (const cache of [this.projects, this.archives, this.origins]) cache.clear();
      void this.rescan();
    };
    this.subscription = vscode.Disposable.from(
      this.emitter,
      watcher,
      ...[watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].map((event) => event(report)),
      changes.onDidChange(() => void this.rescan()),
      vscode.workspace.onDidChangeWorkspaceFolders(reset),
      vscode.workspace.onDidGrantWorkspaceTrust(reset),
      vscode.workspace.onDidChangeConfiguration(
        (event) => SETTINGS.some((it) => event.affectsConfiguration(it)) && reset(),
      ),
    );
  }

  /** One for each module, as the files are now. Asking again costs a look at each file's date. */
  all(): Promise<readonly ResolvedClassPath[]> {
    const reading = this.read().then((found) => {
      const isSame = found.length === this.known.length && found.every((it, at) => it === this.known[at]);
      // A slow answer must not replace a newer one.
      if (!isSame && this.latest === reading) {
        this.known = found;
        this.emitter.fire();
      }
      return found;
    });
    return (this.latest = reading);
  }

  /** Looks for new projects too, if any were ever asked for. */
  async rescan(): Promise<void> {
    this.folders = undefined;
    // Whoever needs the projects next meets the same failure.
    if (this.latest) await this.all().catch(() => {});
  }

  /**
   * The one that led to it, else those of the projects that have it, else its own archive's: that of its POM, or of the
   * program that it is in. None for a class that only has its neighbours.
   */
  async classPathsOf(address: Address): Promise<readonly ResolvedClassPath[]> {
    const projects = await this.all();
    const { file } = address;
    const origin = this.origins.get(file);
    // A project may be gone or changed by now, and so may the archive itself.
    const isKept = origin && OF_ARCHIVES.has(origin.kind) && origin.origin.file !== file;
    const present = isKept ? origin : origin && projects.find((it) => isSameModule(it, origin));
    if (present && holds(present, address)) return [present];
    const known = projects.filter((it) => holds(it, address));
    if (known.length > 0 || address.steps.length === 0 || isVirtual(file)) return known;
    const followed = this.archives.get(file) ?? this.follow(file, [file]);
    remember(this.archives, file, followed, MAX_FOLLOWED);
    return (await followed.current()).filter(
      (it) => (it.kind === 'library' || it.entries.length > 1) && holds(it, address),
    );
  }

  async classPathOf(address: Address): Promise<ResolvedClassPath | undefined> {
    return (await this.classPathsOf(address)).at(0);
  }

  /** Several class paths may have one jar. Navigation from it stays on the one through which it was reached, if on one. */
  noteOrigins({ file, steps }: Address, origins: readonly ResolvedClassPath[]): void {
    if (origins.length === 1 && steps.length > 0) remember(this.origins, file, origins[0], MAX_ORIGINS);
  }

  /** The module, of those last known, whose folder is the nearest above a source file. */
  moduleOf(file: string): ResolvedClassPath | undefined {
    const depthIn = (module: ResolvedClassPath): number => {
      const { kind, origin } = module;
      const own = BUILD_FILE.test(origin.file) ? dirname(origin.file) : origin.file;
      const folder = kind === 'listed' ? this.starts.get(keyOfModule(module))! : own;
      return componentsBelow(canonicalFile(folder), file)?.length ?? Infinity;
    };
    const depths = this.known.map(depthIn);
    const least = Math.min(...depths);
    return least < Infinity ? this.known[depths.indexOf(least)] : undefined;
  }

  /** In Restricted Mode, the only folders and files into which a POM or a manifest may lead. */
  allowed(chosen: readonly string[]): string[] | undefined {
    return vscode.workspace.isTrusted ? undefined : [...workspaceFolders(), ...chosen];
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private async read(): Promise<readonly ResolvedClassPath[]> {
    const folders = await (this.folders ??= this.find());
    this.projects = new Map(folders.map((folder) => [folder, this.projects.get(folder) ?? this.follow(folder)]));
    const byFolder = await Promise.all([...this.projects.values()].map((project) => project.current()));
    for (const [at, modules] of byFolder.entries())
      for (const it of modules) this.starts.set(keyOfModule(it), folders[at]);
    const found = byFolder.flat();
    // A module may be a workspace folder as well as a part of its build.
    return this.refine([...groupBy(found, keyOfModule).values()].map(([first]) => first));
  }

  private async find(): Promise<readonly string[]> {
    const all = workspaceFolders();
    const listed = all.filter((folder) => listedClassPath(vscode.Uri.file(folder)));
    const folders = all.filter((folder) => !listed.includes(folder));
    const { exclude } = scopeFromSettings([]);
    // A bad glob is reported by the scan for archives.
    const finding = folders.length > 0 ? this.engine.browse('findProjects', { folders, exclude }).result() : undefined;
    return [...listed, ...((await finding?.catch(() => [])) ?? [])];
  }

  private follow(start: string, alsoAllowed: readonly string[] = []): FollowedClassPaths {
    const within = this.allowed(alsoAllowed);
    const classPath = workspaceFolders().includes(start) ? listedClassPath(vscode.Uri.file(start)) : undefined;
    return new FollowedClassPaths(this.engine, { ...fileAddress(start), classPath }, { ...resolveOptions(), within });
  }
}

function workspaceFolders(): string[] {
  return (vscode.workspace.workspaceFolders ?? []).flatMap(({ uri }) => (uri.scheme === 'file' ? uri.fsPath : []));
}

export function isSameModule(one: ResolvedClassPath, other: ResolvedClassPath): boolean {
  return keyOfModule(one) === keyOfModule(other);
}

/** Recent searches store it, with the file's path as it is. */
export function keyOfModule({ name, origin }: ResolvedClassPath): string {
  return [`${name} ${origin.file}`, ...origin.steps.map(formatStep)].join('#');
}

/** Whether one of its entries has that class directly, and not in an archive within it. */
function holds(classPath: ResolvedClassPath, { file, steps }: Address): boolean {
  const last = steps.at(-1)?.name;
  const path = canonicalFile(file);
  const archive = JSON.stringify(steps.slice(0, -1).map(({ name }) => name));
  return classPathOf(classPath).some(({ address }) => {
    if (last === undefined) return path.startsWith(canonicalFile(address.file) + sep);
    const names = address.steps.map(({ name }) => name);
    const folder = names.at(-1)?.endsWith('/') ? names.pop()! : '';
    return last.startsWith(folder) && JSON.stringify(names) === archive && canonicalFile(address.file) === path;
  });
}

function remember<Value>(map: Map<string, Value>, key: string, value: Value, max: number): void {
  map.delete(key);
  map.set(key, value);
  if (map.size > max) map.delete(map.keys().next().value!);
}
