// Find Entry: a quick pick over the names of all entries.
import { formatAddress } from '../../../archive/address';
import { registerCommands } from '../../../editor/commands';
import { entryItem } from '../../../editor/pickers/entryItem';
import { showRankedPick } from '../../../editor/pickers/rankedPick';
import type { RankedPickKind } from '../../../editor/pickers/rankedQuery';
import { defaultScope, selectedScope } from '../../../editor/roots/namedScope';
import { type Selectable, selectedText } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { entrySearch } from '../find';

export function registerFindEntry(services: Services): void {
  const { roots } = services;
  const find = (where = defaultScope(roots)): void =>
    showRankedPick(services, entryPick(services), { term: selectedText() ?? '', mode: 'contains', where });
  registerCommands(services, {
    findEntry: () => find(),
    findEntryHere: (clicked?: Selectable, selection?: unknown) => find(selectedScope(roots, clicked, selection)),
  });
}

export function entryPick({ documents }: Services): RankedPickKind<'entries'> {
  return {
    search: entrySearch,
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
