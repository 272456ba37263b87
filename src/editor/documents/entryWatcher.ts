// Tells VS Code when the archive under an open or watched entry has changed.
import * as vscode from 'vscode';
import type { DiskChanges } from '../roots/diskChanges';
import { onDidChangeSettings } from '../settings';
import { SCHEME, locate } from './entryUri';

export class EntryWatcher implements vscode.Disposable {
  /** How often something other than an entry, such as a setting, has changed what is rendered. */
  revision = 0;
  private readonly emitter = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.emitter.event;
  private readonly watched = new Set<{ readonly uri: vscode.Uri; readonly file: string; isGone?: boolean }>();
  private readonly documents = new Map<vscode.TextDocument, vscode.Disposable>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly changes: DiskChanges) {
    // VS Code watches only the editors that are visible, and a document may be open without one.
    const opened = (document: vscode.TextDocument): void => {
      if (document.uri.scheme === SCHEME && !this.documents.has(document)) {
        this.documents.set(document, this.watch(document.uri));
      }
    };
    vscode.workspace.textDocuments.forEach(opened);
    this.subscriptions = [
      this.emitter,
      vscode.workspace.onDidOpenTextDocument(opened),
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.documents.get(document)?.dispose();
        this.documents.delete(document);
      }),
      changes.onDidChange((files) => void this.announce((file) => files.has(file))),
      onDidChangeSettings(() => this.renderAgain()),
    ];
  }

  /** Every document, or this one. */
  renderAgain(only?: vscode.Uri): void {
    this.revision++;
    if (only) this.emitter.fire([{ uri: only, type: vscode.FileChangeType.Changed }]);
    else void this.announce(() => true);
  }

  watch(uri: vscode.Uri): vscode.Disposable {
    const watch = { uri, file: locate(uri).address.file };
    const following = this.changes.follow(watch.file);
    this.watched.add(watch);
    return new vscode.Disposable(() => {
      following.dispose();
      this.watched.delete(watch);
    });
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions, ...this.documents.values()).dispose();
  }

  private async announce(isAffected: (file: string) => boolean): Promise<void> {
    const { Changed, Created, Deleted } = vscode.FileChangeType;
    const events = [...this.watched]
      .filter(({ file }) => isAffected(file))
      .map(async (watch): Promise<vscode.FileChangeEvent> => {
        const wasGone = watch.isGone;
        watch.isGone = await vscode.workspace.fs.stat(watch.uri).then(
          () => false,
          (error: vscode.FileSystemError) => error.code === 'FileNotFound',
        );
        return { uri: watch.uri, type: watch.isGone ? Deleted : wasGone ? Created : Changed };
      });
    if (events.length > 0) this.emitter.fire(await Promise.all(events));
  }
}
