import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { classFile } from '../support/classFile';
import { scratch } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';
import {
  closeEditors,
  emptyWorkspace,
  eventually,
  resultLabels,
  openEntry,
  run,
  withSettings,
  workspaceWith,
} from './support';

/** The entries that hold the text, without and with the settings. */
async function foundWithoutAndWith(settings, pattern = 'needle') {
  const find = async () => {
    await run('findText', { pattern });
    return (await resultLabels()).filter((label) => /^ {2}\S+\.txt$/.test(label)).map((label) => label.trim());
  };
  return [await find(), await withSettings(settings, find)];
}

describe('the settings for reading', () => {
  beforeEach(emptyWorkspace);
  afterEach(closeEditors);

  it('decode names in the chosen code page', async () => {
    await workspaceWith({ 'a.zip': rawZip([{ name: Buffer.from('\xa4\xa0.txt', 'latin1'), content: 'needle' }]) });
    assert.deepEqual(await foundWithoutAndWith({ nameEncoding: 'cp866' }), [['ñá.txt'], ['да.txt']]);
  });

  it('find and show text in the chosen encoding', async () => {
    const { at } = await workspaceWith({ 'a.zip': zipOf({ 'a.txt': Buffer.from('928d95b6', 'hex') }) });
    assert.deepEqual(await foundWithoutAndWith({ textEncoding: 'shift_jis' }, '注文'), [['a.txt'], ['a.txt']]);
    // A chosen encoding ends the guessing.
    assert.deepEqual(await foundWithoutAndWith({ textEncoding: 'gbk' }, '注文'), [['a.txt'], []]);
    await withSettings({ textEncoding: 'shift_jis' }, async () => {
      await openEntry(at('a.zip#a.txt'));
      await eventually(() => assert.equal(vscode.window.activeTextEditor?.document.getText(), '注文'));
    });
  });

  it("show UTF-8 entries and classes ungarbled, whatever VS Code's default encoding is", async () => {
    const fields = [{ name: 'S', access: 'static final', descriptor: 'Ljava/lang/String;', value: 'Größe' }];
    const { at } = await workspaceWith({
      'a.jar': zipOf({ 'a.txt': 'Größe', 'A.class': classFile({ name: 'A', fields }) }),
    });
    const shows = (pattern) =>
      eventually(() => assert.match(vscode.window.activeTextEditor?.document.getText(), pattern));
    const read = async () => {
      await openEntry(at('a.jar#a.txt'));
      await shows(/^Größe$/);
      await openEntry(at('a.jar#A.class'));
      await shows(/"Größe"/);
    };
    await withSettings({ encoding: 'gbk' }, read, 'files');
  });

  it('salvage a truncated archive', async () => {
    await workspaceWith({ 'a.zip': rawZip([{ name: 'a.txt', content: 'needle' }]).subarray(0, -30) });
    assert.deepEqual(await foundWithoutAndWith({ salvage: true }), [[], ['a.txt']]);
  });

  it('limit the depth of folders', async () => {
    await workspaceWith({ 'a.zip': zipOf({ 'a.txt': 'needle' }), 'deep/b.zip': zipOf({ 'b.txt': 'needle' }) });
    assert.deepEqual(await foundWithoutAndWith({ folderDepth: 1 }), [['a.txt', 'b.txt'], ['a.txt']]);
  });

  it('follow a link to a folder', async () => {
    const { folder } = await workspaceWith({});
    symlinkSync(await scratch({ 'a.zip': zipOf({ 'a.txt': 'needle' }) }), join(folder, 'link'), 'junction');
    assert.deepEqual(await foundWithoutAndWith({ followLinks: true }), [[], ['a.txt']]);
  });
});
