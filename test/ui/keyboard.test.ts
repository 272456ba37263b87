import assert from 'node:assert/strict';
import { test } from 'node:test';
import { writeSample } from '../../scripts/sample/writeSample';
import { scratch } from '../support/scratch';
import { eventually, withWorkbench } from './workbench';

test('by keyboard alone, a user browses, copies an address, narrows a search and goes through its results', async () => {
  // With an index, results come while typing, and would be taken for those that Enter asks for.
  const settings = { 'jardive.index.inBackground': false };
  await withWorkbench({ settings, open: await writeSample(await scratch()) }, async (workbench) => {
    const { editor, quickPick, keys } = workbench;
    const matches = (read, pattern) => eventually(async () => assert.match(await read(), pattern));
    const title = (pattern) => matches(() => quickPick.title(), pattern);
    const says = (pattern) => matches(() => workbench.view('Results').message(), pattern);
    const focusArchives = async () => {
      await workbench.runCommand('Jardive: Focus on Archives View');
      await workbench.view('Archives').row('lib');
      await keys.toRow('lib, folder');
    };

    // This is the first time that the view is shown, so it gets the focus before its rows.
    await focusArchives();
    await keys.toPath('handbook.zip, archive', 'README.md');
    await keys.press('Enter');
    await editor.waitForText('# Acme Shop');
    await editor.waitForFocus();

    await focusArchives();
    await keys.toRow('README.md');
    await keys.press('ControlOrMeta+c');
    await matches(() => workbench.clipboard(), /handbook\.zip#README\.md$/);

    await keys.toRow('shop.ear');
    await keys.chooseFromMenu('Find Text Here…');
    await title(/^Find Text in shop\.ear$/);
    await keys.type('timeout');
    await keys.option('n');
    await title(/Filter by Name/);
    await keys.type('*.properties');
    await keys.press('Enter');
    await title(/only \*\.properties$/);
    await keys.press('Enter');
    await says(/1 hit in 1 entry of 1 archive\.$/);
    await keys.press('F4');
    await editor.waitForText('timeout=30');

    await workbench.runCommand('Jardive: Find Entry…');
    await title(/^Find Entry/);
    await keys.press('ControlOrMeta+a');
    await keys.type('logo');
    await title(/2 matches$/);
    await keys.option('a');
    await says(/“logo” in all archives: 2 matches\.$/);
    await keys.press('F4');
    await matches(() => editor.activeTab(), /^logo\.png/);
    assert.deepEqual(await workbench.errors(), []);
  });
});
