// `check` as the gate of a build: baselines and SARIF.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { jardive } from '../support/cli';
import { gatedProject } from '../support/conflict';
import { jarOf, jdkFiles, method, using } from '../support/linkage';
import { BASELINE } from '../support/released';
import { scratch } from '../support/scratch';

const OPEN = 'invokestatic p/Lib.open:(I[Ljava/lang/String;)Lp/Lib$Handle;';
const RAISE = 'invokestatic sun/misc/Signal.raise:()V';
const PART = {
  name: 'a/Main$Part',
  methods: [{ name: 'run', code: ['getstatic p/Lib.the\tsize:J', 'return'] }],
};
const folder = scratch({
  ...jdkFiles(8, { name: 'sun/misc/Signal', methods: [method('raise', 'public static')] }),
  'app-1.jar': jarOf([using('a/Main', RAISE, 'new p/Gone'), using('a/Main$1', OPEN), PART]),
  'lib-1.jar': jarOf([{ name: 'p/Lib' }]),
  'later/app-2.jar': jarOf([using('a/Main', 'line 20', OPEN, RAISE), using('a/Main$3', 'new p/Gone'), PART]),
  'later/lib-2.jar': jarOf([{ name: 'p/Lib' }]),
  'worse.jar': jarOf([using('a/Main', OPEN, RAISE, 'invokestatic p/Lib.close:()V'), PART]),
  'broken.jar': 'PK\x03\x04 cut short',
  released: BASELINE,
});
const run = async (...args: string[]) => jardive(await folder, 'check', '--jdk', 'jdk', ...args);

test('a baseline is written in the form that was released, and with status 0', async () => {
  const { status, stderr } = await run('--write-baseline', 'written', 'app-1.jar', 'lib-1.jar');
  assert.equal(status, 0);
  assert.match(stderr, /wrote 4 entries to written\n$/);
  assert.equal(readFileSync(join(await folder, 'written'), 'utf8').replace(/^#.*\n/gm, ''), BASELINE);
});

test('a baseline holds for other versions, folders, lines and anonymous classes', async () => {
  const { status, stdout, stderr } = await run('--baseline', 'released', 'later/app-2.jar', 'later/lib-2.jar');
  assert.deepEqual([status, stdout], [0, '']);
  assert.match(stderr, /accepts 1 warning[^]*3 references that the baseline accepts[^]*no new linkage errors/);
  assert.doesNotMatch(stderr, /nothing was found/);
});

test('a new finding fails, and an entry that matches nothing is told', async () => {
  const { status, rows, stderr } = await run('--json', '--baseline', 'released', 'worse.jar', 'lib-1.jar');
  assert.deepEqual([status, rows().map(({ member }) => member)], [1, ['close']]);
  assert.match(stderr, /nothing was found for 1 entry of the baseline.*: a\.Main NoClassDefFoundError p\.Gone\n/);
});

test('an incomplete check writes no baseline, and its SARIF says that it failed', async () => {
  const jars = ['app-1.jar', 'lib-1.jar', 'broken.jar'];
  const { status, stderr } = await run('--write-baseline', 'partial', ...jars);
  assert.deepEqual([status, existsSync(join(await folder, 'partial'))], [2, false]);
  assert.match(stderr, /incomplete, so partial is not written/);
  const logged = await run('--sarif', '--baseline', 'released', ...jars);
  const [{ executionSuccessful, toolExecutionNotifications }] = JSON.parse(logged.stdout).runs[0].invocations;
  assert.deepEqual([logged.status, executionSuccessful], [2, false]);
  assert.match(toolExecutionNotifications[0].message.text, /^broken\.jar: /);
});

test("SARIF has each finding on the user's line, or else on the dependency's", async () => {
  const args = ['--sarif', '--jdk', 'jdk', '--repository', 'repository', 'project'];
  const { status, stdout } = await jardive(await scratch(gatedProject()), 'check', ...args);
  const [{ results, tool, invocations }] = JSON.parse(stdout).runs;
  const found = results.map(({ ruleId, level, locations: [{ physicalLocation: it }] }) =>
    [ruleId, level, it.artifactLocation.uri, it.region.startLine].join(' '),
  );
  assert.deepEqual(found.sort(), [
    'NoSuchMethodError error project/pom.xml 3',
    'NoSuchMethodError error project/src/main/java/a/Main.java 7',
    'internal warning project/src/main/java/a/Main.java 8',
  ]);
  assert.deepEqual(
    tool.driver.rules.map(({ id }) => id),
    ['NoSuchMethodError', 'internal'],
  );
  assert.deepEqual([status, invocations[0].executionSuccessful], [1, true]);
});

test('with no source, SARIF names the jar, and marks what the baseline accepts', async () => {
  const { stdout } = await run('--sarif', '--all', '--baseline', 'released', 'worse.jar', 'lib-1.jar');
  const { results } = JSON.parse(stdout).runs[0];
  const [{ message, locations }, ...others] = results.filter(({ suppressions }) => !suppressions);
  assert.deepEqual([others, results.length], [[], 4]);
  assert.match(message.text, /^void p\.Lib\.close\(\) is missing, at a\.Main\.run\(\), line 7\.\nworse\.jar needs/);
  assert.deepEqual(locations, [
    {
      physicalLocation: { artifactLocation: { uri: 'worse.jar', uriBaseId: 'SRCROOT' } },
      logicalLocations: [{ fullyQualifiedName: 'a.Main', kind: 'type' }],
    },
  ]);
});
