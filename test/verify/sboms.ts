// Compares the purls and licences in Jardive's SBOM of a folder with those in syft's. Neither tool gets a local repository.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JsonStrictValidator } from '@cyclonedx/cyclonedx-library/Validation';
import { PackageURL } from 'packageurl-js';
import { scratch } from '../support/scratch';

const CLI = join(__dirname, '../../dist/cli.js');
const OUTPUT = { encoding: 'utf8', maxBuffer: 2 ** 30 } as const;

export function hashOf(file) {
  return createHash('sha1').update(readFileSync(file)).digest('hex');
}

/**
 * `jars` are relative to `folder`. `truths` has, by `hashOf`, every `group:artifact:version` that a jar is known to be
 * published as. Gives the counts of each tool; syft's only if there is a `syft` to run.
 */
export async function compareSboms(folder, jars, truths, syft) {
  const home = await scratch();
  const env = { ...process.env, HOME: home, GRADLE_USER_HOME: home, SYFT_CHECK_FOR_APP_UPDATE: 'false' };
  const known = new Map(jars.map((jar) => [jar, truths.get(hashOf(join(folder, jar)))]));
  const counts = {
    jardive: count(await byJardive(folder, home, env), known),
    ...(syft && { syft: count(bySyft(folder, syft, env), known) }),
  };
  console.table(counts);
  return counts;
}

async function byJardive(folder, repository, env) {
  const command = [CLI, 'libraries', '--cyclonedx', '--repository', repository, '.'];
  const json = execFileSync(process.execPath, command, { ...OUTPUT, cwd: folder, env });
  assert.equal(await new JsonStrictValidator('1.6').validate(json), null);
  const components = JSON.parse(json).components.map(({ 'bom-ref': path, purl, licenses = [], properties }) => ({
    path: path.replace(/^\.[\\/]/, '').replaceAll('\\', '/'),
    purl,
    isGuess: properties.some(({ name }) => name === 'jardive:guess'),
    licenses: licenses.map(({ expression, license }) => Boolean(expression ?? license.id)),
  }));
  return new Map(components.map((component) => [component.path, component]));
}

/** syft marks no guess. A shaded library's path goes on after that of its jar, so it is not counted for either tool. */
function bySyft(folder, syft, env) {
  const { artifacts } = JSON.parse(execFileSync(syft, ['-q', `dir:${folder}`, '-o', 'syft-json'], { ...OUTPUT, env }));
  const archives = artifacts.filter(({ metadata }) => metadata?.virtualPath);
  return new Map(
    archives.map(({ metadata, purl, licenses }) => [
      metadata.virtualPath.slice(1),
      { purl, licenses: licenses.map(({ spdxExpression }) => Boolean(spdxExpression)) },
    ]),
  );
}

function count(components, known) {
  const rows = [...known].map(([jar, truth]) => {
    const { purl, isGuess = false, licenses = [] } = components.get(jar) ?? {};
    const { namespace, name, version } = purl ? PackageURL.fromString(purl) : {};
    const isRight = truth?.includes(`${namespace}:${name}:${version}`);
    return { purl, isGuess, licenses, truth, isRight, isWrong: purl && truth && !isRight };
  });
  const of = (holds) => rows.filter(holds).length;
  return {
    jars: rows.length,
    purl: of(({ purl }) => purl),
    'truth known': of(({ truth }) => truth),
    right: of(({ isRight }) => isRight),
    'wrong guess': of(({ isWrong, isGuess }) => isWrong && isGuess),
    'wrong, unmarked': of(({ isWrong, isGuess }) => isWrong && !isGuess),
    licence: of(({ licenses }) => licenses.length > 0),
    'SPDX id': of(({ licenses }) => licenses.includes(true)),
  };
}
