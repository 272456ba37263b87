import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { leaves, movedTo, pom } from '../../support/maven';
import { diskWith } from '../../support/resolve';

const CACHE = 'home/.gradle/caches/modules-2/files-2.1/example.group';
const ALL = 'compileClasspath,runtimeClasspath,testCompileClasspath,testRuntimeClasspath';
const ASK = 'jardive classpath --ask-build app';
const lock = (...libraries: string[]) =>
  `${libraries.map((it) => `example.group:${it}=${ALL}\n`).join('')}empty=${ALL}\n`;
const resolved = async (...files: object[]) => (await diskWith(...files)).resolve();

test('what a script may add beside the locked libraries is a gap, and a plain script is none', async () => {
  const expected: Record<string, string | undefined> = {
    "dependencies { api project(':core') }": 'other projects of the build',
    'dependencies { api(projects.core) }': 'other projects of the build',
    "dependencies { api fileTree('libs') }": 'local files',
    'plugins { `kotlin-dsl` }': "Gradle's own jars",
    'dependencies { testImplementation sourceSets.shared.output }': 'the classes of other source sets',
    'dependencies { runtimeOnly("g:a:$v:linux") }': 'classifiers',
    "dependencyLocking { ignoredDependencies.add('g:*') }": 'the libraries that are exempt from locking',
    'apply(from = "more.gradle")': 'the projects and files that an applied script may add',
    'dependencies { implementation("g:new:1") }': 'g:new, which the script asks for',
    "dependencies { constraints { api 'g:a:1' } }": undefined,
    "version = project.version // project(':old')\ndependencies { api 'example.group:a:1' }\ninputs.files('x')":
      undefined,
  };
  const projects = Object.keys(expected).map((script, at) => ({
    [`app/p${at}/build.gradle`]: script,
    [`app/p${at}/gradle.lockfile`]: lock('a:1'),
  }));
  const { resolve } = await diskWith({ 'app/settings.gradle': '' }, leaves('a:1'), ...projects);
  for (const [at, what] of Object.values(expected).entries()) {
    const { messages, mends } = await resolve(`app/p${at}`);
    assert.deepEqual([...messages, ...mends], what ? [`app: a lock file does not name ${what}`, ASK] : []);
  }
});

test("so is what the scripts above, the build's own plugins or another build may add, and what is not locked", async () => {
  const web = { 'app/settings.gradle': "include 'web'", 'app/web/gradle.lockfile': lock() };
  for (const [files, what] of [
    [{ 'app/build.gradle': "subprojects { dependencies { api project(':core') } }" }, /other projects/],
    [{ 'app/buildSrc/build.gradle': '' }, /buildSrc/],
    [{ 'app/settings.gradle': "include 'web'\nincludeBuild '../tools'" }, /included builds/],
    [{ 'app/web/gradle.lockfile': 'empty=runtimeClasspath,testRuntimeClasspath' }, /compileClasspath, which is not/],
    [
      { 'app/web/gradle.lockfile': 'empty=runtimeClasspath,compileClasspath', 'app/web/src/test/': '' },
      /testRuntimeClasspath/,
    ],
  ] as const) {
    const { messages } = await (await diskWith(web, files)).resolve('app/web');
    assert.equal(messages.length, 1);
    assert.match(messages[0], what);
  }
});

test('a jar with a classifier that may be meant is named, in the cache or the repository', async () => {
  const { libraries, messages, mends } = await resolved(leaves('local:1'), {
    [`${CACHE}/a/1/0/a-1-linux.jar`]: '',
    [`${CACHE}/a/1/1/a-1.jar`]: '',
    [`${CACHE}/a/1/2/a-1-sources.jar`]: '',
    'repository/example/group/local/1/local-1-tests.jar': '',
    'app/gradle.lockfile': lock('a:1', 'local:1'),
  });
  assert.deepEqual([libraries, mends], ['a-1 local-1', [ASK, ASK]]);
  assert.match(messages.join('\n'), /whether a-1-linux.jar is used\n.*whether local-1-tests.jar is used$/);
});

test('a library that has moved has no jar to miss, unlike one whose POM only speaks of that', async () => {
  const { libraries, messages } = await resolved(leaves('new:1', 'old:1'), {
    [`${CACHE}/old/1/0/old-1.pom`]: pom('old:1', movedTo({ artifactId: 'new' })),
    [`${CACHE}/stay/1/0/stay-1.pom`]: pom(
      'stay:1',
      movedTo({ message: 'soon' }),
      '<!-- <packaging>pom</packaging> -->',
    ),
    'app/gradle.lockfile': lock('new:1', 'old:1', 'stay:1'),
  });
  assert.deepEqual([libraries, messages], ['new-1', [`${CACHE}/stay/1: example.group:stay:1 is not downloaded`]]);
});

test('a lock file that Gradle would refuse is no answer', async () => {
  for (const [files, message] of [
    [
      { 'app/gradle.lockfile': `<<<<<<< ours\n${lock('x:1')}=======\n${lock('x:2')}>>>>>>> theirs\n` },
      /^app\/gradle.lockfile: .* merge/,
    ],
    [
      { 'app/gradle/dependency-locks/runtimeClasspath.lockfile': '<<<<<<< ours\nexample.group:x:1\n' },
      /runtimeClasspath.lockfile: .* merge/,
    ],
    [{ 'app/gradle.lockfile': lock('x:1', 'x:2') }, /two versions of example.group:x for compileClasspath/],
    [{ 'app/gradle.lockfile': `${lock('x:1')}example.group:y:1` }, /"example.group:y:1" is not group/],
  ] as const) {
    const { libraries, messages, mends } = await resolved(leaves('x:1 2'), { 'app/build.gradle': '' }, files);
    assert.deepEqual([libraries, mends], ['', ['gradle -p app dependencies --write-locks']]);
    assert.match(messages[0], message);
  }
});

test('the cache that GRADLE_RO_DEP_CACHE names comes first, also for a project that is not trusted', async () => {
  const shared = 'shared/modules-2/files-2.1/example.group/a/1/0/a-1.jar';
  const { root, resolve } = await diskWith({
    [shared]: '',
    [`${CACHE}/a/1/0/a-1.jar`]: '',
    [`${CACHE}/b/1/0/b-1.jar`]: '',
    'app/gradle.lockfile': lock('a:1', 'b:1'),
  });
  const { addresses, messages } = await resolve('app', {
    within: ['app'],
    env: { GRADLE_RO_DEP_CACHE: join(root, 'shared') },
  });
  assert.deepEqual([addresses, messages], [[shared, `${CACHE}/b/1/0/b-1.jar`], []]);
});

test('subprojects are read past comments, and those that the settings compute are a gap', async () => {
  const expected: Record<string, string> = {
    "include 'a', // it's the API\r\n  /* 'c', */ 'b' // 'c'\r\n": 'a b',
    'val all = "lib/*"\ninclude(\n  ":a", // first\n  ":b",\n)\nprintln("include x") /* end */': 'a b',
    "include 'a:inner'; includeFlat 'flat'": 'a inner flat',
    "include 'a'\n['b'].each { include it }": 'a ?',
    'include("a", "$name")': 'a ?',
    "include 'a', 'b' + suffix": 'a ?',
    'include("a")\nlistOf("b").forEach(::include)': 'a ?',
    'include \'a\'\nrootProject.children.each { it.projectDir = file("b") }': 'a ?',
    "include 'a'\napply from: 'modules.gradle'": 'a ?',
  };
  const folders = ['app/a', 'app/a/inner', 'app/b', 'app/c', 'flat'];
  const projects = folders.map((it) => ({ [`${it}/gradle.lockfile`]: lock(), [`${it}/build.gradle`]: '' }));
  for (const [script, names] of Object.entries(expected)) {
    const { classPaths } = await (await diskWith({ 'app/settings.gradle': script }, ...projects)).resolveAll('app');
    const told = classPaths.map(({ name, messages }) => (/may compute subprojects/.test(messages.join()) ? '?' : name));
    assert.equal(told.join(' '), names, script);
  }
});
