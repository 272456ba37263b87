import assert from 'node:assert/strict';
import { test } from 'node:test';
import { writeSample } from '../../scripts/sample/writeSample';
import { scratch } from '../support/scratch';
import { eventually, withWorkbench } from './workbench';

test('a user finds a conflict, lists the libraries, and compares two versions', async () => {
  await withWorkbench({ open: await writeSample(await scratch()) }, async (workbench) => {
    const { editor, quickPick } = workbench;
    const [archives, results] = [workbench.view('Archives'), workbench.view('Results')];
    const says = (pattern) => eventually(async () => assert.match(await results.message(), pattern));
    await workbench.openSideBar();
    await archives.click('shop.ear');
    await archives.row('shop-web.war');
    await archives.chooseFromTitleMenu('List Libraries');
    await says(/^Libraries in all archives: \d+ found.*\.$/);

    await archives.chooseFromMenu('Find Duplicate Classes Here', 'shop.ear');
    // Only the rows on screen exist, so the results get the whole side bar.
    await archives.element.locator('.pane-header').click();
    await says(/1 of 2 classes differs and 1 of 1 resource differs, in 1 set of archives/);
    await results.click('TaxRate');
    await editor.waitForText('return 19;');
    await editor.waitForText('return 21;');

    await workbench.runCommand('Jardive: List Libraries');
    await says(/1 at more than one version/);
    await results.click('pricing', 'pricing 1.4.0');
    await editor.waitForText('artifactId=pricing');

    await workbench.runCommand('Jardive: Compare Archives…');
    await quickPick.pick('pricing-1.4.0.jar');
    await eventually(async () => assert.equal((await quickPick.items())[0].label, 'pricing-1.5.0.jar'));
    await quickPick.accept();
    await says(/1 added, 1 removed, 4 changed/);
    await results.click('MANIFEST.MF');
    await editor.waitForText('Implementation-Version: 1.5.0');
    assert.deepEqual(await workbench.errors(), []);
  });
});
