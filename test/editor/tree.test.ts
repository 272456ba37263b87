import assert from 'node:assert/strict';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'mocha';
import * as vscode from 'vscode';
import { componentsBelow } from '../../src/editor/roots/fileUri';
import { blobName, layoutFiles, savedFiles, tarOf } from '../support/image';
import { scratch, writeFiles } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';
import { closeEditors, eventually, openEntry, run, services, withSettings, workspaceWith } from './support';

const jar = () => zipOf({ 'a.txt': 'a' });

/** The node that the labels lead to, below a root that is added for `folder`. */
async function nodeAt(folder, ...labels) {
  const { archives } = await services();
  let node = (await archives.getChildren()).find(({ address }) => address.file === folder);
  for (const label of labels) node = (await archives.getChildren(node)).find((child) => child.label === label);
  assert.ok(node, `no node at ${labels.join(' > ')}`);
  return node;
}

async function rowsAt(folder, ...labels) {
  const { archives } = await services();
  const items = (await archives.getChildren(await nodeAt(folder, ...labels))).map(archives.getTreeItem);
  return items.map(({ label, description }) => (description ? `${label} (${description})` : label));
}

async function withRoot(files, work) {
  const folder = vscode.Uri.file(await scratch(files)).fsPath;
  await run('addRoot', vscode.Uri.file(folder));
  try {
    await work(folder);
  } finally {
    await run('removeRoot', { address: { file: folder, steps: [] } });
  }
}

describe('the Archives view', () => {
  it("shows an image's files first, then its layers, and reveals an address in either", () => {
    const layers = [tarOf({ 'lib/old.txt': '1', 'lib/kept.txt': '1' }), tarOf({ 'lib/.wh.old.txt': '' })];
    const layout = Object.entries(layoutFiles({ layers })).map(([name, content]) => [`oci/${name}`, content]);
    const files = { 'a.tar': tarOf(savedFiles({ layers, tag: 'shop:1' })), ...Object.fromEntries(layout) };
    return withRoot(files, async (folder) => {
      assert.deepEqual(await rowsAt(folder, 'a.tar'), ['Files (shop:1)', 'Layers (2)', 'As stored']);
      for (const image of ['a.tar', 'oci']) {
        assert.deepEqual(await rowsAt(folder, image, 'Files', 'lib'), ['kept.txt']);
        assert.deepEqual(await rowsAt(folder, image, 'Layers'), [
          'Layer 1 (3.0 KiB · step 1)',
          'Layer 2 (1.5 KiB · step 2)',
        ]);
        assert.deepEqual(await rowsAt(folder, image, 'Layers', 'Layer 1', 'lib'), ['kept.txt', 'old.txt (deleted)']);
      }
      const { archives } = await services();
      const places = [
        ['a.tar', '1/layer.tar', 'lib/old.txt'],
        ['a.tar', 'manifest.json', 'rootfs/lib/kept.txt'],
        ['a.tar', 'config0.json'],
        [`oci/${blobName(layers[0])}`, 'lib/old.txt'],
      ];
      for (const [file, ...names] of places) {
        const address = { file: join(folder, file), steps: names.map((name) => ({ name })) };
        await archives.reveal(address);
        await eventually(() => assert.deepEqual(archives.view.selection[0].address, address));
      }
    });
  });

  it('lists archives in any letter case, folders first and in natural order, and tells two of one name apart', () => {
    const names = [
      'lib/x/a10.jar',
      'lib/x/a2.JAR',
      'one/target/app.war',
      'two/build/app.war',
      'node_modules/n.jar',
      'x.txt',
    ];
    return withRoot(Object.fromEntries(names.map((name) => [name, jar()])), async (root) => {
      assert.deepEqual(await rowsAt(root), ['lib/x', 'app.war (one/target)', 'app.war (two/build)']);
      assert.deepEqual(await rowsAt(root, 'lib/x'), ['a2.JAR', 'a10.jar']);
      await withSettings({ exclude: [], archiveSuffixes: ['jar'] }, () =>
        eventually(async () => assert.deepEqual(await rowsAt(root), ['lib/x', 'n.jar (node_modules)'])),
      );
    });
  });

  it('expands nested archives, compacts folders and folds inner classes', () => {
    const classes = { 'com/acme/shop/A$1.class': '', 'com/acme/shop/A.class': '', 'com/acme/shop/Lone$1.class': '' };
    return withRoot({ 'a.war': zipOf({ 'z.txt': '', 'lib/b.jar': zipOf(classes) }) }, async (root) => {
      const path = ['a.war', 'lib', 'b.jar', 'com/acme/shop'];
      assert.deepEqual(await rowsAt(root, 'a.war'), ['lib', 'z.txt']);
      assert.deepEqual(await rowsAt(root, ...path), ['A.class', 'Lone$1.class']);
      assert.deepEqual(await rowsAt(root, ...path, 'A.class'), ['A$1.class']);
    });
  });

  it('marks what is not an archive, encrypted entries and duplicates', () => {
    const entries = [{ name: 'a.txt' }, { name: 'a.txt' }, { name: 'secret', content: 'x', flags: 1 }];
    return withRoot({ 'empty.jar': '', 'odd.jar': rawZip(entries) }, async (root) => {
      assert.deepEqual(await rowsAt(root, 'odd.jar'), ['a.txt', 'a.txt (duplicate 2)', 'secret (encrypted)']);
      assert.match((await rowsAt(root, 'empty.jar')).join(), /empty/);
      assert.equal((await rowsAt(root))[0], 'empty.jar (not read)');
    });
  });

  it('gives size, packed size, date and CRC in a plain-text tooltip', () =>
    withRoot({ 'a.jar': rawZip([{ name: '[x](y).txt', content: 'abc' }]) }, async (root) => {
      const { archives } = await services();
      const token = new vscode.CancellationTokenSource().token;
      const { tooltip } = await archives.resolveTreeItem({}, await nodeAt(root, 'a.jar', '[x](y).txt'), token);
      assert.match(
        tooltip,
        /a\.jar#\[x\]\(y\)\.txt\nSize: 3 bytes\nPacked: 3 bytes\nModified: .*2013.*\nCRC-32: 352441c2$/,
      );
    }));

  it('shows a huge folder in ranges, and reveals an entry within one', () => {
    const entries = Array.from({ length: 3500 }, (_, index) => ({ name: `f${index}` }));
    return withRoot({ 'a.jar': rawZip(entries) }, async (root) => {
      const { archives } = await services();
      assert.equal((await rowsAt(root, 'a.jar'))[3], 'f3000 … f3499 (500 entries)');
      await archives.reveal({ file: join(root, 'a.jar'), steps: [{ name: 'f3210' }] });
      await eventually(() => assert.equal(archives.view.selection[0].label, 'f3210'));
    });
  });

  it('follows a rebuilt, a new, a moved and a deleted archive by itself', () =>
    withRoot({ 'a.jar': jar() }, async (root) => {
      assert.deepEqual(await rowsAt(root, 'a.jar'), ['a.txt']);
      await writeFiles(root, { 'a.jar': zipOf({ 'b.txt': '' }) });
      await eventually(async () => assert.deepEqual(await rowsAt(root, 'a.jar'), ['b.txt']));
      await writeFiles(root, { 'target/new.jar': jar() });
      await eventually(async () => assert.deepEqual(await rowsAt(root), ['a.jar', 'new.jar (target)']));
      renameSync(join(root, 'target'), join(root, 'build'));
      await eventually(async () => assert.deepEqual(await rowsAt(root), ['a.jar', 'new.jar (build)']));
      rmSync(join(root, 'build'), { recursive: true });
      await eventually(async () => assert.deepEqual(await rowsAt(root), ['a.jar']));
    }));

  it('searches a root that lies within another once, unless the outer one excludes it', () =>
    withRoot({ 'in/a.jar': jar(), 'node_modules/b.jar': jar() }, async (root) => {
      const { roots } = await services();
      const inner = ['in', 'node_modules'].map((name) => join(root, name));
      for (const folder of inner) await run('addRoot', vscode.Uri.file(folder));
      const starts = await roots.startsOf(roots.all().filter(({ kind }) => kind === 'added'));
      await roots.remove(inner);
      assert.deepEqual(
        starts.map(({ file }) => file),
        [root, inner[1]],
      );
    }));

  it('stores added roots under a format version, and forgets a removed one', async () => {
    const { context } = await services();
    await withRoot({}, async (root) => {
      const items = [{ uri: vscode.Uri.file(root).toString() }];
      assert.deepEqual(context.workspaceState.get('roots'), { version: 1, items });
    });
    assert.deepEqual(context.workspaceState.get('roots'), { version: 1, items: [] });
  });

  it('reveals the active entry and copies its address', async () => {
    const { archives } = await services();
    const { folder, at } = await workspaceWith({ 'a.war': zipOf({ 'lib/b.jar': zipOf({ 'x/y/#1.txt': 'z' }) }) });
    await openEntry(at('a.war#lib/b.jar#x/y/%231.txt'));
    await eventually(() => assert.equal(vscode.window.activeTextEditor?.document.getText(), 'z'));
    await run('revealActiveEntry');
    await eventually(() => assert.equal(archives.view.selection[0].label, '#1.txt'));
    await run('copyAddress');
    assert.equal(await vscode.env.clipboard.readText(), `${join(folder, 'a.war')}#lib/b.jar#x/y/%231.txt`);
    await closeEditors();
  });

  it('reveals an archive of the Explorer', async () => {
    const { archives } = await services();
    const { folder } = await workspaceWith({ 'revealed.jar': jar() });
    await run('reveal', vscode.Uri.file(join(folder, 'revealed.jar')));
    await eventually(() => assert.equal(archives.view.selection[0]?.label, 'revealed.jar'));
  });

  it('takes a drive or a host in either letter case for the same place', () => {
    assert.deepEqual(componentsBelow('c:/work', 'C:/work/lib/a.jar'), ['lib', 'a.jar']);
    assert.deepEqual(componentsBelow('//host/share', '//HOST/share/a.jar'), ['a.jar']);
    assert.equal(componentsBelow('c:/work', 'D:/work/a.jar'), undefined);
  });

  it('leads into an archive that is opened as a file, but leaves an HTTP archive to the text editor', async () => {
    const { archives } = await services();
    const { folder } = await workspaceWith({ 'opened.jar': jar(), 'net.har': '{"log": {}}' });
    await vscode.commands.executeCommand('vscode.open', vscode.Uri.file(join(folder, 'opened.jar')), {
      preview: false,
    });
    await eventually(() => assert.equal(archives.view.selection[0]?.label, 'opened.jar'));
    assert.equal(vscode.window.tabGroups.activeTabGroup.activeTab.input.viewType, 'jardive.archive');
    await vscode.commands.executeCommand('vscode.open', vscode.Uri.file(join(folder, 'net.har')));
    await eventually(() => assert.equal(vscode.window.activeTextEditor?.document.getText(), '{"log": {}}'));
    await closeEditors();
  });

  it('leaves a file of another format to VS Code, whatever its suffix', async () => {
    const { folder } = await workspaceWith({ 'win.rar': Buffer.from('Rar!\x1a\x07\x00\x00\x00', 'latin1') });
    await vscode.commands.executeCommand('vscode.open', vscode.Uri.file(join(folder, 'win.rar')));
    await eventually(() => {
      const [{ label, input }, ...others] = vscode.window.tabGroups.activeTabGroup.tabs;
      assert.deepEqual([label, input instanceof vscode.TabInputCustom, others], ['win.rar', false, []]);
    });
    await closeEditors();
  });
});
