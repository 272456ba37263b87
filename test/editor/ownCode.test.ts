import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, afterEach, before, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { INVOICE_SOURCE, appClasses, appJar, libraryClasses } from '../support/billing';
import { inRepository, leaves, modules, needs, parent, pom } from '../support/maven';
import { writeFiles } from '../support/scratch';
import { zipOf } from '../support/zip';
import { answering, closeEditors, definitionsAt, emptyWorkspace, eventually, run, workspaceWith } from './support';

const ask = (command, ...args) => vscode.commands.executeCommand(`vscode.${command}`, ...args);
const SOURCE = 'src/main/java/app/Invoice.java';
const tail = ({ path }) => /[^/]+\.jar!.*|\w+\/src\/.*/.exec(path)[0];

describe("the project's own code, in two modules with two versions of a library", () => {
  let machine, at;
  const configure = (value) => vscode.workspace.getConfiguration('jardive').update('classPath.repository', value, true);

  before(async () => {
    machine = mkdtempSync(join(tmpdir(), 'jardive-repository-'));
    const jars = [1, 2].map((it) => [inRepository(`money/${it}/money-${it}.jar`), zipOf(libraryClasses())]);
    await writeFiles(machine, { ...leaves('money:1 2'), ...Object.fromEntries(jars) });
    await configure(join(machine, 'repository'));
    const module = (name, version) => [
      [`${name}/pom.xml`, pom(`${name}:1`, parent('shop:1'), needs(`money:${version}`))],
      [`${name}/${SOURCE}`, INVOICE_SOURCE],
      ...Object.entries(appClasses()).map(([path, bytes]) => [`${name}/target/classes/${path}`, bytes]),
    ];
    emptyWorkspace();
    ({ at } = await workspaceWith({
      'pom.xml': pom('shop:1', modules('old', 'web')),
      ...Object.fromEntries([...module('old', 1), ...module('web', 2)]),
      'web/target/web-0.war': await zipOf({ 'WEB-INF/lib/app.jar': await appJar() }),
    }));
    await run('refresh');
  });
  afterEach(closeEditors);
  after(async () => {
    emptyWorkspace();
    await configure(undefined);
    await run('refresh');
    rmSync(machine, { recursive: true, force: true });
  });

  /** In `Money.cents(discount)`. */
  const cents = (module) => [vscode.Uri.file(at(`${module}/${SOURCE}`).file), new vscode.Position(8, 19)];
  const definitionFrom = async (module) => {
    await vscode.workspace.openTextDocument(cents(module)[0]);
    const [{ uri, range }] = await definitionsAt(...cents(module));
    await vscode.workspace.openTextDocument(uri);
    return [uri, range.start];
  };

  it("leads into the library of the file's own module, unless a language server answers", async () => {
    assert.equal(tail((await definitionFrom('old'))[0]), 'money-1.jar!/lib/Money.java');
    assert.equal(tail((await definitionFrom('web'))[0]), 'money-2.jar!/lib/Money.java');
    const [hover] = await ask('executeHoverProvider', ...cents('web'));
    assert.match(hover.contents[0].value, /public static int cents\(int\)[^]*money.*2/);

    const theirs = new vscode.Location(cents('old')[0], new vscode.Position(0, 0));
    const server = vscode.languages.registerDefinitionProvider('java', { provideDefinition: () => theirs });
    try {
      const found = await ask('executeDefinitionProvider', ...cents('web'));
      assert.deepEqual(
        found.map(({ uri }) => tail(uri)),
        [`old/${SOURCE}`],
      );
      assert.deepEqual(await ask('executeHoverProvider', ...cents('web')), []);
    } finally {
      server.dispose();
    }
  });

  it('finds references and callers on that class path alone, in their source', async () => {
    const from = await definitionFrom('web');
    const places = (await ask('executeReferenceProvider', ...from)).filter(
      ({ uri }) => uri.scheme === 'file' || uri.path !== from[0].path,
    );
    const named = (uri, range) => `${tail(uri)}:${range.start.line + 1}`;
    const expected = [6, 9, 13].map((line) => `web/${SOURCE}:${line}`);
    assert.deepEqual(
      places.map(({ uri, range }) => named(uri, range)),
      expected,
    );
    const [root] = await ask('prepareCallHierarchy', ...from);
    const calls = await ask('provideIncomingCalls', root);
    assert.deepEqual(
      calls.map((it) => named(it.from.uri, it.fromRanges[0])),
      expected,
    );
  });

  it("starts Find Entry with the name at the cursor, on the module's class path", async () => {
    const start = new vscode.Position(8, 13);
    await vscode.window.showTextDocument(cents('old')[0], { selection: new vscode.Range(start, start) });
    const pick = vscode.window.createQuickPick();
    await answering({ createQuickPick: () => pick }, () => run('findEntry'));
    assert.equal(pick.value, 'Money');
    await eventually(() => assert.match(pick.title, /in the class path of old .* 1 match$/));
    pick.hide();
  });

  it('opens each row that had no position at its own line, and leaves no tab of the row', async () => {
    const address = at('web/target/web-0.war#WEB-INF/lib/app.jar#app/Invoice.class');
    for (const [descriptor, line] of [
      ['(I)I', 'public int total(int discount) {'],
      ['()I', 'public int total() {'],
    ]) {
      const query = JSON.stringify({ version: 1, address, location: { member: { name: 'total', descriptor } } });
      const row = vscode.Uri.from({ scheme: 'jardive-row', path: '/Invoice.java', query });
      assert.equal((await vscode.workspace.openTextDocument(row)).lineAt(0).text, line);
      await ask('open', row);
      await eventually(() => {
        const { document, selection } = vscode.window.activeTextEditor;
        assert.equal(document.lineAt(selection.start).text.trim(), line);
        assert.deepEqual(
          vscode.window.tabGroups.activeTabGroup.tabs.map(({ input }) => input.uri.scheme),
          ['jardive'],
        );
      });
    }
  });
});
