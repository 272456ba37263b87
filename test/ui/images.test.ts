import assert from 'node:assert/strict';
import { test } from 'node:test';
import { imageOf } from '../support/image';
import { jarOf } from '../support/linkage';
import { scratch } from '../support/scratch';
import { eventually, withWorkbench } from './workbench';

test('a user asks whether a class is still in an image', async () => {
  const image = imageOf(
    { 'lib/log-1.jar': await jarOf([{ name: 'p/Log' }], { 'log.properties': 'level=chatty' }) },
    { 'lib/.wh.log-1.jar': '', 'lib/agent.jar': await jarOf([{ name: 'x/shaded/p/Log' }]) },
  );
  await withWorkbench({ open: await scratch({ 'shop.tar': image }) }, async (workbench) => {
    const { quickPick } = workbench;
    const [archives, results] = [workbench.view('Archives'), workbench.view('Results')];
    await workbench.openSideBar();
    await archives.expand('shop.tar', 'Files', 'lib');
    await archives.row('agent.jar');
    assert.ok(!(await archives.labels()).includes('log-1.jar'));

    await workbench.runCommand('Jardive: Find Copies of Class…');
    await quickPick.type('p.Log');
    await quickPick.accept();
    const summary = /1 copy, 1 relocated copy, 1 deleted or replaced by a later layer/;
    await eventually(async () => assert.match(await results.message(), summary));
    await results.row('Relocated copies', 'agent.jar');

    await workbench.runCommand('Jardive: Find Entry…');
    await quickPick.type('log.properties');
    await eventually(async () => assert.equal((await quickPick.items())[0].description, 'deleted'));
    assert.deepEqual(await workbench.errors(), []);
  });
});
