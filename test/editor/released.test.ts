import assert from 'node:assert/strict';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { keyOfModule } from '../../src/editor/roots/projects';
import { appClasses, appJar, sourcesJar } from '../support/billing';
import { COMMAND_IDS } from '../support/released';
import { scratch } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';
import { closeEditors, emptyWorkspace, eventually, resultLabels, run, services, workspaceWith } from './support';

/** Puts a value where release 0.1.0 kept it, as that release wrote it. */
async function withStored(key, json, work) {
  const { workspaceState } = (await services()).context;
  await workspaceState.update(key, JSON.parse(json));
  try {
    await work();
  } finally {
    await workspaceState.update(key, undefined);
    await run('refresh');
  }
}

async function assertShows(uri, expected) {
  assert.match((await vscode.workspace.openTextDocument(vscode.Uri.parse(uri))).getText(), expected, uri);
}

describe('what release 0.1.0 promised', () => {
  beforeEach(emptyWorkspace);
  afterEach(closeEditors);

  it('every command id is registered', async () => {
    await services();
    const registered = await vscode.commands.getCommands();
    assert.deepEqual(
      COMMAND_IDS.filter((id) => !registered.includes(id)),
      [],
    );
  });

  it('every form of URI opens what it opened', async () => {
    const odd = ['a.txt', 'a.txt', '!bang!', 'x/../up.txt', '%21.txt', 'tab\t.txt', 'a b#?.txt'];
    const { folder } = await workspaceWith({
      'a.war': zipOf({
        'lib/b.jar': zipOf({ 'd/e.txt': 'nested' }),
        'META-INF/MANIFEST.MF': 'Main-Class: a.\n B\n',
        'latin.txt': Buffer.from('Café', 'latin1'),
      }),
      'odd.jar': rawZip(odd.map((name, at) => ({ name, content: `entry ${at}` }))),
      'app.jar': appJar(),
      'app-sources.jar': sourcesJar(),
      ...appClasses(),
    });
    const base = vscode.Uri.file(folder).with({ scheme: 'jardive' }).toString();
    for (const [rest, expected] of [
      ['a.war!/lib/b.jar!/d/e.txt', /^nested$/],
      ['a.war!/META-INF/MANIFEST.MF', /a\.\n B/],
      ['a.war!/META-INF/MANIFEST.MF?unfolded', /a\.B/],
      ['a.war!/latin.txt?text', /^Café$/],
      ['odd.jar!/a.txt', /entry 0/],
      ['odd.jar!/a%25~2.txt', /entry 1/],
      ['odd.jar!/%2521bang%2521', /entry 2/],
      ['odd.jar!/x/%252E./up.txt', /entry 3/],
      ['odd.jar!/%252521.txt', /entry 4/],
      ['odd.jar!/tab%2509.txt', /entry 5/],
      ['odd.jar!/a%20b%23%3F.txt', /entry 6/],
      ['app.jar!/app/Invoice.java?source', /Written by hand/],
      ['app.jar!/app/Invoice.java?decompiled', /^\/\/ Decompiled by Vineflower/],
      ['app.jar!/app/Invoice.java?cfr', /^\/\/ Decompiled by CFR/],
      ['app.jar!/app/Invoice.java?bytecode', /^\/\/ Bytecode of app\.jar#app\/Invoice\.class/],
      ['app/Invoice.java?bytecode', /^\/\/ Bytecode of Invoice\.class/],
    ]) {
      await assertShows(`${base}/${rest}`, expected);
    }
    assert.deepEqual(await vscode.workspace.fs.readDirectory(vscode.Uri.parse(`${base}/a.war!/lib/b.jar!`)), [
      ['d', vscode.FileType.Directory],
    ]);
  });

  it('a URI of an archive on another file system opens what it opened', async () => {
    const jar = await zipOf({ 'a.txt': 'far away' });
    const provider = vscode.workspace.registerFileSystemProvider('released', {
      onDidChangeFile: new vscode.EventEmitter().event,
      watch: () => new vscode.Disposable(() => {}),
      stat: () => ({ type: vscode.FileType.File, size: jar.length, ctime: 0, mtime: 1 }),
      readFile: (uri) => (assert.equal(uri.toString(true), 'released://host/lib/a.jar?ref=main'), jar),
      ...Object.fromEntries(
        ['readDirectory', 'createDirectory', 'writeFile', 'delete', 'rename'].map((name) => [name, assert.fail]),
      ),
    });
    try {
      await assertShows('jardive:/!released,host,ref%253Dmain/lib/a.jar!/a.txt', /^far away$/);
    } finally {
      await closeEditors();
      provider.dispose();
    }
  });

  it('roots in format version 1 are shown and searched', async () => {
    const far = await scratch({ 'repo/a.jar': zipOf({ 'a.txt': 'needle' }), 'b.jar': zipOf({ 'b.txt': 'needle' }) });
    const [repo, jar] = ['repo', 'b.jar'].map((name) => vscode.Uri.file(join(far, name)));
    const json = `{"version":1,"items":[{"uri":"${repo}","label":"Maven repository"},{"uri":"${jar}"}]}`;
    await withStored('roots', json, async () => {
      await run('refresh');
      const top = await (await services()).archives.getChildren();
      assert.deepEqual(top.map(({ label }) => label).slice(-2), ['Maven repository', 'b.jar']);
      await run('findText', { pattern: 'needle' });
      assert.deepEqual(await resultLabels(), ['a.jar', '  a.txt', '    needle', 'b.jar', '  b.txt', '    needle']);
    });
  });

  it('a recent search finds the module that it stored, whatever characters its path has', () => {
    const origin = { file: '/C#/100%25/pom.xml', steps: [] };
    assert.equal(keyOfModule({ name: 'shop', origin }), 'shop /C#/100%25/pom.xml');
  });

  it('a recent search in format version 1 runs with all its options', async () => {
    await workspaceWith({ 'a.jar': zipOf({ 'a.xml': 'a1b\nA1B\na1bc', 'a.txt': 'a1b' }) });
    const query = '{"pattern":"a.b","regex":true,"matchCase":true,"wholeWord":true,"names":"*.xml"}';
    await withStored('recentSearches', `{"version":1,"items":[${query},{"pattern":"older"}]}`, async () => {
      let isDone = false;
      const running = run('recentSearches').then(() => (isDone = true));
      // The API does not tell when the list is on screen.
      await eventually(async () => {
        await vscode.commands.executeCommand('workbench.action.acceptSelectedQuickOpenItem');
        assert.ok(isDone);
      });
      await running;
      assert.deepEqual(await resultLabels(), ['a.jar', '  a.xml', '    a1b']);
    });
  });
});
