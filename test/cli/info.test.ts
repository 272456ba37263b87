// `jardive info`: its lines, its object and its exit statuses.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { classFile } from '../support/classFile';
import { jardive } from '../support/cli';
import { scratch } from '../support/scratch';
import { signed } from '../support/signedJar';
import { rawZip, zipOf } from '../support/zip';

const pom = (artifact) => ({
  name: `META-INF/maven/g/${artifact}/pom.properties`,
  content: `groupId=g\nartifactId=${artifact}\nversion=1`,
});
const SHOP = signed([
  pom('shop'),
  { name: 'shop/Main.class', content: classFile({ name: 'shop/Main', version: 55 }) },
  { name: 'META-INF/services/__proto__', content: 'shop.Main' },
  { name: 'lib\x1b[2J.so', content: 'x' },
  {
    name: 'lib/tax-1.jar',
    content: rawZip([pom('tax'), { name: 'T.class', content: classFile({ name: 'T', version: 61 }) }]),
  },
]);
const folder = scratch({
  'shop-1.jar': rawZip(SHOP),
  'changed.jar': rawZip(SHOP.map((it) => (it.name.endsWith('.so') ? { ...it, content: 'y' } : it))),
  'added.jar': rawZip([...SHOP, { name: 'new.txt' }]),
  'plain.zip': zipOf({ 'a.txt': 'a' }),
  'page.jar': '<html>Not found</html>',
});

test('one look tells what a jar is', async () => {
  const { status, stdout, stderr } = await jardive(await folder, 'info', 'shop-1.jar');
  assert.deepEqual([status, stderr], [0, '']);
  for (const line of [
    /^Coordinates +g:shop:1 \(pom\.properties\)$/m,
    /^Needs +Java 11\n +Java 17 \(for tax-1\.jar\)$/m,
    /^Main class +shop\.Main$/m,
    /^Native libraries +lib%1B\[2J\.so$/m,
    /^Signature +intact\n +No certificate chain was checked, so intact does not mean trusted\.$/m,
    /^Signed by +CN=Acme, C=GB$/m,
    /^Libraries +g:tax:1/m,
  ]) {
    assert.match(stdout, line);
  }
});

test('only a broken signature gives status 1', async () => {
  const sound = await jardive(
    await folder,
    'info',
    '--json',
    'shop-1.jar',
    'added.jar',
    'plain.zip',
    'shop-1.jar#lib/tax-1.jar',
  );
  const [shop, added, plain, tax] = sound.rows();
  assert.deepEqual(
    [sound.status, ...sound.rows().map((row) => row.signature)],
    [0, 'intact', 'partial', 'none', 'none'],
  );
  assert.deepEqual([shop.purl, shop.java, shop.signers], ['pkg:maven/g/shop@1', 11, ['CN=Acme, C=GB']]);
  assert.deepEqual(Object.entries(shop.services), [['__proto__', ['shop.Main']]]);
  assert.deepEqual(
    shop.libraries.map(({ address }) => address),
    [tax.address],
  );
  assert.equal(shop.sizes.parts.find(({ kind }) => kind === 'library').address, tax.address);
  assert.deepEqual([added.signatureDetails.unsigned, added.signatureDetails.chainChecked], [['new.txt'], false]);
  assert.deepEqual([plain.artifact, plain.mainClass, plain.sizes.files, tax.artifact], [null, null, 1, 'tax']);

  const broken = await jardive(await folder, 'info', 'changed.jar');
  assert.equal(broken.status, 1);
  assert.match(broken.stdout, /^Signature +broken \(1 changed\)$[^]*^Changed +lib%1B\[2J\.so$/m);
});

test('what is no archive is refused by name, and the others are still told', async () => {
  const { status, stderr, rows } = await jardive(await folder, 'info', '--json', 'page.jar', '.', 'plain.zip');
  assert.deepEqual([status, rows().length], [2, 1]);
  assert.match(stderr, /page\.jar: not a zip or tar archive: it is an HTML page/);
  assert.match(stderr, /jardive: \.: .*folder/);
});
