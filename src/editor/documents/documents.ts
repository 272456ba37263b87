// Opens whatever an address names, in the way that suits it.
import * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import type { Engine } from '../../engine/engine';
import type { Hit } from '../../search/content/hit';
import type { DiskChanges } from '../roots/diskChanges';
import type { VirtualFiles } from '../roots/virtualFiles';
import { textEncoding } from '../settings';
import { SCHEME, entryUri } from './entryUri';
import { EntryWatcher } from './entryWatcher';
import { EntryFileSystem, type Renderer } from './fileSystem';
import { bytesAround, presentationOf } from './presentation';
import { beginOpening, keepTabsLabelled, showEntry } from './tabs';

export interface OpenOptions extends Omit<vscode.TextDocumentShowOptions, 'selection'> {
  /** Is selected in the editor. */
  readonly hit?: Hit;
}

/** Takes over the opening of some kind of entry. It resolves to false for any other. */
type Opener = (address: Address, options: OpenOptions) => Promise<boolean>;

/** Gives the document that shows some kind of entry, and nothing for any other. */
type UriSource = (address: Address) => Promise<vscode.Uri | undefined>;

type FailureHandler = (address: Address, error: unknown) => boolean;

export class Documents implements vscode.Disposable {
  readonly fileSystem: EntryFileSystem;
  private readonly renderers = new Map<string, Renderer>();
  private readonly openers: Opener[] = [];
  private readonly uriSources: UriSource[] = [];
  private readonly watcher: EntryWatcher;
  private readonly failureHandlers: FailureHandler[] = [];
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly engine: Engine,
    changes: DiskChanges,
    private readonly virtualFiles: VirtualFiles,
  ) {
    for (const view of ['text', 'unfolded'] as const) {
      this.addView(view, (address, encoding = textEncoding()) =>
        engine.browse('text', { address, view, encoding }).result(),
      );
    }
    this.addView('hex', (address, offset) =>
      engine.browse('hexDump', { address, around: Number(offset) || 0 }).result(),
    );
    const watcher = (this.watcher = new EntryWatcher(changes));
    const fileSystem = (this.fileSystem = new EntryFileSystem(engine, virtualFiles, watcher, this.renderers));
    const isReadonly = new vscode.MarkdownString('Entries of archives are read-only. Extract this one to edit it.');
    this.subscription = vscode.Disposable.from(
      vscode.workspace.registerFileSystemProvider(SCHEME, fileSystem, { isCaseSensitive: true, isReadonly }),
      watcher,
      keepTabsLabelled(),
    );
  }

  /** `view` is in lower-case letters, and becomes the query of a URI. */
  addView(view: string, renderer: Renderer): void {
    this.renderers.set(view, renderer);
  }

  addOpener(opener: Opener): void {
    this.openers.push(opener);
  }

  addUriSource(source: UriSource): void {
    this.uriSources.push(source);
  }

  /** For VS Code to open by itself. An entry that cannot be read gets the URI of its bytes, whose editor says why. */
  async uriOf(address: Address): Promise<vscode.Uri> {
    try {
      await this.virtualFiles.hold([address]);
      for (const source of this.uriSources) {
        const uri = await source(address);
        if (uri) return uri;
      }
      return (await presentationOf(this.engine, address, {})).uri;
    } catch (error) {
      if (error instanceof ProblemError) return entryUri(address);
      throw error;
    }
  }

  /** Has VS Code read the open documents again, or this one, because something that shapes their text has changed. */
  renderAgain(only?: vscode.Uri): void {
    this.watcher.renderAgain(only);
  }

  /** `handler` is asked when an entry cannot be opened, and returns whether it has told the user. */
  addFailureHandler(handler: FailureHandler): void {
    this.failureHandlers.push(handler);
  }

  /** Whatever no opener takes is shown in an editor. */
  async open(address: Address, options: OpenOptions = {}): Promise<void> {
    for (const opener of this.openers) {
      if (await opener(address, options)) return;
    }
    const isWanted = beginOpening();
    const { hit, ...showOptions } = options;
    try {
      await this.virtualFiles.hold([address]);
      const { uri, selection } =
        hit?.kind === 'binary'
          ? await bytesAround(this.engine, address, hit)
          : await presentationOf(this.engine, address, {
              span: hit?.kind === 'text' ? hit : undefined,
              encoding: hit?.encoding,
            });
      if (isWanted()) await showEntry(uri, { ...showOptions, selection });
    } catch (error) {
      if (!this.failureHandlers.some((handler) => handler(address, error))) throw error;
    }
  }

  dispose(): void {
    this.subscription.dispose();
  }
}
