// Takes each jar in turn from real programs, or swaps it for an older one, starts them, and compares with `check`.
//
//   npm run verify:losses -- NAME=FOLDER... [--only TEXT] [--record | --recorded] [--outcomes FILE] [--no-main] [--stopping]
//
// What the JVM did is kept in the file of outcomes, so a second run only checks. `--record` only starts the programs,
// and `--recorded` starts none. `--only` picks the changes whose name holds TEXT, and prints what `check` says of each.
// `--stopping` checks only the changes that stop a program.
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync } from 'node:fs';
import { appendFileSync, renameSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { cacheFolder } from '../../../scripts/vscode/cache';
import { fileAddress } from '../../../src/archive/address';
import { groupBy } from '../../../src/archive/groupBy';
import { Engine } from '../../../src/engine/engine';
import { check } from '../../../src/features/check/check';
import { jarsBelow } from '../../../src/features/check/repositoryJars';
import { byNeed, describeGroup, describeReport } from '../../../src/features/check/wording';
import { compareVersions } from '../../../src/projects/compareVersions';
import { parseFileName } from '../../../src/projects/parseFileName';
import { PROGRAMS, type Program, writeFiles } from './programs';
import { type Outcome, startProgram } from './startProgram';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    stopping: { type: 'boolean' },
    record: { type: 'boolean' },
    recorded: { type: 'boolean' },
    'no-main': { type: 'boolean' },
    outcomes: { type: 'string', default: join(cacheFolder(), 'losses-1.jsonl') },
    repository: { type: 'string', default: join(homedir(), '.m2/repository') },
  },
});

/** The engine keeps nothing that it read from a younger file. */
const SETTLING_MS = 3100;

interface Change {
  readonly name: string;
  readonly jar?: string;
  /** The file that takes the jar's place. */
  readonly older?: string;
}

interface Trial extends Outcome {
  readonly fails: boolean;
}

const RELEASED: Change = { name: 'as released' };

const stored = groupBy(
  jarsBelow(flags.repository).map((file) => ({ file, ...parseFileName(basename(file)) })),
  ({ artifact }) => artifact,
);

function changesOf(libraries: string): Change[] {
  const jars = readdirSync(libraries).filter((name) => name.endsWith('.jar') && !name.endsWith('-sources.jar'));
  return jars.sort().flatMap((jar) => {
    const { artifact, version } = parseFileName(jar);
    const oldest = (stored.get(artifact) ?? [])
      .filter((it) => it.version && (!version || compareVersions(it.version, version) < 0))
      .sort((a, b) => compareVersions(a.version!, b.version!))
      .at(0);
    const swap = oldest ? [{ name: `${jar} swapped for ${oldest.version}`, jar, older: oldest.file }] : [];
    return [{ name: `without ${jar}`, jar }, ...swap];
  });
}

async function withChange<T>({ jar, older }: Change, libraries: string, aside: string, use: () => Promise<T>) {
  if (!jar) return use();
  // A name without a version may stand in a manifest's Class-Path.
  const replacement = older && join(libraries, parseFileName(jar).version ? basename(older) : jar);
  renameSync(join(libraries, jar), aside);
  if (replacement) copyFileSync(older, replacement);
  try {
    return await use();
  } finally {
    if (replacement) rmSync(replacement);
    renameSync(aside, join(libraries, jar));
  }
}

/** Gives what the JVM did in an earlier run, or starts it. */
async function outcomeOf(key: string, start: () => Promise<Outcome>): Promise<Outcome | undefined> {
  const lines = existsSync(flags.outcomes) ? readFileSync(flags.outcomes, 'utf8').split('\n').filter(Boolean) : [];
  const known = lines.map((line) => JSON.parse(line) as Outcome & { key: string }).find((it) => it.key === key);
  if (known || flags.recorded) return known;
  const outcome = await start();
  mkdirSync(dirname(flags.outcomes), { recursive: true });
  appendFileSync(flags.outcomes, `${JSON.stringify({ key, ...outcome })}\n`);
  return outcome;
}

/** The errors by the group that has them, and the headline. A refusal fails a build too. */
async function verdictOn(engine: Engine, copy: string, { main }: Program) {
  const options = { repository: flags.repository, main: main && !flags['no-main'] ? [main] : undefined };
  try {
    const report = await check(engine, [fileAddress(copy)], options);
    const failing = report.groups.filter(({ excuse }) => !excuse);
    const errors = failing.flatMap(({ findings }) => byNeed(findings)).length;
    return { errors, headline: describeReport(report), groups: failing.map(describeGroup) };
  } catch (error) {
    return { errors: 1, headline: 'refused', groups: [`refused: ${(error as Error).message}`] };
  }
}

async function tryProgram(name: string, folder: string, scratch: string): Promise<Trial[]> {
  const program = PROGRAMS[name];
  const { start } = program;
  const copy = join(scratch, 'program');
  const libraries = join(copy, program.libraries ?? '');
  mkdirSync(copy);
  program.copy(folder, copy);
  writeFiles(scratch, start?.files);
  const run = (change: Change) => outcomeOf(`${folder}: ${change.name}`, () => startProgram(start!, scratch));
  const asReleased = start && (await run(RELEASED));
  if (asReleased?.stops) throw new Error(`${name} does not start as it is: ${asReleased.error}`);

  const engine = new Engine({ bundles: join(__dirname, '../../../dist'), threads: 1 });
  const trials: Trial[] = [];
  try {
    await setTimeout(SETTLING_MS);
    const released = flags.record ? undefined : await verdictOn(engine, copy, program);
    if (released) console.log([`${name} as released: ${released.headline}`, ...released.groups].join('\n    '));
    for (const change of start ? changesOf(libraries).filter((it) => it.name.includes(flags.only ?? '')) : []) {
      await withChange(change, libraries, join(scratch, 'aside'), async () => {
        const outcome = await run(change);
        if (!outcome || !released || (flags.stopping && !outcome.stops)) return;
        const { errors, headline, groups } = await verdictOn(engine, copy, program);
        // An error that the released program has too tells nothing of the change.
        const added = groups.filter((it) => !released.groups.includes(it));
        const fails = released.errors === 0 ? errors > 0 : added.length > 0;
        trials.push({ ...outcome, fails });
        const word = fails === outcome.stops ? 'agrees' : fails ? 'ALARM' : 'MISS';
        if (word === 'agrees' && flags.only === undefined) return;
        console.log(`${word} ${name} ${change.name}: ${outcome.error ?? 'it starts'}`);
        for (const line of flags.only === undefined ? added.slice(0, 2) : [headline, ...added])
          console.log(`    ${line}`);
      });
    }
  } finally {
    await engine.close();
  }
  return trials;
}

function printTotals(name: string, trials: readonly Trial[]): void {
  const share = (test: (trial: Trial) => boolean): string =>
    `${trials.filter((it) => test(it) && it.fails).length} of ${trials.filter(test).length}`;
  if (trials.length === 0) return;
  console.log(
    `${name}: check fails on ${share((it) => it.stops)} changes that stop it ` +
      `(${share((it) => it.isLinkage)} with a linkage error or ClassNotFoundException), ` +
      `and on ${share((it) => !it.stops)} with which it starts`,
  );
}

async function main(): Promise<void> {
  const given = positionals.map((it) => /^(\w+)=(.+)$/.exec(it)?.slice(1) ?? [it]);
  if (given.length === 0 || given.some(([name, folder]) => !folder || !(name in PROGRAMS))) {
    const known = Object.entries(PROGRAMS).map(([name, { folder }]) => `  ${name}=FOLDER: ${folder}`);
    throw new Error(['expected some of', ...known].join('\n'));
  }
  const trials = new Map<string, Trial[]>();
  for (const [name, folder] of given) {
    const scratch = mkdtempSync(join(tmpdir(), 'jardive-losses-'));
    try {
      trials.set(name, await tryProgram(name, resolve(folder), scratch));
    } finally {
      rmSync(scratch, { recursive: true });
    }
  }
  for (const [name, ofOne] of trials) printTotals(name, ofOne);
  if (trials.size > 1) printTotals('all', [...trials.values()].flat());
}

void main();
