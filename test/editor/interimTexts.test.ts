import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { afterEach, beforeEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { classFile } from '../support/classFile';
import { zipOf } from '../support/zip';
import { closeEditors, eventually, services, workspaceWith } from './support';

/** Each method has two statements, on lines 10 × its number + 1 and + 2. */
function longJar() {
  const methods = Array.from({ length: 60 }, (_, at) => ({
    name: `step${at}`,
    descriptor: '(Lp/Other;)V',
    access: 'public static',
    code: [
      `line ${10 * at + 1}`,
      'invokestatic p/Other.first:()V',
      `line ${10 * at + 2}`,
      'invokestatic p/Other.second:()V',
      'return',
    ],
  }));
  const other = ['first', 'second'].map((name) => ({ name, access: 'public static', code: ['return'] }));
  return zipOf({
    'p/Long.class': classFile({ name: 'p/Long', methods }),
    'p/Other.class': classFile({ name: 'p/Other', methods: other }),
  });
}

const editor = () => vscode.window.activeTextEditor;
const lineOf = (text) => editor().document.positionAt(editor().document.getText().indexOf(text)).line;
const rowOf = (text) => lineOf(text) - editor().visibleRanges[0].start.line;
const cursorLine = () => editor().document.lineAt(editor().selection.active).text;
const shows = (pattern) => eventually(() => assert.match(editor()?.document.getText() ?? '', pattern));

describe('a class that is slow to decompile', () => {
  let made, classes, engine, finish;

  // Whatever needs a decompiler is answered only after `finish`.
  beforeEach(async () => {
    ({ classes, engine } = await services());
    made = await workspaceWith({ 'long.jar': longJar(), 'Loose.class': classFile({ name: 'Loose' }) });
    const finished = new Promise((resolve) => (finish = resolve));
    const browse = engine.browse.bind(engine);
    engine.browse = (name, params, signal) => {
      const job = browse(name, params, signal);
      const isHeld = name !== 'whereShown' && ['source', 'vineflower'].includes(params?.view);
      return isHeld ? { result: () => finished.then(() => job.result()) } : job;
    };
  });

  afterEach(async () => {
    finish();
    delete engine.browse;
    await closeEditors();
    rmSync(made.folder, { recursive: true });
  });

  const open = (location) => classes.open(made.at('long.jar#p/Long.class'), location, { preview: false });

  it('shows its declarations at the member of a line, and then the statement', async () => {
    const opening = open({ member: { name: 'step40' }, line: 402 });
    await shows(/^\/\/ Decompiling[^]*step40\(Other\) \{ … \}/);
    await eventually(() => assert.match(cursorLine(), /step40/));
    finish();
    await opening;
    await eventually(() => assert.equal(editor().selection.active.line, lineOf('step40') + 2));
    assert.match(cursorLine(), /Other\.second\(\)/);
  });

  it('is filled in if it is a file on disk too', async () => {
    const opening = classes.open(made.at('Loose.class'), undefined, {});
    await shows(/^\/\/ Decompiling/);
    finish();
    await opening;
    await shows(/^\/\/ Decompiled/);
  });

  it('keeps a reader who has moved at the same member, on the same row', async () => {
    const opening = open({ member: { name: 'step2' }, line: 22 });
    await shows(/^\/\/ Decompiling/);
    const there = new vscode.Position(lineOf('step30'), 25);
    editor().selection = new vscode.Selection(there, there);
    editor().revealRange(editor().selection, vscode.TextEditorRevealType.InCenter);
    await eventually(() => assert.ok(editor().visibleRanges[0].contains(there)));
    const row = rowOf('step30');
    finish();
    await opening;
    await shows(/^\/\/ Decompiled/);
    await eventually(() =>
      assert.deepEqual([editor().selection.active.line, rowOf('step30')], [lineOf('step30'), row]),
    );
  });

  it('leads from its declarations to those of another class, and is at its place when the reader comes back', async () => {
    const opening = open({ member: { name: 'step50' } });
    await shows(/^\/\/ Decompiling/);
    await eventually(() => assert.match(cursorLine(), /step50/));
    const { document } = editor();
    const onOther = new vscode.Position(lineOf('step50'), cursorLine().indexOf('Other') + 1);
    const [{ uri, range }] = await vscode.commands.executeCommand(
      'vscode.executeDefinitionProvider',
      document.uri,
      onOther,
    );
    await vscode.window.showTextDocument(uri, { selection: range, preview: false });
    await shows(/^\/\/ Decompiling .*Other\.class/);
    finish();
    await opening;
    await shows(/^\/\/ Decompiled .*Other\.class/);
    await eventually(() => assert.equal(editor().document.getText(editor().selection), 'Other'));

    await vscode.window.showTextDocument(document);
    await shows(/^\/\/ Decompiled .*Long\.class/);
    await eventually(() =>
      assert.ok(/step50/.test(cursorLine()) && editor().visibleRanges[0].contains(editor().selection)),
    );
  });
});
