import assert from 'node:assert/strict';
import { normalize } from 'node:path';
import { test } from 'node:test';
import { appJar, libraryClasses } from '../support/billing';
import { jardive } from '../support/cli';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const files = () => ({
  'app.war': zipOf({ 'app.jar': appJar() }),
  'out/lib/Money.class': libraryClasses()['lib/Money.class'],
});

test('symbols prints each class and member with its address, at any depth and loose', async () => {
  const folder = await scratch(files());
  assert.deepEqual((await jardive(folder, 'symbols', '-i', 'Line')).lines, [
    'app.war#app.jar#app/Invoice$Line.class: class app.Invoice$Line',
  ]);
  assert.deepEqual(JSON.parse((await jardive(folder, 'symbols', '--json', '--exact', 'cents')).stdout), {
    address: normalize('out/lib/Money.class'),
    chain: [normalize('out/lib/Money.class')],
    class: 'lib.Money',
    member: 'cents',
    kind: 'method',
  });
});

test('symbols exits with 1 when nothing matches, and with 2 for a bad regex', async () => {
  const folder = await scratch(files());
  const none = await jardive(folder, 'symbols', 'Nothing');
  assert.deepEqual([none.status, none.stderr], [1, 'jardive: no symbol matches Nothing\n']);
  assert.equal((await jardive(folder, 'symbols', '--regex', '(')).status, 2);
});
