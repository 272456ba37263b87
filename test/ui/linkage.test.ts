import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { conflictFiles } from '../support/conflict';
import { scratch } from '../support/scratch';
import { eventually, withWorkbench } from './workbench';

test('a user checks a project, pastes its error, and asks whether the upgrade breaks anything', async () => {
  const settings = JSON.stringify({ 'jardive.classPath.repository': '../repository' });
  const folder = await scratch({ ...conflictFiles(), 'project/.vscode/settings.json': settings });
  await withWorkbench({ open: join(folder, 'project') }, async (workbench) => {
    const { editor, quickPick } = workbench;
    const results = workbench.view('Results');
    const says = (pattern) => eventually(async () => assert.match(await results.message(), pattern));
    await workbench.openSideBar();
    await workbench.view('Archives').element.locator('.pane-header').click();

    await workbench.runCommand('Jardive: Check Linkage');
    await says(/Linkage of shop: 1 linkage error/);
    await results.row('user 1 needs 1 member that lib 2 lacks', 'lib 2 is brought in by g:old:1');
    await results.click('User.run(), line 7');
    await editor.waitForText('Lib.open();');

    await workbench.runCommand('Jardive: Open Address…');
    await quickPick.type("java.lang.NoSuchMethodError: 'void p.Lib.open()' at u.User.run(User.java:7)");
    await quickPick.accept();
    await says(/NoSuchMethodError in shop/);
    await results.row('public static void Lib.opens()');
    await results.click('lib-3.jar');
    await editor.waitForText('void open()');

    await workbench.runCommand('Jardive: Compare Public API');
    await quickPick.pick('lib-2.jar');
    await quickPick.pick('lib-3.jar');
    await says(/4 changes; 3 can break compiled code, 1 of them used here/);
    await results.expand('Can break this project', 'void Lib.close()');
    await results.click('a.Main');
    await editor.waitForText('Lib.close();');
    await results.pressButton('Compare All Entries');
    await says(/1 changed/);
    await results.pressButton('Compare Public API');
    await says(/the public API/);
    assert.deepEqual(await workbench.errors(), []);
  });
});
