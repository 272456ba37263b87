import assert from 'node:assert/strict';
import { sep } from 'node:path';
import { test } from 'node:test';
import { JsonStrictValidator } from '@cyclonedx/cyclonedx-library/Validation';
import { jardive } from '../support/cli';
import { jarOf, licensedPom, manifestEntry, pomText } from '../support/libraries';
import { startServer } from '../support/mcp';
import { slashed } from '../support/platform';
import { scratch } from '../support/scratch';

const CLASSPATH = 'GPL-2.0 WITH Classpath-exception-2.0';
const FILES = {
  'lib/a-1.jar': jarOf(licensedPom('g:a:1', { parent: 'g:top:1' })),
  'lib/b-1.jar': jarOf(manifestEntry({ 'Bundle-License': 'GPL2 w/ CPE, MIT' })),
  'lib/c-1.jar': jarOf(manifestEntry({ 'Bundle-License': 'MIT OR ISC' })),
  'lib/d-1.jar': jarOf(manifestEntry({ 'Bundle-License': 'Ours\x1b[2J' })),
  'lib/e-1.jar': jarOf(),
  'repository/g/top/1/top-1.pom': pomText('g:top:1', { licenses: [{ name: 'The MIT License' }] }),
};
const WHERE = ['--repository', 'repository', 'lib'];

test('--licenses and the tool for agents group by licence, and --json has the evidence', async () => {
  const folder = await scratch(FILES);
  const { lines, stdout } = await jardive(folder, 'libraries', '--licenses', ...WHERE);
  assert.deepEqual(lines.slice(0, 7).map(slashed), [
    'MIT (2)',
    '  g:a:1  lib/a-1.jar  (parent POM)',
    `  b:1    lib/b-1.jar  (manifest; also ${CLASSPATH})`,
    `${CLASSPATH} (1)`,
    '  b:1    lib/b-1.jar  (manifest; also MIT)',
    'MIT OR ISC (1)',
    '  c:1    lib/c-1.jar  (manifest)',
  ]);
  assert.match(lines[7], /^“Ours.+\[2J”, as found \(1\)$/);
  assert.deepEqual(lines.slice(9).map(slashed), ['No licence found (1)', '  e:1    lib/e-1.jar']);
  assert.ok(!stdout.includes('\x1b'));

  const { licenses, licenseEvidence } = (await jardive(folder, 'libraries', '--json', ...WHERE)).rows()[2];
  const address = `lib${sep}c-1.jar#META-INF/MANIFEST.MF`;
  assert.deepEqual(licenses, ['MIT OR ISC']);
  assert.deepEqual(licenseEvidence, [{ license: 'MIT OR ISC', spdx: true, evidence: 'manifest', address }]);

  const answer = await (await startServer(folder, WHERE)).answer('libraries');
  assert.match(answer, /^MIT: 2; .*; No licence found: 1\nMIT:\n {2}g:a:1 in \S*a-1.jar \(parent POM\)\n/);
});

test('an SBOM with ids, expressions and names is valid, and does not tell where the repository is', async () => {
  const { stdout } = await jardive(await scratch(FILES), 'libraries', '--cyclonedx', ...WHERE);
  assert.equal(await new JsonStrictValidator('1.6').validate(stdout), null);
  const { components } = JSON.parse(stdout);
  const brief = ({ expression, license }) => (expression ? `=${expression}` : (license.id ?? `"${license.name}"`));
  assert.deepEqual(
    components.map(({ licenses }) => licenses?.map(brief)),
    [['MIT'], [`"${CLASSPATH}"`, 'MIT'], ['=MIT OR ISC'], ['"Ours\x1b[2J"'], undefined],
  );
  const evidence = { name: 'jardive:licenseEvidence', value: 'MIT: parent POM, top-1.pom' };
  assert.deepEqual(components[0].properties.at(-1), evidence);
});
