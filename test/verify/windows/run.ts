// `npm run verify:windows [-- [--jobs N] NAME...]`: runs the unit and command-line tests whose path holds any NAME on
// Windows' own Node, under Wine.
import { cpSync, existsSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { runScript } from '../../../scripts/runScript';
import { scratchFolder } from '../../../scripts/vscode/cleanUp';
import { FAULTS_OF_WINE, NO_LINKS } from './faultsOfWine';
import type { Result } from './reporter';
import { SERVER_CRASHED, type Wine, installWine } from './wine';

const SOURCES = ['src', 'scripts', 'test'];
const NOT_COPIED = /^(\.git|\.cache|node_modules)$|\.(vsix|tgz)$/;
const FILE_TIMEOUT_MS = 10 * 60_000;
/** Only a crash of Wine's server earns a file another run. */
const MAX_ATTEMPTS = 3;

interface Verdict extends Omit<Result, 'outcome'> {
  readonly file: string;
  readonly outcome: Result['outcome'] | "failed by Wine's fault";
}

runScript(async () => {
  const { values, positionals } = parseArgs({ options: { jobs: { type: 'string' } }, allowPositionals: true });
  const jobs = Number(values.jobs ?? availableParallelism());
  if (!Number.isInteger(jobs) || jobs < 1) throw new Error(`--jobs takes a number from 1, not "${values.jobs}"`);
  const waiting = testFiles(positionals);
  const wine = installWine();
  const started = Date.now();
  const checkout = await compiledCopy(wine);
  console.log(`${waiting.length} files, with ${wine.versions}`);

  const verdicts: Verdict[] = [];
  const work = async (): Promise<void> => {
    for (let file; (file = waiting.shift());) {
      const since = Date.now();
      const judged = judge(file, await runFile(wine, checkout, file));
      console.log(`${file}: ${counts(judged)} (${secondsSince(since)} s)`);
      for (const { name, outcome, detail = '' } of judged) {
        if (outcome === 'failed') console.log(`  FAILED ${name}\n${detail.replace(/^/gm, '    ')}`);
      }
      verdicts.push(...judged);
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));

  printReasons(verdicts, 'skipped');
  printReasons(verdicts, "failed by Wine's fault");
  console.log(`\n${counts(verdicts)}, in ${secondsSince(started)} s`);
  const failed = verdicts.filter(({ outcome }) => outcome === 'failed').length;
  if (failed > 0) throw new Error(`${failed} of ${verdicts.length} tests`);
});

/** Paths below test/, without `.test.ts`. */
function testFiles(filters: readonly string[]): string[] {
  const files = ['cli', 'unit']
    .flatMap((stage) => filesBelow(`test/${stage}`))
    .filter((file) => file.endsWith('.test.ts'))
    .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
  if (files.length === 0) throw new Error(`no test file matches ${filters.join(' or ')}`);
  return files.sort().map((file) => file.slice('test/'.length, -'.test.ts'.length));
}

function filesBelow(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file));
}

/** The checkout on drive C, in a folder with a space in its name. Compiling here spares each test file a compiler. */
async function compiledCopy({ drive }: Wine): Promise<string> {
  const { path } = scratchFolder('check out', drive);
  for (const name of readdirSync('.')) if (!NOT_COPIED.test(name)) cpSync(name, join(path, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(path, 'node_modules'));
  await build({
    entryPoints: SOURCES.flatMap(filesBelow).filter((file) => /(?<!\.d)\.ts$/.test(file)),
    outbase: '.',
    outdir: path,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    logLevel: 'error',
  });
  return path;
}

async function runFile(wine: Wine, cwd: string, file: string, attempt = 1): Promise<Result[]> {
  const [log, report] = [`test/${file}.log`, `test/${file}.jsonl`];
  const args = [
    '--require=./test/verify/windows/noLinks.js',
    '--test-reporter=./test/verify/windows/reporter.js',
    `--test-reporter-destination=${report}`,
  ];
  const status = await wine.node([...args, `test/${file}.test.js`], {
    cwd,
    env: { JARDIVE_JDK: 'none', JARDIVE_INDEX: `C:\\${basename(cwd)}\\index` },
    log: join(cwd, log),
    timeout: FILE_TIMEOUT_MS,
  });
  if (status === SERVER_CRASHED && attempt < MAX_ATTEMPTS) {
    console.log(`${file}: started again after ${status}`);
    return runFile(wine, cwd, file, attempt + 1);
  }
  const lines = existsSync(join(cwd, report)) ? readFileSync(join(cwd, report), 'utf8').split('\n').slice(0, -1) : [];
  const results = lines.map((line) => JSON.parse(line) as Result);
  const expected = results.some(({ outcome }) => outcome === 'failed') ? 1 : 0;
  if (status === expected && results.length > 0) return results;
  const detail = `It ended with ${status} after ${results.length} tests.\n${readFileSync(join(cwd, log), 'utf8')}`;
  return [...results, { name: 'the file as a whole', outcome: 'failed', detail }];
}

function judge(file: string, results: readonly Result[]): Verdict[] {
  const excused = new Map(
    FAULTS_OF_WINE.flatMap(({ reason, tests }) => (tests[file] ?? []).map((name) => [name, reason] as const)),
  );
  const stale = [...excused.keys()].filter(
    (name) => !results.some((it) => it.name === name && it.outcome === 'failed'),
  );
  return [
    ...results
      .filter(({ name }) => !stale.includes(name))
      .map(({ name, outcome, detail }): Verdict => {
        const excuse = outcome === 'failed' && (detail?.includes(NO_LINKS) ? NO_LINKS : excused.get(name));
        return excuse
          ? { file, name, outcome: "failed by Wine's fault", detail: excuse }
          : { file, name, outcome, detail };
      }),
    ...stale.map((name): Verdict => ({
      file,
      name,
      outcome: 'failed',
      detail: "It is listed as Wine's fault, but did not fail.",
    })),
  ];
}

function tally(keys: readonly string[]): [key: string, count: number][] {
  return [...new Set(keys)].map((key) => [key, keys.filter((other) => other === key).length]);
}

function counts(verdicts: readonly Verdict[]): string {
  return tally(verdicts.map(({ outcome }) => outcome))
    .map(([outcome, count]) => `${count} ${outcome}`)
    .join(', ');
}

function printReasons(verdicts: readonly Verdict[], outcome: Verdict['outcome']): void {
  const chosen = verdicts.filter((verdict) => verdict.outcome === outcome);
  for (const [reason, count] of tally(chosen.map(({ detail = '' }) => detail))) {
    console.log(`\n${count} ${outcome}: ${reason}`);
    for (const { file, name, detail } of chosen) if (detail === reason) console.log(`  ${file}: ${name}`);
  }
}

function secondsSince(time: number): number {
  return Math.round((Date.now() - time) / 1000);
}
