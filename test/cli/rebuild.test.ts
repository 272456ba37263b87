// What `diff` shows of classes, and what it leaves out when asked to.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { compare } from '../../dist/index.js';
import { type MethodSpec, classFile } from '../support/classFile';
import { filesIn, jardive } from '../support/cli';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const returning = (name: string, ...code: NonNullable<MethodSpec['code']>): MethodSpec => ({
  name,
  descriptor: '()I',
  code: [...code, 'ireturn'],
});

/** The second build has another constant pool, so wide that `ldc` grows and moves the jump behind it. */
function build(isAgain: boolean, more: Record<string, string | Buffer> = {}): Promise<Buffer> {
  const strings = isAgain ? Array.from({ length: 300 }, (_, at) => `padding ${at}`) : [];
  const same = returning('same', `line ${isAgain ? 9 : 3}`, 'goto on', ['ldc', 'text'], 'on:', 'iconst_1');
  const date = isAgain ? '2024-02-02T10:00:00Z' : '2024-01-01T09:00:00Z';
  const quiet = {
    'Same.class': classFile({ name: 'Same', strings, sourceFile: isAgain ? 'Same.java' : undefined, methods: [same] }),
  };
  return zipOf(quiet).then((library) =>
    zipOf({
      ...quiet,
      'META-INF/MANIFEST.MF': `Manifest-Version: 1.0\r\nBuild-Time: ${date}\r\nBnd-LastModified: ${Date.parse(date)}\r\n\r\n`,
      'META-INF/maven/g/a/pom.properties': isAgain
        ? `#${date}\nversion=1\ngroupId=g\n`
        : `#${date}\ngroupId=g\nversion=1\n`,
      'lib/quiet.jar': library,
      ...more,
    }),
  );
}

test('--ignore-rebuild leaves out dates, debug information and the order of the pool, and says how many', async () => {
  const folder = await scratch({ 'old.jar': build(false), 'new.jar': build(true) });
  assert.equal((await jardive(folder, 'diff', 'old.jar', 'new.jar')).lines.length, 4);
  const { status, stdout, stderr } = await jardive(folder, 'diff', '--ignore-rebuild', 'old.jar', 'new.jar');
  assert.deepEqual([status, stdout, stderr], [0, '', 'jardive: left out 4 entries that were only built again\n']);
});

test('ignoring a rebuild keeps every change that a program can see', async () => {
  const changed = (value: number) => ({
    'Code.class': classFile({ name: 'Code', methods: [returning('run', `bipush ${value}`)] }),
    'Constant.class': classFile({
      name: 'Constant',
      fields: [{ name: 'f', descriptor: 'I', access: 'static final', value }],
    }),
    'Marked.class': classFile({ name: 'Marked', annotations: [{ type: 'a/Order', values: { value } }] }),
    'Unknown.class': classFile({ name: 'Unknown', attributes: { Custom: [value] } }),
    'a/META-INF/MANIFEST.MF': `Expiry-Date: 2024-01-0${value}\n`,
    'a/pom.properties': `version=${value}\n`,
    'app.properties': `created=2024-01-0${value}\n`,
    'broken.class': `no class ${value}`,
  });
  const folder = await scratch({ 'old.jar': build(false, changed(1)), 'new.jar': build(true, changed(2)) });
  const counts: number[] = [];
  const options = { ignoreRebuild: true, onRebuilt: (count: number) => counts.push(count) };
  const names: string[] = [];
  for await (const { chain } of compare(join(folder, 'old.jar'), join(folder, 'new.jar'), options))
    names.push(chain.join('#'));
  assert.deepEqual([names, counts], [Object.keys(changed(1)), [4]]);
});

test('a method whose source reads the same is in the patch as bytecode, beside one whose source differs', async () => {
  const version = (limit: number, ...nothing: string[]) =>
    classFile({
      name: 'Rule',
      methods: [
        returning('limit', `bipush ${limit}`),
        returning('quiet', ...nothing, 'iconst_1'),
        returning('same', `line ${limit}`, 'iconst_0'),
      ],
    });
  const folder = await scratch({ 'old/Rule.class': version(7), 'new/Rule.class': version(8, 'nop') });
  const { lines } = await jardive(folder, 'diff', '--patch', 'old', 'new');
  assert.deepEqual(
    lines.filter((line) => /^[-+](?![-+])/.test(line)),
    [
      '-        return 7;',
      '+        return 8;',
      '-// Old bytecode of Rule#quiet()I, whose source reads the same:',
      '+// New bytecode of Rule#quiet()I, whose source reads the same:',
      '+//   nop',
    ],
  );
});

test('several decompilers give each class its own source and patch, in order', async () => {
  const names = Array.from({ length: 48 }, (_, at) => `C${at + 10}`);
  const jar = (sign: string) =>
    zipOf(
      Object.fromEntries(
        names.map((name) => [
          `${name}.class`,
          classFile({ name, methods: [returning('run', `bipush ${sign}${name.slice(1)}`)] }),
        ]),
      ),
    );
  const folder = await scratch({ 'old.jar': jar('-'), 'new.jar': jar('') });
  const { stdout } = await jardive(folder, 'diff', '--patch', '--threads', '2', 'old.jar', 'new.jar');
  assert.deepEqual(
    stdout.match(/(?<=^changed +)C\d+|(?<=^\+ +return )\d+/gm),
    names.flatMap((name) => [name, name.slice(1)]),
  );
  await jardive(folder, 'extract', '--decompile', '--threads', '2', 'new.jar', '-o', 'out');
  const sources = Object.entries(filesIn(join(folder, 'out'))).sort();
  assert.deepEqual(
    sources.map(([path, text]) => `${path} ${/return (\d+)/.exec(String(text))?.[1]}`),
    names.map((name) => `${name}.java ${name.slice(1)}`),
  );
});
