// Checks the three reports on real jars, against answers from unzip, diff -r and a Maven repository's own paths.
//
//   npm run verify:reports [-- REPOSITORY] [--syft FILE] [--program FOLDER]... [--held-out FOLDER]... [--only-sboms]
//
// REPOSITORY defaults to ~/.m2/repository, and must hold two versions of Guava. It needs unzip and diff on PATH.
// The SBOMs of each FOLDER, and of a copy of the repository's jars, are counted, and with --syft compared with that tool's.
// A --program must have a purl for 95% of its jars, and more licences than syft finds.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve, sep } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { parseArgs } from 'node:util';
import { runScript } from '../../scripts/runScript';
import { fileAddress } from '../../src/archive/address';
import { groupBy } from '../../src/archive/groupBy';
import { duplicates } from '../../src/features/duplicates/duplicates';
import { Engine } from '../../src/engine/engine';
import { libraries } from '../../src/features/libraries/libraries';
import { scopeOf } from '../../src/search/scope';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';
import { compareSboms, hashOf } from './sboms';

const BUNDLES = join(__dirname, '../../dist');
const REQUIRED_SHARE = 0.99;
const REQUIRED_PURLS = 0.95;
const FOLDERS = { type: 'string', multiple: true, default: [] } as const;
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { syft: { type: 'string' }, program: FOLDERS, 'held-out': FOLDERS, 'only-sboms': { type: 'boolean' } },
});
const repository = resolve(positionals[0] ?? join(homedir(), '.m2/repository'));

runScript(async () => {
  const jars = filesIn(repository).filter((path) => path.endsWith('.jar'));
  await checkSboms(jars);
  if (options['only-sboms']) return;
  const guavas = jars.filter((path) => /^com\/google\/guava\/guava\/([^/]+)\/guava-\1\.jar$/.test(path));
  assert.ok(guavas.length >= 2, `${repository} must hold two versions of Guava`);
  // The two newest share most classes unchanged, and the oldest shares hardly any: each hides another kind of mistake.
  for (const older of new Set([guavas.at(-2), guavas[0]])) {
    const pair = [older, guavas.at(-1)].map((path) => join(repository, path));
    const folders = await Promise.all(pair.map(unzipped));
    console.log(pair.map((path) => basename(path)).join(' and '));
    await checkDuplicates(pair, folders);
    await checkDiff(pair, folders);
  }
  await checkCoordinates(jars);
  await measureCallingThread();
});

/** The only local cache that the command knows of. */
let cache = repository;

function jardive(...args) {
  const env = { ...process.env, MAVEN_ARGS: `"-Dmaven.repo.local=${cache}"`, GRADLE_USER_HOME: cache };
  const started = performance.now();
  const command = [join(BUNDLES, 'cli.js'), ...args, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  assert.equal(stderr, '');
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  return { status, seconds, records: lines(stdout).map((line) => JSON.parse(line)) };
}

function lines(text) {
  return text.split('\n').filter(Boolean);
}

function filesIn(folder) {
  const found = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = found.map((entry) => join(entry.parentPath ?? entry.path, entry.name).slice(folder.length + 1));
  return paths.map((path) => path.replaceAll(sep, '/')).sort();
}

async function unzipped(jar) {
  const folder = await scratch();
  execFileSync('unzip', ['-q', jar, '-d', folder]);
  return folder;
}

async function warOf(jars) {
  const entries = jars.map((jar) => [`WEB-INF/lib/${basename(jar)}`, readFileSync(jar)]);
  const war = join(await scratch(), 'app.war');
  writeFileSync(war, await zipOf(Object.fromEntries(entries)));
  return war;
}

async function checkDuplicates(jars, [old, fresh]) {
  const expected = filesIn(old)
    .filter((path) => /(?<!(module|package)-info)\.class$/.test(path) && existsSync(join(fresh, path)))
    .map((path) => {
      const identical = readFileSync(join(old, path)).equals(readFileSync(join(fresh, path)));
      return `${path.slice(0, -'.class'.length).replaceAll('/', '.')} ${identical}`;
    });
  const { status, records } = jardive('duplicates', await warOf(jars));
  assert.deepEqual(records.map((record) => `${record.class} ${record.identical}`).sort(), expected.sort());
  const differing = records.filter(({ identical }) => !identical).length;
  assert.equal(status, differing > 0 ? 1 : 0);
  console.log(`  duplicates in one war: ${records.length} classes, ${differing} differing, as unzip has them`);
}

async function checkDiff(jars, [old, fresh]) {
  // With -N, a folder that one side lacks is listed file by file; -s names the empty files that it would then miss.
  const { stdout } = spawnSync('diff', ['-rqNs', old, fresh], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
  const expected = lines(stdout).flatMap((line) => {
    const path = line.slice(`Files ${old}/`.length, line.indexOf(` and ${fresh}/`));
    if (!existsSync(join(old, path))) return `added ${path}`;
    if (!existsSync(join(fresh, path))) return `removed ${path}`;
    return line.endsWith(' differ') ? `changed ${path}` : [];
  });
  assert.ok(expected.length > 0, 'diff -r found no difference');
  const changes = (records) => records.map(({ change, chain }) => `${change} ${chain.at(-1)}`).sort();
  const [oldWar, newWar] = await Promise.all(jars.map((jar) => warOf([jar])));
  const [upgrade, ...inner] = jardive('diff', oldWar, newWar).records;
  assert.deepEqual(upgrade.chain, [`WEB-INF/lib/${basename(jars[1])}`]);
  assert.deepEqual(changes(inner), expected.sort());
  const direct = jardive('diff', ...jars);
  assert.deepEqual(changes(direct.records), expected);
  assert.deepEqual(changes(jardive('diff', old, jars[1]).records), expected);
  assert.equal(jardive('diff', jars[1], fresh).status, 0);
  console.log(
    `  diff: ${expected.length} changes in ${direct.seconds} s, as diff -r has them; also in wars, and exploded`,
  );
}

function truthOf(path) {
  const [version, artifact, ...group] = path.split('/').reverse().slice(1);
  return { group: group.reverse().join('.'), artifact, version };
}

/** In place, the path is both evidence and answer. A copy has only its name and its content. */
async function copied(jars, nameOf) {
  const flat = await scratch();
  const copies = new Map();
  for (const [position, path] of jars.entries()) {
    const name = nameOf(path, position);
    const folder = existsSync(join(flat, name)) ? join(flat, `namesake${position}`) : flat;
    mkdirSync(folder, { recursive: true });
    copyFileSync(join(repository, path), join(folder, name));
    copies.set(join(folder, name), truthOf(path));
  }
  return [flat, copies];
}

/** A jar's true coordinates are known where the repository has the same bytes. */
async function checkSboms(jars) {
  const equal = [...groupBy(jars, (path) => hashOf(join(repository, path)))];
  const truths = new Map(equal.map(([hash, paths]) => [hash, paths.map((it) => Object.values(truthOf(it)).join(':'))]));
  const [flat] = await copied(jars, (path) => basename(path));
  for (const folder of [...options.program, ...options['held-out'], flat]) {
    console.log(`SBOM of ${folder === flat ? "a copy of the repository's jars" : folder}`);
    const own = filesIn(resolve(folder)).filter((path) => path.endsWith('.jar'));
    const { jardive: ours, syft } = await compareSboms(resolve(folder), own, truths, options.syft);
    assert.equal(ours['wrong, unmarked'], 0);
    if (!options.program.includes(folder)) continue;
    assert.ok(ours.purl >= REQUIRED_PURLS * ours.jars, 'too few jars have a purl');
    if (syft) assert.ok(ours.licence > syft.licence && ours['SPDX id'] > syft['SPDX id'], 'syft names more licences');
  }
}

async function checkCoordinates(jars) {
  const inPlace = score('in place', repository, new Map(jars.map((path) => [join(repository, path), truthOf(path)])));
  assert.ok(inPlace >= REQUIRED_SHARE, `fewer than ${100 * REQUIRED_SHARE}% are right`);

  const flat = await copied(jars, (path) => basename(path));
  const renamed = await copied(jars, (_, position) => `renamed${position}.jar`);
  assert.ok(score('copied to a flat folder', ...flat) >= REQUIRED_SHARE, 'the local cache was no help');
  score('copied and renamed', ...renamed);
  cache = await scratch();
  score('copied to a flat folder, with no local cache', ...flat);
  score('copied and renamed, with no local cache', ...renamed);
}

function score(title, folder, truths) {
  const { records, seconds } = jardive('libraries', folder);
  const own = new Map(records.filter(({ shaded }) => !shaded).map((record) => [record.address, record]));
  const rows = [...truths].map(([path, truth]) => {
    const found = own.get(path) ?? assert.fail(`${path} is not listed`);
    const wrong = Object.keys(truth).filter((field) => found[field] !== truth[field]);
    return { path, found, wrong };
  });
  const print = (what, counts) => {
    const count = rows.filter(counts).length;
    console.log(`  ${what}: ${count} (${((100 * count) / rows.length).toFixed(1)}%)`);
    return count / rows.length;
  };
  console.log(`Coordinates of ${rows.length} jars, ${title}, in ${seconds} s`);
  const share = print('group, artifact and version right', ({ wrong }) => wrong.length === 0);
  print('artifact and version right', ({ wrong }) => wrong.every((field) => field === 'group'));
  print('no group given', ({ found }) => found.group === null);
  const isMistaken = ({ found, wrong }) => wrong.some((field) => found[field] !== null);
  print('wrong, and marked as a guess', (row) => isMistaken(row) && row.found.guess);
  print('wrong, and not marked as a guess', (row) => isMistaken(row) && !row.found.guess);
  for (const { path, found } of rows.filter((row) => isMistaken(row) && !row.found.guess)) {
    console.log(`    ${Object.values(truths.get(path)).join(':')}: ${found.purl}, from ${found.evidence}`);
  }
  return share;
}

/** In the editor this thread is the extension host. */
async function measureCallingThread() {
  for (const report of [duplicates, libraries]) {
    const engine = new Engine({ bundles: BUNDLES });
    const delay = monitorEventLoopDelay({ resolution: 1 });
    const started = performance.now();
    delay.enable();
    await report(engine, scopeOf([fileAddress(repository)]));
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    await engine.close();
    delay.disable();
    const pause = Math.round(delay.max / 1e6);
    console.log(`${report.name} over the repository: ${seconds} s; the calling thread's longest pause: ${pause} ms`);
  }
}
