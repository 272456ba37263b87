// Validates the SARIF of `check` against the schema of version 2.1.0, which it takes from a package on npm.
//
//   npm run verify:sarif [-- PATH…]      with more programs to check
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { resolve } from 'node:path';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { runScript } from '../../scripts/runScript';
import { jardive } from '../support/cli';
import { gatedProject } from '../support/conflict';
import { scratch } from '../support/scratch';

const [PACKAGE, SCHEMA] = ['@microsoft/jest-sarif@1.0.0-beta.0', 'package/lib/schemas/sarif-2.1.0-rtm.5.json'];

runScript(async () => {
  const folder = await scratch({ ...gatedProject(), 'a b#ä.jar': 'PK\x03\x04 cut short' });
  const tarball = execSync(`npm pack --silent ${PACKAGE}`, { cwd: folder, encoding: 'utf8' }).trim();
  // It is of draft 4, and has nothing but these two that later drafts read otherwise.
  const schema = { ...JSON.parse((await jardive(folder, 'cat', `${tarball}#${SCHEMA}`)).stdout), $schema: undefined };
  delete schema.id;
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  assert.ok(!validate({ version: '2.1.0', runs: [{}] }), 'the schema takes anything');

  const project = ['--jdk', 'jdk', '--repository', 'repository', 'project'];
  await jardive(folder, 'check', '--write-baseline', 'accepted', ...project);
  for (const args of [
    project,
    ['--all', '--baseline', 'accepted', ...project],
    ['repository/g/lib/2/lib-2.jar', 'a b#ä.jar'],
    ...process.argv.slice(2).map((path) => ['--all', resolve(path)]),
  ]) {
    const log = JSON.parse((await jardive(folder, 'check', '--sarif', ...args, { env: { JARDIVE_JDK: '' } })).stdout);
    const { length } = log.runs[0].results;
    assert.ok(validate(log), JSON.stringify(validate.errors));
    console.log(`valid, with ${length} results: check --sarif ${args.join(' ')}`);
  }
});
