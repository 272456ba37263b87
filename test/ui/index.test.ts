import assert from 'node:assert/strict';
import { test } from 'node:test';
import { writeSample } from '../../scripts/sample/writeSample';
import { scratch } from '../support/scratch';
import { eventually, withWorkbench } from './workbench';

test('once the window has indexed its archives by itself, Find Text answers as the user types', async () => {
  await withWorkbench({ open: await writeSample(await scratch()) }, async (workbench) => {
    const { quickPick, keys } = workbench;
    const message = () => workbench.view('Results').message();
    await workbench.openSideBar();
    // The input box asks once whether the index covers its scope.
    await eventually(async () => {
      await keys.press('Escape');
      await workbench.runCommand('Jardive: Find Text…');
      await eventually(async () => assert.match(await quickPick.title(), /^Find Text/), 5000);
      await keys.press('ControlOrMeta+a');
      await keys.type('timeou');
      await eventually(async () => assert.match(await message(), /^“timeou” in .*: \d+ hits/), 5000);
    });
    await keys.type('t=30');
    await eventually(async () => assert.match(await message(), /^“timeout=30” in .*: \d+ hits? in .*\.$/));
    assert.match(await quickPick.title(), /^Find Text/);
    // Enter keeps the rows that are there, so the next key finds them.
    await keys.press('Enter');
    await keys.press('F4');
    await workbench.editor.waitForText('timeout=30');
  });
});
