import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { desktopProgram } from '../../../scripts/vscode/desktop';
import { scratch } from '../../support/scratch';

const BINARIES = 'Visual Studio Code.app/Contents/MacOS';

for (const name of ['Electron', 'Code']) {
  test(`desktop VS Code is found on macOS where its binary is called ${name}`, async () => {
    const folder = join(await scratch({ [`${BINARIES}/${name}`]: '' }), BINARIES);
    assert.equal(desktopProgram(join(folder, 'Electron')), join(folder, name));
  });
}
