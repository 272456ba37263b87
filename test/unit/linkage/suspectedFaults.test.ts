import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { check } from '../../../src/features/check/check';
import { compareApi } from '../../../src/features/diff/diff';
import type { ClassSpec } from '../../support/classFile';
import { testEngine } from '../../support/engine';
import { jarOf, jdkFiles, method, using } from '../../support/linkage';
import { scratch } from '../../support/scratch';

const engine = testEngine();
const jdk = scratch(jdkFiles(17, { name: 'java/lang/System', methods: [method('loadLibrary', 'public static')] }));

async function findingsOf(main: ClassSpec, ...libraries: Promise<Buffer>[]) {
  const jars = [jarOf([main]), ...libraries].map((jar, at) => [`${'abcd'[at]}.jar`, jar] as const);
  const folder = await scratch(Object.fromEntries(jars));
  const starts = jars.map(([name]) => fileAddress(join(folder, name)));
  const { groups } = await check(engine, starts, { jdk: join(await jdk, 'jdk'), onlyClassPath: true });
  return groups.flatMap(({ findings }) => findings);
}

const GUARDED = jarOf([
  {
    name: 'p/L',
    fields: [{ name: 'n', descriptor: 'J', access: 'protected' }],
    methods: [
      method('f', 'protected', '(J)V'),
      method('<init>', 'protected'),
      method('make', 'public static', '()Lp/L;'),
    ],
  },
]);
const [OTHER, CALL] = ['invokestatic p/L.make:()Lp/L;', ['lconst_0', 'invokevirtual p/L.f:(J)V']];
const CONSTRUCT = 'invokespecial p/L.<init>:()V';
const BRANCH = ['iconst_0', 'ifeq on', 'on:'];

for (const [sentence, code, member] of [
  ['a protected method cannot be called on an object of the superclass', [OTHER, ...CALL], 'f'],
  ['nor can its protected field be assigned', [OTHER, 'lconst_1', 'putfield p/L.n:J'], 'n'],
  ['nor can one be made with a protected constructor', ['new p/L', 'dup', CONSTRUCT], '<init>'],
  [
    'it is enough that one branch gives another object',
    ['aload_0', 'iconst_0', 'ifeq on', 'pop', OTHER, 'on:', ...CALL],
    'f',
  ],
  ['after a branch a variable has its declared type', ['aload_0', 'astore_1', ...BRANCH, 'aload_1', ...CALL], 'f'],
  ['before a branch it has the type of its value', ['aload_0', 'astore_1', 'aload_1', ...CALL]],
  ['a protected field of this may be named by the superclass', [...BRANCH, 'aload_0', 'getfield p/L.n:J']],
  ['a protected constructor may be called through super', ['aload_0', CONSTRUCT]],
] as const) {
  test(sentence, async () => {
    const locals = [{ slot: 1, name: 'it', descriptor: 'Lp/L;' }];
    const main = { name: 'Main', superName: 'p/L', methods: [{ name: 'run', code: [...code, 'return'], locals }] };
    const found = (await findingsOf(main, GUARDED)).map((it) => `${it.error} ${it.member?.name}`);
    assert.deepEqual(found, member ? [`VerifyError ${member}`] : []);
  });
}

const CALLER = using('Main', 'invokestatic p/L.f:()V');
const NATIVE = { name: 'p/L', methods: [{ name: 'f', access: 'public static native' }] };
const WITH_BODY = jarOf([{ name: 'p/L', methods: [method('f', 'public static')] }]);
const LICENCE = { 'META-INF/LICENSE': '' };
const LOADER = using('q/Loader', 'invokestatic java/lang/System.loadLibrary:()V');

test('a native method fails if no class loads native code', async () => {
  const [{ error, reason, sites }] = await findingsOf(CALLER, jarOf([NATIVE]));
  assert.deepEqual(
    [error, reason, sites[0].line],
    ['UnsatisfiedLinkError', 'is native, and no class loads its code', 7],
  );
});

test('a method has become native if another copy has a body, which would do', async () => {
  const [{ reason, elsewhere }] = await findingsOf(CALLER, jarOf([NATIVE], LICENCE), WITH_BODY, jarOf([LOADER]));
  assert.deepEqual([reason, elsewhere.length], ['has become native, and its library loads no code', 1]);
});

test('a native method is no error where its code may be loaded', async () => {
  assert.deepEqual(await findingsOf(CALLER, jarOf([NATIVE, LOADER]), WITH_BODY), []);
  const builtOnLoader = jarOf([NATIVE, using('p/Start', 'new q/Loader')]);
  assert.deepEqual(await findingsOf(CALLER, builtOnLoader, WITH_BODY, jarOf([LOADER])), []);
  assert.deepEqual(await findingsOf(CALLER, jarOf([NATIVE]), jarOf([LOADER])), []);
  assert.deepEqual(await findingsOf(CALLER, jarOf([NATIVE], LICENCE)), []);
});

test('a copy whose method is native would do for one that lacks it', async () => {
  const [{ elsewhere }] = await findingsOf(CALLER, jarOf([{ name: 'p/L' }]), jarOf([NATIVE, LOADER]));
  assert.equal(elsewhere.length, 1);
});

test('a pasted error is explained by the native method, and one about a native library is none of linking', async () => {
  const folder = await scratch({ 'lib.jar': jarOf([NATIVE, LOADER]) });
  const explain = (text: string) =>
    check(engine, [fileAddress(join(folder, 'lib.jar'))], {
      error: `java.lang.UnsatisfiedLinkError: ${text}`,
      onlyClassPath: true,
    });
  const [{ fails, finding }] = (await explain("'void p.L.f()'")).explanations;
  assert.deepEqual([fails, finding.reason], [true, 'is native, and no code for it was loaded']);
  await assert.rejects(explain('no foo in java.library.path: /usr/lib'), /has no linkage error/);
});

test('a comparison of two versions says that a method is now native', async () => {
  const folder = await scratch({ 'old.jar': WITH_BODY, 'new.jar': jarOf([NATIVE]) });
  const { changes } = await compareApi(
    engine,
    fileAddress(join(folder, 'old.jar')),
    fileAddress(join(folder, 'new.jar')),
  );
  assert.deepEqual(
    changes.map(({ detail, error }) => [detail, error]),
    [['is now native', 'UnsatisfiedLinkError']],
  );
});
