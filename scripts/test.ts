// `npm test [-- STAGE [FILTER...]]`: runs every stage or one, on the test files whose path holds any FILTER.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUpOnExit, scratchFolder } from './vscode/cleanUp';
import { runEditorSuite } from '../test/host/editorSuite';
import { packageExtension } from './vscode/vsix';
import { runScript } from './runScript';

type Stage = (filters: readonly string[]) => Promise<void>;

const STAGES = new Map<string, Stage>([
  ['lint', lint],
  ['unit', (filters) => runNodeTests(testFiles('unit', filters))],
  ['cli', (filters) => runNodeTests(testFiles('cli', filters))],
  ['fuzz', fuzz],
  ['editor', editor],
  ['ui', journeys],
]);

const NODE_TEST = ['--import', 'tsx', '--test', '--test-reporter=spec'];

let built: Promise<void> | undefined;
let packaged: string | undefined;
/** So that no test reads or writes the user's own. */
let index: string | undefined;

runScript(async () => {
  const [chosen, ...filters] = process.argv.slice(2);
  if (chosen && !STAGES.has(chosen)) throw new Error(`no stage "${chosen}": expected ${[...STAGES.keys()].join(', ')}`);
  for (const [name, stage] of STAGES) {
    if (chosen && chosen !== name) continue;
    console.log(`\n== ${name} ==`);
    await stage(filters);
  }
});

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
  await runNode('the journeys', args, { JARDIVE_VSIX: vsix() });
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

async function runNode(job: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<void> {
  const child = spawn(process.execPath, args, {
    stdio: 'inherit',
    env: { ...process.env, JARDIVE_JDK: 'none', JARDIVE_INDEX: (index ??= scratchFolder('index').path), ...env },
  });
  cleanUpOnExit(() => child.kill());
  const [status, signal] = (await once(child, 'exit')) as [number | null, string | null];
  if (status !== 0) throw new Error(`${job} ended with ${signal ?? `status ${status}`}`);
}
