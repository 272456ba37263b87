import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import JSZip from 'jszip';
import { afterEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { runExtraction } from '../../src/features/extract/editor/runExtraction';
import { canonicalFile } from '../../src/editor/roots/fileUri';
import { classFile } from '../support/classFile';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';
import { closeEditors, emptyWorkspace, eventually, run, services, workspaceWith } from './support';

const activeText = () => vscode.window.activeTextEditor?.document.getText();

function war() {
  const jar = zipOf({ 'conf/a b.txt': 'inner', 'org/pasted/Missing.class': classFile({ name: 'org/pasted/Missing' }) });
  return workspaceWith({ 'app.war': zipOf({ 'lib/a.jar': jar, 'top.txt': 'top' }) });
}

describe('actions on entries', () => {
  afterEach(closeEditors);

  it('opens our addresses, relative ones too, and the URLs of Java and Spring Boot', async () => {
    const { folder } = await war();
    const url = pathToFileURL(join(folder, 'app.war'));
    const spellings = [
      `${vscode.workspace.asRelativePath(folder, false)}/app.war#lib/a.jar#conf/a b.txt`,
      `jar:${url.href}!/lib/a.jar!/conf/a%20b.txt`,
      `"jar:nested:${url.pathname}/!lib/a.jar!/conf/a%20b.txt"`,
    ];
    for (const spelling of spellings) {
      await run('openAddress', spelling);
      await eventually(() => assert.equal(activeText(), 'inner'));
      await closeEditors();
    }
  });

  it('opens the class that a pasted exception misses', async () => {
    emptyWorkspace();
    await war();
    await run('openAddress', 'Caused by: java.lang.NoClassDefFoundError: org/pasted/Missing');
    await eventually(() => assert.match(activeText(), /class Missing/));
  });

  it("opens a manifest on disk as the user's own file", async () => {
    const { at } = await workspaceWith({ 'META-INF/MANIFEST.MF': 'A: b\r\n c\r\n' });
    await run('openAddress', at('META-INF/MANIFEST.MF').file);
    await eventually(() => assert.equal(activeText(), 'A: b\r\n c\r\n'));
    assert.equal(vscode.window.activeTextEditor.document.uri.scheme, 'file');
  });

  it('takes a drive in either letter case for the same file', () => {
    assert.equal(canonicalFile('C:/work/a.jar'), canonicalFile('c:/work/a.jar'));
  });

  it('shows three checksums for each selected entry and each file of a selected folder', async () => {
    const { at } = await war();
    const selection = [{ address: at('app.war#top.txt') }, { address: at('app.war#lib/a.jar#conf/') }];
    await run('showChecksums', selection[0], selection);
    for (const content of ['top', 'inner']) {
      for (const algorithm of ['md5', 'sha1', 'sha256']) {
        assert.ok(
          activeText().includes(createHash(algorithm).update(content).digest('hex')),
          `${algorithm} of ${content}`,
        );
      }
    }
  });

  it('extracts a multiple selection to a folder and to a zip', async () => {
    const { at } = await war();
    const target = await scratch();
    const request = {
      starts: [at('app.war#lib/a.jar#conf/'), at('app.war#lib/a.jar#org/')],
      archiveDepth: 1,
      decompile: false,
    };
    await runExtraction(await services(), { ...request, format: 'folder', target });
    await runExtraction(await services(), { ...request, format: 'zip', target: join(target, 'out.zip') });
    assert.equal(readFileSync(join(target, 'conf/a b.txt'), 'utf8'), 'inner');
    const zip = await JSZip.loadAsync(readFileSync(join(target, 'out.zip')));
    assert.deepEqual(
      zip.file(/./).map(({ name }) => name),
      ['conf/a b.txt', 'org/pasted/Missing.class'],
    );
  });
});
