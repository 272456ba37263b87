// Uses that compilers move into code of their own, assembled as javac and ecj write them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type ClassSpec, type MethodSpec, classFile } from '../support/classFile';
import { jardive } from '../support/cli';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const ORDINAL = 'invokevirtual p/Mode.ordinal:()I';
const MAP = 'getstatic p/Car$1.$SwitchMap$p$Mode:[I';
const SYNTHETIC = 'static synthetic';
const innerClasses = [
  { name: 'p/Car$1', access: SYNTHETIC },
  { name: 'p/Car$Seat', outerName: 'p/Car', simpleName: 'Seat' },
];

const fill = (array: string, ...names: string[]): string[] =>
  names.flatMap((name, at) => [array, `getstatic p/Mode.${name}:Lp/Mode;`, ORDINAL, `bipush ${at + 1}`, 'iastore']);
const switching = (name: string, value: string[], cases: string): MethodSpec => ({
  name,
  descriptor: '(Lp/Mode;)V',
  code: ['line 5', ...value, `${cases} default:other`, 'case:', 'return', 'other:', 'return'],
});
const filesOf = (...specs: ClassSpec[]) =>
  Object.fromEntries(specs.map((spec) => [`${spec.name}.class`, classFile(spec)]));

async function usesIn(folder: string, symbol: string): Promise<string[]> {
  const { stderr, lines } = await jardive(folder, 'refs', '--lines', symbol);
  assert.match(stderr, lines.length > 0 ? /^$/ : /^jardive: no compiled class uses/);
  return lines.map((line) => line.replace(/^a\.jar#/, '').replaceAll('\\', '/')).sort();
}

const table: ClassSpec = {
  name: 'p/Car$1',
  access: 'synthetic',
  innerClasses,
  enclosingMethod: { className: 'p/Car' },
  fields: [{ name: '$SwitchMap$p$Mode', descriptor: '[I', access: SYNTHETIC }],
  methods: [{ name: '<clinit>', access: 'static', code: [...fill(MAP, 'FAST', 'SAFE'), 'return'] }],
};

test("a constant in javac's switch table is used by each switch that has its case, in a jar and on disk", async () => {
  const value = [MAP, 'aload_1', ORDINAL, 'iaload'];
  const files = filesOf(
    table,
    { name: 'p/Car', innerClasses, methods: [switching('speed', value, 'lookupswitch 1:case')] },
    { name: 'p/Car$Seat', innerClasses, methods: [switching('belt', value, 'lookupswitch 2:case')] },
  );
  for (const folder of [await scratch({ 'a.jar': zipOf(files) }), await scratch(files)]) {
    assert.deepEqual(await usesIn(folder, 'p.Mode#FAST'), ['p/Car.class: speed(Mode), line 5: read Mode#FAST']);
    assert.deepEqual(await usesIn(folder, 'p.Mode#SAFE'), ['p/Car$Seat.class: belt(Mode), line 5: read Mode#SAFE']);
    assert.doesNotMatch((await usesIn(folder, 'p.Mode')).join(), /Car\$1|ordinal/);
  }
});

test('a table whose switch is not there keeps the use', async () => {
  assert.deepEqual(await usesIn(await scratch(filesOf(table)), 'p.Mode#FAST'), [
    'p/Car$1.class: static {}: read Mode#FAST',
  ]);
});

test("ecj's table has every constant, and only those with a case are used", async () => {
  const name = '$SWITCH_TABLE$p$Mode';
  const code = [
    'iconst_3',
    'newarray int',
    'astore_0',
    ...fill('aload_0', 'FAST', 'SAFE', 'OFF'),
    'aload_0',
    'dup',
    `putstatic p/Car.${name}:[I`,
    'areturn',
  ];
  const value = [`invokestatic p/Car.${name}:()[I`, 'aload_1', ORDINAL, 'iaload'];
  const methods = [
    switching('speed', value, 'tableswitch 1:case 2:other 3:case'),
    { name, descriptor: '()[I', access: SYNTHETIC, code },
  ];
  const folder = await scratch(filesOf({ name: 'p/Car', methods }));
  assert.deepEqual(await usesIn(folder, 'p.Mode#OFF'), ['p/Car.class: speed(Mode), line 5: read Mode#OFF']);
  assert.deepEqual(await usesIn(folder, 'p.Mode#SAFE'), []);
});

test('a switch on the ordinal of an enum in the same file uses its constants', async () => {
  const nested = [{ name: 'p/Mode', outerName: 'p/Car', simpleName: 'Mode' }];
  const fields = ['FAST', 'SAFE'].map((name) => ({ name, descriptor: 'Lp/Mode;', access: 'static enum' }));
  const folder = await scratch(
    filesOf(
      {
        name: 'p/Car',
        version: 65,
        innerClasses: nested,
        methods: [switching('speed', ['aload_1', ORDINAL], 'lookupswitch 1:case')],
      },
      { name: 'p/Mode', version: 65, access: 'enum', innerClasses: nested, fields },
    ),
  );
  assert.deepEqual(await usesIn(folder, 'p.Mode#SAFE'), ['p/Car.class: speed(Mode), line 5: read Mode#SAFE']);
});

test('a switch on patterns uses the constants that it names as strings', async () => {
  const bootstrap = (name: string) => `${name}:()V`;
  const computed = (type: string, ...given: unknown[]) => ({
    dynamic: `invoke:L${type};`,
    bootstrap: bootstrap('java/lang/invoke/ConstantBootstraps.invoke'),
    arguments: [{ handle: `invokeStatic ${type}.of:()V` }, ...given],
  });
  const pattern = (name: string, type: string, label: unknown) => {
    const site = {
      dynamic: `${name}:(L${type};I)I`,
      bootstrap: bootstrap(`java/lang/runtime/SwitchBootstraps.${name}`),
      arguments: [label],
    };
    return {
      name,
      code: ['line 8', 'aconst_null', 'iconst_0', ['invokedynamic', site], 'pop', 'return'],
    } as MethodSpec;
  };
  const described = computed('java/lang/Enum$EnumDesc', computed('java/lang/constant/ClassDesc', 'p.Mode'), 'FAST');
  const folder = await scratch(
    filesOf(
      { name: 'p/A', methods: [pattern('enumSwitch', 'p/Mode', 'FAST')] },
      { name: 'p/B', methods: [pattern('typeSwitch', 'java/lang/Object', described)] },
      { name: 'p/Mode2', methods: [pattern('typeSwitch', 'java/lang/String', 'FAST')] },
    ),
  );
  assert.deepEqual(await usesIn(folder, 'p.Mode#FAST'), [
    'p/A.class: enumSwitch(), line 8: read Mode#FAST',
    'p/B.class: typeSwitch(), line 8: read Mode#FAST',
  ]);
});

test("what an accessor does is its caller's use, and a bridge method is none", async () => {
  const run = 'invokestatic p/Car.start:()V';
  const folder = await scratch({
    'a.jar': zipOf(
      filesOf(
        {
          name: 'p/Car',
          innerClasses,
          methods: [
            { name: 'access$000', access: SYNTHETIC, code: ['line 1', run, 'return'] },
            { name: 'bridged', access: 'bridge synthetic', code: [run, 'return'] },
          ],
        },
        {
          name: 'p/Car$Seat',
          innerClasses,
          methods: [{ name: 'sit', code: ['line 12', 'invokestatic p/Car.access$000:()V', 'return'] }],
        },
      ),
    ),
  });
  for (const symbol of ['p.Car#start', 'p.Car']) {
    assert.deepEqual(await usesIn(folder, symbol), ['p/Car$Seat.class: sit(), line 12: call Car#start']);
  }
});
