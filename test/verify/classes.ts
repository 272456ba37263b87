// Checks the class reader, the bytecode view and the decompiler on real classes.
//
//   npm run verify:classes -- [--only parse|javap|decompile|memory]... [--javap PATH] [--seed 1] [FOLDER...]
//
// The folders default to the local Maven repository and the jmods of JAVA_HOME. Other versions of Node come from npm.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, homedir, loadavg } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { type Address, fileAddress, formatAddress } from '../../src/archive/address';
import { DEFAULT_LIMITS } from '../../src/archive/limits';
import { Engine } from '../../src/engine/engine';
import { search } from '../../src/features/find/find';
import { scopeOf } from '../../src/search/scope';
import { cachedInstall } from '../../scripts/vscode/cache';
import { installPackages } from '../../scripts/vscode/npm';
import { BUNDLES } from '../support/engine';
import { scratch } from '../support/scratch';
import { type Verdict, checkAgainstJavap, checkEveryClassParses } from './bytecode';
import type { Trial } from './decompileSample';

const CHECKS = ['parse', 'javap', 'decompile', 'memory'];
const NODES = { 20: '20.20.2', 22: '22.24.0', 24: '24.21.0' };
const SAMPLE = 1000;
/** For the older versions of Node, which are slower. They also get the class that took Node 24 longest. */
const MEMORY_SAMPLE = 200;
const MIN_CLEAN_SHARE = 0.99;
const MAX_MEDIAN_MILLISECONDS = 300;
const MIB = 1024 * 1024;

function claim(holds: boolean, text: string): void {
  console.log(`${holds ? 'ok  ' : 'FAIL'} ${text}`);
  if (!holds) process.exitCode = 1;
}

function claimOfAll({ checked, failures }: Verdict, text: string): void {
  for (const failure of failures) console.log(`     ${failure}`);
  claim(checked > 0 && failures.length === 0, `${checked - failures.length} of ${checked} classes ${text}`);
}

/** The top-level classes whose seeded hashes are lowest. */
async function sampleTopLevel(folders: readonly string[], seed: string): Promise<Address[]> {
  const engine = new Engine({ bundles: BUNDLES });
  const query = {
    names: [{ term: '^[^$]+(?<!-info)\\.class$', mode: 'regex', ignoreCase: false, wholePath: false }],
  } as const;
  const ranked: { rank: string; address: Address }[] = [];
  for (const folder of folders) {
    for await (const { values } of search(engine, scopeOf([fileAddress(folder)], { looseFiles: true }), query)) {
      for (const value of values) {
        if (value.type === 'problem') continue;
        const { address } = value.match;
        const key = formatAddress(address).slice(folder.length);
        ranked.push({ rank: createHash('sha1').update(`${seed}:${key}`).digest('hex'), address });
      }
    }
  }
  await engine.close();
  if (ranked.length < SAMPLE) throw new Error(`expected at least ${SAMPLE} top-level classes, found ${ranked.length}`);
  return ranked
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .slice(0, SAMPLE)
    .map(({ address }) => address);
}

function nodeOf(version: string): string {
  const name = `node-${process.platform}-${process.arch}`;
  const folder = cachedInstall(`node-${version}`, (partial) => installPackages(partial, { [name]: version }));
  return join(folder, 'node_modules', name, 'bin', 'node');
}

async function runTrial(version: string, sample: readonly Address[]): Promise<Trial> {
  const folder = await scratch();
  const [script, input, output] = ['trial.js', 'sample.json', 'trial.json'].map((name) => join(folder, name));
  buildSync({ entryPoints: [join(__dirname, 'decompileSample.ts')], bundle: true, platform: 'node', outfile: script });
  writeFileSync(input, JSON.stringify(sample));
  execFileSync(nodeOf(version), [script, BUNDLES, input, output], { stdio: 'inherit' });
  const trial = JSON.parse(readFileSync(output, 'utf8')) as Trial;

  const times = trial.milliseconds.slice(1).sort((a, b) => a - b);
  const at = (share: number): number => Math.round(times[Math.floor(share * (times.length - 1))]);
  console.log(
    `     Node ${version}: first class ${Math.round(trial.milliseconds[0])} ms; then median ${at(0.5)} ms, ` +
      `90% ${at(0.9)} ms, slowest ${at(1)} ms; load ${loadavg()[0].toFixed(1)} on ${availableParallelism()} cores`,
  );
  if (version === NODES[24]) claim(at(0.5) < MAX_MEDIAN_MILLISECONDS, `the warm median is ${at(0.5)} ms`);
  const peak = Math.ceil(trial.peakMemory / MIB);
  claim(
    peak > 0 && peak <= DEFAULT_LIMITS.maxDecompileMemory,
    `Node ${version} takes at most ${peak} MiB over ${sample.length} classes`,
  );
  return trial;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { only: { type: 'string', multiple: true }, javap: { type: 'string' }, seed: { type: 'string' } },
  });
  const { only = CHECKS, javap, seed = '1' } = values;
  const unknown = only.find((check) => !CHECKS.includes(check));
  if (unknown) throw new Error(`no check "${unknown}": expected ${CHECKS.join(', ')}`);
  const folders = positionals.length > 0 ? positionals : defaultFolders();
  console.log(`Classes of ${folders.join(', ')}; seed ${seed}`);

  if (only.includes('parse')) claimOfAll(await checkEveryClassParses(folders), 'parse and print');
  if (only.includes('javap')) claimOfAll(await checkAgainstJavap(folders, { javap, seed }), "equal javap's listing");
  if (!only.includes('decompile') && !only.includes('memory')) return;
  const sample = await sampleTopLevel(folders, seed);
  let hardest: Address[] = [];
  if (only.includes('decompile')) {
    const { failures, misplaced, members, milliseconds } = await runTrial(NODES[24], sample);
    hardest = [sample[milliseconds.indexOf(Math.max(...milliseconds))]];
    for (const line of [...failures, ...misplaced]) console.log(`     ${line}`);
    const clean = sample.length - failures.length;
    claim(clean >= MIN_CLEAN_SHARE * sample.length, `${clean} of ${sample.length} classes have no failed method`);
    claim(
      members > 0 && misplaced.length === 0,
      `${members - misplaced.length} of ${members} outline entries lead back to a member of their name`,
    );
  }
  if (!only.includes('memory')) return;
  const versions = Object.values(NODES).filter((version) => version !== NODES[24] || !only.includes('decompile'));
  for (const version of versions) await runTrial(version, [...sample.slice(0, MEMORY_SAMPLE), ...hardest]);
}

function defaultFolders(): string[] {
  const folders = [join(homedir(), '.m2', 'repository'), join(process.env.JAVA_HOME ?? '$JAVA_HOME', 'jmods')];
  const absent = folders.find((folder) => !existsSync(folder));
  if (absent) throw new Error(`there is no ${absent}; name the folders to check`);
  return folders;
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 2;
});
