import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { Acceptance } from '../../../src/features/check/baseline';
import { readBaseline, writeBaseline } from '../../../src/features/check/baselineFile';
import { scratch } from '../../support/scratch';

const [A, B, C] = ['a.A NoSuchMethodError p.L#f():void', 'a.B NoClassDefFoundError p.Gone', 'a.C internal sun.X'];
const CLEAN = `jardive-baseline 1\n\n${A}\n${B}\n`;
const CONFLICT = `jardive-baseline 1\n<<<<<<< HEAD\n${A} # ours\n=======\n${B}\n>>>>>>> theirs\n`;

const fileWith = async (content: string | Buffer) => join(await scratch({ accepted: content }), 'accepted');

test('an entry is the same whatever a compiler numbers', () => {
  const acceptance = new Acceptance();
  for (const from of ['a/A', 'a/A$1', 'a/A$12Local$2', 'a/A$run$1', 'a/A$$anonfun$3', 'a/A$_run_closure1'])
    acceptance.accepts(from, 'NoSuchMethodError', 'p/L', `access$${from.length}00.(Lp/L$${from.length};)V`);
  acceptance.accepts('a/A$Inner$1', 'NoClassDefFoundError', 'p/$Odd\nname');
  assert.deepEqual(acceptance.entries, [
    'a.A NoSuchMethodError p.L#access$(p.L):void',
    'a.A$Inner NoClassDefFoundError p.$Odd%a;name',
  ]);
});

test('a baseline is read as people save it', async () => {
  for (const content of [
    `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
    Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    `# why\n  ${A.replaceAll(' ', '\t ')}  # a reason\n\n${B}\u00a0\njardive-baseline 1`,
  ])
    assert.deepEqual(readBaseline(await fileWith(content)), [A, B]);
});

test('what is no baseline of this version is refused, with the cause', async () => {
  for (const [content, cause] of [
    [CONFLICT, /line 2 is a marker of a merge conflict/],
    ['jardive-baseline 2\n', /version 2.*use a later one/],
    ['<project/>', /not a baseline/],
    ['', /not a baseline/],
    [`${CLEAN}a.C NoSuchFieldError\n`, /line 5: expected a class/],
  ] as const) {
    const file = await fileWith(content);
    assert.throws(() => readBaseline(file), cause);
  }
  assert.throws(() => readBaseline(join(__dirname, 'nowhere')), /cannot read the baseline: no such file/);
});

test('writing keeps the comments of the entries that stay, and mends a conflict', async () => {
  const file = await fileWith(`# Ours.\njardive-baseline 1\n# until 2.0\n${B} # a reason\n# gone\n${C}\n# The end.\n`);
  await writeBaseline(file, [A, B]);
  assert.equal(
    readFileSync(file, 'utf8'),
    `# Ours.\njardive-baseline 1\n\n${A}\n# until 2.0\n${B} # a reason\n# The end.\n`,
  );
  assert.deepEqual(readdirSync(dirname(file)), ['accepted']);
  const merged = await fileWith(CONFLICT);
  await writeBaseline(merged, [A]);
  assert.equal(readFileSync(merged, 'utf8'), `jardive-baseline 1\n\n${A} # ours\n`);
});

test('writing replaces an empty file, and none that is something else or of a later version', async () => {
  for (const content of ['<project/>', 'jardive-baseline 2\n']) {
    const file = await fileWith(content);
    await assert.rejects(writeBaseline(file, [A]), /not a baseline|version 2/);
    assert.equal(readFileSync(file, 'utf8'), content);
  }
  const empty = await fileWith('');
  await writeBaseline(empty, [A]);
  assert.deepEqual(readBaseline(empty), [A]);
  await assert.rejects(writeBaseline(dirname(empty), [A]), /not a file/);
  await assert.rejects(writeBaseline(join(dirname(empty), 'no/folder'), [A]), /cannot write/);
});
