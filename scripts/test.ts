// `npm test [-- STAGE,… [FILTER...]]`: runs every stage or some, on the test files whose path holds any FILTER.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, existsSync, openSync, readdirSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { cleanUpOnExit, scratchFolder } from './vscode/cleanUp';
import { runEditorSuite } from '../test/host/editorSuite';
import { packageExtension } from './vscode/vsix';
import { runScript } from './runScript';

type Stage = (filters: readonly string[]) => Promise<void>;

interface RunOptions {
  readonly env?: NodeJS.ProcessEnv;
  /** Runs it in the background, at a lower priority, printing into this open file. */
  readonly output?: number;
}

const STAGES = new Map<string, Stage>([
  ['lint', lint],
  ['unit', (filters) => runNodeTests(testFiles('unit', filters))],
  ['cli', (filters) => runNodeTests(testFiles('cli', filters))],
  ['fuzz', fuzz],
  ['editor', editor],
  ['ui', journeys],
]);

const IN_WORKBENCH = ['editor', 'ui'];
const NODE_TEST = ['--import', 'tsx', '--test', '--test-reporter=spec'];

let built: Promise<void> | undefined;
let packaged: string | undefined;
/** So that no test reads or writes the user's own. */
let index: string | undefined;

runScript(async () => {
  const [chosen, ...filters] = process.argv.slice(2);
  if (!chosen) return everyStage();
  for (const name of chosen.split(',')) {
    const stage = STAGES.get(name);
    if (!stage) throw new Error(`no stage "${name}": expected ${[...STAGES.keys()].join(', ')}`);
    console.log(`\n== ${name} ==`);
    await stage(filters);
  }
});

/** The workbench leaves cores idle while it waits, so the other stages run beside it, and print when it is done. */
async function everyStage(): Promise<void> {
  const log = join(scratchFolder('log').path, 'log.txt');
  const output = openSync(log, 'a');
  const others = [...STAGES.keys()].filter((name) => !IN_WORKBENCH.includes(name));
  const run = (names: readonly string[], options?: RunOptions): Promise<void> =>
    runNode(names.join(', '), ['--import', 'tsx', __filename, names.join()], options);
  const results = await Promise.allSettled([run(IN_WORKBENCH), run(others, { output })]);
  await pipeline(createReadStream(log), process.stdout, { end: false });
  const failures = results.flatMap((result) => (result.status === 'rejected' ? (result.reason as Error).message : []));
  if (failures.length > 0) throw new Error(failures.join('; '));
}

async function lint(): Promise<void> {
  await runNode('the format check', ['node_modules/prettier/bin/prettier.cjs', '--check', '.']);
  await runNode('ESLint', ['node_modules/eslint/bin/eslint.js', '--max-warnings=0', '.']);
  await runNode('the check of imports', ['node_modules/dependency-cruiser/bin/dependency-cruise.mjs', 'src']);
  await runNode('the type check', ['node_modules/typescript/bin/tsc']);
  await runNode("the page's type check", ['node_modules/typescript/bin/tsc', '-p', 'src/features/info/editor/page']);
}

async function editor(filters: readonly string[]): Promise<void> {
  const files = testFiles('editor', filters);
  await runEditorSuite(vsix(), files);
}

async function journeys(filters: readonly string[]): Promise<void> {
  // One window at a time: each is a server, an extension host and a browser.
  const args = [...NODE_TEST, '--test-concurrency=1', ...testFiles('ui', filters)];
  await runNode('the journeys', args, { env: { JARDIVE_VSIX: vsix() } });
}

/** The same inputs on every run, so that a failure belongs to the change. `npm run fuzz` tries many more. */
async function fuzz(): Promise<void> {
  await build();
  await runNode('the fuzzer', ['--import', 'tsx', 'test/fuzz/run.ts', '--seed', '0', '--count', '3000']);
}

async function runNodeTests(files: readonly string[]): Promise<void> {
  await build();
  await runNode('the tests', [...NODE_TEST, ...files]);
}

/** The engine's workers and the command line run from dist/. */
function build(): Promise<void> {
  return (built ??= runNode('the build', ['esbuild.mjs']));
}

function vsix(): string {
  return (packaged ??= process.env.JARDIVE_VSIX ?? packageExtension());
}

function testFiles(stage: string, filters: readonly string[]): string[] {
  const folder = `test/${stage}`;
  const files = (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [])
    .filter((file) => file.endsWith('.test.ts'))
    .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
  if (files.length === 0) {
    throw new Error(`${folder} has no test file${filters.length > 0 ? ` that matches ${filters.join(' or ')}` : ''}`);
  }
  return files.sort().map((file) => join(folder, file));
}

async function runNode(job: string, args: readonly string[], { env, output }: RunOptions = {}): Promise<void> {
  const child = spawn(process.execPath, args, {
    stdio: output ? ['ignore', output, output] : 'inherit',
    env: { ...process.env, JARDIVE_JDK: 'none', JARDIVE_INDEX: (index ??= scratchFolder('index').path), ...env },
  });
  cleanUpOnExit(() => child.kill());
  if (output && child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  const [status, signal] = (await once(child, 'exit')) as [number | null, string | null];
  if (status !== 0) throw new Error(`${job} ended with ${signal ?? `status ${status}`}`);
}
