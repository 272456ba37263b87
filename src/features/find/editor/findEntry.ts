// Find Entry: a quick pick over the names of all entries.
import * as vscode from 'vscode';
import { type Address, archiveOf, formatAddress, nameOf, pathOf } from '../../../archive/address';
import { baseNameStart, isDirectoryName } from '../../../archive/names';
import { registerCommands } from '../../../editor/commands';
import { everywhere, selectedScope } from '../../../editor/roots/namedScope';
import { type Selectable, selectedText } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { archiveNames, describeLocation, withoutIcons } from '../../../editor/wording';
import { showRankedPick } from '../../../editor/pickers/rankedPick';
import type { RankedPickKind } from '../../../editor/pickers/rankedQuery';

export function registerFindEntry(services: Services): void {
  const { roots } = services;
  const find = (where = everywhere(roots)): void =>
    showRankedPick(services, entryPick(services), { term: selectedText() ?? '', mode: 'contains', where });
  registerCommands(services, {
    findEntry: () => find(),
    findEntryHere: (clicked?: Selectable, selection?: unknown) => find(selectedScope(roots, clicked, selection)),
  });
}

export function entryPick({ documents }: Services): RankedPickKind<'entries'> {
  return {
    job: 'entries',
    title: 'Find Entry',
    placeholder: 'A name, a path with /, or a class such as com.acme.Foo',
    item: ({ address }) => entryItem(address),
    open: ({ address }, options) => documents.open(address, options),
    addTo(groups, [{ address, kind, size }]) {
      groups.add(address, () => ({
        row: { address: formatAddress(address), kind, size },
        open: (options) => documents.open(address, options),
      }));
    },
  };
}

/** The name, its folder, and below them the archives that lead to it, innermost first. */
export function entryItem(address: Address): vscode.QuickPickItem {
  const path = pathOf(address);
  const archive = archiveOf(address);
  const iconPath = new vscode.ThemeIcon(
    isDirectoryName(path) ? 'folder' : path.endsWith('.class') ? 'symbol-class' : 'file',
  );
  const label = withoutIcons(nameOf(address));
  if (!archive) return { iconPath, label, detail: withoutIcons(describeLocation(address) || 'on disk') };
  const folder = path.slice(0, Math.max(0, baseNameStart(path) - 1));
  const detail = [archiveNames(address).at(-1), describeLocation(archive)].filter(Boolean).join(' · ');
  return { iconPath, label, description: withoutIcons(folder), detail: withoutIcons(detail) };
}
