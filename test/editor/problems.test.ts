import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, beforeEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { classFile } from '../support/classFile';
import { conflictFiles } from '../support/conflict';
import { jdkFiles, using } from '../support/linkage';
import { scratch, writeFiles } from '../support/scratch';
import { closeEditors, emptyWorkspace, eventually, run, services, withSettings, workspaceWith } from './support';

const problems = () =>
  vscode.languages
    .getDiagnostics()
    .flatMap(([uri, all]) => all.filter(({ source }) => source === 'Jardive').map((it) => ({ uri, it })));
const problemsAre = (...expected) =>
  eventually(() =>
    assert.deepEqual(
      problems().map(({ uri, it }) => `${basename(uri.path)}:${it.range.start.line + 1} ${it.message.split('\n')[0]}`),
      expected,
    ),
  );

const POM = [
  '<project>',
  '  <groupId>g</groupId><artifactId>shop</artifactId><version>1</version>',
  '  <dependencies>',
  '    <dependency><groupId>g</groupId><artifactId>old</artifactId><version>1</version></dependency>',
  '  </dependencies>',
  '</project>',
];
const LACKS = 'shop needs 1 member that lib 2 lacks';

describe('the check in the background', () => {
  beforeEach(emptyWorkspace);
  afterEach(async () => {
    await closeEditors();
    emptyWorkspace();
    await run('refresh');
  });

  it('follows the classes and the POM in Problems, offers a version, and can be turned off', async () => {
    await services();
    const machine = await scratch({ ...conflictFiles(), ...jdkFiles(17), accepted: 'jardive-baseline 1\n' });
    const { folder } = await workspaceWith({ 'pom.xml': POM.join('\r\n') });
    const settings = { 'classPath.repository': join(machine, 'repository'), jdk: join(machine, 'jdk') };
    await withSettings(settings, async () => {
      await problemsAre(
        'pom.xml:1 The linkage check is incomplete: not compiled yet, so only their libraries were checked: shop',
      );
      await writeFiles(folder, {
        'src/main/java/a/Main.java': 'package a;\n\n\n\n\n\nLib.open();\n',
        'target/classes/a/Main.class': classFile(using('a/Main', 'invokestatic p/Lib.open:()V')),
      });
      await problemsAre(`Main.java:7 ${LACKS}`);

      await withSettings({ 'check.baseline': join(machine, 'accepted') }, async () => {
        await writeFiles(machine, { accepted: 'jardive-baseline 1\na.Main NoSuchMethodError p.Lib#open():void\n' });
        await problemsAre();
        rmSync(join(folder, 'src'), { recursive: true });
      });
      await problemsAre(`pom.xml:4 ${LACKS}`);

      const [{ uri, it: diagnostic }] = problems();
      await vscode.workspace.openTextDocument(uri);
      const [fix] = await vscode.commands.executeCommand(
        'vscode.executeCodeActionProvider',
        uri,
        diagnostic.range,
        'quickfix',
      );
      assert.match(fix.title, /^Use lib 3: manage its version in .*pom\.xml$/);
      await withSettings({ 'check.inBackground': false }, async () => {
        await problemsAre();
        await vscode.workspace.applyEdit(fix.edit);
        await vscode.commands.executeCommand(fix.command.command, ...fix.command.arguments);
      });
      const lines = readFileSync(uri.fsPath, 'utf8').split('\r\n');
      assert.deepEqual([lines[2], lines[7]], ['  <dependencyManagement>', '        <version>3</version>']);
      assert.deepEqual(lines.toSpliced(2, 9), POM);
    });
  });
});
