import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { test } from 'node:test';
import { libraries } from '../../../src/features/libraries/libraries';
import { compareVersions } from '../../../src/projects/compareVersions';
import { formatCoordinates } from '../../../src/features/libraries/identity';
import { parseFileName } from '../../../src/projects/parseFileName';
import { scopeOf } from '../../../src/search/scope';
import { addressIn, testEngine } from '../../support/engine';
import { classEntry, jarOf, manifestEntry, pomEntry } from '../../support/libraries';
import { scratch } from '../../support/scratch';
import { rawZip, zipOf } from '../../support/zip';

// The workers inherit it, and so find no cache of Gradle's.
process.env.GRADLE_USER_HOME = __filename;
const engine = testEngine();

async function reportOn(files, cached = {}) {
  return libraries(engine, scopeOf([addressIn(await scratch(files), '.')]), { repository: await scratch(cached) });
}

async function identitiesIn(files, cached) {
  return (await reportOn(files, cached)).libraries.map((library) =>
    [formatCoordinates(library), library.evidence, library.isGuess && 'guess', library.isShaded && 'shaded']
      .filter(Boolean)
      .join(', '),
  );
}

const BARE = jarOf(classEntry('a/A'));
const TINY = { ...pomEntry('org.tiny:tiny-json:2.1'), ...classEntry('org/tiny/json/Json') };
const SHADED_TINY = 'org.tiny:tiny-json:2.1, pom.properties, shaded';
const HASH = '0123456789abcdef0123456789abcdef01234567';

for (const [path, content, ...expected] of [
  ['renamed.jar', jarOf(pomEntry('g:foo:1.2')), 'g:foo:1.2, pom.properties'],
  ['foo-1.2-fat.jar', jarOf(pomEntry('g:foo:1.2')), 'g:foo:1.2:fat, pom.properties'],
  [
    'foo-1.2.jar',
    jarOf(pomEntry('o:bar:3'), pomEntry('g:foo:1.2')),
    'g:foo:1.2, pom.properties',
    'o:bar:3, pom.properties, shaded',
  ],
  ['foo-1.2.jar', jarOf(pomEntry('o:bar:3')), 'foo:1.2, file name, guess', 'o:bar:3, pom.properties, shaded'],
  [
    'all.jar',
    jarOf(pomEntry('o:bar:3'), pomEntry('g:foo:1.2')),
    'none',
    'o:bar:3, pom.properties, shaded',
    'g:foo:1.2, pom.properties, shaded',
  ],
  ['foo-1.2.jar', jarOf(pomEntry('g:foo:${version}')), 'g:foo:1.2, pom.properties, guess'],
  [
    'lib.jar',
    jarOf(
      manifestEntry({ 'Implementation-Title': 'foo', 'Implementation-Version': '2', 'Implementation-Vendor-Id': 'g' }),
    ),
    'g:foo:2, manifest, guess',
  ],
  [
    'acme-api-1.1.jar',
    jarOf(manifestEntry({ 'Bundle-SymbolicName': 'org.acme.api;singleton:=true' })),
    'org.acme:acme-api:1.1, manifest, guess',
  ],
  [
    'twice.jar',
    zipOf({ 'META-INF/maven/g/foo/pom.properties': 'version=1\nversion=2.\\\n  5' }),
    'g:foo:2.5, pom.properties',
  ],
  [
    'two-manifests.jar',
    jarOf(manifestEntry({ 'Implementation-Version': '1' }), { 'meta-inf/manifest.mf': 'Implementation-Version: 2\n' }),
    'two-manifests:2, manifest, guess',
  ],
  ['shop-all.jar', jarOf(TINY, classEntry('com/shop/Main')), 'none', SHADED_TINY],
  ['shop-2.1.jar', jarOf(TINY, classEntry('com/shop/Main')), 'shop:2.1, file name, guess', SHADED_TINY],
  [
    'run.jar',
    jarOf(TINY, classEntry('org/tiny/shop/Main'), manifestEntry({ 'Main-Class': 'org.tiny.shop.Main' })),
    'none',
    SHADED_TINY,
  ],
  ['vendor-7.jar', jarOf(TINY), 'org.tiny:tiny-json:2.1, pom.properties'],
  [
    'app.jar',
    jarOf(TINY, pomEntry('com.shop:till:1'), classEntry('com/shop/Main'), {
      ...manifestEntry({ 'Created-By': 'Maven JAR Plugin', 'Main-Class': 'com.shop.Main' }),
    }),
    'com.shop:till:1, pom.properties',
    SHADED_TINY,
  ],
  ['.m2/repository/cached/org/acme/foo/1/foo-1.jar', BARE, 'org.acme:foo:1, repository path'],
  ['.m2/repository/installed/releases/junit/foo/1/foo-1.jar', BARE, 'junit:foo:1, repository path'],
  ['.m2/repository/cached/central/org/acme/foo/1/foo-1.jar', BARE, 'org.acme:foo:1, repository path'],
  ['.m2/repository/cached/nexus/org/acme/foo/1/foo-1.jar', BARE, 'nexus.org.acme:foo:1, repository path, guess'],
  ['v1/https/example.org/maven2/g/foo/1%2B2/foo-1%2B2-x.jar', BARE, 'g:foo:1+2:x, repository path'],
  ['dist.zip', zipOf(inFolder('app/tiny', TINY)), 'org.tiny:tiny-json:2.1, pom.properties'],
  ['mystery.jar', BARE, 'none'],
  ['java.sql.jmod', BARE, 'java.sql, file name, guess'],
  ['.m2/repository/org/acme/foo/1.2/foo-1.2-x.jar', BARE, 'org.acme:foo:1.2:x, repository path'],
  ['.m2/repository/g/foo/1-SNAPSHOT/foo-1-20250101.120000-3.jar', BARE, 'g:foo:1-SNAPSHOT, repository path'],
  ['.m2/repository/org/repository/foo/1/foo-1.jar', BARE, 'org.repository:foo:1, repository path'],
  ['copy/org/acme/foo/1/foo-1.jar', jarOf(pomEntry('org.acme:foo:1')), 'org.acme:foo:1, pom.properties'],
  ['org/acme/foo/1/foo-1.jar', BARE, 'org.acme:foo:1, repository path, guess'],
  [`files-2.1/org.acme/foo/1.2/${HASH}/foo-1.2.jar`, BARE, 'org.acme:foo:1.2, repository path'],
  ['v1/https/example.org/maven2/org/acme/foo/1/foo-1.jar', BARE, 'org.acme:foo:1, repository path'],
  ['.ivy2/cache/org.acme/foo-2/jars/foo-2-1.2.jar', BARE, 'org.acme:foo-2:1.2, repository path'],
  ['karaf.zip', zipOf({ 'k/system/org/acme/foo/1/foo-1.jar': BARE }), 'org.acme:foo:1, repository path, guess'],
]) {
  test(`${path} is ${expected.join(' and ')}`, async () => {
    assert.deepEqual(await identitiesIn({ [path]: content }), expected);
  });
}

function inFolder(folder, entries) {
  return Object.fromEntries(Object.entries(entries).map(([name, content]) => [`${folder}/${name}`, content]));
}

test('a library that was unpacked into a folder is listed once, and a folder of resources is not', async () => {
  const { libraries: found } = await reportOn({
    ...inFolder('server', { ...TINY, ...manifestEntry({}) }),
    ...inFolder('server/plugin-1.2', { ...classEntry('p/P', 1, { version: 61 }), ...manifestEntry({}) }),
    ...inFolder('src/resources', manifestEntry({ 'Implementation-Title': 'mine' })),
  });
  assert.deepEqual(
    found.map((library) => `${formatCoordinates(library)} ${library.java} ${basename(library.address.file)}`),
    ['org.tiny:tiny-json:2.1 8 server', 'plugin:1.2 17 plugin-1.2'],
  );
});

test('a copy of a cached jar has its coordinates under any name, and a namesake with other bytes does not', async () => {
  const [jar, other] = await Promise.all([1, 2].map((answer) => zipOf(classEntry('a/A', answer), { store: true })));
  assert.equal(jar.length, other.length);
  const files = { 'a.war': zipOf({ 'WEB-INF/lib/renamed.jar': jar }), 'foo-1.jar': other };
  assert.deepEqual(await identitiesIn(files, { 'org/acme/foo/1/foo-1.jar': jar }), [
    'none',
    'org.acme:foo:1, local cache',
    'foo:1, file name, guess',
  ]);
});

test('of several cached jars with equal bytes the name decides, or it stays a guess', async () => {
  const cached = { 'g/bar/1/bar-1.jar': BARE, 'g/foo/1/foo-1.jar': BARE };
  assert.deepEqual(await identitiesIn({ 'foo-1.jar': BARE, 'x.jar': BARE }, cached), [
    'g:foo:1, local cache',
    'g:bar:1, local cache, guess',
  ]);
});

test("an application's SBOM names it and its jars, by hash or by name, packed or not", async () => {
  const hashed = await jarOf(classEntry('h/H'));
  const hashes = (bytes) => [{ alg: 'SHA-1', content: createHash('sha1').update(bytes).digest('hex') }];
  const components = [
    { purl: 'pkg:maven/org.acme/named@1?type=jar' },
    { group: 'org.acme', name: 'hashed', version: '2', hashes: hashes(hashed) },
    { purl: 'pkg:maven/org.acme/patched@3', hashes: hashes('the original') },
    { purl: 'pkg:maven/org.acme/absent@4' },
  ];
  const app = {
    'BOOT-INF/lib/named-1.jar': BARE,
    'BOOT-INF/lib/other.jar': hashed,
    'BOOT-INF/lib/patched-3.jar': BARE,
    'META-INF/sbom/application.cdx.json': JSON.stringify({
      metadata: { component: { purl: 'pkg:maven/com.shop/shop@9' } },
      components,
    }),
  };
  const jars = ['org.acme:named:1, SBOM', 'org.acme:hashed:2, SBOM', 'org.acme:patched:3, SBOM, guess'];
  assert.deepEqual(await identitiesIn({ 'app.jar': zipOf(app) }), ['com.shop:shop:9, SBOM', ...jars]);
  assert.deepEqual(await identitiesIn(app), jars);
});

test('an SBOM may be CycloneDX XML or SPDX, and a broken one is reported', async () => {
  const purl = 'pkg:maven/g/foo@1';
  const appWith = (name, text) => ({ 'a.war': zipOf({ [`META-INF/sbom/${name}`]: text, 'lib/foo-1.jar': BARE }) });
  const spdx = { packages: [{ externalRefs: [{ referenceType: 'purl', referenceLocator: purl }] }] };
  for (const files of [
    appWith('bom.xml', `<bom><components><component><purl>${purl}</purl></component></components></bom>`),
    appWith('a.spdx.json', JSON.stringify(spdx)),
  ]) {
    assert.deepEqual(await identitiesIn(files), ['none', 'g:foo:1, SBOM']);
  }
  const { problems } = await reportOn(appWith('bom.json', '{'));
  assert.deepEqual(
    problems.map(({ kind }) => kind),
    ['damaged'],
  );
});

test("a manifest's last line is evidence even without a line end", async () => {
  const jar = jarOf({ 'META-INF/MANIFEST.MF': 'Implementation-Version: 1.2' });
  assert.equal((await reportOn({ 'foo.jar': jar })).libraries[0].version, '1.2');
});

test("the POM beside a jar tells where a repository's top is", async () => {
  const identities = await identitiesIn({
    'any/org/acme/foo/1/foo-1.jar': BARE,
    'any/org/acme/foo/1/foo-1.pom': '<project><parent><groupId>org.acme</groupId></parent></project>',
  });
  assert.deepEqual(identities, ['org.acme:foo:1, repository path']);
});

test('a purl is escaped, names classifier and type, and is absent without a group', async () => {
  const report = await reportOn({
    'a-1+b-sources.jar': jarOf(pomEntry('g:a:1+b')),
    'b.war': jarOf(pomEntry('g:b:2')),
    'c-3.jar': BARE,
    'd-1(x)-a~b.jar': jarOf(pomEntry('g:d:1(x)')),
  });
  assert.deepEqual(
    report.libraries.map(({ purl }) => purl),
    [
      'pkg:maven/g/a@1%2Bb?classifier=sources',
      'pkg:maven/g/b@2?type=war',
      undefined,
      'pkg:maven/g/d@1%28x%29?classifier=a~b',
    ],
  );
});

test('the Java release is that of the newest class that every JVM would load', async () => {
  const classes = {
    ...classEntry('a/Old', 1, { version: 50 }),
    ...classEntry('a/New', 1, { version: 55 }),
    ...classEntry('a/New', 1, { version: 65, root: 'META-INF/versions/21/' }),
    ...classEntry('module-info', 1, { version: 61 }),
    'a/Text.class': 'not a class at all',
  };
  const files = { 'a.jar': zipOf(classes), 'b.jar': zipOf(classes, { store: true }), 'c.jar': zipOf({ a: '' }) };
  assert.deepEqual(
    (await reportOn(files)).libraries.map(({ java }) => java),
    ['11', '11', undefined],
  );
});

test('one library at several versions is flagged, and a namesake of another group is not', async () => {
  const report = await reportOn({
    'a.jar': jarOf(pomEntry('g:foo:1.10')),
    'b.jar': jarOf(pomEntry('g:foo:1.9')),
    'c.jar': jarOf(pomEntry('other:foo:7')),
    'd.jar': jarOf(pomEntry('g:bar:1')),
    'e.jar': jarOf(pomEntry('g:bar:1')),
    'f.jar': jarOf(pomEntry('g:baz:1')),
    'x/baz-2.jar': BARE,
  });
  assert.deepEqual(
    report.libraries.map(({ otherVersions }) => otherVersions.join()),
    ['1.9', '1.10', '', '', '', '2', '1'],
  );
});

test('an unreadable pom.properties is reported, and the jar is still listed', async () => {
  const jar = rawZip([{ name: 'META-INF/maven/g/foo/pom.properties', content: 'version=1', crc: 1 }]);
  const report = await reportOn({ 'foo-1.jar': jar });
  assert.deepEqual(report.libraries.map(formatCoordinates), ['g:foo:1']);
  assert.match(report.problems[0].message, /wrong CRC/);
});

test('a summary gives the coordinates of an archive inside another', async () => {
  const folder = await scratch({ 'app.war': jarOf({ 'lib/x.jar': jarOf(pomEntry('g:foo:1')) }) });
  const { coordinates } = await engine.browse('archiveSummary', addressIn(folder, 'app.war#lib/x.jar')).result();
  assert.equal(coordinates, 'g:foo:1');
});

test('file names split into artifact, version and classifier', () => {
  const expected = {
    'guava-33.0-jre.jar': 'guava:33.0-jre',
    'guava-r09.jar': 'guava:r09',
    'commons-lang3-3.12.0.jar': 'commons-lang3:3.12.0',
    'log4j-1.2-api-2.17.1.jar': 'log4j-1.2-api:2.17.1',
    'scala-xml_2.13-1.2.0.jar': 'scala-xml_2.13:1.2.0',
    'org.eclipse.osgi_3.22.0.v2024-11.jar': 'org.eclipse.osgi:3.22.0.v2024-11',
    'epoll-4.1.9.Final-linux-x86_64.jar': 'epoll:4.1.9.Final:linux-x86_64',
    'engine-3d-1.0-SNAPSHOT-sources.jar': 'engine-3d:1.0-SNAPSHOT:sources',
    'app-2.tar.gz': 'app:2',
    'iceberg-spark-3.5_2.12-1.5.0.jar': 'iceberg-spark-3.5_2.12:1.5.0',
    'spark-sql-kafka-0-10_2.12-3.5.0.jar': 'spark-sql-kafka-0-10_2.12:3.5.0',
    'jsr-275-0.9.1.jar': 'jsr-275:0.9.1',
    'jsp-2.1-6.1.14.jar': 'jsp-2.1:6.1.14',
    'hibernate-jpa-2.1-api-1.0.Final.jar': 'hibernate-jpa-2.1-api:1.0.Final',
    'proto-pubsub-v1-1.105.0.jar': 'proto-pubsub-v1:1.105.0',
    'storage-v1-rev20230301-2.0.0.jar': 'storage:v1-rev20230301-2.0.0',
    'flink-connector-kafka-3.1.0-1.18.jar': 'flink-connector-kafka:3.1.0-1.18',
    'servlet-api-2.5-20081211.jar': 'servlet-api:2.5-20081211',
    'plexus-1.0-alpha-9.1.2.jar': 'plexus:1.0-alpha-9.1.2',
    'foo-1-20250101.120000-3.jar': 'foo:1-20250101.120000-3',
    'plain.jar': 'plain',
  };
  for (const [name, parts] of Object.entries(expected)) assert.equal(formatCoordinates(parseFileName(name)), parts);
});

test('versions sort by number, with a pre-release before its release', () => {
  const sorted = ['1.0-alpha-2', '1.0-M1', '1.0.0-rc1', '1.0-SNAPSHOT', '1.0', '1.0.1', '1.9.Final', '1.10', '2'];
  assert.deepEqual(sorted.toReversed().sort(compareVersions), sorted);
});

test("versions sort as Maven's do where a letter or a hyphen decides", () => {
  const sorted = [
    '1.0a1',
    '1.0',
    '1.0-sp1',
    '1.0a',
    '1.0b',
    '1.0-1',
    '1.0-2',
    '1.0.1',
    '1.1',
    '1.9007199254740992',
    '1.9007199254740993',
  ];
  assert.deepEqual(sorted.toReversed().sort(compareVersions), sorted);
  for (const same of ['1', '1.0.0', '1.Final', '1-GA', '1.0-0']) assert.equal(compareVersions('1.0', same), 0, same);
});

test('a section of only zero or GA counts in the middle of a version, except before a pre-release', () => {
  const sorted = ['1-GA-rc1', '1-rc2', '1', '1-sp', '1-GA-sp', '1-0-0-3', '1-GA-1', '1-0-2', '1-1', '1.Final-2', '1-3'];
  for (const [at, earlier] of sorted.entries()) {
    for (const later of sorted.slice(at + 1)) assert.ok(compareVersions(earlier, later) < 0, `${earlier} < ${later}`);
  }
});
