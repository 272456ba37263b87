// The read-only file system of the `jardive` scheme.
import * as vscode from 'vscode';
import { type Address, archiveOf, childAddress } from '../../archive/address';
import { baseName, normalizeName } from '../../archive/names';
import { ProblemError } from '../../archive/problem';
import type { Engine } from '../../engine/engine';
import type { Status } from '../../engine/worker/addressJobs';
import { uriOfFile } from '../roots/fileUri';
import type { VirtualFiles } from '../roots/virtualFiles';
import { describeError, withoutLinks } from '../wording';
import { type Location, locate } from './entryUri';
import type { EntryWatcher } from './entryWatcher';
import { encodeSegment } from './uriPath';

/** Makes the content of one view of an entry. */
export type Renderer = (address: Address, encoding?: string) => Promise<Uint8Array>;

export class EntryFileSystem implements vscode.FileSystemProvider {
  readonly onDidChangeFile: vscode.Event<vscode.FileChangeEvent[]>;
  /** Is asked when a password is lacking, and says whether that is known now. */
  unlock?: (address: Address) => Promise<boolean>;

  constructor(
    private readonly engine: Engine,
    private readonly virtualFiles: VirtualFiles,
    private readonly watcher: EntryWatcher,
    private readonly renderers: ReadonlyMap<string, Renderer>,
  ) {
    this.onDidChangeFile = watcher.onDidChangeFile;
  }

  watch(uri: vscode.Uri): vscode.Disposable {
    return this.watcher.watch(uri);
  }

  stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    return this.access(uri, async ({ address, isArchiveRoot }) => {
      // VS Code reloads only what has a newer mtime.
      const { revision } = this.watcher;
      if (address.steps.length === 0 && !isArchiveRoot) {
        const stat = await vscode.workspace.fs.stat(uriOfFile(address.file));
        return { ...stat, mtime: stat.mtime + revision };
      }
      const { entry, changed } = await this.status(address);
      const isFile = entry !== undefined && !isArchiveRoot;
      return {
        type: isFile ? vscode.FileType.File : vscode.FileType.Directory,
        size: isFile ? entry.size : 0,
        ctime: entry?.modified ?? changed,
        // Builds often give every entry one fixed date.
        mtime: changed + revision,
        permissions: vscode.FilePermission.Readonly,
      };
    });
  }

  readDirectory(uri: vscode.Uri): Promise<[string, vscode.FileType][]> {
    return this.access(uri, async ({ address, isArchiveRoot }): Promise<[string, vscode.FileType][]> => {
      if (address.steps.length === 0 && !isArchiveRoot) {
        const children = await vscode.workspace.fs.readDirectory(uriOfFile(address.file));
        return children.map(([name, type]) => [encodeSegment(name), type]);
      }
      try {
        const children = await this.engine.browse('children', isArchiveRoot ? address : asFolder(address)).all();
        return children
          .filter((child) => child.kind !== 'damage')
          .map(({ kind, step }) => [
            encodeSegment(baseName(step.name), step.copy),
            kind === 'folder' ? vscode.FileType.Directory : vscode.FileType.File,
          ]);
      } catch (error) {
        if (isNotFound(error) && (await this.status(address)).entry)
          throw vscode.FileSystemError.FileNotADirectory(uri);
        throw error;
      }
    });
  }

  readFile(uri: vscode.Uri): Promise<Uint8Array> {
    return this.access(uri, async ({ address, view, encoding, isArchiveRoot }) => {
      if (isArchiveRoot) throw vscode.FileSystemError.FileIsADirectory(uri);
      const render = view === undefined ? undefined : this.renderers.get(view);
      if (address.steps.length === 0 && !render) return vscode.workspace.fs.readFile(uriOfFile(address.file));
      try {
        await this.virtualFiles.hold([address]);
        return await (render ? render(address, encoding) : this.engine.browse('read', address).result());
      } catch (error) {
        const mayBeFolder = isNotFound(error) || (error instanceof ProblemError && error.kind === 'invalid');
        if (mayBeFolder && !(await this.status(address)).entry) throw vscode.FileSystemError.FileIsADirectory(uri);
        throw error;
      }
    });
  }

  createDirectory = refuse;
  writeFile = refuse;
  delete = refuse;
  rename = refuse;

  /** A URI does not say whether it names a file or a folder. Where an archive has both, the file wins. */
  private async status(address: Address): Promise<Status> {
    try {
      return await this.engine.browse('stat', address).result();
    } catch (error) {
      if (!isNotFound(error) || address.steps.length === 0) throw error;
      return this.engine.browse('stat', asFolder(address)).result();
    }
  }

  private async access<T>(uri: vscode.Uri, work: (location: Location) => Promise<T>, mayAsk = true): Promise<T> {
    try {
      const location = locate(uri);
      if (location.address.steps.length > 0 || location.isArchiveRoot) await this.virtualFiles.hold([location.address]);
      return await work(location);
    } catch (error) {
      if (error instanceof vscode.FileSystemError) throw error;
      if (isNotFound(error)) throw vscode.FileSystemError.FileNotFound(uri);
      const isLocked = mayAsk && error instanceof ProblemError && error.kind === 'encrypted';
      if (isLocked && (await this.unlock?.(locate(uri).address))) return this.access(uri, work, false);
      const message = withoutLinks(describeError(error));
      const isForbidden = error instanceof ProblemError && (error.kind === 'encrypted' || error.kind === 'unreadable');
      throw isForbidden ? vscode.FileSystemError.NoPermissions(message) : vscode.FileSystemError.Unavailable(message);
    }
  }
}

export function refuse(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}

function isNotFound(error: unknown): boolean {
  return error instanceof ProblemError && error.kind === 'not-found';
}

function asFolder(address: Address): Address {
  return childAddress(archiveOf(address)!, { name: normalizeName(address.steps.at(-1)!.name, true) });
}
