import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, before, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { libraryClasses } from '../support/billing';
import { GROUP, inRepository, leaves, needs, pom } from '../support/maven';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';
import {
  answering,
  closeEditors,
  emptyWorkspace,
  eventually,
  run,
  services,
  withSettings,
  workspaceWith,
} from './support';

/** It stands for Maven: it notes its arguments, and copies the one file that they name into the repository. */
const MAVEN = `
const { appendFileSync, cpSync, existsSync } = require('node:fs');
const { join } = require('node:path');
const args = process.argv.slice(2);
appendFileSync('runs.txt', args.filter((it) => !it.includes('repo.local')).join(' ') + '\\n');
const valueOf = (name) => args.find((it) => it.startsWith(name)).slice(name.length);
const [group, name, version, , classifier] = valueOf('-Dartifact=').split(':');
const repository = valueOf('-Dmaven.repo.local=');
for (const ending of classifier ? ['-' + classifier + '.jar'] : ['.pom', '.jar']) {
  const path = join(...group.split('.'), name, version, name + '-' + version + ending);
  const remote = join(repository, '../remote/repository', path);
  if (existsSync(remote)) cpSync(remote, join(repository, path));
  else (console.log('[ERROR] Could not find ' + name), (process.exitCode = 1));
}`;

describe('what a project lacks', () => {
  before(emptyWorkspace);
  afterEach(async () => {
    await closeEditors();
    emptyWorkspace();
    await run('refresh');
  });

  it("is downloaded by the project's wrapper, and the tree and an open class follow", async () => {
    const [className] = Object.keys(libraryClasses());
    const source = className.replace('.class', '.java');
    const remote = {
      ...leaves('money:1'),
      [inRepository('money/1/money-1.jar')]: zipOf(libraryClasses()),
      [inRepository('money/1/money-1-sources.jar')]: zipOf({ [source]: '// As it was written.\n' }),
    };
    const machine = await scratch({
      'repository/': '',
      ...Object.fromEntries(Object.entries(remote).map(([path, content]) => [`remote/${path}`, content])),
    });
    const { folder } = await workspaceWith({
      'pom.xml': pom('shop:1', needs('money:1', 'nowhere:1')),
      'maven.cjs': MAVEN,
      mvnw: `ELECTRON_RUN_AS_NODE=1 exec "${process.execPath}" maven.cjs "$@"\n`,
      'mvnw.cmd': `@set ELECTRON_RUN_AS_NODE=1\r\n@"${process.execPath}" maven.cjs %*\r\n`,
    });
    const { archives } = await services();
    const rows = async () => archives.getChildren((await archives.getChildren())[0]);
    const row = (label: RegExp) =>
      eventually(async () => (await rows()).find((it) => label.test(it.label)) ?? assert.fail(`no row ${label}`));

    await withSettings({ 'classPath.repository': join(machine, 'repository') }, async () => {
      await run('refresh');
      await run('download', await row(/money:1 is not downloaded/));
      await row(/^money 1$/);

      await run('openAddress', `${GROUP}:money:1#${className}`);
      const { uri } = await eventually(() => vscode.window.activeTextEditor.document);
      const [{ command }] = await eventually(async () => {
        const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>('vscode.executeCodeLensProvider', uri);
        return lenses.length > 0 ? lenses : assert.fail('no lens');
      });
      await vscode.commands.executeCommand(command.command, ...command.arguments);
      await eventually(() => assert.match(vscode.window.activeTextEditor.document.getText(), /As it was written/));

      const absent = await row(/nowhere:1 is not downloaded/);
      const errors = await answering({ showErrorMessage: async () => undefined }, () => run('download', absent));
      assert.deepEqual(errors, ['Maven failed: Could not find nowhere']);
    });
    const wanted = readFileSync(join(folder, 'runs.txt'), 'utf8').match(/(?<=dependency:get -Dartifact=)\S+/g);
    assert.deepEqual(wanted, [`${GROUP}:money:1:jar`, `${GROUP}:money:1:jar:sources`, `${GROUP}:nowhere:1:jar`]);
  });

  it('is taken from the file that a setting names, for a build that Jardive does not read', async () => {
    const { folder } = await workspaceWith({
      'build.sbt': '',
      'cp.txt': '[info] welcome\nlib.jar\n',
      'lib.jar': zipOf({}),
    });
    const { projects } = (await services()).roots;
    const known = async () =>
      (await projects.all()).flatMap(({ entries, gaps }) => [
        ...entries.map(({ address }) => address.file),
        ...gaps.map(({ mend }) => mend),
      ]);
    await run('refresh');
    await eventually(async () => assert.match((await known()).join(), /^sbt "export/));
    await withSettings({ 'classPath.file': join(folder, 'cp.txt') }, () =>
      eventually(async () => assert.deepEqual(await known(), [join(folder, 'lib.jar')])),
    );
  });
});
