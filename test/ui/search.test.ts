import assert from 'node:assert/strict';
import { test } from 'node:test';
import { classFile } from '../support/classFile';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';
import { eventually, withWorkbench } from './workbench';

test('a user searches again from the top, recalls a search where it ran, and pastes an import', async () => {
  const open = await scratch({
    'many.jar': zipOf(Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`${at}.txt`, 'alpha beta']))),
    'one.jar': zipOf({ 'a/b/Cart.class': classFile({ name: 'a/b/Cart' }), 'only.txt': 'alpha' }),
  });
  await withWorkbench({ open }, async (workbench) => {
    const { editor, quickPick } = workbench;
    const [archives, results] = [workbench.view('Archives'), workbench.view('Results')];
    const says = (text) => eventually(async () => assert.match(await results.message(), text));
    async function enter(text) {
      await quickPick.paste(text);
      await quickPick.accept();
    }
    await workbench.openSideBar();
    await archives.chooseFromMenu('Find Text Here…', 'one.jar');
    await enter('alpha');
    await says(/in one\.jar: 1 hit/);

    await workbench.runCommand('Jardive: Find Text…');
    await enter('alpha');
    await says(/61 hits/);
    await eventually(async () => {
      await results.scroll(2);
      assert.ok((await results.rows()).at(-1).index > 30);
    });
    await workbench.runCommand('Jardive: Find Text…');
    await enter('beta');
    await says(/60 hits/);
    await eventually(async () => assert.deepEqual((await results.labels()).slice(0, 2), ['many.jar', '0.txt']));

    await workbench.runCommand('Jardive: Recent Searches…');
    await eventually(async () => assert.equal((await quickPick.items())[2].description, 'in one.jar'));
    await workbench.page.keyboard.press('ArrowDown');
    await workbench.page.keyboard.press('ArrowDown');
    await quickPick.accept();
    await says(/“alpha” in one\.jar: 1 hit/);

    await workbench.runCommand('Jardive: Open Address…');
    await enter('import a.b.*;');
    await quickPick.item('Cart.class');
    await quickPick.cancel();
    await workbench.runCommand('Jardive: Open Address…');
    await enter('import a.b.Cart;');
    await editor.waitForText('class Cart');
    assert.deepEqual(await workbench.errors(), []);
  });
});
