// An archive's page in the real workbench.
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { classFile } from '../support/classFile';
import { scratch, writeFiles } from '../support/scratch';
import { CODERS, aes, build7z } from '../support/sevenZip';
import { signed } from '../support/signedJar';
import { rawZip } from '../support/zip';
import { Workbench, eventually } from './workbench';

const MARKUP = '<img src=x onerror=alert(1)>&amp;.so';
const library = rawZip([
  { name: 'META-INF/maven/g/tax/pom.properties', content: 'groupId=g\nartifactId=tax\nversion=1' },
  { name: 'rates/high.txt', content: 'twenty percent\n'.repeat(400) },
  { name: 'rates/low.txt', content: 'five percent\n'.repeat(100) },
]);
const WAR = signed([
  { name: 'WEB-INF/classes/shop/Main.class', content: classFile({ name: 'shop/Main', version: 61 }) },
  { name: 'WEB-INF/lib/tax-1.jar', content: library },
  { name: MARKUP, content: 'native code' },
]);

describe("an archive's page", () => {
  let folder;
  let workbench;
  before(async () => {
    const coders = [CODERS.lzma2, aes('secret')];
    folder = await scratch({
      'shop.war': rawZip(WAR),
      'hidden.7z': build7z([{ name: 'c.txt', content: 'c' }], { coders, headerCoders: coders }),
    });
    workbench = await Workbench.open({ open: folder });
  });
  after(() => workbench?.close());

  const step = (name, steps) => it(name, () => workbench.witness(steps));
  const page = () => workbench.page.frameLocator('iframe.webview:visible').frameLocator('#active-frame');
  const shows = (selector, pattern) =>
    eventually(async () => assert.match(await page().locator(selector).innerText(), pattern));

  step('gives the facts, with text as text, and lets nothing else run', async () => {
    await workbench.view().click('shop.war');
    await shows('.facts', /Java 17[^]*shop\.Main[^]*intact\s+No certificate chain was checked[^]*CN=Acme/);
    await shows('.libraries', /g:tax:1/);
    await page().getByRole('link', { name: MARKUP }).waitFor();
    assert.equal(await page().locator('img').count(), 0);
    const injecting = page()
      .locator('h1')
      .evaluate((title) => (title.innerHTML = '<b>'));
    await assert.rejects(injecting, /TrustedHTML/);
  });

  step('goes deeper and back by mouse and keyboard, and opens an entry beside itself', async () => {
    const { editor, keys } = workbench;
    await page().locator('.cell.library').click();
    await shows('.part:focus', /^rates/);
    await keys.press('Backspace');
    await shows('.part:focus', /^tax-1\.jar/);
    await keys.press('Enter');
    await shows('.part:focus', /^rates/);
    await keys.press('ArrowRight');
    await shows('.part:focus', /^high\.txt/);
    await keys.press('ArrowDown', 'Enter');
    await editor.waitForText('five percent');
    assert.deepEqual(await editor.tabs(), ['shop', 'low.txt (tax-1.jar)']);
    await editor.element.locator('.tab', { hasText: 'shop.war' }).click();
    await shows('.trail', /shop\.war.*tax-1\.jar.*rates/s);
  });

  step('follows a rebuild, and fits a narrow editor', async () => {
    await writeFiles(folder, {
      'shop.war': rawZip(WAR.map((it) => (it.name === MARKUP ? { ...it, content: 'spoiled' } : it))),
    });
    await shows('.facts', /broken 1 changed/);
    const size = workbench.page.viewportSize();
    await workbench.page.setViewportSize({ ...size, width: 560 });
    await eventually(async () => {
      const { clientWidth, scrollWidth } = await page()
        .locator('html')
        .evaluate(({ clientWidth, scrollWidth }) => ({ clientWidth, scrollWidth }));
      assert.ok(clientWidth < 400 && scrollWidth === clientWidth, `${scrollWidth} in ${clientWidth}`);
    });
    await workbench.page.setViewportSize(size);
  });

  step("leads to the tree, where a jar's row expands and opens its own page", async () => {
    await page().getByRole('button', { name: 'Browse in Archives View' }).click();
    const archives = workbench.view('Archives');
    await archives.row('shop.war', 'WEB-INF');
    await archives.click('WEB-INF', 'lib', 'tax-1.jar');
    await shows('header', /^tax-1\.jar\s.*shop\.war/s);
    await archives.row('rates');
    await page().getByRole('link', { name: 'g:tax:1' }).click();
    await workbench.editor.waitForText('artifactId=tax');
  });

  step('asks for the password of an archive that it cannot list', async () => {
    await workbench.openSideBar('Explorer');
    await workbench.view().click('hidden.7z');
    await page().getByRole('link', { name: 'Enter Password…' }).click();
    await eventually(async () => assert.equal(await workbench.quickPick.title(), 'Password for hidden.7z'));
    await workbench.quickPick.paste('secret');
    await workbench.quickPick.accept();
    await shows('.parts', /^c\.txt/);
    assert.deepEqual(await workbench.errors(), []);
  });
});
