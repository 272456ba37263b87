import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from 'esbuild';

test('npm start and npm run package import nothing from the tests', async () => {
  const { metafile } = await build({
    entryPoints: ['scripts/start.ts', 'scripts/package.ts'],
    outdir: 'unwritten',
    bundle: true,
    platform: 'node',
    packages: 'external',
    metafile: true,
    write: false,
  });
  const folders = new Set(Object.keys(metafile.inputs).map((file) => file.split('/')[0]));
  assert.deepEqual([...folders].sort(), ['package.json', 'scripts', 'src']);
});
