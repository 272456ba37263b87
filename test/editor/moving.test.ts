import assert from 'node:assert/strict';
import { afterEach, beforeEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { appJar, libraryJar, sourcesJar } from '../support/billing';
import { classFile } from '../support/classFile';
import { zipOf } from '../support/zip';
import {
  closeEditors,
  definitionsAt,
  emptyWorkspace,
  eventually,
  run,
  services,
  withSettings,
  workspaceWith,
} from './support';

const INVOICE = 'app.jar#app/Invoice.class';
const execute = vscode.commands.executeCommand;

function showing(pattern) {
  return eventually(() => {
    assert.match(vscode.window.activeTextEditor?.document.getText() ?? '', pattern);
    return vscode.window.activeTextEditor;
  });
}

async function open(address, pattern) {
  await (await services()).documents.open(address, { preview: false });
  return showing(pattern);
}

function cursorIsBefore(pattern) {
  return eventually(() => {
    const { document, selection } = vscode.window.activeTextEditor;
    assert.match(document.getText().slice(document.offsetAt(selection.start)), pattern);
  });
}

/** Where Go to Definition leads from the start of `text`: the document, and the rest of the line. */
async function definitions({ document }, text) {
  assert.ok(document.getText().includes(text), document.getText());
  const position = document.positionAt(document.getText().indexOf(text));
  const describeLocation = async ({ uri, range }) => {
    const line = (await vscode.workspace.openTextDocument(uri)).lineAt(range.start).text;
    return `${uri.path.replace(/.*\/(?=[^/]+!)/, '')} ${line.slice(range.start.character)}`;
  };
  return Promise.all((await definitionsAt(document.uri, position)).map(describeLocation));
}

/** Until `release` is called, no class gets more than its declarations. */
async function holdDecompiler() {
  const { engine } = await services();
  const browse = engine.browse.bind(engine);
  let release;
  const released = new Promise((resolve) => (release = resolve)).then(() => delete engine.browse);
  engine.browse = (name, ...rest) =>
    ['locateInClass', 'classDocument'].includes(name) && rest[0].view !== 'declarations'
      ? { result: () => released.then(() => browse(name, ...rest).result()) }
      : browse(name, ...rest);
  return release;
}

describe('moving through code', () => {
  beforeEach(emptyWorkspace);
  afterEach(closeEditors);

  it('opens a class at its declaration with the imports out of view, and later where it was left', async () => {
    const source = `${'import a.B;\n'.repeat(20)}class A {\n${'  // more\n'.repeat(99)}}`;
    const { at } = await workspaceWith({ 'a.jar': zipOf({ 'A.class': classFile({ name: 'A' }), 'A.java': source }) });
    const editor = await open(at('a.jar#A.class'), /class A/);
    await cursorIsBefore(/^A \{/);
    await eventually(() => assert.ok(editor.visibleRanges[0].start.line > 10));
    await execute('cursorBottom');
    await closeEditors();
    await open(at('a.jar#A.class'), /class A/);
    await cursorIsBefore(/^$/);
  });

  it('leaves the user where they have gone while a slow class loads, and has its cursor ready', async () => {
    const { at } = await workspaceWith({ 'app.jar': appJar(), 'notes.txt': 'my notes' });
    const { classes } = await services();
    const labels = () => vscode.window.tabGroups.activeTabGroup.tabs.map(({ label }) => label);
    const release = await holdDecompiler();
    const opening = classes.open(at(INVOICE), { member: { name: 'greeting' } }, { preview: false });
    try {
      await eventually(() => assert.deepEqual(labels(), ['Invoice.class (app.jar)']));
      await vscode.window.showTextDocument(vscode.Uri.file(at('notes.txt').file));
    } finally {
      release();
    }
    await opening;
    assert.equal(vscode.window.tabGroups.activeTabGroup.activeTab.label, 'notes.txt');
    await execute('workbench.action.previousEditor');
    await cursorIsBefore(/^greeting\(\)/);
  });

  it('offers more time to a class that met the limit, and changes no setting for it', async function () {
    this.timeout(180_000);
    const { at } = await workspaceWith({ 'app.jar': appJar() });
    await withSettings({ 'limits.maxDecompileTime': 0.01 }, async () => {
      const { document } = await open(at(INVOICE), /^\/\/ Bytecode .* needs more than 0\.01 s/);
      for (let seconds = 0.04; document.getText().startsWith('// Bytecode'); seconds *= 4) {
        const [{ command }] = await execute('vscode.executeCodeLensProvider', document.uri);
        assert.equal(command.title, `Try Again for ${seconds} s`);
        await execute(command.command, ...command.arguments);
        await showing(new RegExp(`^// (Decompiled|Bytecode .* more than ${seconds} s)`));
      }
      assert.equal((await execute('vscode.executeDocumentSymbolProvider', document.uri))[0].children.length, 6);
      assert.equal(vscode.workspace.getConfiguration('jardive').get('limits.maxDecompileTime'), 0.01);
    });
  });

  it('shows the bytecode of the nested class that was asked for when its slow outer class meets a limit', async () => {
    const { at } = await workspaceWith({ 'app.jar': appJar() });
    const { classes } = await services();
    await withSettings({ 'limits.maxDecompileMemory': 30 }, async () => {
      const release = await holdDecompiler();
      const opening = classes.open(at('app.jar#app/Invoice$Line.class'), { member: { name: 'label' } }, {});
      await eventually(() => assert.ok(vscode.window.tabGroups.activeTabGroup.activeTab)).finally(release);
      await opening;
      await cursorIsBefore(/^public java\.lang\.String label\(\)/);
    });
  });

  it('leads from this(…) and super(…) to the constructor that is called', async () => {
    const calling = (descriptor, ...code) => ({ name: '<init>', descriptor, code: ['aload_0', ...code, 'return'] });
    const init = (owner, descriptor) => `invokespecial ${owner}.<init>:${descriptor}`;
    const ofBase = ['()V', '(J)V'].map((descriptor) => calling(descriptor, init('java/lang/Object', '()V')));
    const ofHeir = [calling('()V', 'iconst_1', init('B', '(I)V')), calling('(I)V', 'lconst_1', init('A', '(J)V'))];
    const { at } = await workspaceWith({
      'a.jar': zipOf({ 'A.class': classFile({ name: 'A', methods: ofBase }) }),
      'b.jar': zipOf({ 'B.class': classFile({ name: 'B', superName: 'A', methods: ofHeir }) }),
    });
    const editor = await open(at('b.jar#B.class'), /class B/);
    assert.match((await definitions(editor, 'this(')).join(), /^b\.jar!\/B\.java B\(int \w+\) \{$/);
    assert.match((await definitions(editor, 'super(')).join(), /^a\.jar!\/A\.java A\(long \w+\) \{$/);
  });

  it('opens a frame at its statement in decompiled code, with the original lines beside it', async () => {
    await workspaceWith({ 'app.jar': appJar(), 'lib.jar': libraryJar() });
    await run('openAddress', 'at app.Invoice.total(Invoice.java:9)');
    await cursorIsBefore(/^return Money\.cents\(discount\);/);
    const { document, selection } = vscode.window.activeTextEditor;
    const hints = async () =>
      (await execute('vscode.executeInlayHintProvider', document.uri, document.lineAt(selection.start).range)).map(
        ({ label }) => label,
      );
    assert.deepEqual(await hints(), ['line 9']);
    await run('toggleOriginalLines');
    assert.deepEqual(await hints(), []);
    await withSettings({ showOriginalLines: true }, async () => assert.deepEqual(await hints(), ['line 9']));
  });

  it('navigates in a sources jar by the classes beside it', async () => {
    const { at } = await workspaceWith({
      'app.jar': appJar(),
      'app-sources.jar': sourcesJar(),
      'lib.jar': libraryJar(),
    });
    const editor = await open(at('app-sources.jar#app/Invoice.java'), /Written by hand/);
    assert.deepEqual(await definitions(editor, 'balance()'), ['lib.jar!/lib/Ledger.java balance() {']);
    assert.deepEqual(await definitions(editor, 'Line {'), ['app-sources.jar!/app/Invoice.java Line {']);
  });

  it("has an outline and navigation in a JDK's src.zip, and in sources that have no classes", async () => {
    const sources = {
      'm/a/A.java':
        'package a;\nimport b.B.Inner;\nclass A {\n  int n;\n  String go(Inner i) { return go(n + C.MAX); }\n}',
      'm/a/C.java': 'package a;\ninterface C { int MAX = 1; }',
      'm/b/B.java': 'package b;\nclass B { class Inner {} }',
      'java.base/java/lang/String.java': 'package java.lang;\nclass String {}',
    };
    const { at } = await workspaceWith({ 'src.zip': zipOf(sources) });
    const editor = await open(at('src.zip#m/a/A.java'), /class A/);
    const [top] = await execute('vscode.executeDocumentSymbolProvider', editor.document.uri);
    assert.deepEqual(
      [top, ...top.children].map(({ name }) => name),
      ['A', 'n', 'go(Inner)'],
    );
    for (const [text, expected] of Object.entries({
      'Inner i': 'm/b/B.java Inner {} }',
      'String go': 'java.base/java/lang/String.java String {}',
      'MAX)': 'm/a/C.java MAX = 1; }',
      'n + ': 'm/a/A.java n;',
      'go(n': 'm/a/A.java go(Inner i) { return go(n + C.MAX); }',
    })) {
      assert.deepEqual(await definitions(editor, text), [`src.zip!/${expected}`]);
    }
  });

  it("copies an entry's path with a Windows drive or host as Windows writes them", async () => {
    for (const [uri, path] of [
      ['jardive:/c%3A/lib/a.jar!/a.txt', 'C:/lib/a.jar!/a.txt'],
      ['jardive://host/share/a.jar!/a.txt', '//host/share/a.jar!/a.txt'],
    ]) {
      await execute('copyFilePath', vscode.Uri.parse(uri));
      assert.equal((await vscode.env.clipboard.readText()).replaceAll('\\', '/'), path);
    }
  });
});
