// npm run verify:index [-- FOLDER]: the same questions with and without the index, on real jars. Any difference fails.
import { spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { runScript } from '../../scripts/runScript';
import { CLI } from '../support/cli';
import { scratch } from '../support/scratch';

const QUESTIONS = [
  ...['JndiLookup', 'Premature end', 'java.util.concurrent.Semaphore', '8443', '0xCAFEBABE'].map((term) => [
    'find',
    '-c',
    term,
    '-a',
    '--lines',
  ]),
  ...['ungültig', 'ошибка', '错误', 'Müller'].map((term) => ['find', '-ci', term, '-a', '--lines']),
  ['find', '-ci', 'password', '.properties'],
  ['find', '--content-regex', 'jdbc:(h2|mysql|postgresql):\\w*', '-a', '--lines'],
  ['refs', 'org.slf4j.MDC'],
  ['refs', 'com.google.common.collect.ImmutableList#of'],
  ['refs', 'java.util.concurrent.TimeUnit#DAYS'],
  ['subtypes', 'org.apache.maven.plugin.Mojo'],
  ['subtypes', 'java.util.Queue'],
  ['symbols', 'getLogger'],
];

runScript(async () => {
  const given = process.argv.at(2);
  const folder = given ? resolve(process.env.INIT_CWD ?? '', given) : join(homedir(), '.m2', 'repository');
  const env = { ...process.env, JARDIVE_INDEX: await scratch() };
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [CLI, ...args, folder], { env, encoding: 'utf8', maxBuffer: 1 << 30 });
  const built = run('index');
  if (built.status !== 0) throw new Error(built.stderr);
  console.log(built.stdout.trim());
  let differences = 0;
  for (const question of QUESTIONS) {
    const [indexed, plain] = [run(...question), run(...question, '--no-index')];
    const isSame = (['stdout', 'stderr', 'status'] as const).every((part) => indexed[part] === plain[part]);
    if (!isSame) differences++;
    console.log(
      `${isSame ? 'same' : 'DIFFERENT'}, ${plain.stdout.split('\n').length - 1} lines: ${question.join(' ')}`,
    );
  }
  if (differences > 0) throw new Error(`${differences} of ${QUESTIONS.length} answers differ`);
});
