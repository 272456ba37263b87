// Switches a class between its views, staying at the same member, and offers the switches that a document calls for.
import * as vscode from 'vscode';
import { registerCommands } from '../commands';
import { locate } from '../documents/entryUri';
import { switchView } from '../documents/tabs';
import { activeEntryUri } from '../selection';
import type { Services } from '../services';
import { describeProblem, displayAddress, withoutIcons } from '../wording';
import { CLASS_DOCUMENTS, type ClassDocuments, type ViewName, requestOf, unlessUnreadable } from './classDocuments';

const DOUBT_MARK = /^ *\/\/ Jardive: in doubt/gm;
const FAILURE_MARK = /\$VF: (?:Couldn't be decompiled|Unable to decompile class)/g;

export function registerViewCommands(services: Services, classes: ClassDocuments): void {
  const switchTo =
    (view: ViewName) =>
    (uri: vscode.Uri | undefined = activeEntryUri(), line?: unknown): Promise<void> | undefined =>
      uri &&
      show(services, classes, uri, view, typeof line === 'number' ? new vscode.Position(line, 0) : cursorIn(uri));
  registerCommands(services, {
    showSource: switchTo('source'),
    showDecompiled: switchTo('decompiled'),
    showBytecode: switchTo('bytecode'),
    decompileWithCfr: switchTo('cfr'),
    decompileWithMoreTime(uri: vscode.Uri | undefined = activeEntryUri()) {
      const request = uri && requestOf(uri);
      if (request) classes.allowMoreTime(request.address);
    },
  });
  const provider: vscode.CodeLensProvider = { provideCodeLenses: (document) => lensesOf(classes, document) };
  services.context.subscriptions.push(vscode.languages.registerCodeLensProvider(CLASS_DOCUMENTS, provider));
}

function cursorIn(uri: vscode.Uri): vscode.Position | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document.uri.toString() === uri.toString())?.selection.active;
}

async function show(
  { engine }: Services,
  classes: ClassDocuments,
  from: vscode.Uri,
  view: ViewName,
  { line, character } = new vscode.Position(0, 0),
): Promise<void> {
  const request = requestOf(from);
  if (!request) return;
  const position = { line, character };
  const symbol = await engine
    .browse('symbolAround', { ...request, position })
    .result()
    .catch(unlessUnreadable);
  // Bytecode is shown one class file at a time, so the cursor decides which.
  const around = symbol && (await engine.browse('resolveSymbol', { ...request, symbol }).result());
  const address = around?.definition?.address ?? request.address;
  const { uri, ranges } = await classes.targetNow(address, symbol ?? {}, view);
  await switchView(from, uri, { selection: symbol && ranges.at(0) });
}

function lensesOf(classes: ClassDocuments, document: vscode.TextDocument): vscode.CodeLens[] {
  const { view, source, problem, sourceProblem } = classes.factsOf(document.uri) ?? {};
  const lens = (line: number, title: string, command = '', ...args: unknown[]): vscode.CodeLens =>
    new vscode.CodeLens(new vscode.Range(line, 0, line, 0), { title: withoutIcons(title), command, arguments: args });
  const offerCfr = (line: number): vscode.CodeLens =>
    lens(line, 'Decompile with CFR', 'jardive.decompileWithCfr', document.uri, line);
  const doubts = view === 'vineflower' ? [...document.getText().matchAll(DOUBT_MARK)] : [];
  const marks = view === 'vineflower' ? [...document.getText().matchAll(FAILURE_MARK)] : [];
  const seconds = problem?.message.includes('maxDecompileTime') && classes.moreTimeFor(locate(document.uri).address);
  return [
    // Real source keeps its lines, so this stands in for a heading.
    view === 'source' &&
      source &&
      lens(0, `Source from ${displayAddress(source)}`, 'jardive.reveal', { address: source }),
    sourceProblem && lens(0, `Sources not read: ${describeProblem(sourceProblem)}`),
    seconds && lens(0, `Try Again for ${seconds} s`, 'jardive.decompileWithMoreTime', document.uri),
    problem && document.uri.query !== 'cfr' && offerCfr(0),
    ...doubts.map(({ index }) => {
      // Past the two lines of the comment and the member's indentation.
      const { line } = document.positionAt(index);
      return lens(line, 'Show Bytecode', 'jardive.showBytecode', document.uri, line + 3);
    }),
    ...marks.map(({ index }) => offerCfr(document.positionAt(index).line)),
  ].filter((offered) => offered instanceof vscode.CodeLens);
}
