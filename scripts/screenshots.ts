// npm run screenshots: takes the README's pictures again, from the packaged extension on the generated sample.
// With `-- JAR`, it takes that of an archive's page too.
import { copyFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeProject } from './sample/writeProject';
import { writeSample } from './sample/writeSample';
import { scratch } from '../test/support/scratch';
import { withWorkbench } from '../test/ui/workbench';
import { runScript } from './runScript';

const SETTINGS = {
  'editor.minimap.enabled': false,
  'breadcrumbs.enabled': false,
  'jardive.index.inBackground': false,
  'workbench.tree.enableStickyScroll': false,
};

runScript(async () => {
  const open = await writeProject(await writeSample(join(await scratch(), 'shop')));
  const jar = process.argv.at(2);
  if (jar) copyFileSync(jar, join(open, basename(jar)));
  await withWorkbench({ open, settings: SETTINGS, java: true }, async (workbench) => {
    const { page, quickPick } = workbench;
    const [archives, results] = [workbench.view('Archives'), workbench.view('Results')];
    const take = async (name: string): Promise<void> => {
      await page.mouse.move(900, 500);
      await page.waitForTimeout(1500);
      await workbench.screenshot(`media/screenshots/${name}.png`);
    };
    await page.setViewportSize({ width: 1280, height: 620 });
    await workbench.setTheme('dark');
    await workbench.openSideBar();
    await workbench.widenSideBar(540);

    await archives.expand('Dependencies');
    await workbench.runCommand('Jardive: Check Linkage');
    await results.click(/Invoice.total/);
    await workbench.editor.waitForText('class Invoice');
    await workbench.runCommand('View: Focus Problems (Errors, Warnings, Infos)');
    await page.locator('.markers-panel').getByText('NoSuchMethodError').first().waitFor();
    await take('jardive');
    await workbench.runCommand('View: Toggle Panel Visibility');

    await archives.click('Dependencies');
    await archives.expand('shop.ear', 'shop-web.war');
    await archives.chooseFromMenu('Find Text Here…', 'shop.ear');
    await quickPick.type('order');
    await quickPick.accept();
    await results.click(/Thank you for your order/);
    await workbench.editor.waitForText('class Checkout');
    await take('search');

    if (!jar) return;
    await workbench.openSideBar('Explorer');
    await workbench.view().click(basename(jar));
    await workbench.runCommand('View: Toggle Primary Side Bar Visibility');
    await page.setViewportSize({ width: 1280, height: 760 });
    await page.frameLocator('iframe.webview:visible').frameLocator('#active-frame').locator('.libraries').waitFor();
    await take('page');
  });
});
