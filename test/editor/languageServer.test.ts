import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { after, afterEach, before, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { needs, pom } from '../support/maven';
import { emptyWorkspace, eventually, run, services, workspaceWith } from './support';

describe("beside Red Hat's Java extension", () => {
  const updates = new vscode.EventEmitter<vscode.Uri>();
  let answers: Record<string, string[] | Error> = {};
  let asked: string[] = [];
  let root: string;
  let restore: () => void;

  const setScope = (value?: string) =>
    vscode.workspace.getConfiguration('jardive').update('classPath.scope', value, vscode.ConfigurationTarget.Global);

  before(async () => {
    emptyWorkspace();
    const { java } = await services();
    const { find } = java;
    const getAll = vscode.commands.registerCommand('java.project.getAll', () =>
      Object.keys(answers).map((name) => `${vscode.Uri.file(join(root, name))}/`),
    );
    restore = () => {
      java.find = find;
      getAll.dispose();
    };
  });
  afterEach(async () => {
    (await services()).java.find = () => undefined;
    await setScope(undefined);
    emptyWorkspace();
    await run('refresh');
  });
  after(() => restore());

  async function serve(files: object, answersIn: (folder: string) => typeof answers) {
    root = (await workspaceWith({ 'README.txt': '', ...files })).folder;
    [answers, asked] = [answersIn(root), []];
    const exports = {
      serverMode: 'Standard',
      serverReady: async () => true,
      async getClasspaths(uri: string, { scope }) {
        const answer = answers[basename(uri)];
        asked.push(`${basename(uri)} ${scope}`);
        if (answer instanceof Error) throw answer;
        return { classpaths: answer, modulepaths: [] };
      },
      onDidClasspathUpdate: updates.event,
    };
    (await services()).java.find = () => ({ isActive: true, exports });
    await run('refresh');
  }

  /** Own entries have a star. */
  async function classPaths(): Promise<string[]> {
    return (await (await services()).roots.projects.all()).map(({ name, entries, gaps }) => {
      const names = entries.map(({ address, isOwn }) => basename(address.file) + (isOwn ? '*' : ''));
      return [`${name}:`, ...names, ...gaps.map(({ kind }) => `(${kind})`)].join(' ');
    });
  }

  it("takes the classes in the server's storage for the folder's own, and survives a project that fails", async () => {
    await serve({}, (folder) => ({
      broken: new Error('no build support'),
      plain: [join(folder, '../../storage/bin'), join(folder, 'other/out'), join(folder, 'plain/a.jar')],
      other: [join(folder, 'other/out')],
    }));
    const expected = ['broken: (failed)', 'plain: bin* out a.jar', 'other: out*'];
    await eventually(async () => assert.deepEqual(await classPaths(), expected));
  });

  it('asks once about each of a hundred modules that change, and then only about one that changes again', async () => {
    const names = Array.from({ length: 100 }, (_, at) => `m${at}`);
    const change = async (changed: string[], jar: string) => {
      asked = [];
      for (const name of changed) {
        answers[name] = [join(root, jar)];
        updates.fire(vscode.Uri.file(join(root, name)));
      }
      await eventually(async () => assert.equal((await classPaths()).at(-1), `m99: ${jar}`));
      assert.equal(asked.length, changed.length);
    };
    await serve({}, (folder) => Object.fromEntries(names.map((name) => [name, [join(folder, '1.jar')]])));
    await eventually(async () => assert.equal((await classPaths()).length, 100));
    await change(names, '2.jar');
    await change(['m99'], '3.jar');
  });

  it('asks for no test libraries when the scope is compile, and keeps the gap of a jar that it lacks too', async () => {
    await serve({ 'shop/pom.xml': pom('shop:1', needs('absent:1')) }, (folder) => ({ shop: [join(folder, 'a.jar')] }));
    await eventually(async () => assert.match((await classPaths()).join(), /^shop: a\.jar \(not-found\)$/));
    await setScope('compile');
    await eventually(() => assert.deepEqual(asked, ['shop test', 'shop runtime']));
  });
});
