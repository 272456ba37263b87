// What a command applies to: the nodes or files that its menu was opened on, or else what is in front of the user.
import * as vscode from 'vscode';
import { type Address, distinctAddresses, fileAddress } from '../archive/address';
import type { ResolvedClassPath } from '../projects/resolution';
import { SCHEME, locate } from './documents/entryUri';
import { fileOfUri } from './roots/fileUri';

/** A node of either view, or a resource of the Explorer or of an editor. */
export type Selectable = vscode.Uri | { readonly address?: Address; readonly classPath?: ResolvedClassPath };

/** VS Code passes the clicked thing, then the whole selection if there is one. Editors pass something else second. */
export function selectedAddresses(clicked?: Selectable, selection?: unknown): Address[] {
  const all = Array.isArray(selection) && selection.length > 0 ? (selection as Selectable[]) : [clicked];
  const addresses = all.map(addressOf).filter((address) => address !== undefined);
  return distinctAddresses(addresses);
}

/** As `selectedAddresses`, but from the palette, where nothing was clicked, the active entry. */
export function selectedOrActive(clicked?: Selectable, selection?: unknown): Address[] {
  return selectedAddresses(clicked ?? activeEntryUri(), selection);
}

function addressOf(selectable?: Selectable): Address | undefined {
  if (!(selectable instanceof vscode.Uri)) return selectable?.address;
  return selectable.scheme === SCHEME ? locate(selectable).address : fileAddress(fileOfUri(selectable));
}

/** The entry in the active tab, whichever editor shows it. */
export function activeEntryUri(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const isSingle = input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom;
  const uri = isSingle ? input.uri : vscode.window.activeTextEditor?.document.uri;
  return uri?.scheme === SCHEME ? uri : undefined;
}

/** The editor's selection, if it could be a search term. */
export function selectedText(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor || editor.selection.isEmpty || !editor.selection.isSingleLine) return undefined;
  return editor.document.getText(editor.selection).trim().slice(0, 500) || undefined;
}
