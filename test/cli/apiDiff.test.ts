import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { compareApi } from '../../dist/index.js';
import { type ClassSpec, defaultConstructor } from '../support/classFile';
import { jardive } from '../support/cli';
import { INTERFACE, jarOf, jdkFiles, method, using } from '../support/linkage';
import { scratch } from '../support/scratch';

const open = (name: string, ...methods): ClassSpec => ({
  name: `p/${name}`,
  methods: [defaultConstructor(), ...methods],
});
const field = (name: string, access: string, value?: number) => ({ name, descriptor: 'I', access, value });
const folder = scratch({
  ...jdkFiles(17),
  'old.jar': jarOf([
    open('Base'),
    {
      ...open(
        'Lib',
        method('gone'),
        method('hidden'),
        method('up'),
        method('closed'),
        method('secret', 'private'),
        method('size', 'public', '()I'),
      ),
      superName: 'p/Base',
    },
    {
      name: 'p/Fields',
      fields: [field('N', 'public static final', 1), field('M', 'public static final', 1), field('n', 'public')],
    },
    { name: 'p/Api', access: INTERFACE },
    { name: 'p/Fixed', access: 'public final', methods: [method('f'), method('inner', 'protected')] },
    { name: 'p/List', superName: 'java/util/Stack', methods: [method('size', 'public', '()I')] },
    { name: 'p/Drops', interfaces: ['p/Api'] },
    open('Gone', method('f')),
    { name: 'p/Internal', access: '' },
  ]),
  'new.jar': jarOf([
    open('Base', method('up')),
    {
      ...open(
        'Lib',
        method('hidden', 'private'),
        method('closed', 'public final'),
        method('size', 'public static', '()I'),
      ),
      superName: 'p/Base',
    },
    { name: 'p/Fields', fields: [field('M', 'public static final', 2), field('n', 'public final')] },
    {
      name: 'p/Api',
      access: INTERFACE,
      methods: [method('stop', 'public abstract'), method('rest'), method('hashCode', 'public abstract', '()I')],
    },
    { name: 'p/Fixed', access: 'public final', methods: [method('f', 'public final')] },
    { name: 'p/List', superName: 'java/util/Stack' },
    { name: 'p/Drops' },
    open('Fresh'),
  ]),
  'app.jar': jarOf([
    { ...using('a/Sub', 'invokevirtual a/Sub.gone:()V', 'getfield p/Fields.n:I'), superName: 'p/Lib' },
    { name: 'a/Mine', interfaces: ['p/Api'] },
    { name: 'a/Ready', interfaces: ['p/Api'], methods: [method('stop')] },
  ]),
});
const diff = async (...args: string[]) => jardive(await folder, 'diff', '--api', '--jdk', 'jdk', ...args);

test('diff --api lists what other packages can see, and which changes can break compiled code', async () => {
  const { status, rows } = await diff('--json', 'old.jar', 'new.jar');
  assert.equal(status, 1);
  assert.deepEqual(
    rows().map((row) => [row.change, row.class, row.member, row.breaks && row.error].filter(Boolean).join(' ')),
    [
      'changed p.Api hashCode',
      'added p.Api rest',
      'added p.Api stop AbstractMethodError',
      'added p.Base up',
      'changed p.Drops IncompatibleClassChangeError',
      'changed p.Fields M',
      'removed p.Fields N',
      'changed p.Fields n IllegalAccessError',
      'changed p.Fixed f',
      'added p.Fresh',
      'removed p.Gone NoClassDefFoundError',
      'changed p.Lib closed IncompatibleClassChangeError',
      'removed p.Lib gone NoSuchMethodError',
      'changed p.Lib hidden IllegalAccessError',
      'changed p.Lib size IncompatibleClassChangeError',
    ],
  );
  const same = await diff('old.jar', 'old.jar');
  assert.deepEqual([same.status, same.stdout, same.stderr], [0, '', '']);
});

test('with a project, it marks the changes that concern its classes', async () => {
  const { lines } = await diff('--used-by', 'app.jar', 'old.jar', 'new.jar');
  assert.deepEqual(
    lines.filter((line) => line.includes('used by')),
    [
      'added   void p.Api.stop(): subtypes must implement it (breaks: AbstractMethodError), used by a.Mine',
      'removed void p.Lib.gone() (breaks: NoSuchMethodError), used by a.Sub',
    ],
  );
});

test('the library gives the same changes', async () => {
  const top = await folder;
  const [old, fresh, usedBy, jdk] = ['old.jar', 'new.jar', 'app.jar', 'jdk'].map((name) => join(top, name));
  const used: unknown[] = [];
  for await (const change of compareApi(old, fresh, { usedBy, jdk }))
    if (change.usedBy?.length) used.push(change.member);
  assert.deepEqual(used, ['stop', 'gone']);
});
