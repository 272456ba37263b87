import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, before, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { classFile } from '../support/classFile';
import { scratch } from '../support/scratch';
import { rawZip } from '../support/zip';
import {
  closeEditors,
  emptyWorkspace,
  eventually,
  openEntry,
  resultLabels,
  run,
  services,
  workspaceWith,
} from './support';

const JAR = rawZip([{ name: 'a.txt', content: 'the needle' }]);

describe('what the name does not give away', () => {
  before(emptyWorkspace);
  afterEach(async () => {
    await closeEditors();
    emptyWorkspace();
  });

  it('searches an archive under any name, and has a row for what it passed over', async () => {
    await workspaceWith({ 'app.jar.original': JAR, 'old.rar': 'Rar!\x1a\x07\0' });
    await run('findText', { pattern: 'needle' });
    assert.deepEqual((await resultLabels()).slice(0, 3), ['Passed over', '  old.rar', 'app.jar.original']);
    assert.match((await services()).results.view.message, /^Incomplete: 1 item was passed over\.\n.*1 hit /);
  });

  it('opens any file as an archive, and expands any entry that is one', async () => {
    const { at } = await workspaceWith({
      tool: rawZip([
        { name: 'core', content: JAR },
        { name: 'notes', content: 'x' },
      ]),
    });
    const { archives } = await services();
    await vscode.commands.executeCommand('vscode.openWith', vscode.Uri.file(at('tool').file), 'jardive.anyArchive', {
      preview: false,
    });
    await eventually(() => assert.equal(archives.view.selection[0]?.label, 'tool'));
    const children = await archives.getChildren(archives.view.selection[0]);
    assert.deepEqual(
      children.map(({ label, kind }) => `${kind} ${label}`),
      ['archive core', 'file notes'],
    );
    await run('removeRoot', { address: at('tool') });
    await closeEditors();
  });

  it('shows a class under another suffix as source', async () => {
    const { at } = await workspaceWith({
      'a.jar': rawZip([{ name: 'p/A.classdata', content: classFile({ name: 'p/A' }) }]),
    });
    await openEntry(at('a.jar#p/A.classdata'));
    await eventually(() => assert.match(vscode.window.activeTextEditor.document.getText(), /class A\b/));
    assert.equal(vscode.window.activeTextEditor.document.languageId, 'java');
  });

  it('lists and searches a jar once, though a second root leads to it through a link', async () => {
    const { folder } = await workspaceWith({ 'a.jar': JAR });
    const { roots } = await services();
    const links = await scratch();
    const [whole, part] = ['whole', 'part'].map((name) => vscode.Uri.file(join(links, name)));
    symlinkSync(vscode.workspace.workspaceFolders[0].uri.fsPath, whole.fsPath, 'junction');
    symlinkSync(folder, part.fsPath, 'junction');
    try {
      for (const uri of [whole, part]) await run('addRoot', uri);
      await eventually(() =>
        assert.deepEqual(
          roots
            .all()
            .slice(1)
            .map(({ label }) => label),
          ['part'],
        ),
      );
      await run('findText', { pattern: 'needle' });
      assert.match((await services()).results.view.message, /1 hit in 1 entry of 1 archive\.$/);
    } finally {
      await roots.remove([whole.fsPath, part.fsPath]);
    }
  });
});
