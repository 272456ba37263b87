// Takes the class paths of Red Hat's Java extension where that is running. It has run the build tool, so it knows best.
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { fileAddress } from '../../../archive/address';
import type { Jdk } from '../../../classes/classPath';
import type { JavaApi } from '../../../editor/javaExtension';
import { canonicalFile, componentsBelow } from '../../../editor/roots/fileUri';
import type { Refiner } from '../../../editor/roots/projects';
import type { Services } from '../../../editor/services';
import { listedClassPath, resolveOptions } from '../../../editor/settings';
import { describeError } from '../../../editor/wording';
import { foldersUpFrom } from '../../../projects/projectFiles';
import { type ResolvedClassPath, type ResolvedEntry, gapIn, unresolved } from '../../../projects/resolution';

/** The server's answer for one of its projects. */
interface Imported {
  readonly folder: string;
  readonly files: readonly string[];
  readonly jdk?: Jdk;
  /** Why there is no answer. */
  readonly failure?: string;
}

/** One server, as it is asked under one set of settings. */
interface Connection {
  readonly api: JavaApi;
  readonly settings: string;
  readonly subscription: vscode.Disposable;
  /** By their folders. */
  projects: ReadonlyMap<string, Imported>;
  readonly outdated: Set<string>;
  /** The last round of questions, behind which the next one waits. */
  asking: Promise<void>;
  timer?: NodeJS.Timeout;
}

const CAVEAT = 'From the Java language server.';
const NO_COMPILE_SCOPE = 'It has no class path for compiling, so this has the libraries for running too.';
/** An import announces each module by itself. */
const SETTLE_MILLISECONDS = 300;
const ARCHIVE = /\.(?:jar|zip|jmod|aar)$/i;

export class LanguageServer implements vscode.Disposable {
  private connection?: Connection;
  private readonly merged = new WeakMap<Imported, { own?: ResolvedClassPath; result: ResolvedClassPath }>();

  constructor(private readonly services: Services) {}

  /** Never waits for the server, whose import may take minutes. The projects are asked for again when it answers. */
  readonly refine: Refiner = (resolved) => {
    const projects = this.connect()?.projects;
    if (!projects) return resolved;
    const matched = resolved.map(({ origin: { file } }) =>
      [file, dirname(file)].map((folder) => projects.get(canonicalFile(folder))).find(Boolean),
    );
    const others = [...projects.values()].filter((it) => !matched.includes(it) && (it.files.length > 0 || it.failure));
    return [
      ...resolved.map((own, at) => (matched[at] ? this.merge(matched[at], own) : own)),
      ...others.map((it) => this.merge(it)),
    ];
  };

  dispose(): void {
    this.connection?.subscription.dispose();
    clearTimeout(this.connection?.timer);
    this.connection = undefined;
  }

  private connect(): Connection | undefined {
    // It follows a build file wherever that leads.
    const api = vscode.workspace.isTrusted ? this.services.java.api : undefined;
    const listed = vscode.workspace.workspaceFolders?.map(({ uri }) => [uri.fsPath, listedClassPath(uri)]);
    const settings = JSON.stringify([resolveOptions(), listed]);
    if (api === this.connection?.api && settings === this.connection?.settings) return this.connection;
    this.dispose();
    if (!api) return undefined;
    const onChange = (uri?: unknown): void => {
      if (uri instanceof vscode.Uri) connection.outdated.add(folderOf(uri));
      clearTimeout(connection.timer);
      connection.timer = setTimeout(ask, SETTLE_MILLISECONDS);
    };
    const ask = (): void => void (connection.asking = connection.asking.then(() => this.ask(connection)));
    const events = [api.onDidClasspathUpdate, api.onDidProjectsImport, api.onDidProjectsDelete];
    const subscription = vscode.Disposable.from(...events.flatMap((event) => event?.(onChange) ?? []));
    const asking = Promise.resolve();
    const connection: Connection = { api, settings, subscription, projects: new Map(), outdated: new Set(), asking };
    ask();
    return (this.connection = connection);
  }

  /** Only about the projects that are new, that have changed, or that failed. */
  private async ask(connection: Connection): Promise<void> {
    const { engine, log, roots } = this.services;
    try {
      await connection.api.serverReady();
      const outdated = [...connection.outdated];
      const jdk = await engine.browse('findJdk', resolveOptions()).result();
      const projects = new Map<string, Imported>();
      for (const text of await vscode.commands.executeCommand<string[]>('java.project.getAll')) {
        if (connection !== this.connection) return;
        const folder = folderOf(vscode.Uri.parse(text));
        const around = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(folder));
        // It keeps a project of its own for files that belong to none.
        if (!around || listedClassPath(around.uri)) continue;
        const last = connection.projects.get(folder);
        const isCurrent = !connection.outdated.delete(folder) && last && !last.failure && !this.uses(last, outdated);
        projects.set(folder, isCurrent ? last : { folder, jdk, ...(await this.filesOf(connection.api, text, folder)) });
      }
      connection.projects = projects;
      await roots.projects.all();
    } catch (error) {
      log.warn(`The Java language server gave no class path, so the build files are used: ${describeError(error)}`);
    }
  }

  /** The server announces each module of a build that a change reaches, but not a plain project that uses another. */
  private uses(imported: Imported, folders: readonly string[]): boolean {
    const others = this.merged.get(imported)?.own ? [] : folders.filter((it) => it !== imported.folder);
    return others.some((folder) => imported.files.some((file) => componentsBelow(folder, file)));
  }

  private async filesOf(api: JavaApi, uri: string, folder: string): Promise<Pick<Imported, 'files' | 'failure'>> {
    try {
      // It knows only a class path with the tests and one without.
      const scope = (resolveOptions().scope ?? 'test') === 'test' ? 'test' : 'runtime';
      const { classpaths, modulepaths } = await api.getClasspaths(uri, { scope });
      return { files: [...modulepaths, ...classpaths].map(canonicalFile) };
    } catch (error) {
      const failure = `the Java language server gave no class path: ${describeError(error)}`;
      this.services.log.warn(`${folder}: ${failure}`);
      return { files: [], failure };
    }
  }

  /** The same object for the same two, so that nothing is drawn again. */
  private merge(imported: Imported, own?: ResolvedClassPath): ResolvedClassPath {
    const last = this.merged.get(imported);
    if (last && last.own === own) return last.result;
    const result = merged(imported, own, this.connection!.projects);
    this.merged.set(imported, { own, result });
    return result;
  }
}

function folderOf(uri: vscode.Uri): string {
  return canonicalFile(uri.with({ path: uri.path.replace(/\/$/, '') }).fsPath);
}

/** The server names only files. Coordinates, scopes and the tree come from the build files, where those have them. */
function merged(
  { folder, files, jdk, failure }: Imported,
  own: ResolvedClassPath | undefined,
  projects: ReadonlyMap<string, Imported>,
): ResolvedClassPath {
  const [name, origin] = [basename(folder), fileAddress(folder)];
  if (files.length === 0) return own ?? unresolved('folder', name, origin, gapIn(folder, 'failed', failure!));
  const isBuild = own?.kind === 'maven' || own?.kind === 'gradle';
  const isForCompiling = resolveOptions().scope === 'compile';
  if (isForCompiling && isBuild && own.gaps.length === 0) return own;

  const known = new Map(own?.entries.map((entry) => [canonicalFile(entry.address.file), entry]));
  const entries = files.map((file): ResolvedEntry => {
    const home = foldersUpFrom(file).find((it) => projects.has(it));
    // The classes of a folder with no build file go into the server's own storage.
    const isOwn = !ARCHIVE.test(file) && (home ? home === folder : !isBuild);
    return known.get(file) ?? { address: fileAddress(file), isOwn, via: [] };
  });
  // The server leaves out without a word what it could not download, and it does not read the builds of other tools.
  const names = new Set(files.map((file) => basename(file)));
  const gaps = (own?.gaps ?? []).filter(({ kind, address: { file } }) =>
    isBuild ? kind === 'not-found' && ARCHIVE.test(file) && !names.has(basename(file)) : own?.kind === 'other-build',
  );
  // The server compiles by itself, and may put the classes where the build would not.
  const needsCompiling = own?.needsCompiling === false ? false : undefined;
  const caveat = isForCompiling ? `${CAVEAT} ${NO_COMPILE_SCOPE}` : CAVEAT;
  const base = own ?? { name, kind: 'folder', origin, dependencies: [], jdk };
  return { ...base, entries, needsCompiling, gaps, wholeCache: undefined, caveat };
}
