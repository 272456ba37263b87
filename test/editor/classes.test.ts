import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { childrenOf } from '../../src/editor/results/resultNode';
import { INVOICE_SOURCE, appClasses, appJar, libraryJar, sourcesJar, unsoundClass } from '../support/billing';
import { classFile } from '../support/classFile';
import { writeFiles } from '../support/scratch';
import { zipOf } from '../support/zip';
import {
  closeEditors,
  definitionsAt,
  eventually,
  resultLabels,
  run,
  services,
  withSettings,
  workspaceWith,
} from './support';

const INVOICE = 'app/app.jar#app/Invoice.class';
const folders = [];

/** Removed after the test, because usages and frames are looked for in the whole workspace. */
async function shop(more = {}) {
  const made = await workspaceWith({ 'app/app.jar': appJar(), 'lib/lib.jar': libraryJar(), ...more });
  folders.push(made.folder);
  return made;
}

async function open(address) {
  await (await services()).documents.open(address);
  return showing(/./);
}

/** The active editor, once its text matches. */
function showing(pattern) {
  return eventually(() => {
    assert.match(vscode.window.activeTextEditor?.document.getText() ?? '', pattern);
    return vscode.window.activeTextEditor;
  });
}

function selected(text, line) {
  return eventually(() => {
    const { document, selection } = vscode.window.activeTextEditor;
    assert.equal(document.getText(selection), text);
    assert.match(document.lineAt(selection.start).text, line);
  });
}

function ask(provider, { document }, text) {
  const position = document.positionAt(document.getText().indexOf(text) + 1);
  return vscode.commands.executeCommand(`vscode.execute${provider}Provider`, document.uri, position);
}

async function describeLocation({ uri, range }) {
  const document = await vscode.workspace.openTextDocument(uri);
  return `${uri.path.replace(/.*\/(?=\w+\.jar)/, '')} ${document.getText(range)}: ${document.lineAt(range.start).text.trim()}`;
}

async function lensesOf({ document }) {
  const lenses = await vscode.commands.executeCommand('vscode.executeCodeLensProvider', document.uri);
  return lenses.map(({ command }) => command);
}

const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs.map(({ label }) => label));

describe('classes', () => {
  afterEach(async () => {
    await closeEditors();
    for (const folder of folders.splice(0)) rmSync(folder, { recursive: true });
  });

  it('opens a class at any depth as read-only Java, under one line that says where it is from', async () => {
    const { at } = await shop({ 'web.war': zipOf({ 'WEB-INF/lib/app.jar': appJar() }) });
    const { document } = await open(at('web.war#WEB-INF/lib/app.jar#app/Invoice.class'));
    const heading = '// Decompiled by Vineflower from web.war#WEB-INF/lib/app.jar#app/Invoice.class (Java 8)';
    assert.ok(document.getText().startsWith(`${heading}\npackage app;`), document.getText());
    assert.equal(document.languageId, 'java');
    assert.equal(vscode.workspace.fs.isWritableFileSystem(document.uri.scheme), false);
    assert.deepEqual(tabs(), ['Invoice.class (app.jar)']);
  });

  it('opens a nested class at its place in the outer class', async () => {
    const { at } = await shop();
    await open(at('app/app.jar#app/Invoice$Line.class'));
    await selected('Line', /public static class Line/);
    await open(at('app/app.jar#app/Invoice$1.class'));
    await selected('Object', /new Object\(\) {/);
    assert.deepEqual(tabs(), ['Invoice.class (app.jar)']);
  });

  it('opens a loose class from the Explorer, and follows its rebuild', async () => {
    const { folder } = await shop(appClasses());
    await vscode.commands.executeCommand('vscode.open', vscode.Uri.file(join(folder, 'app/Invoice.class')));
    await showing(/public static class Line/);
    await eventually(() => assert.equal(tabs().length, 1));
    await writeFiles(folder, { 'app/Invoice.class': unsoundClass() });
    await showing(/class Unsound/);
  });

  it("leaves other extensions' class documents alone", async () => {
    const provider = vscode.workspace.registerTextDocumentContentProvider('jdt', {
      provideTextDocumentContent: () => 'theirs',
    });
    await vscode.commands.executeCommand(
      'vscode.open',
      vscode.Uri.parse('jdt://contents/rt.jar/java.lang/String.class'),
    );
    await showing(/^theirs$/);
    provider.dispose();
  });

  it('prefers real source, and switches views in one tab at the same member', async () => {
    const { at } = await shop({ 'app/app-sources.jar': sourcesJar() });
    const editor = await open(at(INVOICE));
    assert.equal(editor.document.getText(), INVOICE_SOURCE);
    assert.match((await lensesOf(editor))[0].title, /^Source from .*app-sources.jar#app\/Invoice.java$/);
    editor.selection = new vscode.Selection(20, 30, 20, 30);
    await run('showBytecode');
    await showing(/^\/\/ Bytecode of app.jar#app\/Invoice\$Line.class/);
    await selected('public java.lang.String label();', /label/);
    for (const [command, text] of [
      ['showDecompiled', /^\/\/ Decompiled by Vineflower/],
      ['decompileWithCfr', /^\/\/ Decompiled by CFR/],
      ['showSource', /Written by hand/],
    ]) {
      await run(command);
      await showing(text);
      await selected('label', /String label\(\)/);
    }
    assert.deepEqual(tabs(), ['Invoice.class (app.jar)']);
  });

  it('offers CFR where Vineflower gives up on a method', async () => {
    const { at } = await shop({ 'Unsound.class': unsoundClass() });
    const [doubt, lens, ...others] = await lensesOf(await open(at('Unsound.class')));
    assert.deepEqual([doubt.title, lens.title, others], ['Show Bytecode', 'Decompile with CFR', []]);
    await vscode.commands.executeCommand(lens.command, ...lens.arguments);
    await showing(/^\/\/ Decompiled by CFR/);
    await selected('broken', /void broken/);
  });

  it('shows bytecode past a limit, and the reason for a broken class', async () => {
    const { at } = await shop({ 'bad.jar': zipOf({ 'Bad.class': 'text' }) });
    await withSettings({ 'limits.maxDecompileMemory': 30 }, async () => {
      await open(at(INVOICE));
      await showing(/^\/\/ Bytecode of .*, because Vineflower needs more than 30 MiB.*\n[^]*invokestatic/);
    });
    await showing(/^\/\/ Decompiled by Vineflower/);
    await open(at('bad.jar#Bad.class'));
    await showing(/^\/\/ Bad.class cannot be shown: not a class file/);
  });

  it('has an outline, and a hover with the signature and the jar', async () => {
    const { at } = await shop();
    const editor = await open(at(INVOICE));
    const [top] = await vscode.commands.executeCommand('vscode.executeDocumentSymbolProvider', editor.document.uri);
    const names = [top, ...top.children].map(({ name }) => name);
    assert.deepEqual(names, ['Invoice', 'total()', 'total(int)', 'greeting()', 'later()', 'task()', 'Line']);
    const [hover] = await ask('Hover', editor, 'cents(7)');
    assert.match(hover.contents[0].value, /public static int cents\(int\)[^]*lib\.Money.*lib\/lib\.jar/);
  });

  it('goes to an inherited member in another jar, in a text editor', async () => {
    const { at } = await shop();
    const editor = await open(at(INVOICE));
    const position = editor.document.positionAt(editor.document.getText().indexOf('balance()'));
    const definitions = await Promise.all((await definitionsAt(editor.document.uri, position)).map(describeLocation));
    assert.deepEqual(definitions, ['lib.jar!/lib/Ledger.java balance: public int balance() {']);
    editor.selection = new vscode.Selection(position, position);
    await vscode.commands.executeCommand('editor.action.revealDefinition');
    await showing(/public class Ledger/);
    await eventually(() => assert.ok(tabs().includes('Ledger.class (lib.jar)'), tabs().join()));
    const { document, selection } = vscode.window.activeTextEditor;
    assert.match(document.lineAt(selection.start).text, /public int balance\(\)/);
  });

  it('finds all references across archives, lambdas and subclasses included', async () => {
    const { at } = await shop();
    const references = async (address, text) =>
      Promise.all((await ask('Reference', await open(at(address)), text)).map(describeLocation));
    assert.deepEqual(await references('lib/lib.jar#lib/Money.class', 'cents('), [
      'app.jar!/app/Invoice.java cents: return this.balance() + Money.cents(7);',
      'app.jar!/app/Invoice.java cents: return Money.cents(discount);',
      'app.jar!/app/Invoice.java cents: return () -> Money.cents(1);',
      'lib.jar!/lib/Money.java cents: public static int cents(int var0) {',
    ]);
    assert.deepEqual(await references('lib/lib.jar#lib/Ledger.class', 'balance()'), [
      'app.jar!/app/Invoice.java balance: return this.balance() + Money.cents(7);',
      'lib.jar!/lib/Ledger.java balance: public int balance() {',
    ]);
  });

  it('lists usages in the Results view, and opens one at its place', async () => {
    await shop();
    await run('findUsages', 'lib.Money#cents');
    const uses = ['total(), line 6', 'total(int), line 9', 'lambda$later$0(), line 13'];
    assert.deepEqual(await resultLabels(), ['app.jar', '  Invoice.class', ...uses.map((use) => `    ${use}`)]);
    await childrenOf((await services()).results.nodes[0].children[0])[1].open({});
    await selected('cents', /cents\(discount\)/);
  });

  it('shows how a program gets to a use, and opens each step at its call', async () => {
    const main = {
      name: 'main',
      access: 'public static',
      code: ['line 4', 'new app/Invoice', 'invokevirtual app/Invoice.total:(I)I', 'return'],
    };
    await shop({
      'run.jar': zipOf({
        'META-INF/MANIFEST.MF': 'Main-Class: Start\n',
        'Start.class': classFile({ name: 'Start', methods: [main] }),
      }),
    });
    await run('findUsages', 'lib.Money#cents');
    const [way] = childrenOf((await services()).results.nodes.at(-1));
    assert.deepEqual(
      childrenOf(way).map(({ label }) => label),
      ['Start.main(), line 4', 'Invoice.total(int), line 9'],
    );
    await childrenOf(way)[1].open({});
    await selected('cents', /cents\(discount\)/);
  });

  it('opens a text hit at its constant', async () => {
    await shop();
    await run('findText', { pattern: '😀 a' });
    assert.deepEqual(await resultLabels(), ['app.jar', '  Invoice.class', '    Thanks 😀 a lot']);
    await childrenOf((await services()).results.nodes[0].children[0])[0].open({});
    await selected('\\ud83d\\ude00 a', /return "Thanks/);
  });

  it('shows a hit on a name as that name, and opens at it', async () => {
    await shop();
    await run('findText', { pattern: 'lib.Account' });
    const [archive] = (await services()).results.nodes;
    assert.deepEqual((await resultLabels()).slice(0, 3), ['app.jar', '  Invoice.class', '    lib.Account']);
    await childrenOf(archive.children[0])[0].open({});
    await selected('Account', /extends Account/);
  });

  it('opens a stack frame at its statement, in decompiled and in real source', async () => {
    const { folder } = await shop();
    const frame = '\tat app.Invoice.total(Invoice.java:9)';
    await run('openAddress', frame);
    await selected('return Money.cents(discount);', /discount/);
    await writeFiles(folder, { 'app/app-sources.jar': sourcesJar() });
    await run('openAddress', frame);
    await showing(/Written by hand/);
    await selected('return Money.cents(discount);', /discount/);
    assert.equal(vscode.window.activeTextEditor.selection.start.line + 1, 9);
  });
});
