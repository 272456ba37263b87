// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it as its users would.
// The git URL gives the last commit, and npm fetches the development dependencies to build it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runScript } from '../../scripts/runScript';
import { npm } from '../../scripts/vscode/npm';
import { manualExamples, manualFiles } from '../support/manual';
import { scratch, writeFiles } from '../support/scratch';

const ROOT = join(__dirname, '../..');

const REQUIRING = `require('jardive').open('app.war#WEB-INF/web.xml').bytes().then((bytes) => console.log(String(bytes)));`;

const TYPED = `import { JardiveError, type Match, find } from 'jardive';

export async function firstLine(): Promise<number | undefined> {
  // @ts-expect-error: there is no such way to match
  find('.', { match: 'fuzzy' });
  for await (const match of find('.', { content: 'a' })) {
    const bytes: Buffer = await (match satisfies Match).bytes();
    // @ts-expect-error: a stream is not a number
    match.stream() satisfies number;
    return match.hits?.[0].line ?? bytes.length;
  }
  throw new JardiveError('not-found', 'nothing');
}
`;

runScript(async () => {
  const packed = await scratch();
  npm(ROOT, ['pack', '--pack-destination', packed]);
  await verify('npm pack', join(packed, readdirSync(packed)[0]));
  await verify('a git URL', `git+${pathToFileURL(ROOT).href}`);
});

async function verify(origin: string, specifier: string): Promise<void> {
  const cwd = await scratch({ ...manualFiles(), 'package.json': '{ "private": true }' });
  npm(cwd, ['install', '--prefer-offline', specifier]);
  const run = (program: string, ...args: string[]): string => execFileSync(program, args, { cwd, encoding: 'utf8' });

  const jardive = join(cwd, 'node_modules/.bin/jardive');
  assert.equal(run(jardive, 'find', '--glob', '*.xml', 'app.war'), '[0] app.war#WEB-INF/web.xml\n');
  assert.match(run(jardive, 'find', 'Cart', 'app.war', '-dj', '0'), /public class Cart/);
  for (const { code, output } of manualExamples()) {
    await writeFiles(cwd, { 'example.mjs': code });
    assert.equal(run(process.execPath, 'example.mjs'), output);
  }
  await writeFiles(cwd, { 'requiring.cjs': REQUIRING, 'typed.mts': TYPED, 'typed.cts': TYPED });
  assert.equal(run(process.execPath, 'requiring.cjs'), '<web-app/>\n');
  const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node', '--lib', 'es2022'];
  const options = ['--noEmit', '--strict', '--module', 'nodenext', ...types];
  run(process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'), ...options, 'typed.mts', 'typed.cts');
  console.log(`From ${origin}: the command, the manual's examples, require() and the types work.`);
}
