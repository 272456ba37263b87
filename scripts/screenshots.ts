// npm run screenshots: takes the README's picture again, from the packaged extension on the generated sample.
import { join } from 'node:path';
import { writeSample } from './sample/writeSample';
import { scratch } from '../test/support/scratch';
import { withWorkbench } from '../test/ui/workbench';
import { runScript } from './runScript';

const SETTINGS = {
  'editor.minimap.enabled': false,
  'breadcrumbs.enabled': false,
  'workbench.tree.enableStickyScroll': false,
};

runScript(async () => {
  const open = await writeSample(join(await scratch(), 'shop'));
  await withWorkbench({ open, settings: SETTINGS }, async (workbench) => {
    const { page, quickPick } = workbench;
    await page.setViewportSize({ width: 1280, height: 860 });
    await workbench.setTheme('dark');
    await workbench.openSideBar();
    await workbench.widenSideBar(440);
    await workbench.view('Archives').expand('shop.ear', 'shop-web.war', 'WEB-INF', 'lib', 'shop-core-2.1.0.jar');

    await workbench.runCommand('Jardive: Find Text…');
    await quickPick.type('order');
    await quickPick.accept();
    await workbench.view('Results').click(/Thank you for your order/);
    await workbench.editor.waitForText('class Checkout');
    await page.mouse.move(900, 700);
    await page.waitForTimeout(1500);
    await workbench.screenshot('media/screenshots/jardive.png');
  });
});
