// The archives under one root, kept up to date.
import * as vscode from 'vscode';
import { type Address, fileAddress } from '../../archive/address';
import { type Problem, toProblem } from '../../archive/problem';
import { suffixTest } from '../../archive/suffixes';
import type { Engine } from '../../engine/engine';
import { isProblem, scanTargets } from '../../engine/scanTargets';
import { compileExclusion } from '../../search/nameMatcher';
import type { Target } from '../../search/scanDisk';
import type { Scope } from '../../search/scope';
import { scopeFromSettings } from '../settings';
import type { DiskChanges } from './diskChanges';
import { componentsBelow, folderOf, isVirtual, uriOfFile } from './fileUri';
import type { VirtualFiles } from './virtualFiles';

export type Found = Target | Problem;

/** The folder of a container image, if this is its manifest. Searches and reports take that folder. */
export function folderOfImage({ address, inImage }: Target): Address | undefined {
  return inImage && inImage.path === inImage.manifest ? fileAddress(folderOf(address.file)) : undefined;
}

export class RootArchives implements vscode.Disposable {
  private found: Promise<readonly Found[]>;
  /** Made on first use after a scan, because a clean build asks about every file that it deletes. */
  private reached?: Promise<ReadonlySet<string>>;
  private queued?: Promise<void>;
  private readonly subscriptions: vscode.Disposable[];
  private readonly lifetime = new AbortController();

  constructor(
    private readonly root: string,
    private readonly services: { engine: Engine; virtualFiles: VirtualFiles; changes: DiskChanges },
    private readonly onChange: () => void,
  ) {
    this.found = this.scan();
    this.subscriptions = [
      services.changes.follow(root),
      services.changes.onDidChange((files) => {
        if ([...files].some((file) => componentsBelow(root, file))) void this.rescan();
      }),
    ];
    void this.followFolder();
  }

  archives(): Promise<readonly Found[]> {
    return this.found;
  }

  /** Whether a scan of this root reaches that file or folder. */
  async covers(file: string): Promise<boolean> {
    this.reached ??= this.found.then(withFoldersAbove);
    return (await this.reached).has(file);
  }

  /** One scan runs at a time, and at most one more waits for it. */
  rescan(): Promise<void> {
    return (this.queued ??= this.found.then(async (before) => {
      this.queued = this.reached = undefined;
      const after = await (this.found = this.scan());
      const isSame =
        before.length === after.length && before.every((found, at) => stateOf(found) === stateOf(after[at]));
      if (!isSame && !this.lifetime.signal.aborted) this.onChange();
    }));
  }

  dispose(): void {
    this.lifetime.abort();
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async scan(): Promise<readonly Found[]> {
    const { engine, virtualFiles } = this.services;
    const start = fileAddress(this.root);
    const scope: Scope = { ...scopeFromSettings([start]), looseFiles: false, images: 'merged' };
    try {
      if (isVirtual(this.root)) return await virtualFiles.scan(this.root, scope, suffixTest(engine.settings.suffixes));
      const found: Found[] = [];
      for await (const page of scanTargets(engine, scope, this.lifetime.signal)) found.push(...page.found);
      return found;
    } catch (error) {
      return this.lifetime.signal.aborted ? [] : [toProblem(error, start)];
    }
  }

  private async followFolder(): Promise<void> {
    if (!(await isFolder(this.root)) || this.lifetime.signal.aborted) return;
    const isCandidate = suffixTest(this.services.engine.settings.suffixes);
    const isExcluded = exclusion(this.root);
    const watcher = this.services.changes.followFolder(this.root, (file, type) => {
      const isArchive = isCandidate(file);
      if ((!isArchive && type === vscode.FileChangeType.Changed) || isExcluded(file)) return false;
      if (isArchive) return true;
      // When a whole folder comes or goes, there is often no event for the archives in it.
      return type === vscode.FileChangeType.Deleted ? this.covers(file) : isFolder(file);
    });
    this.subscriptions.push(watcher);
  }
}

function withFoldersAbove(found: readonly Found[]): Set<string> {
  const files = new Set(found.map(({ address }) => address.file));
  // A set's iterator also visits what is added meanwhile, and the top folder is its own parent.
  for (const file of files) files.add(folderOf(file));
  return files;
}

/** A bad glob excludes nothing here; the scan reports it. */
function exclusion(root: string): (file: string) => boolean {
  try {
    const isExcluded = compileExclusion(scopeFromSettings([]).exclude);
    return (file) => isExcluded?.(componentsBelow(root, file)?.join('/') ?? '') ?? false;
  } catch {
    return () => false;
  }
}

async function isFolder(file: string): Promise<boolean> {
  try {
    return ((await vscode.workspace.fs.stat(uriOfFile(file))).type & vscode.FileType.Directory) !== 0;
  } catch {
    return false;
  }
}

function stateOf(found: Found): string {
  return `${found.address.file}\0${isProblem(found) ? found.message : found.stamp}`;
}
