import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it, test } from 'node:test';
import { writeSample } from '../../scripts/sample/writeSample';
import { scratch, writeFiles } from '../support/scratch';
import { zipOf } from '../support/zip';
import { ATTEMPT_MS } from './eventually';
import { Workbench, eventually, withWorkbench } from './workbench';

describe('in a workspace with nested archives, in Restricted Mode', () => {
  let folder;
  let workbench;
  before(async () => {
    // If an untrusted workspace could set this limit, no nested archive would open.
    const settings = { '.vscode/settings.json': '{ "jardive.limits.maxNesting": 1 }' };
    folder = await writeSample(await scratch({ 'lib/broken.jar': '<html>Not found</html>', ...settings }));
    workbench = await Workbench.open({ open: folder, restricted: true });
  });
  after(() => workbench?.close());

  const step = (name, steps) => it(name, () => workbench.witness(steps));
  const title = (pattern) => eventually(async () => assert.match(await workbench.quickPick.title(), pattern));
  const labels = async () => (await workbench.quickPick.items()).map(({ label }) => label);

  step('leads from a jar in the Explorer into the tree, and on to the innermost entry', async () => {
    await workbench.view().doubleClick('dist', 'shop.ear');
    const archives = workbench.view('Archives');
    await archives.row('shop.ear', 'shop-web.war');
    await archives.click('shop-web.war', 'WEB-INF', 'web.xml');
    await workbench.editor.waitForText('<display-name>');
    assert.deepEqual(await workbench.editor.tabs(), ['shop', 'web.xml (shop-web.war)']);
    await eventually(async () => assert.equal(await workbench.editor.language(), 'XML'));
  });

  step('previews an entry on a click, and keeps it open on a double click', async () => {
    const archives = workbench.view('Archives');
    const { editor } = workbench;
    await archives.doubleClick('shop-web.war', 'index.html');
    await editor.waitForText('<title>Acme Shop');
    await editor.waitForFocus();
    await archives.click('shop-web.war', 'WEB-INF', 'web.xml');
    await editor.waitForText('<display-name>');
    assert.deepEqual((await editor.tabs()).sort(), ['index.html (shop-web.war)', 'shop', 'web.xml (shop-web.war)']);
  });

  step('finds an entry as it is typed, in each mode, and sends all matches to Results', async () => {
    const { quickPick, keys } = workbench;
    await workbench.runCommand('Jardive: Find Entry…');
    await quickPick.type('.sql');
    await title(/^Incomplete · Find Entry.* · contains · 6 matches$/);
    await keys.option('m');
    await title(/starts with · 0 matches/);
    await keys.option('r');
    await quickPick.type('V(');
    await eventually(async () => assert.match((await labels()).join(), /Invalid regular expression/));
    await quickPick.type('^V\\d\\d');
    await title(/regex · match case · 2 matches/);
    await quickPick.pressButton('Show All Matches in Results');
    await eventually(async () =>
      assert.match(await workbench.view('Results').message(), /^Incomplete: 1 item could not.*2 matches\.$/s),
    );

    await workbench.runCommand('Jardive: Find Entry…');
    await quickPick.type('release #');
    await quickPick.accept();
    await workbench.editor.waitForText('The tax rate rises');
  });

  step('explains a bad regex in Find Text, and selects the hit that is clicked', async () => {
    const { quickPick, editor } = workbench;
    await workbench.runCommand('Jardive: Find Text…');
    await title(/Find Text/);
    await quickPick.pressButton('Use Regular Expression');
    await quickPick.type('retries: (');
    await eventually(async () => assert.match(await quickPick.message(), /not closed/));
    await quickPick.type('retries: \\d');
    await eventually(async () => assert.doesNotMatch(await quickPick.message(), /not closed/));
    await quickPick.accept();
    const results = workbench.view('Results');
    // The same row may still be there from a search for what had been typed so far.
    await eventually(async () => assert.deepEqual((await results.row('retries: 3')).highlights, ['retries: 3']));
    await results.click('retries: 3');
    await editor.waitForText('port: 8080');
    await eventually(async () => assert.deepEqual(await editor.selection(), { line: 5, column: 13, length: 10 }));
  });

  step('extracts an entry from its menu', async () => {
    await workbench.view('Results').chooseFromMenu('Extract…', 'application.yml');
    await eventually(async () => assert.ok((await workbench.quickPick.value()).startsWith(folder)));
    await workbench.quickPick.accept();
    await eventually(() =>
      assert.match(readFileSync(join(folder, 'BOOT-INF/classes/application.yml'), 'utf8'), /retries: 3/),
    );
  });

  step('keeps its tabs over a reload, follows a rebuild, and logs no error', async () => {
    await workbench.reload();
    await workbench.editor.waitForText('retries: 3');
    assert.match((await workbench.editor.tabs()).join(), /release #2\.txt \(handbook\.zip\)/);
    const rebuilt = zipOf({ 'BOOT-INF/classes/application.yml': 'retries: 4' });
    await writeFiles(folder, { 'orders/target/orders-service-2.1.0.jar': rebuilt });
    await workbench.editor.waitForText('retries: 4');
    assert.deepEqual(await workbench.errors(), []);
  });
});

test('an empty window offers to add an archive, and remembers it until it is removed', async () => {
  const folder = await scratch({ 'far.jar': zipOf({ 'a.txt': 'away' }) });
  await withWorkbench({}, async (workbench) => {
    const archives = workbench.view('Archives');
    await workbench.openSideBar();
    await workbench.runCommand('Jardive: Find Entry…');
    assert.equal((await workbench.quickPick.item(/Add Archive/)).description, 'There are no archives to look in');
    await workbench.quickPick.cancel();
    await workbench.runCommand('Jardive: List Libraries');
    await eventually(async () => assert.match(await workbench.view('Results').message(), /no archives to look in/));

    await archives.pressButton('Add Archive or Folder…');
    await workbench.quickPick.pick(/Archive…/);
    await eventually(async () => assert.equal(await workbench.quickPick.title(), 'Add Archive'));
    // The dialog overwrites what is typed until it has listed its first folder.
    await eventually(async () => {
      await workbench.quickPick.paste(`${folder}/`);
      await workbench.quickPick.item('far.jar', ATTEMPT_MS);
    });
    await workbench.quickPick.pick('far.jar');
    // It expands by itself, and a click at that moment would collapse it.
    await archives.row('a.txt');

    await workbench.reload();
    await archives.chooseFromMenu('Remove from View', 'far.jar');
    await eventually(async () => assert.match(await archives.message(), /There are no archives/));
    assert.deepEqual(await workbench.errors(), []);
  });
});
