// How an entry looks in a quick pick.
import * as vscode from 'vscode';
import { type Address, archiveOf, nameOf, pathOf } from '../../archive/address';
import { isDirectoryName } from '../../archive/names';
import { hasClassSuffix } from '../../java/disguisedClass';
import { archiveNames, describeLocation, folderPart, withoutIcons } from '../wording';

/** The name, its folder, and below them the archives that lead to it, innermost first. */
export function entryItem(address: Address, isDeleted = false): vscode.QuickPickItem {
  const path = pathOf(address);
  const archive = archiveOf(address);
  const iconPath = new vscode.ThemeIcon(
    isDirectoryName(path) ? 'folder' : hasClassSuffix(path) ? 'symbol-class' : 'file',
  );
  const label = withoutIcons(nameOf(address));
  if (!archive) return { iconPath, label, detail: withoutIcons(describeLocation(address) || 'on disk') };
  const folder = [isDeleted && 'deleted', folderPart(path)].filter(Boolean).join(' · ');
  const detail = [archiveNames(address).at(-1), describeLocation(archive)].filter(Boolean).join(' · ');
  return { iconPath, label, description: withoutIcons(folder), detail: withoutIcons(detail) };
}
