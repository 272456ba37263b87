// Find Symbol, a quick pick over the classes, methods and fields of all archives, and their types in Go to Symbol.
import * as vscode from 'vscode';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatAddress } from '../../../archive/address';
import type { ClassDocuments } from '../../../editor/classes/classDocuments';
import { registerCommands } from '../../../editor/commands';
import { entryUri } from '../../../editor/documents/entryUri';
import { iconOf, symbolKindOf } from '../../../editor/icons';
import { entryItem } from '../../../editor/pickers/entryItem';
import { showRankedPick } from '../../../editor/pickers/rankedPick';
import type { RankedPickKind } from '../../../editor/pickers/rankedQuery';
import type { ResultNode } from '../../../editor/results/resultNode';
import { defaultScope } from '../../../editor/roots/namedScope';
import { selectedText } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { archiveNames, withoutIcons } from '../../../editor/wording';
import type { QuickSearch } from '../../../engine/quickSearch';
import { quickQuery } from '../../../search/quick/rankRows';
import { isMember } from '../record';
import type { SymbolRow } from '../symbolCatalog';
import { symbolSearch } from '../symbols';

export function registerSymbols(services: Services, classes: ClassDocuments): void {
  services.context.subscriptions.push(
    vscode.languages.registerWorkspaceSymbolProvider(workspaceTypes(services, classes)),
  );
  registerCommands(services, {
    findSymbol: () => {
      const where = defaultScope(services.roots);
      showRankedPick(services, symbolPick(classes), { term: selectedText() ?? '', mode: 'contains', where });
    },
  });
}

function symbolPick(classes: ClassDocuments): RankedPickKind<'symbols'> {
  const open = (row: SymbolRow, options: vscode.TextDocumentShowOptions): Promise<void> =>
    classes.open(
      row.address,
      isMember(row) ? { member: { name: row.name }, isField: row.kind !== 'method' } : {},
      options,
    );
  const nodeOf = (row: SymbolRow): ResultNode => ({
    label: row.name,
    description: row.container,
    icon: iconOf(row.kind),
    address: row.address,
    open: (options) => open(row, options),
    row: { address: formatAddress(row.address), kind: row.kind, name: row.name, container: row.container },
  });
  return {
    search: symbolSearch,
    title: 'Find Symbol',
    placeholder: 'A class, method or field: Cart, Cart.total, NPE',
    item: ({ address, kind, name, container, deleted }) => ({
      iconPath: iconOf(kind),
      label: withoutIcons(name),
      description: [deleted && 'deleted', withoutIcons(container)].filter(Boolean).join(' · '),
      detail: entryItem(address).detail,
    }),
    open,
    addTo: (groups, rows) => groups.addWith(rows[0].address, rows, nodeOf, rows[0].deleted !== undefined),
  };
}

const SHOWN = 100;
/** VS Code shows nothing until every provider has answered, so a cold search gives what it has by then. */
const PATIENCE_MILLISECONDS = 1500;
/** A search sees the files as they were when it began, so it serves only the keystrokes that follow one another. */
const REUSE_MILLISECONDS = 10_000;

interface Warm {
  readonly search: QuickSearch<'symbols'>;
  readonly prepared: Promise<void>;
}

/** For VS Code's own Go to Symbol in Workspace. */
function workspaceTypes(
  services: Services,
  classes: ClassDocuments,
): vscode.WorkspaceSymbolProvider<vscode.SymbolInformation & { row: SymbolRow }> {
  let warm: Promise<Warm> | undefined;
  let lastUsed = 0;
  services.context.subscriptions.push(services.roots.onDidChange(() => (warm = undefined)));
  const start = async (): Promise<Warm> => {
    // The project's own types have sources, which are not ours to offer.
    const scope = { ...(await defaultScope(services.roots).scope({ withJdk: true })), classFolders: [] };
    const search = symbolSearch(services.engine, scope);
    return { search, prepared: search.prepare() };
  };
  return {
    async provideWorkspaceSymbols(term, token) {
      // Red Hat's extension lists the same types.
      if (term.trim() === '' || services.java.api) return [];
      if (Date.now() - lastUsed > REUSE_MILLISECONDS) warm = undefined;
      lastUsed = Date.now();
      const { search, prepared } = await (warm ??= start());
      await Promise.race([prepared, sleep(PATIENCE_MILLISECONDS)]);
      if (token.isCancellationRequested) return [];
      const { rows } = await search.ask({ ...quickQuery(term, 'contains'), primaryOnly: true }, SHOWN);
      return rows.map((row) => {
        const container = [row.container, archiveNames(row.address).at(-1)].filter(Boolean).join(' · ');
        const location = new vscode.Location(entryUri(row.address, 'source'), new vscode.Position(0, 0));
        return Object.assign(new vscode.SymbolInformation(row.name, symbolKindOf(row.kind), container, location), {
          row,
        });
      });
    },
    async resolveWorkspaceSymbol(symbol) {
      const { uri, ranges } = await classes.targetOf(symbol.row.address, [{}]);
      return { ...symbol, location: new vscode.Location(uri, ranges.at(0) ?? symbol.location.range) };
    },
  };
}
