// Runs the editor suite inside a real extension host, against the extension as it is packaged.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import JSZip from 'jszip';
import type { SuiteFiles, Verdict } from '../editor';
import { closePage, openPage } from './browser';
import { scratchFolder } from '../../scripts/vscode/cleanUp';
import { hasDisplay, installDesktop, quoted, useDesktop } from '../../scripts/vscode/desktop';
import { createProfile } from '../../scripts/vscode/profile';
import { startServer } from '../../scripts/vscode/server';

interface Run {
  readonly extension: string;
  readonly suite: string;
  readonly workspace: string;
}

interface Ending {
  readonly status: number;
  /** What the workbench logged, unless VS Code has printed that itself. */
  readonly errors: readonly string[];
}

const SUITE_TIMEOUT_MS = 20 * 60_000;

/** Throws unless the suite ran to its end, with at least one test and no failure. */
export async function runEditorSuite(vsix: string, testFiles: readonly string[]): Promise<void> {
  const folder = scratchFolder('editor');
  const extension = join(folder.path, 'extension');
  // From inside the extension's folder, the tests get the same `vscode` object as the extension.
  const run = { extension, suite: join(extension, 'suite.js'), workspace: join(folder.path, 'workspace') };
  const files = { report: join(folder.path, 'report.txt'), verdict: join(folder.path, 'verdict.json') };
  mkdirSync(run.workspace);
  await unpack(vsix, folder.path);
  await bundle(testFiles, run.suite, files);

  const stopPrinting = printAsItGrows(files.report);
  const { status, errors } = await (useDesktop(hasDisplay()) ? runOnDesktop(run) : runOnServer(run)).finally(
    stopPrinting,
  );

  // VS Code reports status 0 for an extension host that died, so only the suite's own last word counts as proof.
  if (!existsSync(files.verdict))
    throw new Error(['the extension host ended before the suite did', ...errors].join('\n'));
  const { passed, failed, skipped } = JSON.parse(readFileSync(files.verdict, 'utf8')) as Verdict;
  console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
  if (failed > 0) throw new Error(`${failed} of the editor's tests failed`);
  if (passed === 0) throw new Error('the editor suite ran no test');
  if (status !== 0) throw new Error(`VS Code ended with status ${status}`);
}

async function unpack(vsix: string, folder: string): Promise<void> {
  const zip = await JSZip.loadAsync(readFileSync(vsix));
  for (const entry of zip.file(/^extension\//)) {
    const path = join(folder, entry.name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, await entry.async('nodebuffer'));
  }
}

async function bundle(testFiles: readonly string[], outfile: string, files: SuiteFiles): Promise<void> {
  const requires = testFiles.map((file) => `require(${JSON.stringify(resolve(file))});`).join('\n');
  const contents = `exports.run = () => require('./index').runSuite(() => {${requires}}, ${JSON.stringify(files)});`;
  // Mocha loads its own parts by computed paths, so it stays where it is installed.
  const mocha = { path: require.resolve('mocha'), external: true };
  await build({
    stdin: { contents, resolveDir: join(__dirname, '../editor') },
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    sourcemap: true,
    external: ['vscode'],
    plugins: [{ name: 'mocha', setup: (build) => build.onResolve({ filter: /^mocha$/ }, () => mocha) }],
  });
}

async function runOnDesktop({ extension, suite, workspace }: Run): Promise<Ending> {
  const profile = createProfile({});
  // runTests lays these over our own environment, so whatever the profile left out has to be unset by name.
  const unset = Object.fromEntries(Object.keys(process.env).map((name) => [name, undefined]));
  const status = await runTests({
    vscodeExecutablePath: await installDesktop(),
    extensionDevelopmentPath: quoted(extension),
    extensionTestsPath: quoted(suite),
    extensionTestsEnv: { ...unset, ...profile.env },
    launchArgs: [workspace, ...profile.args].map(quoted),
  });
  return { status, errors: [] };
}

async function runOnServer({ extension, suite, workspace }: Run): Promise<Ending> {
  // Recent releases ignore the payload below unless this flag is set.
  const server = await startServer({}, { VSCODE_OPTIONS: 'enable-smoke-test-driver' });
  const page = await openPage();
  const remote = (path: string): string =>
    `vscode-remote://${new URL(server.origin).host}${pathToFileURL(path).pathname}`;
  const payload = {
    extensionDevelopmentPath: remote(extension),
    extensionTestsPath: remote(suite),
    skipWelcome: 'true',
  };
  const errors: string[] = [];
  const log = (level: string, args: unknown[]): void => {
    // The frames of the minified workbench tell nothing; those of the extension host are kept.
    if (level === 'error') errors.push(args.join(' ').replace(/\n +at .*http:.*/g, ''));
  };
  try {
    return await new Promise<Ending>((resolve, reject) => {
      const exit = (status: number): void => resolve({ status, errors });
      const fail = (cause: string): void => reject(new Error(cause));
      setTimeout(() => fail(`no result within ${SUITE_TIMEOUT_MS / 60_000} minutes`), SUITE_TIMEOUT_MS).unref();
      page.on('crash', () => fail('the browser crashed'));
      page.on('close', () => fail('the browser closed'));
      Promise.all([page.exposeFunction('codeAutomationLog', log), page.exposeFunction('codeAutomationExit', exit)])
        .then(() => page.goto(server.urlFor(workspace, payload), { timeout: 120_000 }))
        .catch(reject);
    });
  } finally {
    await closePage(page);
    server.stop();
  }
}

/** Returns a function that prints the rest and stops. */
function printAsItGrows(file: string): () => void {
  writeFileSync(file, '');
  let printed = 0;
  const printRest = (): void => {
    const bytes = readFileSync(file);
    process.stdout.write(bytes.subarray(printed));
    printed = bytes.length;
  };
  const timer = setInterval(printRest, 200);
  return () => {
    clearInterval(timer);
    printRest();
  };
}
