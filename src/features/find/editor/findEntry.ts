// Find Entry: a quick pick over the names of all entries.
import * as vscode from 'vscode';
import { formatAddress } from '../../../archive/address';
import { registerCommands } from '../../../editor/commands';
import { entryItem } from '../../../editor/pickers/entryItem';
import { showRankedPick } from '../../../editor/pickers/rankedPick';
import type { RankedPickKind } from '../../../editor/pickers/rankedQuery';
import { isOwnFile } from '../../../editor/ownCode/ownFiles';
import { fileOfUri } from '../../../editor/roots/fileUri';
import { type NamedScope, defaultScope, scopeOfSource, selectedScope } from '../../../editor/roots/namedScope';
import { type Selectable, selectedText } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { importedIn } from '../../../java/source/importLine';
import { entrySearch } from '../find';

const NAME = /[\p{L}_$][\p{L}\p{N}_$]*/u;

/** In a source file of the project, it starts with the name at the cursor, on the class path of that file's module. */
export function registerFindEntry(services: Services): void {
  const { roots } = services;
  const find = (where?: NamedScope): void => {
    const { document, selection } = vscode.window.activeTextEditor ?? {};
    const source = document && isOwnFile(document.uri) ? document : undefined;
    const word = selection && source?.getWordRangeAtPosition(selection.active, NAME);
    const term = selectedText() ?? (word ? source!.getText(word) : '');
    where ??= source ? scopeOfSource(roots, fileOfUri(source.uri)) : defaultScope(roots);
    const pick = entryPick(services);
    const open: typeof pick.open = (row, options) => {
      const module = source && roots.projects.moduleOf(fileOfUri(source.uri));
      if (module) roots.projects.noteOrigins(row.address, [module]);
      return pick.open(row, options);
    };
    showRankedPick(services, { ...pick, open }, { term, mode: 'contains', where });
  };
  services.textOpeners.push((text) => {
    const imported = importedIn(text);
    if (!imported || 'className' in imported) return Promise.resolve(false);
    const term = `${imported.packageName.replaceAll('.', '/')}/*`;
    showRankedPick(services, entryPick(services), { term, mode: 'contains', where: defaultScope(roots) });
    return Promise.resolve(true);
  });
  registerCommands(services, {
    findEntry: () => find(),
    findEntryHere: (clicked?: Selectable, selection?: unknown) => find(selectedScope(roots, clicked, selection)),
  });
}

export function entryPick({ documents }: Services): RankedPickKind<'entries'> {
  return {
    search: entrySearch,
    title: 'Find Entry',
    placeholder: 'A name, a path with /, a class such as com.acme.Foo, or *.xml',
    item: ({ address, isDeleted }) => entryItem(address, isDeleted),
    open: ({ address }, options) => documents.open(address, options),
    addTo(groups, [{ address, kind, size, isDeleted }]) {
      groups.add(
        address,
        () => ({
          row: { address: formatAddress(address), kind, size, ...(isDeleted && { deleted: true }) },
          open: (options) => documents.open(address, options),
        }),
        isDeleted,
      );
    },
  };
}
