// `npm run verify:archives [-- FOLDER]`: every jar's listing and bytes must be those that `unzip` gives.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { runScript } from '../../scripts/runScript';
import { fileAddress } from '../../src/archive/address';
import { Engine } from '../../src/engine/engine';
import type { Match } from '../../src/search/findMatches';
import { search } from '../../src/features/find/find';
import { scopeOf } from '../../src/search/scope';

function unzip(flag: string, jar: string): Buffer {
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  const { stdout, stderr, status, error } = spawnSync('unzip', [flag, jar], { env, maxBuffer: Infinity });
  if (error) throw new Error(`could not run unzip: ${error.message}`);
  // 1 is a warning, such as for a prefix.
  if (status > 1) console.log(`${jar}: unzip ended with status ${status}: ${stderr.toString().trim()}`);
  return stdout;
}

/** `unzip -p` writes the entries end to end, so our sizes say where to cut. */
function firstDifference(jar: string, entries: readonly Match[]): string | undefined {
  const names = unzip('-Z1', jar).toString().split(/\r?\n/).slice(0, -1);
  const bytes = unzip('-p', jar);
  if (names.length !== entries.length) return `expected ${names.length} entries, but there are ${entries.length}`;
  let offset = 0;
  for (const [index, { address, size, checksums }] of entries.entries()) {
    const [{ name }] = address.steps;
    if (name !== names[index]) return `expected the name ${names[index]}, but it is ${name}`;
    const sha1 = createHash('sha1').update(bytes.subarray(offset, (offset += size)));
    if (sha1.digest('hex') !== checksums?.sha1) return `the bytes of ${name} differ`;
  }
  return offset === bytes.length ? undefined : `expected ${bytes.length} bytes, but there are ${offset}`;
}

runScript(async () => {
  const folder = process.argv[2] ?? join(homedir(), '.m2', 'repository');
  const jars = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((file) => file.isFile() && file.name.endsWith('.jar'))
    .map((file) => join(file.parentPath ?? file.path, file.name));
  if (jars.length === 0) throw new Error(`there is no jar in ${folder}`);

  const started = performance.now();
  const engine = new Engine({ bundles: join(__dirname, '../../dist') });
  const total = { entries: 0, bytes: 0, wrong: 0 };
  for (const jar of jars) {
    const entries: Match[] = [];
    const problems: string[] = [];
    const scope = scopeOf([fileAddress(jar)], { archiveDepth: 1 });
    for await (const { values } of search(engine, scope, { names: [], checksums: ['sha1'] })) {
      for (const value of values) {
        if (value.type === 'problem') problems.push(value.problem.message);
        else if (value.match.address.steps.length > 0) entries.push(value.match);
      }
    }
    const fault = problems[0] ?? firstDifference(jar, entries);
    if (fault) console.log(`${jar}: ${fault}`);
    total.wrong += fault ? 1 : 0;
    total.entries += entries.length;
    total.bytes += entries.reduce((sum, { size }) => sum + size, 0);
  }
  await engine.close();
  const seconds = ((performance.now() - started) / 1000).toFixed(0);
  console.log(`${jars.length} jars, ${total.entries} entries, ${total.bytes} bytes, ${seconds} s`);
  if (total.wrong > 0) throw new Error(`${total.wrong} jars differ`);
  console.log('all equal');
});
