import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withAes } from '../support/encryptedZip';
import { scratch } from '../support/scratch';
import { CODERS, aes, build7z } from '../support/sevenZip';
import { rawZip } from '../support/zip';
import { eventually, withWorkbench } from './workbench';

test('a user is asked for a password once, is told of a wrong one, is asked where one is lacking, and can have it forgotten', async () => {
  const coders = [CODERS.lzma2, aes('second')];
  const open = await scratch({
    'locked.zip': rawZip(
      ['a', 'b'].map((name) => withAes({ name: `${name}.txt`, content: `text of ${name}` }, 'first')),
    ),
    'hidden.7z': build7z([{ name: 'c.txt', content: 'text of c' }], { coders, headerCoders: coders }),
  });
  await withWorkbench({ open }, async (workbench) => {
    const { editor, quickPick } = workbench;
    const archives = workbench.view('Archives');
    const asksFor = (name: string): Promise<void> =>
      eventually(async () => assert.equal(await quickPick.title(), `Password for ${name}`));
    async function answer(password: string): Promise<void> {
      await quickPick.paste(password);
      await quickPick.accept();
    }
    await workbench.openSideBar();
    await archives.click('locked.zip', 'a.txt');
    await asksFor('locked.zip');
    await answer('wrong');
    await eventually(async () => assert.match(await quickPick.message(), /Wrong password/));
    await answer('first');
    await editor.waitForText('text of a');
    await archives.click('locked.zip', 'b.txt');
    await editor.waitForText('text of b');

    await archives.expand('hidden.7z');
    await asksFor('hidden.7z');
    await answer('second');
    await archives.click('hidden.7z', 'c.txt');
    await editor.waitForText('text of c');

    await workbench.reload();
    await asksFor('hidden.7z');
    await answer('second');
    await editor.waitForText('text of c');

    const results = workbench.view('Results');
    await workbench.runCommand('Jardive: Find Text…');
    await quickPick.paste('text of');
    await quickPick.accept();
    await eventually(async () => assert.match(await results.message(), /1 hit in 1 entry of 1 archive\.$/));
    await results.click('Not read', 'locked.zip');
    await asksFor('locked.zip');
    await answer('first');
    await eventually(async () => assert.match(await results.message(), /^“text of” in all archives: 3 hits/));

    await workbench.runCommand('Jardive: Forget Passwords');
    await eventually(async () => assert.deepEqual(await results.labels(), []));
    await eventually(async () => assert.doesNotMatch((await editor.tabs()).join(), /c\.txt/));
    await archives.expand('hidden.7z');
    await asksFor('hidden.7z');
    await quickPick.cancel();
    await archives.click('hidden.7z', /encrypted/i);
    await asksFor('hidden.7z');
    await quickPick.cancel();
    assert.deepEqual(await workbench.errors(), []);
  });
});

test('a comparison asks for the password of each side', async () => {
  const locked = (content: string, password: string): Buffer => rawZip([withAes({ name: 'a.txt', content }, password)]);
  const open = await scratch({ 'old.zip': locked('before', 'first'), 'new.zip': locked('behind', 'second') });
  await withWorkbench({ open }, async (workbench) => {
    const { quickPick } = workbench;
    await workbench.openSideBar();
    await workbench.runCommand('Jardive: Compare Archives…');
    await quickPick.pick('old.zip');
    await eventually(async () => assert.equal(await quickPick.title(), 'Compare: the New Side'));
    await quickPick.pick('new.zip');
    for (const [name, password] of Object.entries({ 'old.zip': 'first', 'new.zip': 'second' })) {
      await eventually(async () => assert.equal(await quickPick.title(), `Password for ${name}`));
      await quickPick.paste(password);
      await quickPick.accept();
    }
    const results = workbench.view('Results');
    await eventually(async () => assert.equal(await results.message(), 'From old.zip to new.zip: 1 changed.'));
    assert.deepEqual(await workbench.errors(), []);
  });
});
