import assert from 'node:assert/strict';
import { test } from 'node:test';
import { duplicates } from '../../../src/features/duplicates/duplicates';
import { copyAt, isIdentical } from '../../../src/features/duplicates/groupDuplicates';
import { fromSharedJson } from '../../../src/engine/sharedJson';
import { scopeOf } from '../../../src/search/scope';
import { addressIn, relativeAddress, testEngine } from '../../support/engine';
import { classEntry, jarOf, manifestEntry } from '../../support/libraries';
import { scratch } from '../../support/scratch';
import { buildTar } from '../../support/tar';
import { zipOf } from '../../support/zip';

const engine = testEngine();
const MULTI_RELEASE = manifestEntry({ 'Multi-Release': 'true' });

async function duplicatesIn(files, starts = ['.'], scope = {}) {
  const folder = await scratch(files);
  const short = (address) => relativeAddress(folder, address);
  const addresses = starts.map((start) => addressIn(folder, start));
  const { groups, problems } = await duplicates(engine, scopeOf(addresses, scope));
  return {
    groups: groups.map(({ providers, classes }) => [
      providers.map(({ address }) => short(address)).join(' '),
      fromSharedJson(classes).map((found) => `${found.name}${isIdentical(found) ? '' : ' differs'}`),
    ]),
    copies: groups.flatMap(({ providers, classes }) =>
      fromSharedJson(classes).flatMap((found) =>
        providers.map((_, position) => short(copyAt(providers, found, position))),
      ),
    ),
    problems: problems.map(({ address, kind }) => `${short(address)}: ${kind}`),
  };
}

test('classes are grouped by their set of jars, and whatever differs comes first', async () => {
  const { groups } = await duplicatesIn({
    'a.jar': jarOf(classEntry('s/Same'), classEntry('s/Too'), classEntry('s/Three'), classEntry('only/Here')),
    'b.jar': jarOf(classEntry('s/Same'), classEntry('s/Too'), classEntry('s/Three')),
    'foo-1.jar': jarOf(classEntry('f/A'), classEntry('f/Z', 1)),
    'foo-2.jar': jarOf(classEntry('f/A'), classEntry('f/Z', 2)),
  });
  assert.deepEqual(groups, [
    ['foo-1.jar foo-2.jar', ['f/Z differs', 'f/A']],
    ['a.jar b.jar', ['s/Same', 's/Three', 's/Too']],
  ]);
});

for (const kind of ['WEB-INF', 'BOOT-INF']) {
  test(`${kind}/classes is a provider, at any depth`, async () => {
    const war = jarOf(classEntry('a/A', 2, { root: `${kind}/classes/` }), {
      [`${kind}/lib/a.jar`]: jarOf(classEntry('a/A')),
    });
    const { groups, copies } = await duplicatesIn({ 'app.ear': zipOf({ 'web.war': war }) });
    const web = `app.ear#web.war#${kind}`;
    assert.deepEqual(groups, [[`${web}/classes/ ${web}/lib/a.jar`, ['a/A differs']]]);
    assert.deepEqual(copies, [`${web}/classes/a/A.class`, `${web}/lib/a.jar#a/A.class`]);
  });
}

test('the classes of an exploded war count, and other loose classes do not', async () => {
  const classes = { ...classEntry('a/A'), ...classEntry('a/B') };
  const { groups, copies } = await duplicatesIn({
    ...classEntry('a/A', 1, { root: 'web/WEB-INF/classes/' }),
    ...classEntry('a/B', 2, { root: 'web/WEB-INF/classes/' }),
    ...classEntry('a/A', 3, { root: 'target/classes/' }),
    'web/WEB-INF/lib/a.jar': jarOf(classes),
  });
  assert.deepEqual(groups, [['web/WEB-INF/classes web/WEB-INF/lib/a.jar', ['a/B differs', 'a/A']]]);
  assert.equal(copies[0], 'web/WEB-INF/classes/a/B.class');
});

test("descriptors and a multi-release jar's own variants are no conflict", async () => {
  const descriptors = (answer) => [classEntry('module-info', answer), classEntry('a/package-info', answer)];
  const variant = (name, answer) => classEntry(name, answer, { root: 'META-INF/versions/11/' });
  const { groups } = await duplicatesIn({
    'a.jar': jarOf(MULTI_RELEASE, ...descriptors(1), variant('a/A', 2), classEntry('a/A'), variant('module-info', 1)),
    'b.jar': jarOf(MULTI_RELEASE, ...descriptors(2), variant('module-info', 2)),
  });
  assert.deepEqual(groups, []);
});

test('a class that a jar has only as a variant still conflicts with another jar', async () => {
  const { copies } = await duplicatesIn({
    'a.jar': jarOf(MULTI_RELEASE, classEntry('a/A', 2, { root: 'META-INF/versions/11/' })),
    'b.jar': jarOf(classEntry('a/A')),
  });
  assert.deepEqual(copies, ['a.jar#META-INF/versions/11/a/A.class', 'b.jar#a/A.class']);
});

test('a class in a version folder that Java ignores is no conflict', async () => {
  const under = (root) => classEntry('a/A', 2, { root });
  const { groups } = await duplicatesIn({
    'base.jar': jarOf(classEntry('a/A')),
    'eight.jar': jarOf(MULTI_RELEASE, under('META-INF/versions/8/')),
    'seven.jar': jarOf(MULTI_RELEASE, under('META-INF/versions/7/')),
    'shaded.jar': jarOf(manifestEntry({}), under('META-INF/versions/11/')),
    'web.war': jarOf(MULTI_RELEASE, under('WEB-INF/classes/META-INF/versions/11/')),
  });
  assert.deepEqual(groups, [['base.jar eight.jar', ['a/A differs']]]);
});

test('the attribute files of macOS are no classes', async () => {
  const jar = zipOf({ '__MACOSX/a/._A.class': 'attributes' });
  assert.deepEqual((await duplicatesIn({ 'a.jar': jar, 'b.jar': jar })).groups, []);
});

test('a tar, which lists no CRC, is compared by content', async () => {
  const entries = Object.entries({ ...classEntry('a/A'), ...classEntry('a/B', 2) });
  const { groups } = await duplicatesIn({
    'a.jar': jarOf(classEntry('a/A'), classEntry('a/B', 1)),
    'b.tar': buildTar(entries.map(([name, content]) => ({ name, content }))),
  });
  assert.deepEqual(groups, [['a.jar b.tar', ['a/B differs', 'a/A']]]);
});

test('a jar that two starts reach is no duplicate of itself', async () => {
  const { groups } = await duplicatesIn({ 'lib/a.jar': jarOf(classEntry('a/A')) }, ['.', 'lib', 'lib/a.jar']);
  assert.deepEqual(groups, []);
});

test('a start inside an archive, and excluded entries, narrow the report', async () => {
  const jar = () => jarOf(classEntry('a/A'), classEntry('b/B'));
  const files = { 'app.war': jarOf({ 'lib/1.jar': jar(), 'lib/2.jar': jar(), 'old/3.jar': jar() }, classEntry('a/A')) };
  const { groups } = await duplicatesIn(files, ['app.war#lib/'], { excludeEntries: ['b'] });
  assert.deepEqual(groups, [['app.war#lib/1.jar app.war#lib/2.jar', ['a/A']]]);
});

test('a damaged jar is reported, and the others are still compared', async () => {
  const jar = await jarOf(classEntry('a/A'));
  const { groups, problems } = await duplicatesIn({ 'a.jar': jar, 'b.jar': jar.subarray(0, 60), 'c.jar': jar });
  assert.deepEqual(groups, [['a.jar c.jar', ['a/A']]]);
  assert.deepEqual(problems, ['b.jar: damaged']);
});

test('progress is told, and a cancel ends the report', async () => {
  const scope = scopeOf([addressIn(await scratch({ 'a.jar': jarOf(classEntry('a/A')) }), '.')]);
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  await assert.rejects(duplicates(engine, scope, { signal: controller.signal, onProgress }), /enough/);
});
