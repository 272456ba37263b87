// Switches a class between its views, staying at the same member, and offers the switches that a document calls for.
import * as vscode from 'vscode';
import { type Address, escapeControls, nameOf } from '../../archive/address';
import { COMPILED_CODE } from '../../java/source/classText';
import { registerCommands } from '../commands';
import { locate } from '../documents/entryUri';
import { switchView } from '../documents/tabs';
import { activeEntryUri } from '../selection';
import type { Services } from '../services';
import { describeProblem, displayAddress, withoutIcons } from '../wording';
import { CLASS_DOCUMENTS, type ClassDocuments, requestOf, unlessUnreadable } from './classDocuments';
import type { ViewName } from './classUris';
import { registerLanguages } from './languages';

const OTHER_SOURCE = 'Not the source that was compiled';
const DOUBT_MARK = /^ *\/\/ Jardive: in doubt/gm;
const FAILURE_MARK = /\$VF: (?:Couldn't be decompiled|Unable to decompile class)/g;

export function registerViewCommands(services: Services, classes: ClassDocuments): void {
  const switchTo =
    (view: ViewName) =>
    (uri: vscode.Uri | undefined = activeEntryUri(), line?: unknown, character = 0): Promise<void> | undefined =>
      uri &&
      show(
        services,
        classes,
        uri,
        view,
        typeof line === 'number' ? new vscode.Position(line, character) : cursorIn(uri),
      );
  registerCommands(services, {
    showSource: switchTo('source'),
    showKotlin: switchTo('kotlin'),
    showDecompiled: switchTo('decompiled'),
    showBytecode: switchTo('bytecode'),
    decompileWithCfr: switchTo('cfr'),
    decompileWithMoreTime(uri: vscode.Uri | undefined = activeEntryUri()) {
      const request = uri && requestOf(uri);
      if (request) classes.allowMoreTime(request.address);
    },
    async _showPart(parts: readonly Address[]) {
      const items = parts.map((address) => ({ label: withoutIcons(nameOf(address)), address }));
      const chosen = await vscode.window.showQuickPick(items, { title: 'Files of the Facade' });
      if (chosen) await classes.open(chosen.address, undefined, {});
    },
  });
  registerLanguages(services);
  warnOfOtherSource(services, classes);
  const provider: vscode.CodeLensProvider = { provideCodeLenses: (document) => lensesOf(classes, document) };
  services.context.subscriptions.push(vscode.languages.registerCodeLensProvider(CLASS_DOCUMENTS, provider));
}

/** The lens above the first line is out of sight wherever else the reader is. */
function warnOfOtherSource({ context }: Services, classes: ClassDocuments): void {
  const item = vscode.window.createStatusBarItem('jardive.otherSource', vscode.StatusBarAlignment.Right, 1000);
  item.text = `$(warning) ${OTHER_SOURCE}`;
  item.name = OTHER_SOURCE;
  item.backgroundColor = new vscode.ThemeColor('statusBarItem.warningBackground');
  item.command = 'jardive.showDecompiled';
  const update = (): void => {
    const uri = vscode.window.activeTextEditor?.document.uri;
    const mismatch = uri && classes.factsOf(uri)?.mismatch;
    if (!mismatch) return item.hide();
    item.tooltip = `${OTHER_SOURCE}: ${escapeControls(mismatch)}. Click for the decompiled class.`;
    item.show();
  };
  context.subscriptions.push(item, vscode.window.onDidChangeActiveTextEditor(update), classes.onDidChangeFacts(update));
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
  const {
    view,
    source,
    problem,
    sourceProblem,
    metadataProblem,
    mismatch,
    parts = [],
  } = classes.factsOf(document.uri) ?? {};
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
    mismatch && lens(0, `${OTHER_SOURCE}: ${escapeControls(mismatch)}`, 'jardive.showDecompiled', document.uri),
    view === 'source' &&
      parts.length > 1 &&
      lens(0, `One of ${parts.length} Files of a Facade…`, '_jardive.showPart', parts),
    metadataProblem && view !== 'source' && lens(0, `Not shown as Kotlin: ${escapeControls(metadataProblem.message)}`),
    ...(view === 'kotlin' ? bodiesIn(document) : []).map(({ line, character }) =>
      lens(line, 'Show Decompiled Body', 'jardive.showDecompiled', document.uri, line, character),
    ),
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

function bodiesIn(document: vscode.TextDocument): vscode.Position[] {
  const lines = document.getText().split('\n');
  return lines.flatMap((text, line) => {
    const character = text.lastIndexOf(COMPILED_CODE);
    return character >= 0 && /^ ?\}?$/.test(text.slice(character + COMPILED_CODE.length))
      ? new vscode.Position(line, character)
      : [];
  });
}
