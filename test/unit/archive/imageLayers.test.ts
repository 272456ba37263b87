import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileAddress, formatAddress } from '../../../src/archive/address';
import { deletedFileOf } from '../../../src/archive/image/findImages';
import { fileAt, withFile } from '../../../src/archive/openAddress';
import { resolveAddress } from '../../../src/archive/resolveAddress';
import { createWalk } from '../../../src/search/walk';
import { compress } from '../../support/compress';
import { type Files, blobName, imageOf, layoutFiles, savedFiles, tarOf } from '../../support/image';
import { contextOf, walkHeld } from '../../support/inProcess';
import { buildTar } from '../../support/tar';
import { zipOf } from '../../support/zip';

/** What a container sees, as `path=content`, and then the problems. */
async function seenIn(image: Buffer, settings = {}): Promise<string[]> {
  const context = contextOf({ 'image.tar': image }, settings);
  const walk = createWalk({ archiveDepth: -1, excludeEntries: [], images: 'merged' }, () => true, context);
  const target = { address: fileAddress('image.tar'), relative: '', size: 0, stamp: '', candidate: 'suffix' } as const;
  const [files, problems]: string[][] = [[], []];
  for await (const visit of walk({ target })) {
    if (visit.type === 'problem') problems.push(`${formatAddress(visit.problem.address)}: ${visit.problem.message}`);
    if (visit.type !== 'item' || visit.isArchive || visit.item.isDirectory) continue;
    files.push(`${visit.item.name.replace(/^rootfs\//, '')}=${await visit.item.bytes()}`);
  }
  return [...files.sort(), ...problems];
}

/** The entries that a search marks. */
async function deletedIn(image: Buffer): Promise<string[]> {
  const deleted: string[] = [];
  for await (const visit of walkHeld('image.tar', contextOf({ 'image.tar': image }))) {
    if (visit.type !== 'item' || !(await deletedFileOf(visit.item))) continue;
    deleted.push(formatAddress(visit.item.address).replace(/^image.tar#|\/layer.tar/g, ''));
  }
  return deleted.sort();
}

const RULES: Record<string, { layers: Files[]; seen: string[]; deleted: string[] }> = {
  'a whiteout removes a file, or a folder with all in it': {
    layers: [
      { './a/x': '1', './a/xy': '1', 'b/': '', 'b/c/y': '1', bb: '1' },
      { '/a/.wh.x': '', '.wh.b': '' },
    ],
    seen: ['a/xy=1', 'bb=1'],
    deleted: ['1#a/x', '1#b/', '1#b/c/y'],
  },
  'a whiteout spares its own layer, wherever it stands, and a later layer may bring the file back': {
    layers: [{ x: '1', y: '1' }, { x: '2', '.wh.x': '', '.wh.y': '' }, { y: '3' }],
    seen: ['x=2', 'y=3'],
    deleted: ['1#x', '1#y'],
  },
  'an opaque folder hides all that is below it in lower layers': {
    layers: [
      { 'a/': '', 'a/b/old': '1', 'ab/kept': '1' },
      { 'a/': '', 'a/b/new': '2', 'a/.wh..wh..opq': '' },
    ],
    seen: ['a/b/new=2', 'ab/kept=1'],
    deleted: ['1#a/b/old'],
  },
  'the root may be opaque': {
    layers: [{ a: '1' }, { b: '2', '.wh..wh..opq': '' }],
    seen: ['b=2'],
    deleted: ['1#a'],
  },
  'a file replaces a folder, and a folder a file, with or without an entry of its own': {
    layers: [
      { 'a/in': '1', b: '1', c: '1' },
      { a: '2', 'b/': '', 'b/in': '2', 'c/in': '2' },
    ],
    seen: ['a=2', 'b/in=2', 'c/in=2'],
    deleted: ['1#a/in', '1#b', '1#c'],
  },
  'a folder that was removed does not come back with its name': {
    layers: [{ 'a/old': '1' }, { a: '2' }, { 'a/new': '3' }],
    seen: ['a/new=3'],
    deleted: ['1#a/old', '2#a'],
  },
  'a layer writes and deletes through a link to a folder': {
    layers: [
      { 'usr/lib/a': '1', 'usr/lib/b': '1', lib: { symbolic: 'usr/lib' }, 'opt/l': { symbolic: '/lib' } },
      { 'lib/a': '2', 'opt/l/.wh.b': '' },
    ],
    seen: ['lib=usr/lib', 'opt/l=/lib', 'usr/lib/a=2'],
    deleted: ['1#usr/lib/a', '1#usr/lib/b'],
  },
  'a folder that replaces a link leaves what that led to': {
    layers: [
      { 'real/a': '1', lib: { symbolic: 'real' } },
      { 'lib/': '', 'lib/.wh..wh..opq': '', 'lib/a': '2' },
    ],
    seen: ['lib/a=2', 'real/a=1'],
    deleted: ['1#lib'],
  },
  'a hard link keeps its content when the other name goes': {
    layers: [{ a: '1', b: { hard: 'a' } }, { '.wh.a': '' }],
    seen: ['b=1'],
    deleted: ['1#a'],
  },
  'a hard link may lead into a lower layer': {
    layers: [{ a: '1' }, { b: { hard: './a' } }, { a: '3' }],
    seen: ['a=3', 'b=1'],
    deleted: [],
  },
  'no name leads out of the root, and a circle of links ends': {
    layers: [{ '../../a': '1', x: { symbolic: 'y' }, y: { symbolic: 'x' } }, { 'x/.wh.a': '' }],
    seen: ['a=1', 'x=y', 'y=x'],
    deleted: [],
  },
};

for (const [rule, { layers, seen, deleted }] of Object.entries(RULES)) {
  test(rule, async () => {
    assert.deepEqual(await seenIn(imageOf(...layers)), seen);
    assert.deepEqual(await deletedIn(imageOf(...layers)), deleted);
  });
}

const LOWER = tarOf({ gone: '1', kept: '1' });
const UPPER = tarOf({ '.wh.gone': '', added: '2' });
const SEEN = ['added=2', 'kept=1'];

test("an overlay's device removes a file as a whiteout does", async () => {
  const image = tarOf(savedFiles({ layers: [LOWER, buildTar([{ name: 'gone', type: '3' }])] }));
  assert.deepEqual([await seenIn(image), await deletedIn(image)], [['kept=1'], ['1#gone']]);
});

test('a layer that is applied again brings its files back', async () => {
  for (const files of [savedFiles, layoutFiles]) {
    const image = tarOf(files({ layers: [LOWER, UPPER, LOWER] }));
    assert.deepEqual([await seenIn(image), await deletedIn(image)], [['added=2', 'gone=1', 'kept=1'], []]);
  }
});

test('every way to save an image gives the same files', async () => {
  const empty = Buffer.alloc(1024);
  const layers = [await compress('gzip', LOWER), empty, await compress('zstd', UPPER), await compress('gzip', empty)];
  const layout = layoutFiles({ layers });
  const [lower, upper] = ['a', 'b'].map((digit) => digit.repeat(64));
  const forms = {
    old: tarOf(savedFiles({ layers })),
    podman: tarOf({
      'l.tar': LOWER,
      'u.tar': UPPER,
      'manifest.json': '[{"Layers":["l.tar","u.tar"]}]',
      [`${upper}/VERSION`]: '1.0',
      [`${upper}/json`]: '{}',
      [`${upper}/layer.tar`]: { symbolic: '../u.tar' },
    }),
    layout: tarOf(layout),
    new: tarOf({ ...layout, 'manifest.json': JSON.stringify([{ Layers: layers.map(blobName) }]) }),
    compressed: await compress('gzip', tarOf(layout)),
    zipped: await zipOf(Object.fromEntries(Object.entries(layout).map(([name, it]) => [`out/${name}`, it]))),
    nested: await zipOf({ 'inner.tar': tarOf(layout) }),
    beforeManifests: tarOf({
      [`${upper}/json`]: JSON.stringify({ parent: lower }),
      [`${upper}/layer.tar`]: UPPER,
      [`${lower}/json`]: '{}',
      [`${lower}/layer.tar`]: LOWER,
      repositories: JSON.stringify({ shop: { latest: upper } }),
    }),
    skopeo: tarOf({
      [upper]: UPPER,
      [lower]: LOWER,
      'manifest.json': JSON.stringify({
        schemaVersion: 2,
        layers: [lower, upper].map((it) => ({ digest: `sha256:${it}` })),
      }),
    }),
  };
  for (const [form, image] of Object.entries(forms)) {
    assert.deepEqual(await seenIn(image), SEEN, form);
    assert.deepEqual(
      (await deletedIn(image)).map((it) => it.split('#').at(-1)),
      ['gone'],
      form,
    );
  }
});

test('images are named by what tells them apart, and a file is deleted only if none of them has it', async () => {
  const tags = savedFiles({ layers: [LOWER], tag: 'example.org/shop:1' }, { layers: [LOWER, UPPER], tag: 'shop:2' });
  assert.deepEqual(await seenIn(tarOf(tags)), ['shop:1/gone=1', 'shop:1/kept=1', 'shop:2/added=2', 'shop:2/kept=1']);
  assert.deepEqual(await deletedIn(tarOf(tags)), []);
  const platforms = layoutFiles(
    { layers: [UPPER], tag: '1' },
    { layers: [LOWER, UPPER], tag: '1', architecture: 'arm64' },
  );
  assert.deepEqual(await seenIn(tarOf(platforms)), [
    'linux-amd64/added=2',
    'linux-arm64/added=2',
    'linux-arm64/kept=1',
  ]);
  assert.deepEqual(await deletedIn(tarOf(platforms)), [`${blobName(LOWER)}#gone`]);
});

test('a layer that is missing or damaged is named, and the others are merged', async () => {
  const files = { ...savedFiles({ layers: [LOWER, tarOf({}), UPPER, UPPER.subarray(0, 700)] }) };
  delete files['2/layer.tar'];
  const [added, kept, problem] = await seenIn(tarOf(files));
  assert.deepEqual([added, kept], SEEN);
  assert.match(problem, /^image.tar#manifest.json: .*2\/layer.tar is missing; its layer 4\/layer.tar: truncated/);
});

test('a manifest that cannot be read is a problem, and every layer is walked', async () => {
  const image = tarOf({ 'a/layer.tar': LOWER, 'manifest.json': '[{"Layers":["a/lay' });
  assert.deepEqual(
    (await seenIn(image)).filter((it) => !it.startsWith('manifest')),
    ['gone=1', 'kept=1', "image.tar#manifest.json: the order of the image's layers is not known: no valid JSON"],
  );
});

test("a web application's manifest, and one whose layers are elsewhere, are plain files", async () => {
  for (const text of ['{"name":"shop",}', '[{"Layers":["../layer.tar"]}]'])
    assert.deepEqual(await seenIn(tarOf({ 'manifest.json': text, '../layer.tar': Buffer.alloc(1024) })), [
      `manifest.json=${text}`,
    ]);
});

test('a layer of no image is passed over, and a file beside the image is walked', async () => {
  const stale = tarOf({ stale: '0' });
  const image = tarOf({ ...layoutFiles({ layers: [LOWER, UPPER] }), [blobName(stale)]: stale, 'notes.txt': 'n' });
  assert.deepEqual(await seenIn(image), [...SEEN, 'notes.txt=n', `image.tar#${blobName(stale)}: a layer of no image`]);
});

test('a layer that is listed without end is refused', async () => {
  const image = tarOf({ 'a.tar': LOWER, 'manifest.json': JSON.stringify([{ Layers: Array(600).fill('a.tar') }]) });
  assert.match((await seenIn(image, { limits: { maxEntries: 1000 } })).join(), /more than 1,000 entries/);
});

test("an address may name a layer's file, the manifest, or a path in the container", async () => {
  const image = imageOf({ 'opt/v1/a': '1' }, { 'opt/v1/a': '2', 'opt/now': { symbolic: 'v1' } });
  const context = contextOf({ 'image.tar': image });
  const read = async (typed: string): Promise<string[]> => {
    const address = await resolveAddress(`image.tar#${typed}`, context);
    const bytes = await withFile(address, context, async (file) => (await fileAt(file, address.steps)).bytes());
    return [formatAddress(address), bytes.toString().slice(0, 1)];
  };
  assert.deepEqual(await read('1/layer.tar#opt/v1/a'), ['image.tar#1/layer.tar#opt/v1/a', '1']);
  assert.deepEqual(await read('manifest.json'), ['image.tar#manifest.json', '[']);
  for (const typed of ['manifest.json#rootfs/opt/v1/a', 'opt/v1/a', '/opt/now/a'])
    assert.deepEqual(await read(typed), ['image.tar#manifest.json#rootfs/opt/v1/a', '2']);
  await assert.rejects(read('opt/b'), { message: 'no such entry' });
});
