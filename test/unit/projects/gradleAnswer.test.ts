import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { answerFile, keepAnswer } from '../../../src/projects/gradle/answer';
import { gradleCommand } from '../../../src/projects/gradle/gradleCommand';
import { machineOf } from '../../../src/projects/machine';
import type { Dependency } from '../../../src/projects/resolution';
import { spawnArguments } from '../../../src/projects/runBuildTool';
import { cachedJar, component, pathOf, shopFiles, shopReports } from '../../support/gradle';
import { diskWith } from '../../support/resolve';
import { writeFiles } from '../../support/scratch';
import { zipOf } from '../../support/zip';

type Web = Parameters<typeof shopReports>[1];

async function answered(files = {}, web: (root: string) => Web = () => ({}), started?: number) {
  const disk = await diskWith(shopFiles(), files);
  const { root } = disk;
  const file = answerFile(join(root, 'app'), machineOf({ home: join(root, 'home'), env: {} }))!;
  const reports = shopReports(root, web(root)).map((it, at) => [`run/${at}.report`, JSON.stringify(it)]);
  await writeFiles(root, Object.fromEntries(reports));
  mkdirSync(dirname(file), { recursive: true });
  keepAnswer({
    root: join(root, 'app'),
    folder: join(root, 'run'),
    started: started ?? Date.now() + 1,
    answerFile: file,
  });
  return { ...disk, file };
}

const lines = (all: readonly Dependency[], indent = ''): string[] =>
  all.flatMap(({ artifact, version, state, lostTo, requested, children }) => [
    [`${indent}${artifact}:${version}`, state, lostTo?.version, lostTo?.reason, requested].filter(Boolean).join(' '),
    ...lines(children, `${indent}  `),
  ]);

test('until Gradle is asked, all modules of a build have one and the same gap', async () => {
  const { resolveAll } = await diskWith(shopFiles());
  const { classPaths } = await resolveAll('app');
  assert.deepEqual(
    [classPaths.length, ...new Set(classPaths.flatMap(({ messages, mends }) => [...messages, ...mends]))],
    [
      2,
      'app: only Gradle knows the class paths of this build, and it has not been asked',
      'jardive classpath --ask-build app',
    ],
  );
  assert.deepEqual((await resolveAll('app/core')).classPaths[0].mends, ['jardive classpath --ask-build app']);
});

test("each scope has Gradle's order, with a sibling as its folders, and the tests have every library", async () => {
  const { resolve } = await answered();
  const [compile, runtime, all] = await Promise.all(
    (['compile', 'runtime', 'test'] as const).map((scope) => resolve('app/web', { scope })),
  );
  assert.equal(compile.libraries, 'servlet-1:provided io-1 core-unspecified');
  assert.deepEqual(runtime.addresses, [
    'app/web/build/classes/java/main',
    'app/core/build/classes/java/main',
    cachedJar('io:2'),
  ]);
  assert.equal(all.libraries, 'core-unspecified junit-4-all:test io-2 :test servlet-1:provided');
  for (const { own, messages, release } of [compile, runtime, all])
    assert.deepEqual([own, messages, release], [['app/web/build/classes/java/main'], [], 11]);
});

test('the graph tells who brought a library in, and which version lost', async () => {
  const { dependencies, entries } = await (await answered()).resolve('app/web');
  assert.deepEqual(lines(dependencies), [
    'io:1 omitted 2 newer',
    'core:unspecified used',
    '  io:2 used',
    'junit:4 used',
    'servlet:1 used',
  ]);
  assert.deepEqual(entries.find(({ artifact }) => artifact === 'io')!.via, ['example.group:core:unspecified']);
});

test('a version that only a rule demands is used where another is asked for, also in a circle', async () => {
  const forced = { ...component('io:2', 'servlet:1'), isNewest: false };
  const graph = [component(':web', 'io:1>2'), forced, component('servlet:1', 'io:3>2')];
  const { resolve } = await answered({}, (root) => ({
    paths: { runtime: pathOf(root, ['io:2', 'servlet:1'], ...graph) },
  }));
  assert.deepEqual(lines((await resolve('app/web')).dependencies), [
    'io:2 used 1',
    '  servlet:1 used',
    '    io:3 omitted 2 rule',
  ]);
});

test('a subproject without a script, and a build behind a link, have the answer too', async () => {
  const { root, resolve } = await answered();
  assert.equal((await resolve('app/core')).libraries, 'io-2');
  symlinkSync(join(root, 'app'), join(root, 'link'), 'junction');
  const { own, messages } = await resolve('link/web');
  assert.deepEqual([own, messages], [['link/web/build/classes/java/main'], []]);
});

test('a script that the build does not include is not told to ask again', async () => {
  const { messages, mends } = await (await answered({ 'app/stray/build.gradle': '' })).resolve('app/stray');
  assert.match(messages.join(), /^app\/stray: the build in \S+ does not include this/);
  assert.deepEqual(mends, [undefined]);
});

test('what Gradle could not resolve, what has been deleted and a sibling that is not compiled are gaps', async () => {
  const { root, resolve } = await answered({}, (root) => {
    const graph = [component(':web', 'gone:1!', 'io:2', ':core'), component('io:2'), component(':core')];
    return { paths: { runtime: { ...pathOf(root, ['io:2', ':core', 'app/absent.jar'], ...graph), hasFailed: true } } };
  });
  for (const path of [cachedJar('io:2'), 'app/core/build']) rmSync(join(root, path), { recursive: true });
  const { messages, dependencies, entries } = await resolve('app/web');
  assert.deepEqual(messages, [
    `${cachedJar('io:2')}: example.group:io:2 is not downloaded`,
    'app/core: the module core is not compiled',
    'app/absent.jar: no such file, though the build names it',
    'app: example.group:gone:1 is not downloaded',
    'app/web: Gradle could not resolve the whole class path of web; it says why when it is asked',
  ]);
  assert.deepEqual(lines(dependencies), ['gone:1 missing', 'io:2 missing', 'core:unspecified used']);
  assert.deepEqual(
    entries.map(({ isAbsent }) => isAbsent),
    [undefined, true],
  );
});

test('an answer is out of date while any file of the build is changed, new or gone, and that is watched', async () => {
  const existing = {
    'shared/more.gradle': "file('versions.txt'); file('VERSION'); file('.java-version')",
    'shared/VERSION': '',
    'app/.java-version': '',
    'app/versions.props': '',
    'shared/versions.txt': '',
    'app/buildSrc/src/main/java/A.java': '',
  };
  const { root, resolveAll } = await answered(existing);
  const { watched } = await resolveAll('app/web');
  const messages = async () => (await resolveAll('app/web')).classPaths[0].messages.join();
  const changed = [
    'app/web/build.gradle',
    'app/gradle/libs.versions.toml',
    'app/logic/src/main/kotlin/build/Rules.kt',
    ...Object.keys(existing),
  ];
  for (const path of changed) {
    const before = readFileSync(join(root, path));
    assert.ok(watched.includes(path), path);
    writeFileSync(join(root, path), 'other');
    assert.match(await messages(), /^app: Gradle's answer is out of date, since \S+ has changed$/, path);
    rmSync(join(root, path));
    if (!path.endsWith('web/build.gradle')) assert.match(await messages(), /out of date/, path);
    writeFileSync(join(root, path), before);
  }
  const added = [
    'app/gradle.properties',
    'app/core/build.gradle.kts',
    'app/core/gradle.lockfile',
    'app/web/libs/new.jar',
    'app/logic/src/main/kotlin/new.gradle.kts',
    'home/.gradle/gradle.properties',
    'home/.gradle/init.d/a.gradle',
    'app/modules/new/build.gradle',
  ];
  for (const path of added) {
    await writeFiles(root, { [path]: '' });
    assert.match(await messages(), /out of date/, path);
    rmSync(join(root, path));
  }
  await writeFiles(root, {
    'app/web/src/main/resources/a.properties': '',
    'app/web/build/a.gradle': '',
    'app/README.md': '',
  });
  assert.equal(await messages(), '');
});

test('a catalog behind a symbolic link, and a new jar beside a local one, outdate an answer', async () => {
  const { root, resolve } = await answered({ 'common/libs.versions.toml': '[libraries]' }, () => ({
    libraryFolders: [],
  }));
  const messages = async () => (await resolve('app/web')).messages.join();
  rmSync(join(root, 'app/gradle'), { recursive: true });
  symlinkSync(join(root, 'common'), join(root, 'app/gradle'), 'junction');
  assert.equal(await messages(), '');
  await writeFiles(root, { 'app/web/libs/new.jar': '' });
  assert.match(await messages(), /new\.jar has changed/);
  rmSync(join(root, 'app/web/libs/new.jar'));
  await writeFiles(root, { 'common/libs.versions.toml': '' });
  assert.match(await messages(), /libs\.versions\.toml has changed/);
});

test('a script that is saved while Gradle runs outdates its answer', async () => {
  const { resolve } = await answered({}, undefined, Date.now() - 60_000);
  assert.match((await resolve('app/web')).messages.join(), /out of date/);
});

test('an answer that is damaged, or of another version, is none', async () => {
  const { file, resolve } = await answered();
  const text = readFileSync(file, 'utf8');
  for (const [stored, fault] of [
    [text.replace('io-2', 'io-3'), 'is damaged'],
    [text.slice(0, 3), 'is damaged'],
    ['', 'is damaged'],
    [`99${text}`, 'was kept by another version of Jardive'],
  ]) {
    writeFileSync(file, stored);
    const { libraries, messages } = await resolve('app/web');
    assert.deepEqual([libraries, messages], ['', [`app: Gradle's answer about this build ${fault}`]]);
  }
});

test('for a project that is not trusted, an answer leads only where a POM could', async () => {
  const { resolve } = await answered({ 'secret.jar': '', 'home/.gradle/gradle.properties': 'token=1' }, (root) => ({
    paths: { runtime: pathOf(root, ['io:2', './secret.jar'], component(':web', 'io:2'), component('io:2')) },
  }));
  const { libraries, messages } = await resolve('app/web', { within: ['app'] });
  assert.equal(libraries, 'io-2:runtime');
  assert.match(messages.join('\n'), /^app\/web\/build.gradle: secret.jar is outside the folders[^\n]*$/);
  assert.match(
    (await resolve('app/web', { within: ['app/web'] })).messages[0],
    /what Gradle's answer depends on is outside/,
  );
});

test('an .aar counts as the jars in it, and its R classes are a gap until the application is built', async () => {
  const [aar, jar] = [cachedJar('view:1', 'aar'), await zipOf({})];
  const files = { [aar]: zipOf({ 'libs/b.jar': jar, 'classes.jar': jar, 'lint.jar': jar, 'R.txt': 'int id a 0' }) };
  const { root, resolve } = await answered(files, (root) => {
    const path = pathOf(root, [], component(':web', 'view:1', ':core'), component('view:1'), component(':core'));
    const onPath = [{ component: ':core' }, { path: join(root, aar), component: 'view:1' }];
    return { isAndroid: true, variant: 'debug', paths: { runtime: { ...path, files: onPath } } };
  });
  const { addresses, messages } = await resolve('app/web');
  assert.deepEqual(addresses.slice(1), ['app/core/build/classes/java/main', `${aar}#classes.jar`, `${aar}#libs/b.jar`]);
  assert.match(messages.join('\n'), /^[^\n]*the R classes[^\n]*$/);
  const r = 'app/web/build/intermediates/compile_and_runtime_not_namespaced_r_class_jar/debug/task/R.jar';
  await writeFiles(root, { [r]: jar });
  const built = await resolve('app/web');
  assert.deepEqual([built.addresses.at(-1), built.messages], [r, []]);
});

test('the wrapper of the build, or of one around it, comes before gradle', async () => {
  const { root } = await diskWith(shopFiles(), {
    gradlew: '',
    'app/inner/settings.gradle': '',
    'bare/': '',
    'bin/gradle.bat': '',
  });
  const onWindows = (folder: string, env = {}): string =>
    gradleCommand(join(root, folder), [], machineOf({ platform: 'win32', env })).program;
  assert.equal(onWindows('app/inner'), join(root, 'app/gradlew.bat'));
  assert.equal(onWindows('bare', { Path: join(root, 'bin') }), join(root, 'bin/gradle.bat'));
  assert.throws(
    () => gradleCommand(join(root, 'bare'), [], machineOf({ env: {} })),
    /no wrapper, and gradle is not on PATH/,
  );
});

test("no character of a path is on cmd.exe's command line", () => {
  const command = { program: 'C:\\R&D %PATH%\\gradlew.bat', args: ['a^b!'], cwd: '.' };
  const [, args, { env }] = spawnArguments(command, 'win32');
  assert.equal(args.at(-1), '""%JARDIVE_WORD_0%" "%JARDIVE_WORD_1%""');
  assert.deepEqual([env!.JARDIVE_WORD_0, env!.JARDIVE_WORD_1], [command.program, 'a^b!']);
  assert.throws(() => spawnArguments({ ...command, args: ['" & calc'] }, 'win32'), /cannot be given/);
});
