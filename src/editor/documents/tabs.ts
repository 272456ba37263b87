// Makes an entry's tab say which archive it is from.
import * as vscode from 'vscode';
import { escapeControls, nameOf, pathOf } from '../../archive/address';
import { rootOf } from '../../java/className';
import { archiveNames } from '../wording';
import { SCHEME, locate } from './entryUri';

const IMAGE_PREVIEW = 'imagePreview.previewEditor';

function tabLabel(uri: vscode.Uri): string | undefined {
  if (uri.scheme !== SCHEME) return undefined;
  const { address } = locate(uri);
  const name = escapeControls(nameOf(address));
  const archive = archiveNames(address).at(-1);
  // A JDK has all its modules in one file, `modules`.
  const module = archive === 'modules' && escapeControls(rootOf(pathOf(address), archive).slice(0, -1));
  if (archive) return `${name} (${module || archive})`;
  // The URI of a loose class ends in `.java`, which must not be taken for the user's own source.
  return uri.path.endsWith(name) ? undefined : name;
}

let openings = 0;

/** Call before the slow part of an opening. The result tells whether the user has asked for nothing else since. */
export function beginOpening(): () => boolean {
  const opening = ++openings;
  return () => opening === openings;
}

/** Opens a URI in the editor that suits it, such as the image preview. */
export async function showEntry(uri: vscode.Uri, options: vscode.TextDocumentShowOptions = {}): Promise<void> {
  await vscode.commands.executeCommand('vscode.open', uri, options, tabLabel(uri));
}

/** A tab that VS Code opened by itself, for a link or a definition, gets its label by being opened once more. */
export function keepTabsLabelled(): vscode.Disposable {
  const ofTexts = vscode.window.onDidChangeActiveTextEditor((editor) => {
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
    if (editor?.document.uri.scheme !== SCHEME || !(tab?.input instanceof vscode.TabInputText)) return;
    const { uri } = tab.input;
    const isUnlabelled = uri.toString() === editor.document.uri.toString() && uri.path.endsWith(`/${tab.label}`);
    if (isUnlabelled && tabLabel(uri)) void showEntry(uri, { preserveFocus: true, preview: tab.isPreview });
  });
  const tried = new Set<string>();
  // The preview of an image is restored without its label, and takes one only as it opens.
  const labelImage = async (): Promise<void> => {
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
    if (!(tab?.input instanceof vscode.TabInputCustom) || tab.input.viewType !== IMAGE_PREVIEW) return;
    const { uri } = tab.input;
    if (!uri.path.endsWith(`/${tab.label}`) || !tabLabel(uri) || tried.size === tried.add(uri.toString()).size) return;
    const options = { preserveFocus: true, preview: tab.isPreview, viewColumn: tab.group.viewColumn };
    await vscode.window.tabGroups.close(tab, true);
    await showEntry(uri, options);
  };
  void labelImage();
  return vscode.Disposable.from(ofTexts, vscode.window.tabGroups.onDidChangeTabs(labelImage));
}

/** Shows another view of the entry in `from`'s tab, in that tab's place. */
export async function switchView(
  from: vscode.Uri,
  to: vscode.Uri,
  options: vscode.TextDocumentShowOptions = {},
): Promise<void> {
  const isOld = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === from.toString();
  const { activeTabGroup, all } = vscode.window.tabGroups;
  const old = [activeTabGroup, ...all].flatMap((group) => group.tabs).find(isOld);
  await showEntry(to, { viewColumn: old?.group.viewColumn, preview: old?.isPreview, ...options });
  // Opening replaces the tab objects, and a preview tab is gone already.
  const stale = vscode.window.tabGroups.activeTabGroup.tabs.find(isOld);
  if (stale && from.toString() !== to.toString()) await vscode.window.tabGroups.close(stale, true);
}

export function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);
}
