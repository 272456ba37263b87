import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { check } from '../../../src/features/check/check';
import { linkageRecords } from '../../../src/features/check/record';
import { reportLines } from '../../../src/features/check/reportLines';
import { warningNotes } from '../../../src/features/check/warningWords';
import { type ClassSpec, classFile, moduleInfo } from '../../support/classFile';
import { testEngine } from '../../support/engine';
import { jarOf, jdkFiles, method, using } from '../../support/linkage';
import { scratch } from '../../support/scratch';
import { zipOf } from '../../support/zip';

const engine = testEngine();

const deprecated = (forRemoval: boolean) => ({
  annotations: [{ type: 'java/lang/Deprecated', values: { forRemoval } }],
});
const SIGNAL = { name: 'sun/misc/Signal', methods: [{ ...method('raise', 'public static'), ...deprecated(true) }] };
const BASE = [
  { name: 'java/lang/Object', superName: null },
  { name: 'java/lang/Guard', methods: [method('check')], ...deprecated(true) },
  {
    name: 'java/lang/Thread',
    methods: [
      { ...method('stop'), ...deprecated(true) },
      { ...method('getId'), ...deprecated(false) },
    ],
  },
  { name: 'sun/x/Secret' },
];
const jmod = (name: string, exported: string, specs: ClassSpec[]) =>
  zipOf({
    'classes/module-info.class': moduleInfo({ name, exports: { [exported]: [] } }),
    ...Object.fromEntries(specs.map((spec) => [`classes/${spec.name}.class`, classFile(spec)])),
  });
const jdkOf = (release: number) => ({
  'jdk/jmods/java.base.jmod': jmod('java.base', 'java/lang', BASE),
  'jdk/jmods/jdk.unsupported.jmod': jmod('jdk.unsupported', 'sun/misc', [SIGNAL]),
  'jdk/release': `JAVA_VERSION="${release}"`,
});
const STOP = 'invokevirtual java/lang/Thread.stop:()V';
const RAISE = 'invokestatic sun/misc/Signal.raise:()V';

async function reportOn(app: ClassSpec[], library: ClassSpec[] = [], { all = false, jdk = jdkOf(17) as object } = {}) {
  const folder = await scratch({ ...jdk, 'app.jar': jarOf(app), 'lib.jar': jarOf(library) });
  const starts = ['app.jar', 'lib.jar'].map((name) => fileAddress(join(folder, name)));
  return check(engine, starts, { jdk: join(folder, 'jdk'), onlyClassPath: true, all });
}

async function rowsOf(...given: Parameters<typeof reportOn>): Promise<string[]> {
  const rows = linkageRecords(await reportOn(...given));
  assert.deepEqual(
    rows.filter(({ warning, fails }) => warning && fails),
    [],
  );
  return rows.map((it) => [it.warning ?? it.error, it.class, it.member ?? []].flat().join(' '));
}

test('a class or a member for removal is a warning, and one that is only deprecated is none', async () => {
  const main = using(
    'Main',
    STOP,
    'invokevirtual java/lang/Thread.getId:()V',
    'invokevirtual java/lang/Guard.check:()V',
  );
  assert.deepEqual(await rowsOf([main]), ['for-removal java.lang.Thread stop', 'for-removal java.lang.Guard']);
});

test('a member for removal is found where it is inherited or overridden, and a class where it is declared', async () => {
  const worker = { name: 'p/Worker', superName: 'java/lang/Thread' };
  const stop = ['for-removal java.lang.Thread stop'];
  assert.deepEqual(await rowsOf([using('Main', 'invokevirtual p/Worker.stop:()V')], [worker]), stop);
  assert.deepEqual(await rowsOf([{ ...worker, methods: [method('stop')] }]), stop);
  assert.deepEqual(await rowsOf([{ name: 'Main', methods: [method('stop')] }]), []);
  const holder = { name: 'Main', fields: [{ name: 'guards', descriptor: '[Ljava/lang/Guard;' }] };
  assert.deepEqual(await rowsOf([holder]), ['for-removal java.lang.Guard']);
});

test('an internal class is a warning where it can be used, and only an error where it cannot', async () => {
  const main = [using('Main', RAISE, 'checkcast sun/misc/Signal', 'new sun/x/Secret')];
  const raise = 'internal sun.misc.Signal raise';
  assert.deepEqual(await rowsOf(main), ['IllegalAccessError sun.x.Secret', raise]);
  assert.deepEqual(await rowsOf(main, [], { jdk: jdkOf(11) }), [raise, 'internal sun.x.Secret']);
});

test('an internal member that is for removal too is one warning, which says both', async () => {
  const rows = linkageRecords(await reportOn([using('Main', RAISE)]));
  assert.deepEqual(
    rows.map(({ reason }) => reason),
    ['is internal to the JDK, and deprecated for removal'],
  );
});

test('an internal class counts where it is only handed on', async () => {
  const library = { name: 'p/Lib', methods: [method('get', 'public static', '()Lsun/misc/Signal;')] };
  const main = using('Main', 'invokestatic p/Lib.get:()Lsun/misc/Signal;');
  assert.deepEqual(await rowsOf([main], [library]), ['internal sun.misc.Signal']);
});

test('on Java 8 internals are told by their names', async () => {
  const jdk = jdkFiles(8, SIGNAL, { name: 'com/sun/net/httpserver/HttpServer' });
  const main = using('Main', RAISE, 'new com/sun/net/httpserver/HttpServer', 'new com/sun/xml/Own');
  assert.deepEqual(await rowsOf([main], [{ name: 'com/sun/xml/Own' }], { jdk }), ['internal sun.misc.Signal raise']);
});

test("the program's warnings are listed with their lines, and a library's are summed up", async () => {
  const [app, library] = [[using('Main', STOP)], [using('p/Lib', STOP, RAISE), using('Main', RAISE)]];
  const report = await reportOn(app, library);
  assert.deepEqual(
    reportLines(report).map(({ text }) => text),
    [
      'app.jar uses what the JDK is about to remove (a warning)',
      '  void java.lang.Thread.stop() is deprecated for removal',
      '    at Main.run(), line 7',
    ],
  );
  // The library's copy of Main is never loaded.
  assert.deepEqual(warningNotes(report.warnings), [
    'warning: 1 reference in libraries to what the JDK is about to remove (lib.jar)',
    "warning: 1 reference in libraries to the JDK's internals (lib.jar)",
  ]);
  assert.equal((await rowsOf(app, library, { all: true })).length, 3);
});
