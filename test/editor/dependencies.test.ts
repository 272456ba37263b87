import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, afterEach, before, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { appClasses, libraryClasses } from '../support/billing';
import { dependency, inRepository, leaves, modules, needs, parent, pom, published } from '../support/maven';
import { writeFiles } from '../support/scratch';
import { zipOf } from '../support/zip';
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

const jarPath = (name, version) => inRepository(`${name}/${version}/${name}-${version}.jar`);

describe("a project's class path", () => {
  let machine;
  const configure = (value) =>
    vscode.workspace
      .getConfiguration('jardive')
      .update('classPath.repository', value, vscode.ConfigurationTarget.Global);

  before(async () => {
    machine = mkdtempSync(join(tmpdir(), 'jardive-repository-'));
    await writeFiles(machine, {
      ...leaves('money:1 2 3', 'junit:4'),
      ...published('billing:1', needs('money:2')),
      ...published('legacy:1', needs('money:1')),
      [jarPath('billing', 1)]: await zipOf(appClasses()),
      [jarPath('money', 1)]: await zipOf({ ...libraryClasses(), 'rate.txt': 'rate one' }),
      [jarPath('money', 2)]: await zipOf({ ...libraryClasses(), 'rate.txt': 'rate two' }),
      [jarPath('money', 3)]: await zipOf({ ...libraryClasses(), 'rate.txt': 'rate three' }),
    });
    await configure(join(machine, 'repository'));
  });
  afterEach(async () => {
    await closeEditors();
    emptyWorkspace();
    await run('refresh');
  });
  after(async () => {
    await configure(undefined);
    rmSync(machine, { recursive: true, force: true });
  });

  async function project(files) {
    emptyWorkspace();
    const made = await workspaceWith(files);
    await run('refresh');
    return made;
  }
  const shop = (...libraries) => project({ 'pom.xml': pom('shop:1', needs(...libraries)) });

  async function rows(node) {
    const { archives } = await services();
    return (await archives.getChildren(node)).map((child) => ({
      node: child,
      text: [child.label, child.description].filter(Boolean).join(' | '),
    }));
  }
  async function libraries() {
    return (await rows((await rows())[0].node)).map(({ text }) => text);
  }
  const message = async () => (await services()).results.view.message;

  async function definitionOfMoney() {
    const { document } = await eventually(() => {
      assert.match(vscode.window.activeTextEditor?.document.getText() ?? '', /Money\.cents/);
      return vscode.window.activeTextEditor;
    });
    const position = document.positionAt(document.getText().indexOf('Money.cents') + 'Money.c'.length);
    const found = await vscode.commands.executeCommand('vscode.executeDefinitionProvider', document.uri, position);
    return found.map(({ uri }) => /money-\d\.jar/.exec(uri.path)?.[0]);
  }
  const invoice = () => ({
    file: vscode.Uri.file(join(machine, jarPath('billing', 1))).fsPath,
    steps: [{ name: 'app/Invoice.class' }],
  });

  it('is a Dependencies node, whose libraries say how they came and expand like any archive', async () => {
    await shop('billing:1', dependency('junit:4', { scope: 'test' }));
    const [top] = await rows();
    assert.equal(top.text, 'Dependencies | shop · 3 libraries');
    assert.deepEqual(await libraries(), [
      'billing 1 | example.group',
      'money 2 | via billing · example.group',
      'junit 4 | test · example.group',
    ]);
    const money = (await rows(top.node))[1].node;
    assert.deepEqual(
      (await rows(money)).map(({ text }) => text),
      ['lib', 'rate.txt'],
    );
  });

  it('is what a search covers, even with the repository added, which is one command away', async () => {
    await project({
      'pom.xml': pom('shop:1', needs('billing:1')),
      'target/classes/own.txt': 'rate own',
      'notes.txt': 'rate loose',
    });
    const repository = vscode.Uri.file(join(machine, 'repository'));
    await run('addRoot', repository);
    try {
      const hits = async () =>
        (await resultLabels()).map((label) => label.trim()).filter((label) => label.startsWith('rate '));
      await run('findText', { pattern: 'rate ' });
      assert.deepEqual(await hits(), ['rate own', 'rate two']);
      assert.match(await message(), /in the project: 2 hits/);
      await run('runInRepository');
      assert.deepEqual(await hits(), ['rate one', 'rate two', 'rate three']);
    } finally {
      await run('removeRoot', repository);
    }
  });

  it('is what a report covers, without what the build has packed', async () => {
    await project({ 'pom.xml': pom('shop:1', needs('billing:1')), 'target/shop.jar': await zipOf(libraryClasses()) });
    await run('findDuplicateClasses');
    assert.match(await message(), /in the class path of shop: none/);
  });

  it('says why a library is there, and which version lost', async () => {
    await shop('billing:1', 'legacy:1');
    await run('whyLibrary', (await rows((await rows())[0].node))[1].node);
    assert.equal(await message(), 'Why shop has money: 2 is used, and not 1.');
    assert.deepEqual(await resultLabels(), [
      'money 2',
      '  from billing 1',
      '  declared by shop',
      'money 1',
      '  from legacy 1',
      '  declared by shop',
    ]);
  });

  it('says when a report is out of date, and renews it', async () => {
    const { folder } = await shop('billing:1', 'legacy:1');
    await run('whyLibrary', (await rows((await rows())[0].node))[1].node);
    await writeFiles(folder, { 'pom.xml': pom('shop:1', needs('legacy:1')) });
    await (await services()).roots.projects.all();
    await eventually(async () =>
      assert.match(await message(), /^Incomplete: out of date, since the class path has changed/),
    );
    await run('runAgain');
    assert.equal(await message(), 'Why shop has money: 1 is used.');
  });

  it("keeps Go to Definition on the project's version, and without a project on that of the jar's POM", async () => {
    await shop('billing:1', 'money:3');
    await openEntry(invoice());
    assert.deepEqual(await definitionOfMoney(), ['money-3.jar']);
    await project({});
    assert.deepEqual(await definitionOfMoney(), ['money-2.jar']);
  });

  it('keeps Go to Definition in the module whose node the class was opened from', async () => {
    const module = (name, money) => pom(`${name}:1`, parent('top:1'), needs('billing:1', money));
    await project({
      'pom.xml': pom('top:1', modules('a', 'b')),
      'a/pom.xml': module('a', 'money:1'),
      'b/pom.xml': module('b', 'money:3'),
    });
    const tops = await rows();
    assert.deepEqual(
      tops.map(({ node }) => node.label),
      ['Dependencies of a', 'Dependencies of b'],
    );
    await vscode.commands.executeCommand('_jardive.openEntry', { address: invoice(), parent: tops[1].node });
    assert.deepEqual(await definitionOfMoney(), ['money-3.jar']);
  });

  it('follows an edit of the POM and a download, and marks a search until then', async () => {
    const { folder } = await shop('junit:4');
    await vscode.commands.executeCommand('jardive.archives.focus');
    await writeFiles(folder, { 'pom.xml': pom('shop:1', needs('junit:4', 'late:1')) });
    await eventually(async () => assert.match((await libraries())[0], /late.*not/i));
    assert.match((await rows())[0].text, /incomplete$/);
    await run('findText', { pattern: 'late' });
    assert.match(
      await message(),
      /^Incomplete: the class path has 1 gap \(.*late:1 is not downloaded\).*\n.*no hits\.$/,
    );
    await writeFiles(machine, leaves('late:1'));
    await eventually(async () =>
      assert.deepEqual(await libraries(), ['junit 4 | example.group', 'late 1 | example.group']),
    );
  });

  it('is not guessed for Gradle without a lock file, until a running Java language server tells it', async () => {
    const { folder } = await project({ 'build.gradle': "dependencies { implementation 'example.group:money:2' }" });
    assert.match((await rows())[0].text, /not known$/);
    assert.match((await libraries()).join('\n'), /^Ask Gradle.*\n.*has not been asked/);
    const [{ wholeCache }] = (await services()).roots.projects.known;
    assert.equal((await libraries()).join().includes("Add Gradle's whole cache"), existsSync(wholeCache));

    const { java } = await services();
    const { find } = java;
    const updates = new vscode.EventEmitter();
    let version = 2;
    const getAll = vscode.commands.registerCommand('java.project.getAll', () => [
      `${vscode.Uri.file(folder)}/`,
      'file:/elsewhere/',
    ]);
    const api = {
      serverMode: 'Standard',
      serverReady: async () => true,
      getClasspaths: async () => ({
        classpaths: [join(folder, 'bin'), join(machine, jarPath('money', version))],
        modulepaths: [],
      }),
      onDidClasspathUpdate: updates.event,
    };
    java.find = () => ({ isActive: true, exports: api });
    try {
      await run('refresh');
      await eventually(async () => assert.deepEqual(await libraries(), ['money-2.jar']));
      version = 3;
      updates.fire(vscode.Uri.file(folder));
      await eventually(async () => assert.deepEqual(await libraries(), ['money-3.jar']));
    } finally {
      java.find = find;
      getAll.dispose();
    }
  });
});
