// A row of one of VS Code's own lists must have a position before it is shown, and finding that takes a decompilation.
// So a row may have a document of its own instead, which starts at the row's line. A list or a peek shows that as it is,
// and a tab of it gives way to the class.
import * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import type { CodeLocation } from '../../java/source/locate';
import { guard } from '../commands';
import { entryUri } from '../documents/entryUri';
import { refuse } from '../documents/fileSystem';
import { isDeliberate } from '../documents/placeholderEditor';
import { allTabs } from '../documents/tabs';
import type { Services } from '../services';
import { type ClassDocuments, requestOf } from './classDocuments';

const SCHEME = 'jardive-row';

interface Row {
  readonly address: Address;
  readonly location: CodeLocation;
}

/** It leads to that location, and costs nothing until it is opened. */
export function rowAt(address: Address, location: CodeLocation): vscode.Location {
  const query = JSON.stringify({ version: 1, address, location });
  return new vscode.Location(entryUri(address, 'source').with({ scheme: SCHEME, query }), new vscode.Position(0, 0));
}

export function registerRows(services: Services, classes: ClassDocuments): void {
  const changes = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  // Unlike a provider of text, a file system gets the same editor as a class, which therefore keeps the focus.
  const fileSystem: vscode.FileSystemProvider = {
    onDidChangeFile: changes.event,
    watch: () => new vscode.Disposable(() => {}),
    stat: () => ({ type: vscode.FileType.File, size: 0, ctime: 0, mtime: 0 }),
    readDirectory: () => [],
    readFile: async ({ query }) => Buffer.from(`\ufeff${await textFrom(services, classes, JSON.parse(query) as Row)}`),
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
  };
  services.context.subscriptions.push(
    changes,
    vscode.workspace.registerFileSystemProvider(SCHEME, fileSystem, { isCaseSensitive: true, isReadonly: true }),
    // A double click opens a preview, and then changes that tab into one that stays.
    vscode.window.tabGroups.onDidChangeTabs(({ opened, changed }) => {
      for (const tab of [...opened, ...changed]) {
        const uri = rowIn(tab);
        if (uri && tab.isActive) void guard(services, () => leadOn(classes, tab, uri));
      }
    }),
  );
}

function rowIn({ input }: vscode.Tab): vscode.Uri | undefined {
  return input instanceof vscode.TabInputText && input.uri.scheme === SCHEME ? input.uri : undefined;
}

async function leadOn(classes: ClassDocuments, tab: vscode.Tab, uri: vscode.Uri): Promise<void> {
  const { address, location } = JSON.parse(uri.query) as Row;
  const { viewColumn } = tab.group;
  await classes.open(address, location, { viewColumn, preview: tab.isPreview, preserveFocus: !isDeliberate(tab) });
  const stale = allTabs().filter((it) => rowIn(it)?.query === uri.query);
  if (stale.length > 0) await vscode.window.tabGroups.close(stale, true);
}

/** The class's text from the row's line on, without the indentation of that line. */
async function textFrom({ engine }: Services, classes: ClassDocuments, { address, location }: Row): Promise<string> {
  const { uri, ranges } = await classes.targetOf(address, [location]);
  const { text } = await engine.browse('classDocument', requestOf(uri)!).result();
  const lines = text.split('\n').slice(ranges.at(0)?.start.line);
  const [indentation] = /^\s*/.exec(lines[0])!;
  return lines.map((line) => (line.startsWith(indentation) ? line.slice(indentation.length) : line)).join('\n');
}
