// The commands of the Results view: going through the results, and taking them elsewhere.
import * as vscode from 'vscode';
import { csvLine } from '../../search/records/csv';
import { registerCommands } from '../commands';
import { withStatus } from '../progress';
import { saveFile } from '../replaceFile';
import { openingOf, rowsAtKey } from '../rowGestures';
import type { Services } from '../services';
import { timeSlices } from '../timeSlices';
import { incompleteFirst, withoutIcons } from '../wording';
import { type PlacedNode, type ResultNode, type Row, labelOf } from './resultNode';
import type { ResultsView } from './resultsView';

type Format = (rows: readonly Row[]) => Promise<string>;

export function registerResultCommands(services: Services): void {
  const { results } = services;
  const { clipboard } = vscode.env;
  const chosen = async (clicked?: ResultNode, selection?: ResultNode[]): Promise<readonly ResultNode[]> =>
    selection ?? (clicked ? [clicked] : rowsAtKey(results.view));
  registerCommands(services, {
    _openResult: (node: ResultNode) => (node.open ?? node.act)?.(openingOf(node)),
    nextResult: () => results.step(1),
    previousResult: () => results.step(-1),
    stop: () => results.stop(),
    runAgain: () => results.runAgain(),
    clearResults: () => results.clear(),
    filterResults: (text?: unknown) => (typeof text === 'string' ? results.setFilter(text) : askForFilter(results)),
    clearResultsFilter: () => results.setFilter(''),
    dismissResult: async (clicked?: ResultNode, selection?: ResultNode[]) =>
      results.dismiss(await chosen(clicked, selection)),
    earlierResults: () => chooseEarlier(results),
    async copyResults() {
      const headline = results.current?.message(results.current.shortfallSoFar);
      await clipboard.writeText([headline, await toOutline(results.rows())].join('\n'));
    },
    copyResult: async (clicked?: ResultNode, selection?: ResultNode[]) => {
      const nodes = await chosen(clicked, selection);
      if (nodes.length > 0) await clipboard.writeText(await toOutline(results.rows(nodes)));
    },
    saveResultsAsCsv: (target?: unknown) => save(results, 'csv', toCsv, target),
    saveResultsAsJson: (target?: unknown) => save(results, 'json', toJson, target),
  });
}

async function save(results: ResultsView, suffix: string, format: Format, given: unknown): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const defaultUri = folder && vscode.Uri.joinPath(folder, `results.${suffix}`);
  const options = { title: 'Save Results', defaultUri, filters: { [suffix.toUpperCase()]: [suffix] } };
  const target = given instanceof vscode.Uri ? given : await vscode.window.showSaveDialog(options);
  const run = results.current;
  if (!target || !run) return;
  // Taken before the rows, since a run that ends meanwhile may have rows that are missed here.
  const { missing, shortfallRows } = run;
  const text = await withStatus('Saving the results', async () =>
    format([...shortfallRows, ...(await rowsOf(results.rows()))]),
  );
  await saveFile(target, Buffer.from(text), missing);
}

/** The rows follow each keystroke. Escape puts the filter back as it was. */
function askForFilter(results: ResultsView): void {
  const input = vscode.window.createInputBox();
  let kept = results.filter;
  input.title = 'Filter Results';
  input.prompt = 'Keeps the rows that have all these words, in themselves or in their groups. !word leaves rows out.';
  input.value = kept;
  input.onDidChangeValue((text) => void results.setFilter(text));
  input.onDidAccept(() => {
    kept = input.value;
    input.hide();
  });
  input.onDidHide(() => {
    input.dispose();
    void results.setFilter(kept);
  });
  input.show();
}

async function chooseEarlier(results: ResultsView): Promise<void> {
  const items = results.earlier.map((run) => ({
    label: withoutIcons(run.source.title),
    detail: withoutIcons([incompleteFirst(run.shortfall), run.summary].join(' ').trim()),
    run,
  }));
  const placeHolder = items.length > 0 ? 'Choose the results to bring back' : 'There are no earlier results';
  const chosen = await vscode.window.showQuickPick(items, { title: 'Earlier Results', placeHolder });
  if (chosen) results.show(chosen.run);
}

async function toOutline(nodes: Iterable<PlacedNode>): Promise<string> {
  const lines = await mapInSlices(
    nodes,
    ({ node, above }) => '  '.repeat(above.length) + [labelOf(node), node.description].filter(Boolean).join('  '),
  );
  return lines.join('\n');
}

/** Without a byte-order mark, Excel reads UTF-8 as its local code page. */
async function toCsv(rows: readonly Row[]): Promise<string> {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const lines = await mapInSlices(rows, (row) => csvLine(columns.map((column) => row[column])));
  return `\ufeff${csvLine(columns)}${lines.join('')}`;
}

async function toJson(rows: readonly Row[]): Promise<string> {
  const lines = await mapInSlices(rows, (row) => `\n  ${JSON.stringify(row)}`);
  return `[${lines.join(',')}\n]\n`;
}

async function rowsOf(nodes: Iterable<PlacedNode>): Promise<Row[]> {
  return (await mapInSlices(nodes, ({ node }) => node.row)).filter((row) => row !== undefined);
}

/** A report may have hundreds of thousands of nodes, most of which are made only now. */
async function mapInSlices<Item, Mapped>(items: Iterable<Item>, map: (item: Item) => Mapped): Promise<Mapped[]> {
  const pause = timeSlices();
  const mapped: Mapped[] = [];
  for (const item of items) {
    mapped.push(map(item));
    await pause();
  }
  return mapped;
}
