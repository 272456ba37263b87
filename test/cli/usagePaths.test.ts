import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type MethodSpec, defaultConstructor } from '../support/classFile';
import { jardive } from '../support/cli';
import { INTERFACE, jarOf, jdkFiles, method } from '../support/linkage';
import { scratch } from '../support/scratch';

const STATIC = 'public static';
const calling = (name: string, access: string, line: number, ...code: NonNullable<MethodSpec['code']>): MethodSpec => ({
  name,
  access,
  code: [`line ${line}`, ...code, 'return'],
});
const step = (name: string, call: string) => ({
  name,
  interfaces: ['p/Step'],
  methods: [defaultConstructor(), calling('run', 'public', 20, `invokestatic ${call}:()V`)],
});
const FOR_NAME = 'invokestatic java/lang/Class.forName:(Ljava/lang/String;)Ljava/lang/Class;';

const folder = scratch({
  ...jdkFiles(17),
  'app.jar': jarOf([
    { name: 'a/Main', methods: [calling('main', STATIC, 3, 'invokestatic a/Job.start:()V')] },
    { name: 'a/Job', methods: [calling('start', STATIC, 8, 'invokestatic p/Lib.work:()V')] },
  ]),
  'lib.jar': jarOf([
    { name: 'p/Risk', methods: [method('eval', STATIC), method('other', STATIC)] },
    { name: 'p/Step', access: INTERFACE, methods: [method('run', 'public abstract')] },
    step('p/Script', 'p/Risk.eval'),
    step('p/Unused', 'p/Risk.other'),
    { name: 'p/Driver' },
    {
      name: 'p/Lib',
      methods: [
        calling('work', STATIC, 12, 'new p/Script', 'invokeinterface p/Step.run:()V', ['ldc', 'p.Driver'], FOR_NAME),
      ],
    },
  ]),
});

const paths = async (target: string, ...more: string[]) =>
  jardive(await folder, 'refs', '--paths', '--jdk', 'jdk', ...more, target, 'app.jar', 'lib.jar');
const pathsOf = async (target: string, ...more: string[]) =>
  (await paths(target, '--json', ...more)).rows().map(({ path }) => path.join(' '));

test('refs --paths gives a shortest way, from the main class if one is named', async () => {
  assert.deepEqual((await paths('Risk#eval')).lines, [
    'lib.jar#p/Script.class',
    '  a.Job.start(), line 8',
    '  p.Lib.work(), line 12',
    '  p.Script.run(), line 20',
    '  call p.Risk#eval',
  ]);
  assert.deepEqual(await pathsOf('p.Risk', '--main', 'Main'), [
    'a.Main#main a.Job#start p.Lib#work p.Script#run p.Risk#eval',
  ]);
});

test('a use that nothing leads to is no way, and the answer says what it cannot see', async () => {
  const { status, stdout, stderr } = await paths('p.Risk#other');
  assert.deepEqual([status, stdout], [1, '']);
  assert.match(stderr, /no way: 1 class with uses of p.Risk#other .*reflection is unseen/);
});

test('what no class names is reached through an interface, or by Class.forName', async () => {
  assert.deepEqual(await pathsOf('p.Script#run'), ['a.Job#start p.Lib#work p.Script#run']);
  assert.deepEqual(await pathsOf('p.Driver'), ['a.Job#start p.Lib#work p.Driver']);
});

test('a misspelt member or main class is an error', async () => {
  for (const [run, message] of [
    [paths('p.Risk#evla'), /did you mean eval/],
    [paths('p.Risk', '--main', 'Mian'), /the main class Mian is not on the class path/],
  ] as const) {
    assert.equal((await run).status, 2);
    assert.match((await run).stderr, message);
  }
});
