import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import type { Dependency } from '../../../src/projects/resolution';
import {
  IMPORT,
  dependency,
  elements,
  inRepository,
  leaves,
  listed,
  manages,
  modules,
  movedTo,
  needs,
  parent,
  pom,
  properties,
  published,
  publishedPom,
} from '../../support/maven';
import { RULES_SINCE_3_9 } from '../../support/maven39Rules';
import { RULES } from '../../support/mavenRules';
import { diskWith } from '../../support/resolve';

const app = (...body: string[]) => ({ 'app/pom.xml': pom('app:1', ...body) });
const resolved = async (...files: object[]) => (await diskWith(...files)).resolve();

for (const { rule, files, expected } of [...RULES, ...RULES_SINCE_3_9]) {
  test(rule, async () => {
    // On Windows, Maven's launcher reads no .mavenrc.
    const platform = 'home/.mavenrc' in files ? 'linux' : process.platform;
    const { libraries, messages } = await (await diskWith(files)).resolve('app', { platform });
    assert.deepEqual({ libraries, messages }, { libraries: expected, messages: [] });
  });
}

test("each scope has its own libraries, behind the project's own classes", async () => {
  const scopes = ['compile', 'provided', 'runtime', 'test'];
  const { resolve } = await diskWith(
    leaves(...scopes.map((it) => `${it}:1`)),
    app(
      '<build><directory>out</directory></build>',
      needs(...scopes.map((scope) => dependency(`${scope}:1`, { scope }))),
    ),
    { 'app/out/classes/': '', 'app/out/test-classes/': '' },
  );
  const namesIn = async (scope) =>
    (await resolve('app', { scope })).addresses.map((it) => it.split('/').at(-1)).join(' ');
  assert.equal(await namesIn('compile'), 'classes compile-1.jar provided-1.jar');
  assert.equal(await namesIn('runtime'), 'classes compile-1.jar runtime-1.jar');
  assert.equal(await namesIn(undefined), 'test-classes classes compile-1.jar provided-1.jar runtime-1.jar test-1.jar');
  assert.deepEqual((await resolve()).own, ['app/out/test-classes', 'app/out/classes']);
});

test('the tree tells what brought each library in, and why a version lost', async () => {
  const { dependencies, entries } = await resolved(
    leaves('x:1 2', 'y:1 2', 'm:1 2', 'r:1 2 3', 'new:1'),
    listed('r:1 2 3'),
    published('old:1', movedTo({ artifactId: 'new' })),
    published('a:1', needs('x:2', 'y:1', 'm:1', 'r:[2,3]')),
    published('b:1', needs('y:2', 'old:1')),
    app(manages('m:2'), needs('x:1', 'r:1', 'a:1', 'b:1')),
  );
  const describe = ({ artifact, version, lostTo, requested, relocatedFrom, children }: Dependency): string =>
    [`${artifact}:${version}`, lostTo && `<${lostTo.version} ${lostTo.reason}`, requested, relocatedFrom]
      .filter(Boolean)
      .join(' ') + (children.length > 0 ? ` (${children.map(describe).join(', ')})` : '');
  assert.deepEqual(dependencies.map(describe), [
    'x:1',
    'r:1 <3 range',
    'a:1 (x:2 <1 nearer, y:1, m:2 1, r:3 [2,3])',
    'b:1 (y:2 <1 first, new:1 example.group:old:1)',
  ]);
  assert.deepEqual(entries.at(-1)!.via, ['example.group:b:1']);
});

test('a build gives one class path for each module, and says which are not compiled', async () => {
  const { resolveAll } = await diskWith({
    'pom.xml': pom('top:1', modules('app', 'core', 'gone'), properties({ 'maven.compiler.source': '1.8' })),
    'core/pom.xml': pom('core:1', parent('top:1')),
    'core/src/main/java/A.java': '',
    ...app(parent('top:1'), properties({ 'maven.compiler.release': '17' }), needs('core:1')),
  });
  const { classPaths, watched } = await resolveAll('.');
  assert.deepEqual(
    classPaths.map(({ name, release, addresses, messages }) => [name, release, ...addresses, ...messages]),
    [
      ['app', 17, 'core/target/classes', 'core/target/classes: the module core is not compiled'],
      ['core', 8],
      [classPaths[2].name, undefined, 'pom.xml: the module gone has no POM'],
    ],
  );
  assert.deepEqual(classPaths[0].mends, ['mvn -f pom.xml test-compile']);
  for (const path of ['pom.xml', 'core/pom.xml', 'core/target/classes', 'gone/pom.xml', '.mvn/maven.config']) {
    assert.ok(watched.includes(path), path);
  }
});

test('a parent that no path leads to is found among the modules', async () => {
  const { libraries, messages } = await resolved(leaves('x:1'), app(parent('base:1', '')), {
    'pom.xml': pom('top:1', modules('app', 'parents/base.xml')),
    'parents/base.xml': pom('base:1', '<packaging>pom</packaging>', needs('x:1')),
  });
  assert.deepEqual([libraries, messages], ['x-1', []]);
});

test('a folder of projects stands for them, not for the jars that they built', async () => {
  const { resolveAll } = await diskWith({
    'all/a/pom.xml': pom('a:1'),
    'all/a/target/a.jar': '',
    'all/b/c/pom.xml': pom('c:1'),
  });
  assert.deepEqual(
    (await resolveAll('all')).classPaths.map(({ name }) => name),
    ['a', 'c'],
  );
});

test('a snapshot is its newest build, unless one was installed later', async () => {
  const folder = (name: string) => inRepository(`x/1-SNAPSHOT/${name}`);
  const metadata = (lastUpdated: string, snapshot: Record<string, string>) =>
    elements({ metadata: elements({ versioning: elements({ lastUpdated, snapshot: elements(snapshot) }) }) });
  const files = {
    ...leaves('x:1-SNAPSHOT'),
    [folder('x-1-20240102.030405-7.jar')]: 'newer',
    [folder('maven-metadata-remote.xml')]: metadata('20240102030405', {
      timestamp: '20240102.030405',
      buildNumber: '7',
    }),
    ...app(needs('x:1-SNAPSHOT')),
  };
  assert.deepEqual((await resolved(files)).addresses, [folder('x-1-20240102.030405-7.jar')]);
  const installed = { [folder('maven-metadata-local.xml')]: metadata('20250101000000', { localCopy: 'true' }) };
  assert.deepEqual((await resolved(files, installed)).addresses, [folder('x-1-SNAPSHOT.jar')]);
});

test('of the builds that a snapshot lists, the newest of that classifier counts, wherever it stands', async () => {
  const path = (name: string) => inRepository(`x/1-SNAPSHOT/${name}`);
  const builds = [
    [1, ''],
    [3, ''],
    [4, 'extra'],
    [2, ''],
  ] as const;
  const valueOf = (day: number) => `1-2024010${day}.000000-${day}`;
  const snapshotVersions = builds.map(([day, classifier]) =>
    elements({
      snapshotVersion: elements({ classifier, extension: 'jar', value: valueOf(day), updated: `2024010${day}000000` }),
    }),
  );
  const { addresses } = await resolved(
    leaves('x:1-SNAPSHOT'),
    Object.fromEntries(builds.map(([day]) => [path(`x-${valueOf(day)}.jar`), `build ${day}`])),
    {
      [path('maven-metadata-team.xml')]: elements({
        metadata: elements({ versioning: elements({ snapshotVersions: snapshotVersions.join('') }) }),
      }),
    },
    app(needs('x:1-SNAPSHOT')),
  );
  assert.deepEqual(addresses, [path(`x-${valueOf(3)}.jar`)]);
});

test('a jar in a repository has the class path of its own POM, less its tests', async () => {
  const optional = ['o:1', 'absent:1'].map((it) => dependency(it, { optional: 'true' }));
  const { resolve } = await diskWith(
    leaves('x:1', 'o:1', 't:1'),
    published('a:1', needs('x:1', dependency('t:1', { scope: 'test' }), ...optional)),
  );
  const { kind, own, libraries, messages } = await resolve(inRepository('a/1/a-1.jar'), { repository: undefined });
  assert.deepEqual([kind, own, libraries, messages], ['library', [inRepository('a/1/a-1.jar')], 'x-1 o-1', []]);
});

test('the repository is the one that the project or the settings name', async () => {
  const files = [leaves('x:1'), app(needs('x:1'))];
  const settings = {
    'home/.m2/settings.xml': '<settings><localRepository>${user.home}/../repository</localRepository></settings>',
  };
  const config = { 'app/.mvn/maven.config': '-Dmaven.repo.local=../repository' };
  for (const [more, expected] of [
    [{}, ''],
    [settings, 'x-1'],
    [config, 'x-1'],
  ] as const) {
    assert.equal(
      (await (await diskWith(...files, more)).resolve('app', { repository: undefined })).libraries,
      expected,
    );
  }
});

test('the JDK is the one for the release that the project names', async () => {
  const jdk = (name: string) => ({
    [`home/.jdks/${name}/lib/modules`]: '',
    [`home/.jdks/${name}/release`]: `JAVA_VERSION="${name}"`,
  });
  const plugin = elements({ artifactId: 'maven-compiler-plugin', configuration: elements({ release: '${java}' }) });
  const { root, resolve } = await diskWith(
    jdk('11'),
    jdk('21'),
    app(properties({ java: '11' }), `<build><plugins><plugin>${plugin}</plugin></plugins></build>`),
  );
  assert.equal((await resolve()).jdk?.home, join(root, 'home/.jdks/11'));
});

const DOWNLOAD = 'mvn -f app/pom.xml dependency:resolve';
const EXPLAIN = 'mvn -f app/pom.xml validate';
const withA = (...body: string[]) =>
  app(
    ...body.filter((it) => it.startsWith('<p') || it.includes('Management')),
    needs(...body.filter((it) => !it.startsWith('<')), 'a:1'),
  );

for (const [what, files, message, mend, libraries = 'a-1'] of [
  [
    'a library that is not downloaded',
    withA('absent:1'),
    /absent-1\.jar: example.group:absent:1 is not downloaded$/,
    DOWNLOAD,
  ],
  [
    'a POM that is not downloaded',
    { [inRepository('b/1/b-1.jar')]: '', ...withA('b:1') },
    /the POM of example.group:b:1 is not/,
    DOWNLOAD,
    'b-1 a-1',
  ],
  ['a parent that is not downloaded', withA(parent('absent:1')), /the POM of example.group:absent:1 is not/, DOWNLOAD],
  [
    'a BOM that is not downloaded',
    withA(manages(dependency('absent:1', IMPORT))),
    /the POM of example.group:absent:1/,
    DOWNLOAD,
  ],
  ['a range that nothing fits', withA('b:[2,3)'), /no version that fits example.group:b:\[2,3\)/, DOWNLOAD],
  [
    'a range without a list of versions',
    { ...leaves('b:1 2'), ...withA('b:[1,)') },
    /2 is only the best of those that are here/,
    DOWNLOAD,
    'b-2 a-1',
  ],
  [
    'ranges that exclude each other',
    { ...leaves('x:1 2'), ...published('b:1', needs('x:[2]')), ...withA('x:[1]', 'b:1') },
    /no version of example.group:x fits all of \[1\] and \[2\]/,
    EXPLAIN,
    'x-1 b-1 a-1',
  ],
  [
    'a property that nobody defines',
    withA('b:${nobody}'),
    /^app\/pom.xml: the property \$\{nobody\} in .* has no value; define it/,
    EXPLAIN,
  ],
  ['a cycle of properties', withA(properties({ x: '${y}', y: '${x}' }), 'b:${x}'), /the property \$\{x\}/, EXPLAIN],
  ['a dependency without a version', withA('b'), /example.group:b has no version/, EXPLAIN],
  [
    'a cycle of parents',
    { ...publishedPom('p:1', parent('q:1')), ...publishedPom('q:1', parent('p:1')), ...withA(parent('p:1')) },
    /cycle.*app > p > q > p/,
    EXPLAIN,
  ],
  [
    'a cycle of BOMs',
    { ...publishedPom('p:1', manages(dependency('p:1', IMPORT))), ...withA(manages(dependency('p:1', IMPORT))) },
    /imports form a cycle/,
    EXPLAIN,
  ],
  [
    'a cycle of relocations',
    {
      ...published('p:1', movedTo({ artifactId: 'q' })),
      ...published('q:1', movedTo({ artifactId: 'p' })),
      ...withA('p:1'),
    },
    /relocations form a cycle/,
    EXPLAIN,
    'p-1 a-1',
  ],
  [
    "a library's broken POM",
    { ...leaves('b:1'), [inRepository('b/1/b-1.pom')]: '<html>\n<p></html>', ...withA('b:1') },
    /b-1.pom: not well-formed XML: missing end tag for element p in line 2/,
    'mvn dependency:purge-local-repository -DmanualInclude=example.group:b:1',
    'b-1 a-1',
  ],
  [
    "a library's invalid POM",
    { ...leaves('x:1'), ...published('b:1', needs('x:1', 'y')), ...withA('b:1') },
    /has no version.*so Maven leaves out all that this library needs/,
    EXPLAIN,
    'b-1 a-1',
  ],
  [
    "the project's broken POM",
    { 'app/pom.xml': '<project><dependencies>' },
    /^app\/pom.xml: not well-formed XML: missing end tag for element dependencies/,
    EXPLAIN,
    '',
  ],
] as [string, object, RegExp, string, string?][]) {
  test(`${what} is named once, with a command, and the rest is given`, async () => {
    const classPath = await resolved(leaves('a:1'), files);
    assert.match(classPath.messages.join('\n'), message);
    assert.deepEqual([classPath.mends, classPath.libraries], [[mend], libraries]);
  });
}

test('what is missing is watched, and counts only in its scope and if it wins', async () => {
  const { resolve, resolveAll } = await diskWith(
    leaves('x:1'),
    published('a:1', needs('x:2')),
    app(needs('x:1', 'a:1', dependency('t:1', { scope: 'test' }))),
  );
  assert.deepEqual((await resolve('app', { scope: 'runtime' })).messages, []);
  assert.ok((await resolveAll('app')).watched.includes(inRepository('t/1/t-1.jar')));
});
