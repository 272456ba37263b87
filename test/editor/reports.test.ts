import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { childrenOf, descendants, labelOf } from '../../src/editor/results/resultNode';
import { classFile } from '../support/classFile';
import { classEntry, jarOf, manifestEntry, pomEntry } from '../support/libraries';
import { closeEditors, eventually, resultLabels, openResult, run, services, workspaceWith } from './support';

const foo = (minor) => jarOf(pomEntry(`g:foo:1.${minor}`), classEntry('f/Same'), classEntry('f/Answer', minor));

async function resultNode(label) {
  const { results } = await services();
  return [...descendants(results.nodes)].find(({ node }) => labelOf(node) === label).node;
}

/** Clicks a result, and gives the diff editor's title and the text of its two sides. */
async function clickForDiff(label) {
  await openResult(await resultNode(label));
  const tab = await eventually(() => {
    const { activeTab } = vscode.window.tabGroups.activeTabGroup;
    assert.ok(activeTab?.input instanceof vscode.TabInputTextDiff);
    return activeTab;
  });
  const textOf = async (uri) => (await vscode.workspace.openTextDocument(uri)).getText();
  return { title: tab.label, old: await textOf(tab.input.original), fresh: await textOf(tab.input.modified) };
}

async function compare(old, fresh) {
  await run('selectForCompare', old);
  await run('compareWithSelected', fresh);
}

describe('reports', () => {
  afterEach(closeEditors);

  it('groups duplicate classes by their jars, and diffs the source of copies that differ', async () => {
    const { at } = await workspaceWith({ 'a.war': jarOf({ 'lib/foo-1.2.jar': foo(2), 'lib/foo-1.3.jar': foo(3) }) });
    await run('findDuplicateClassesHere', { address: at('a.war') });
    assert.deepEqual(await resultLabels(), [
      'foo 1.2, 1.3',
      '  Provided by 2',
      '    1.2',
      '    1.3',
      '  Answer',
      '  Same',
    ]);
    const { title, old, fresh } = await clickForDiff('Answer');
    assert.equal(title, 'Answer.class (foo-1.2.jar ↔ foo-1.3.jar)');
    assert.match(old, /return 2;/);
    assert.match(fresh, /return 3;/);
    await eventually(() => {
      const { document, selection } = vscode.window.activeTextEditor;
      assert.match(document.lineAt(selection.active).text, /return 3;/);
    });
  });

  it('names a library once for many versions, and shows each copy of a class', async () => {
    const { folder } = await workspaceWith({ 'foo-1.jar': foo(2), 'foo-2.jar': foo(4), 'foo-3.jar': foo(3) });
    await run('findDuplicateClasses', vscode.Uri.file(folder));
    assert.equal((await resultLabels())[0], 'foo 1, 2, 3');
    const copies = childrenOf(await resultNode('Answer')).map(({ description }) => description);
    assert.deepEqual(copies, ['variant 1', 'variant 2', 'variant 3']);
  });

  it('shows resources that hide each other, and identical copies of a jar as one row', async () => {
    const logging = (text) => jarOf({ 'logback.xml': text });
    const { folder } = await workspaceWith({ 'a.jar': logging('a'), 'b.jar': logging('b'), 'x/b.jar': logging('b') });
    await run('findDuplicateClasses', vscode.Uri.file(folder));
    const rows = (await resultLabels()).filter((label) => !label.startsWith(' '));
    assert.deepEqual(rows, ['a.jar, b.jar', 'b.jar × 2']);
    const { old, fresh } = await clickForDiff('logback.xml');
    assert.deepEqual([old, fresh], ['a', 'b']);
  });

  it('hands the tree a long finding a page at a time, and loses no class', async () => {
    const jar = jarOf(...Array.from({ length: 600 }, (_, number) => ({ [`a/C${number}.class`]: '' })));
    const { folder } = await workspaceWith({ 'a.jar': jar, 'b.jar': jar });
    await run('findDuplicateClasses', vscode.Uri.file(folder));
    const labels = await resultLabels();
    assert.deepEqual(
      labels.filter((label) => label.includes(' to ')),
      ['  251 to 500', '  501 to 600'],
    );
    assert.equal(new Set(labels.filter((label) => /C\d+$/.test(label))).size, 600);
  });

  it('compares two builds, with an upgrade first, and manifests unfolded', async () => {
    const manifest = (name) => ({ 'META-INF/MANIFEST.MF': `Class-Path: lib/\r\n ${name}\r\n` });
    const { at } = await workspaceWith({
      'old.war': jarOf(manifest('a.jar'), { 'gone.txt': '', 'lib/foo-1.2.jar': foo(2) }),
      'new.war': jarOf(manifest('b.jar'), { 'lib/foo-1.3.jar': foo(3) }),
    });
    await compare({ address: at('old.war') }, { address: at('new.war') });
    const labels = ['foo-1.3.jar', '  pom.properties', '  Answer.class', 'MANIFEST.MF', 'gone.txt'];
    assert.deepEqual(await resultLabels(), labels);
    assert.equal((await resultNode('foo-1.3.jar')).description, 'upgraded from 1.2 · lib');
    assert.equal((await services()).results.view.message, 'From old.war to new.war: 1 removed, 3 changed, 1 upgraded.');
    const { old, fresh } = await clickForDiff('MANIFEST.MF');
    assert.deepEqual([old.trim(), fresh.trim()], ['Class-Path: lib/a.jar', 'Class-Path: lib/b.jar']);
  });

  it('compares a nested jar with an exploded folder, in bytecode where the source is the same', async () => {
    const build = (sourceFile) => classFile({ name: 'a/A', sourceFile });
    const { at, folder } = await workspaceWith({
      'a.war': jarOf({ 'in.jar': jarOf({ 'a/A.class': build('Old.java') }) }),
      'out/a/A.class': build('New.java'),
    });
    const sides = [{ address: at('a.war#in.jar') }, vscode.Uri.file(join(folder, 'out'))];
    await run('compareSelected', sides[0], sides);
    const { title, old, fresh } = await clickForDiff('A.class');
    assert.match(title, /, bytecode$/);
    assert.match(old, /Old.java/);
    assert.match(fresh, /New.java/);
  });

  it('does not call an unreadable side equal', async () => {
    const { at } = await workspaceWith({ 'a.jar': foo(2), 'b.jar': (await foo(2)).subarray(0, 50) });
    await compare({ address: at('a.jar') }, { address: at('b.jar') });
    assert.match(
      (await services()).results.view.message,
      /^Incomplete: 1 item could not be read\.\n.*not fully compared/,
    );
  });

  it('lists libraries with those at two versions first, and opens the evidence', async () => {
    const { folder } = await workspaceWith({
      'a.jar': foo(10),
      'b.jar': foo(9),
      'bar-2.jar': jarOf(classEntry('b/B')),
      'mystery.jar': jarOf({}),
    });
    await run('listLibraries', vscode.Uri.file(folder));
    assert.deepEqual(await resultLabels(), ['foo', '  foo 1.9', '  foo 1.10', 'bar 2', 'mystery.jar']);
    assert.equal((await resultNode('bar 2')).description, 'guess · Java 8');
    assert.equal((await resultNode('mystery.jar')).description, 'unknown');
    await openResult(await resultNode('foo 1.9'));
    await eventually(() => assert.match(vscode.window.activeTextEditor.document.getText(), /version=1\.9/));
  });

  it('groups libraries by licence and back, and opens the file that states one', async () => {
    const licensed = jarOf(pomEntry('g:foo:1'), manifestEntry({ 'Bundle-License': 'MIT' }));
    const { folder } = await workspaceWith({ 'foo-1.jar': licensed, 'mystery.jar': jarOf() });
    await run('listLicenses', vscode.Uri.file(folder));
    const grouped = ['MIT', '  foo 1', 'No licence found', '  mystery.jar'];
    assert.deepEqual(await resultLabels(), grouped);
    await openResult(await resultNode('foo 1'));
    await eventually(() => assert.match(vscode.window.activeTextEditor.document.getText(), /Bundle-License/));
    await run('groupByName');
    assert.deepEqual(await resultLabels(), ['foo 1', 'mystery.jar']);
    await run('groupByLicense');
    assert.deepEqual(await resultLabels(), grouped);
  });

  it('exports an SBOM whose paths are relative to the workspace', async () => {
    const { at, folder } = await workspaceWith({ 'foo-1.2.jar': foo(2) });
    const target = join(folder, 'bom.json');
    await run('exportSbom', { address: at('foo-1.2.jar') }, undefined, vscode.Uri.file(target));
    const [component] = JSON.parse(readFileSync(target, 'utf8')).components;
    assert.equal(component.purl, 'pkg:maven/g/foo@1.2');
    assert.match(component['bom-ref'], /^case-\w+\/foo-1\.2\.jar$/);
  });

  it("puts coordinates, main class and module name in an archive's tooltip", async () => {
    const manifest = manifestEntry({ 'Main-Class': 'a.Main', 'Automatic-Module-Name': 'a.module' });
    const { at } = await workspaceWith({ 'a.war': jarOf({ 'x.jar': jarOf(manifest, pomEntry('g:x:1')) }) });
    const { archives } = await services();
    await archives.reveal(at('a.war#x.jar'));
    const { token } = new vscode.CancellationTokenSource();
    await eventually(async () => {
      const { tooltip } = await archives.resolveTreeItem({}, archives.view.selection[0], token);
      assert.match(tooltip, /\nCoordinates: g:x:1\nMain class: a.Main\nModule: a.module$/);
    });
  });

  it('hides what was only built again, and shows a change that the source does not', async () => {
    const returning = (name, ...code) => ({ name, descriptor: '()I', code: [...code, 'ireturn'] });
    const build = (limit, ...nothing) =>
      jarOf({
        'Same.class': classFile({ name: 'Same', methods: [returning('run', `line ${limit}`, 'iconst_1')] }),
        'Rule.class': classFile({
          name: 'Rule',
          methods: [returning('limit', `bipush ${limit}`), returning('quiet', ...nothing, 'iconst_1')],
        }),
      });
    const { at } = await workspaceWith({ 'old.jar': build(7), 'new.jar': build(8, 'nop') });
    await compare({ address: at('old.jar') }, { address: at('new.jar') });
    await run('ignoreRebuild');
    assert.deepEqual(await resultLabels(), ['Rule.class']);
    assert.match((await services()).results.view.message, /1 changed; left out 1 entry that was only built again/);
    const { old, fresh } = await clickForDiff('Rule.class');
    assert.match(old, /return 7;[^]*Old bytecode of Rule#quiet/);
    assert.match(fresh, /return 8;[^]*New bytecode of Rule#quiet.*\n.* nop/);
    await run('showRebuild');
    assert.deepEqual(await resultLabels(), ['Rule.class', 'Same.class']);
  });
});
