// Makes the rows of both views answer the mouse and the keys as those of the Explorer do.
import * as vscode from 'vscode';
import { type Address, pathOf } from '../archive/address';
import { isDirectoryName } from '../archive/names';
import { type CommandHost, registerCommands } from './commands';
import type { Documents } from './documents/documents';

const GESTURE_MILLISECONDS = 500;
const URI_LIST = 'text/uri-list';

/** The opening that would go to the editor: of that row, or after Enter of any. */
let expected: { readonly row?: object; until: number } | undefined;

export function registerRowGestures(services: CommandHost): void {
  registerCommands(services, {
    async openAndFocus() {
      const enter = (expected = { until: Infinity });
      try {
        await vscode.commands.executeCommand('list.select');
      } finally {
        enter.until = performance.now() + GESTURE_MILLISECONDS;
      }
    },
  });
}

/**
 * A click previews, and a double click or Enter goes to the editor. VS Code tells the gesture only to its own
 * `vscode.open`, which needs a URI before the entry has been read. So call this from a row's command, which a double
 * click runs twice.
 */
export function openingOf(row: object): vscode.TextDocumentShowOptions {
  const now = performance.now();
  const isExpected = expected !== undefined && (expected.row ?? row) === row && now < expected.until;
  expected = { row, until: now + GESTURE_MILLISECONDS };
  return { preview: !isExpected, preserveFocus: !isExpected };
}

/**
 * What a key applies to: the row that has the focus, or the whole selection if that row is in it. The arrow keys move
 * the focus alone, and the API tells only the selection, so the row is found by toggling its selection and back.
 */
export async function rowsAtKey<Row>(view: vscode.TreeView<Row>): Promise<readonly Row[]> {
  const before = view.selection;
  await vscode.commands.executeCommand('list.toggleSelection');
  const added = view.selection.filter((row) => !before.includes(row));
  await vscode.commands.executeCommand('list.toggleSelection');
  return added.length > 0 ? added : before;
}

export function draggingToEditor<Row>(
  documents: Documents,
  entryOf: (row: Row) => Address | undefined,
): vscode.TreeDragAndDropController<Row> {
  return {
    dragMimeTypes: [URI_LIST],
    dropMimeTypes: [],
    async handleDrag(rows, transfer) {
      const entries = rows.flatMap((row) => entryOf(row) ?? []).filter((entry) => !isDirectoryName(pathOf(entry)));
      const uris = new Set<string>();
      for (const entry of entries) uris.add((await documents.uriOf(entry)).toString());
      transfer.set(URI_LIST, new vscode.DataTransferItem([...uris].join('\r\n')));
    },
  };
}
