import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jardive } from '../support/cli';
import { jarOf, jdkFiles, using } from '../support/linkage';
import { scratch } from '../support/scratch';

const folder = scratch({
  ...jdkFiles(17),
  'app.jar': jarOf([
    using('a/Main', 'invokestatic p/Lib.open:(I)V', 'invokestatic p/Lib.close:()V'),
    { name: 'a/Setup', methods: [{ name: '<clinit>', code: ['invokestatic p/Lib.init:()V', 'return'] }] },
  ]),
  'lib.jar': jarOf([{ name: 'p/Lib' }]),
});

async function explain(error: string) {
  const args = ['--jdk', 'jdk', '--repository', '.', '--error', error, 'app.jar', 'lib.jar'];
  const { status, lines, stderr } = await jardive(await folder, 'check', ...args);
  return { status, stderr, titles: lines.filter((line) => !line.startsWith(' ')) };
}

test('a message that Surefire has cut short is explained by the failure that starts alike', async () => {
  const { status, titles, stderr } = await explain("[ERROR]   MainTest.runs:7 » NoSuchMethod 'void p.Lib.op...");
  assert.deepEqual([status, titles], [1, ['NoSuchMethodError: void p.Lib.open(int) is missing']]);
  assert.match(stderr, /cut short/);
});

test('a message that cannot be read gets no diagnosis', async () => {
  const { status, titles, stderr } = await explain('java.lang.NoSuchMethodError: see the attachment');
  assert.deepEqual([status, titles], [2, []]);
  assert.match(stderr, /the message of NoSuchMethodError cannot be read: "see the attachment"/);
});

test('a class that could not be initialized is explained by what fails in its initializer, and by nothing else', async () => {
  const titlesOf = async (name: string) =>
    (await explain(`java.lang.NoClassDefFoundError: Could not initialize class ${name}`)).titles;
  assert.deepEqual(await titlesOf('a.Setup'), ['NoSuchMethodError: void p.Lib.init() is missing']);
  assert.deepEqual(await titlesOf('a.Main'), ['a.Main is there, but its static initializer has failed']);
});
