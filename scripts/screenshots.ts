// npm run screenshots -- JAR: takes the README's pictures again, from the packaged extension. JAR is a Spring Boot
// application. It needs `gradle` and a JDK on PATH, and the libraries of BUILD in the local Maven repository.
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratch } from '../test/support/scratch';
import { type Workbench, withWorkbench } from '../test/ui/workbench';
import { runScript } from './runScript';

const SETTINGS = {
  'editor.minimap.enabled': false,
  'breadcrumbs.enabled': false,
  'jardive.index.inBackground': false,
  'workbench.tree.enableStickyScroll': false,
};

/** Two parts of Jackson that do not fit. */
const BUILD = {
  'orders/settings.gradle': "rootProject.name = 'orders'\ngradle.startParameter.offline = true\n",
  'orders/gradle.properties': 'org.gradle.daemon=false\n',
  'orders/build.gradle': `plugins { id 'java' }
repositories { mavenLocal() }
dependencies {
    implementation 'com.fasterxml.jackson.core:jackson-databind:2.18.2'
    implementation 'com.fasterxml.jackson.core:jackson-core:2.17.2!!'
    implementation 'com.google.guava:guava:33.4.0-jre'
    implementation 'org.slf4j:slf4j-api:2.0.16'
}
`,
  'orders/src/main/java/com/acme/Orders.java': `package com.acme;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Map;

public class Orders {
    public static void main(String[] args) throws Exception {
        ObjectMapper mapper = new ObjectMapper();
        System.out.println(mapper.readValue(args[0], Map.class));
    }
}
`,
};

runScript(async () => {
  const jar = process.argv.at(2);
  if (!jar) throw new Error('usage: npm run screenshots -- JAR');
  await gradleBuild();
  await application(jar);
});

function inWindow(open: string, steps: (workbench: Workbench) => Promise<void>): Promise<void> {
  return withWorkbench({ open, settings: SETTINGS, java: true }, async (workbench) => {
    await workbench.page.setViewportSize({ width: 1280, height: 620 });
    await workbench.setTheme('dark');
    await workbench.openSideBar();
    await workbench.widenSideBar(480);
    await steps(workbench);
  });
}

async function take(workbench: Workbench, name: string): Promise<void> {
  await workbench.page.mouse.move(1200, 20);
  await workbench.page.waitForTimeout(1500);
  await workbench.screenshot(`media/screenshots/${name}.png`);
}

async function gradleBuild(): Promise<void> {
  const open = join(await scratch(BUILD), 'orders');
  execFileSync('gradle', ['--offline', '--quiet', 'classes'], { cwd: open, stdio: 'inherit' });
  await inWindow(open, async (workbench) => {
    await workbench.view('Archives').expand('Dependencies');
    await workbench.view('Archives').click('Dependencies', /Ask Gradle/);
    await workbench.view('Archives').row('Dependencies', /guava/);
    await workbench.runCommand('View: Focus Problems (Errors, Warnings, Infos)');
    await workbench.page.locator('.markers-panel').getByText('NoSuchMethodError').first().click();
    await workbench.editor.waitForText('jackson');
    await take(workbench, 'jardive');
  });
}

async function application(jar: string): Promise<void> {
  const open = join(await scratch({ 'release/': '' }), 'release');
  copyFileSync(jar, join(open, basename(jar)));
  await inWindow(open, async (workbench) => {
    const { page, quickPick } = workbench;
    await workbench.view('Archives').expand(basename(jar), 'BOOT-INF', 'lib');
    await workbench.runCommand('Jardive: Find Text…');
    await quickPick.type('Application run failed');
    await quickPick.accept();
    await workbench.view('Results').click(/^Application run failed/);
    await workbench.editor.waitForText('"Application run failed"');
    await take(workbench, 'search');

    await workbench.openSideBar('Explorer');
    await workbench.view().click(basename(jar));
    await workbench.runCommand('View: Toggle Primary Side Bar Visibility');
    await page.setViewportSize({ width: 1280, height: 760 });
    await page
      .frameLocator('iframe.webview:visible')
      .frameLocator('#active-frame')
      .locator('.libraries a')
      .first()
      .waitFor();
    await take(workbench, 'page');
  });
}
