import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { shopFiles, shopReports } from '../support/gradle';
import { writeFiles } from '../support/scratch';
import { emptyWorkspace, eventually, run, services, workspaceWith } from './support';

describe('a Gradle build', () => {
  after(async () => {
    await run('stopAskingGradleAutomatically');
    for (const terminal of vscode.window.terminals) terminal.dispose();
    emptyWorkspace();
    await run('refresh');
  });

  it('is one row until a click asks Gradle, and is asked again by itself only once that is allowed', async () => {
    emptyWorkspace();
    const { folder } = await workspaceWith(shopFiles());
    await writeFiles(folder, { 'reports.json': JSON.stringify(shopReports(folder)) });
    await run('refresh');
    const { archives } = await services();
    const tops = async () => (await archives.getChildren()).filter(({ label }) => label.startsWith('Dependencies'));
    const shows = (...expected: string[]) =>
      eventually(async () =>
        assert.deepEqual(
          (await tops()).map(({ description }) => description),
          expected,
        ),
      );
    const click = async (label: string) => {
      const { command } = (await archives.getChildren((await tops())[0])).find((it) => it.label === label);
      await vscode.commands.executeCommand(command.command, ...command.arguments);
    };
    const log = join(folder, 'runs');
    const runs = () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n').length : 0);

    await shows('app · not known');
    assert.equal(runs(), 0);
    await click('Ask Gradle');
    await shows('1 library', '5 libraries');

    await writeFiles(folder, { 'app/web/build.gradle': '// changed' });
    await run('refresh');
    await shows('1 library · out of date', '5 libraries · out of date');
    assert.equal(runs(), 1);
    await click('Ask Gradle after every change');
    await shows('1 library', '5 libraries');
    assert.equal(runs(), 2);
  });
});
