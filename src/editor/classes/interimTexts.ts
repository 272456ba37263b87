// A class that is slow to decompile first shows its declarations. This fills in the code, and keeps each reader at the
// same member, on the same row of the screen.
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { OutlineNode } from '../../engine/classText/classDocumentJobs';
import { DECLARATIONS_HEADING, type Position } from '../../java/source/classText';
import { counterpartOf } from '../../java/source/counterpartOf';
import { SCHEME } from '../documents/entryUri';
import { LINES_IN_VIEW } from './cursors';

/** VS Code may never show a location that it was given, as when the pointer only passes over a name. */
const SHOW_MILLISECONDS = 30_000;
/** The same, while something else waits for positions in the whole text. */
const URGENT_SHOW_MILLISECONDS = 2000;
const LOOK_MILLISECONDS = 50;
/** It reads a changed document within a moment, unless that has become unreadable. */
const RELOAD_MILLISECONDS = 10_000;
/** An editor that comes back on screen gets its old cursor just after that is announced. */
const RESTORE_MILLISECONDS = 50;

/** Whether the declarations were ever on screen, and if so, whether the reader left the place where they opened. */
export type Reading = 'unseen' | 'stayed' | 'moved';

interface Interim {
  readonly uri: vscode.Uri;
  start?: vscode.Position;
  /** When `start` was given out. */
  since: number;
  isUrgent?: boolean;
  /** By their groups. One whose tab is hidden still knows its last cursor and scroll position. */
  editors: Map<vscode.ViewColumn | undefined, vscode.TextEditor>;
  filled?: Promise<Reading>;
  isOver?: boolean;
  /** Taken when VS Code reads the whole text, which is the last moment before it moves the cursors. */
  views?: readonly View[];
}

interface View {
  readonly column?: vscode.ViewColumn;
  readonly selection: vscode.Selection;
  readonly visible: vscode.Range;
}

interface Source {
  /** Of the declarations, and of the whole text. */
  outlines(uri: vscode.Uri): Promise<readonly (readonly OutlineNode[])[]>;
  reload(uri: vscode.Uri): void;
}

function isDecompiled({ scheme, query }: vscode.Uri): boolean {
  return scheme === SCHEME && (query === 'decompiled' || query === 'cfr');
}

function documentAt(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

export function showsDeclarations(uri: vscode.Uri): boolean {
  return isDecompiled(uri) && (documentAt(uri)?.lineAt(0).text.startsWith(DECLARATIONS_HEADING) ?? false);
}

export class InterimTexts implements vscode.Disposable {
  private readonly interims = new Map<string, Interim>();
  /** For editors that were hidden when their text changed. */
  private waiting: { uri: string; view: View; restore: (editor: vscode.TextEditor) => void }[] = [];
  private readonly subscription = vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(() => void this.noteEditors()),
    // VS Code may have been reading the declarations at the moment when their time was over.
    vscode.workspace.onDidOpenTextDocument(
      ({ uri }) => showsDeclarations(uri) && !this.isInterim(uri) && this.source.reload(uri),
    ),
  );

  constructor(private readonly source: Source) {}

  /** Not once VS Code has the whole text, or is getting it. */
  mayBegin(uri: vscode.Uri): boolean {
    return this.interims.has(uri.toString()) ? this.isInterim(uri) : isDecompiled(uri) && !documentAt(uri);
  }

  /** Has the document read as declarations until `whole` has ended. The cursor is about to be put at `start`. */
  async begin(uri: vscode.Uri, start: vscode.Position | undefined, whole: Promise<unknown>): Promise<Reading> {
    const interim: Interim = this.interims.get(uri.toString()) ?? { uri, since: 0, editors: new Map() };
    interim.since = Date.now();
    interim.editors = new Map(editorsOf(uri).map((editor) => [editor.viewColumn, editor]));
    interim.start = start;
    this.interims.set(uri.toString(), interim);
    await whole.catch(() => {});
    return (interim.filled ??= this.fill(interim));
  }

  /** Call once the whole text is ready. Positions in that hold afterwards, whether or not the document is open. */
  async end(uri: vscode.Uri): Promise<void> {
    const interim = this.interims.get(uri.toString());
    if (!interim) return;
    interim.isUrgent = true;
    await (interim.filled ??= this.fill(interim));
  }

  /** Whether VS Code is to get the declarations when it reads the document. */
  isInterim(uri: vscode.Uri): boolean {
    const interim = this.interims.get(uri.toString());
    return interim !== undefined && !interim.isOver;
  }

  /** Call just before VS Code gets a document's whole text. */
  noteViews(uri: vscode.Uri): void {
    const interim = this.interims.get(uri.toString());
    if (!interim?.isOver) return;
    interim.views ??= [...interim.editors].flatMap(([column, { selection, visibleRanges }]) =>
      visibleRanges.length > 0 ? { column, selection, visible: visibleRanges.reduce((a, b) => a.union(b)) } : [],
    );
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private async fill(interim: Interim): Promise<Reading> {
    const { uri } = interim;
    try {
      const [before, after] = await this.source.outlines(uri);
      // VS Code has to put the cursor among the declarations first, since that is where it was told to.
      const deadline = (): number => interim.since + (interim.isUrgent ? URGENT_SHOW_MILLISECONDS : SHOW_MILLISECONDS);
      while (interim.editors.size === 0 && Date.now() < deadline()) await pause(LOOK_MILLISECONDS);
      interim.isOver = true;
      if (!showsDeclarations(uri)) return 'unseen';
      this.source.reload(uri);
      await reloaded(uri);

      const { views = [], start } = interim;
      for (const view of views) {
        const restore = (editor: vscode.TextEditor): void =>
          carryOver(view, editor, (position) => counterpartOf(position, before, after));
        const editor = editorsOf(uri).find(({ viewColumn }) => viewColumn === view.column);
        if (editor) restore(editor);
        else if (view.column) this.waiting.push({ uri: uri.toString(), view, restore });
      }
      const hasStayed = ({ selection, visible }: View): boolean =>
        start !== undefined && selection.start.isEqual(start) && visible.contains(start);
      return views.length === 0 ? 'unseen' : views.some(hasStayed) ? 'stayed' : 'moved';
    } finally {
      this.interims.delete(uri.toString());
    }
  }

  private async noteEditors(): Promise<void> {
    for (const { uri, editors } of this.interims.values()) {
      for (const editor of editorsOf(uri)) editors.set(editor.viewColumn, editor);
    }
    if (this.waiting.length === 0) return;
    await pause(RESTORE_MILLISECONDS);
    this.waiting = this.waiting.filter(({ uri, view, restore }) => {
      const editor = editorsOf(uri).find(({ viewColumn }) => viewColumn === view.column);
      // Any other line is one that it was opened at.
      if (editor?.selection.active.line === view.selection.active.line) restore(editor);
      return !editor;
    });
  }
}

function editorsOf(uri: vscode.Uri | string): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri.toString());
}

/** What stays on its row is the cursor if that is in view, and else the first declaration that is. */
function carryOver(
  { selection, visible }: View,
  editor: vscode.TextEditor,
  counterpart: (position: Position) => { from: Position; to: Position },
): void {
  const [anchor, active] = [selection.anchor, selection.active].map((position) => counterpart(position).to);
  editor.selection = new vscode.Selection(anchor.line, anchor.character, active.line, active.character);
  const { from, to } = counterpart(visible.contains(selection.active) ? selection.active : visible.start.translate(1));
  const top = visible.start.line + to.line - from.line;
  // A few imports are not worth hiding the heading for, which may say what is missing.
  const line = top <= 0 || (visible.start.line === 0 && to.line <= LINES_IN_VIEW) ? 0 : top + marginOf(editor, visible);
  editor.revealRange(new vscode.Range(line, 0, line, 0), vscode.TextEditorRevealType.AtTop);
}

/** The lines that VS Code leaves above one that it puts at the top. */
function marginOf({ document }: vscode.TextEditor, visible: vscode.Range): number {
  const settings = vscode.workspace.getConfiguration('editor', document);
  const sticky = settings.get('stickyScroll.enabled') ? settings.get('stickyScroll.maxLineCount', 0) : 0;
  const half = Math.floor((visible.end.line - visible.start.line + 1) / 2);
  return Math.max(sticky, Math.min(half, settings.get('cursorSurroundingLines', 0)));
}

async function reloaded(uri: vscode.Uri): Promise<void> {
  let listening: vscode.Disposable | undefined;
  const changed = new Promise<void>((resolve) => {
    listening = vscode.workspace.onDidChangeTextDocument(() => showsDeclarations(uri) || resolve());
  });
  await Promise.race([changed, pause(RELOAD_MILLISECONDS)]);
  listening?.dispose();
}
