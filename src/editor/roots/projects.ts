// The class paths of the workspace's projects, and the class path that any one class belongs to.
import { sep } from 'node:path';
import * as vscode from 'vscode';
import { type Address, fileAddress, formatAddress } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import { type ResolvedClassPath, classPathOf } from '../../projects/resolution';
import type { Engine } from '../../engine/engine';
import { listedClassPath, resolveOptions, scopeFromSettings } from '../settings';
import type { DiskChanges } from './diskChanges';
import { canonicalFile, isVirtual } from './fileUri';
import { FollowedClassPaths } from '../../engine/followedClassPaths';

/** Replaces class paths with better ones, from a source that knows more than the build files say. */
export type Refiner = (resolved: readonly ResolvedClassPath[]) => readonly ResolvedClassPath[];

const BUILD_FILES =
  '**/{pom.xml,*.gradle,*.gradle.kts,*.versions.toml,gradle.lockfile,gradle.properties,build.sbt,build.mill,build.xml,MODULE.bazel,deps.edn,project.clj}';
const SETTINGS = ['jardive', 'java.configuration.runtimes', 'java.jdt.ls.java.home', 'java.home'];
/** So many archives outside any project keep their class path, and remember the one that led to them. */
const MAX_REMEMBERED = 32;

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
   * The one that led to it, else a project's, else its own archive's: that of its POM, or of the program that it is in.
   * Nothing for a class that only has its neighbours.
   */
  async classPathOf(address: Address): Promise<ResolvedClassPath | undefined> {
    const projects = await this.all();
    const origin = this.origins.get(address.file);
    const present =
      origin &&
      (projects.find((it) => keyOfModule(it) === keyOfModule(origin)) ?? (origin.kind === 'library' ? origin : []));
    const known = [present ?? [], projects].flat().find((it) => holds(it, address));
    if (known || address.steps.length === 0 || isVirtual(address.file)) return known;
    const { file } = address;
    const followed = this.archives.get(file) ?? this.follow(file, [file]);
    remember(this.archives, file, followed);
    return (await followed.current()).find(
      (it) => (it.kind === 'library' || it.entries.length > 1) && holds(it, address),
    );
  }

  /** Several class paths may have one jar. Navigation from it stays on the one through which it was reached. */
  noteOrigin({ file }: Address, classPath: ResolvedClassPath): void {
    remember(this.origins, file, classPath);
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
    const found = (await Promise.all([...this.projects.values()].map((project) => project.current()))).flat();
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

function keyOfModule({ name, origin }: ResolvedClassPath): string {
  return `${name}\0${formatAddress(origin)}`;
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

function remember<Value>(map: Map<string, Value>, key: string, value: Value): void {
  map.delete(key);
  map.set(key, value);
  if (map.size > MAX_REMEMBERED) map.delete(map.keys().next().value!);
}
