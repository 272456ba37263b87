import assert from 'node:assert/strict';
import { utimesSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { check } from '../../../src/features/check/check';
import { placesOf } from '../../../src/features/check/places';
import { dependencyPlaces } from '../../../src/projects/dependencyPlace';
import { ProjectFiles } from '../../../src/projects/projectFiles';
import { classFile } from '../../support/classFile';
import { conflictFiles } from '../../support/conflict';
import { testEngine } from '../../support/engine';
import { using } from '../../support/linkage';
import { scratch } from '../../support/scratch';

const engine = testEngine({ threads: 1 });

const shown = (folder, { file, start, end }) =>
  `${relative(folder, file).replaceAll(sep, '/')}:${start.line}:${start.column}-${end.column}`;
const needing = (artifact, more = '') =>
  `<dependency><groupId>g</groupId>\r\n  <artifactId>${artifact}</artifactId><version>1</version>${more}</dependency>\r\n`;
const pomWith = (body) =>
  `\ufeff<project><!-- 🙂 <artifactId>old</artifactId> -->\r\n<groupId>g</groupId><artifactId>shop</artifactId><version>1</version>\r\n${body}</project>`;
const CALLS_OPEN = { 'project/target/classes/a/Main.class': classFile(using('a/Main', 'invokestatic p/Lib.open:()V')) };
const SOURCE = `package a;\nclass Main {${'\n'.repeat(5)}    Lib.open();\n}`;

async function placed(files, prepare = (folder) => folder) {
  const folder = await scratch({ ...conflictFiles(), ...files });
  prepare(folder);
  const checked = {
    starts: [fileAddress(join(folder, 'project'))],
    options: { repository: join(folder, 'repository') },
  };
  const { groups } = await check(engine, checked.starts, { ...checked.options, all: true });
  const places = await placesOf(engine, groups, checked, checked.options);
  const group = groups.find(({ needer }) => needer.label === 'shop');
  const calls = places.callsOf(group.findings[0]);
  return {
    dependency: shown(folder, places.dependencyOf(group)),
    calls: calls.map((it) => shown(folder, it)),
    isOutdated: calls[0]?.isOutdated,
  };
}

test('a library that another brings in is on the line of that other, and a managed one on its own line', async () => {
  const dependencies = `<dependencies>${needing('user')}${needing('old')}</dependencies>`;
  const first = `<dependencies>${needing('old')}${needing('user')}</dependencies>`;
  const managed = `<dependencyManagement><dependencies>${needing('lib').replace('>1<', '>2<')}</dependencies></dependencyManagement>`;
  const lineIn = async (body) => (await placed({ ...CALLS_OPEN, 'project/pom.xml': pomWith(body) })).dependency;
  assert.equal(await lineIn(first), 'project/pom.xml:4:3-31');
  assert.equal(await lineIn(dependencies + managed), 'project/pom.xml:8:3-31');
});

test("a call is on its line in the source of the class's package, and not in a copy or a test of that name", async () => {
  const files = {
    ...CALLS_OPEN,
    'project/src/a-test/java/a/Main.java': SOURCE,
    'project/src/main/java/Main.java': SOURCE.replace('package a', 'package b'),
    'project/src/main/java/elsewhere/Main.java': SOURCE,
    'project/build/a/Main.java': SOURCE,
  };
  const dated = (seconds) => (folder) =>
    utimesSync(join(folder, 'project/src/main/java/elsewhere/Main.java'), seconds, seconds);
  const { calls, isOutdated } = await placed(files, dated(1000));
  assert.deepEqual([calls, isOutdated], [['project/src/main/java/elsewhere/Main.java:7:5-16'], false]);
  assert.equal((await placed(files, dated(Date.now() / 1000 + 60))).isOutdated, true);
  assert.deepEqual((await placed(CALLS_OPEN)).calls, []);
});

test("Gradle's coordinates are found in a script or a catalog, but not in a comment", async () => {
  const folder = await scratch({
    'app/build.gradle': [
      "// implementation 'g:one:1'",
      "maven { url 'file://x' }; implementation 'g:one-more:1'; implementation \"g:one:$v\"",
      "implementation group: 'g', name: 'two', version: '1'",
    ].join('\n'),
    'gradle/libs.versions.toml': '[libraries]\n# "g:three"\nthree = { module = "g:three", version.ref = "v" }\n',
  });
  const origin = fileAddress(join(folder, 'app/build.gradle'));
  const find = dependencyPlaces({ kind: 'gradle', origin }, { files: new ProjectFiles() });
  assert.deepEqual(
    ['one', 'two', 'three', 'four'].map((artifact) => shown(folder, find([{ group: 'g', artifact }]))),
    [
      'app/build.gradle:2:74-79',
      'app/build.gradle:3:24-38',
      'gradle/libs.versions.toml:3:21-28',
      'app/build.gradle:1:1-1',
    ],
  );
});
