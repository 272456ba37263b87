import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { dependency, needs, pom } from '../support/maven';
import { scratch, writeFiles } from '../support/scratch';
import { zipOf } from '../support/zip';
import { eventually, withWorkbench } from './workbench';

test('in Restricted Mode a library outside the workspace is a warning that says what to add, and no build is run', async () => {
  const system = (name, path) => dependency(`${name}:1`, { scope: 'system', systemPath: `\${basedir}/${path}` });
  const folder = await scratch({
    'app/pom.xml': pom('app:1', needs(system('near', 'near.jar'), system('far', '../far.jar'))),
    'app/near.jar': zipOf({ 'a.txt': '' }),
    'far.jar': zipOf({ 'a.txt': '' }),
  });
  await withWorkbench({ open: join(folder, 'app'), restricted: true }, async (workbench) => {
    await workbench.openSideBar();
    const archives = workbench.view('Archives');
    await archives.expand('Dependencies');
    await archives.row('Dependencies', 'near 1');
    await eventually(async () => {
      const labels = await archives.labels();
      assert.match(labels.join('\n'), /far:1 is outside the folders.* to have \S+far\.jar read, trust the workspace/);
      assert.ok(!labels.includes('far 1'));
    });

    rmSync(join(folder, 'app/pom.xml'));
    await writeFiles(folder, { 'app/build.gradle': '', 'app/gradlew': 'echo > ran', 'app/gradlew.bat': 'echo > ran' });
    await archives.pressButton('Refresh');
    await eventually(async () => assert.match((await archives.rows())[0].description, /not known/));
    await archives.click('Dependencies', 'Ask Gradle');
    await eventually(async () => assert.match((await workbench.notifications()).join(), /trust this workspace first/));
    assert.ok(!existsSync(join(folder, 'app/ran')));
  });
});
