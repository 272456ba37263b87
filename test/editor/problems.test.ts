import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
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

const COMPILED = { 'target/classes/a/Main.class': classFile(using('a/Main', 'invokestatic p/Lib.open:()V')) };

async function inProject(files, work) {
  await services();
  const machine = await scratch({ ...conflictFiles(), ...jdkFiles(17) });
  const { folder } = await workspaceWith({ 'pom.xml': POM.join('\r\n'), ...files });
  const settings = { 'classPath.repository': join(machine, 'repository'), jdk: join(machine, 'jdk') };
  await withSettings(settings, () => work(folder, machine));
}

describe('the check in the background', () => {
  beforeEach(emptyWorkspace);
  afterEach(async () => {
    await closeEditors();
    emptyWorkspace();
    await run('refresh');
  });

  it("is on the user's call after a build, unless a baseline accepts it, and says what it could not check", () =>
    inProject({}, async (folder, machine) => {
      await problemsAre(
        'pom.xml:1 The linkage check is incomplete: not compiled yet, so only their libraries were checked: shop',
      );
      await writeFiles(folder, { 'src/main/java/a/Main.java': 'package a;\n\n\n\n\n\nLib.open();\n', ...COMPILED });
      await problemsAre(`Main.java:7 ${LACKS}`);
      await writeFiles(machine, { accepted: 'jardive-baseline 1\na.Main NoSuchMethodError p.Lib#open():void\n' });
      await withSettings({ 'check.baseline': join(machine, 'accepted') }, () => problemsAre());
    }));

  it("offers a version on the dependency's line, which keeps the rest of the POM, and can be turned off", () =>
    inProject(COMPILED, async () => {
      await problemsAre(`pom.xml:4 ${LACKS}`);
      const [{ uri, it: diagnostic }] = problems();
      const document = await vscode.workspace.openTextDocument(uri);
      const [fix] = await vscode.commands.executeCommand(
        'vscode.executeCodeActionProvider',
        uri,
        diagnostic.range,
        'quickfix',
      );
      assert.match(fix.title, /^Use lib 3: manage its version in .*pom\.xml$/);
      await withSettings({ 'check.inBackground': false }, () => problemsAre());

      assert.ok(await vscode.workspace.applyEdit(fix.edit));
      const lines = document.getText().split('\r\n');
      assert.deepEqual([lines[2], lines[7]], ['  <dependencyManagement>', '        <version>3</version>']);
      assert.deepEqual(lines.toSpliced(2, 9), POM);
      await vscode.commands.executeCommand(fix.command.command, ...fix.command.arguments);
      assert.equal(readFileSync(uri.fsPath, 'utf8'), lines.join('\r\n'));
    }));
});
