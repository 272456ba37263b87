import assert from 'node:assert/strict';
import { test } from 'node:test';
import { leaves, needs, pom } from '../../support/maven';
import { diskWith } from '../../support/resolve';
import { zipOf } from '../../support/zip';

const CACHE = 'home/.gradle/caches/modules-2/files-2.1/example.group';
const ALL = 'compileClasspath,runtimeClasspath,testCompileClasspath,testRuntimeClasspath';
const cached = (...names: string[]) =>
  Object.fromEntries(
    names.map((name, at) => [`${CACHE}/${/^(\w+)-(\d+)/.exec(name)!.slice(1).join('/')}/${at}f/${name}`, '']),
  );
const lock = (...lines: string[]) =>
  `# generated\r\n${lines.map((it) => `example.group:${it}\r\n`).join('')}empty=other\r\n`;

test("a lock file gives each scope its versions, from Gradle's cache or else the Maven repository", async () => {
  const { resolve } = await diskWith(
    cached('a-1.jar', 'a-2.jar', 'a-2-sources.jar', 'only-1.jar', 'n-1-linux.jar', 'tool-1.jar'),
    leaves('local:1'),
    {
      'app/build.gradle.kts': 'java { toolchain { languageVersion = JavaLanguageVersion.of(21) } }',
      'app/build/classes/java/main/': '',
      'app/gradle.lockfile': lock(
        'a:1=compileClasspath,runtimeClasspath',
        'a:2=testRuntimeClasspath',
        `local:1=${ALL}`,
        'n:1=runtimeClasspath',
        'only:1=compileClasspath',
        'tool:1=checkstyle',
      ),
    },
  );
  const { libraries, own, release, messages, caveat } = await resolve();
  assert.deepEqual(
    [libraries, own, release, messages],
    ['a-2:test local-1 n-1-linux:runtime only-1:provided', ['app/build/classes/java/main'], 21, []],
  );
  assert.match(caveat!, /not Gradle's order/);
  assert.equal((await resolve('app/gradle.lockfile', { scope: 'runtime' })).libraries, 'a-1 local-1 n-1-linux:runtime');
});

test('a locked jar that is not downloaded is named, and a BOM is not', async () => {
  const { resolveAll } = await diskWith({
    [`${CACHE}/bom/1/f/bom-1.pom`]: pom('bom:1', '<packaging>pom</packaging>'),
    [`${CACHE}/multi/1/f/multi-1.module`]: '{ "variants": [{ "available-at": {} }, { "files": [] }] }',
    [`${CACHE}/absent/1/f/absent-1.pom`]: pom('absent:1'),
    'app/gradle.lockfile': lock(...['absent:1', 'bom:1', 'multi:1', '..:..'].map((it) => `${it}=${ALL}`)),
  });
  const { classPaths, watched } = await resolveAll('app');
  assert.deepEqual(classPaths[0].messages, [
    `${CACHE}/absent/1: example.group:absent:1 is not downloaded`,
    'app/gradle.lockfile: "example.group:..:.." are not valid coordinates',
  ]);
  assert.ok(watched.includes(`${CACHE}/absent/1`));
});

test('without a lock file there is no guess, but the way to ask Gradle and the whole cache', async () => {
  const { resolve } = await diskWith(cached('a-1.jar'), {
    'app/build.gradle': 'dependencies { api "example.group:a:1" }',
  });
  const { addresses, mends, wholeCache } = await resolve();
  assert.deepEqual([addresses, mends], [[], ['jardive classpath --ask-build app']]);
  assert.match(wholeCache!, /files-2\.1$/);
});

test("each included project has its class path, also by Android's names and by the files of Gradle 6", async () => {
  const { resolveAll } = await diskWith(cached('b-1.jar'), {
    [`${CACHE}/a/1/f/a-1.aar`]: zipOf({ 'classes.jar': await zipOf({}) }),
    'app/settings.gradle': "include ':phone',\n  'libs:old'\n// include 'gone'\n",
    'app/gone/build.gradle': '',
    'app/phone/gradle.lockfile': lock('a:1=debugCompileClasspath,debugRuntimeClasspath'),
    'app/libs/old/gradle/dependency-locks/runtimeClasspath.lockfile': 'example.group:b:1\n',
  });
  const { classPaths } = await resolveAll('app');
  assert.deepEqual(
    classPaths.map(({ name, libraries }) => `${name} ${libraries}`),
    ['phone a-1', 'old b-1:runtime'],
  );
});

test('a subproject is followed to its projectDir, and named if its folder is not found', async () => {
  const { resolveAll } = await diskWith(cached('a-1.jar', 'b-1.jar'), {
    'app/settings.gradle.kts': `include("one", ":two", "computed")
      /* include("gone") */
      project(":one").projectDir = file("modules/first")
      project(":two").projectDir = File(settingsDir, "modules/second")
      project(":computed").projectDir = file("modules/" + name)`,
    'app/modules/first/gradle.lockfile': lock(`a:1=${ALL}`),
    'app/modules/second/gradle.lockfile': lock(`b:1=${ALL}`),
  });
  const { classPaths } = await resolveAll('app');
  assert.deepEqual(
    classPaths.map(({ name, libraries, messages, mends }) => [name, libraries, ...messages, ...mends]),
    [
      ['first', 'a-1'],
      ['second', 'b-1'],
      [
        'computed',
        '',
        'app/settings.gradle.kts: the folder of the included project :computed was not found',
        'jardive classpath --ask-build app',
      ],
    ],
  );
});

test("a jar in Gradle's cache follows its own POM", async () => {
  const poms = { [`${CACHE}/a/1/p/a-1.pom`]: pom('a:1', needs('b:1')), [`${CACHE}/b/1/p/b-1.pom`]: pom('b:1') };
  const { resolve } = await diskWith(cached('a-1.jar', 'b-1.jar'), poms);
  assert.deepEqual((await resolve(`${CACHE}/a/1/0f/a-1.jar`)).addresses, [
    `${CACHE}/a/1/0f/a-1.jar`,
    `${CACHE}/b/1/1f/b-1.jar`,
  ]);
});
