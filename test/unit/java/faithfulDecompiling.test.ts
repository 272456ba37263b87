// Code that decompilers are known to get wrong, assembled as javac writes it.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { DEFAULT_LIMITS } from '../../../src/archive/limits';
import { Decompiler } from '../../../src/decompiler/decompiler';
import { DOUBT_MARK } from '../../../src/decompiler/protocol';
import type { DecompilerName } from '../../../src/java/source/classText';
import { shownLineOf } from '../../../src/java/source/trueLines';
import type { Release } from '../../javac/sources';
import { type ClassSpec, type MethodSpec, classFile, defaultConstructor } from '../../support/classFile';
import { BUNDLES } from '../../support/engine';
import { trickyClasses } from '../../support/javac';

const decompiler = new Decompiler(join(BUNDLES, 'decompiler.js'));
after(() => decompiler.stop());

const INTEGER = 'Ljava/lang/Integer;';
const OBJECT = 'Ljava/lang/Object;';
const BOX = `invokestatic java/lang/Integer.valueOf:(I)${INTEGER}`;
const UNBOX = 'invokevirtual java/lang/Integer.intValue:()I';
const STEP = 'invokestatic Steps.step:()V';

const method = (
  name: string,
  descriptor: string,
  code: MethodSpec['code'],
  more: Partial<MethodSpec> = {},
): MethodSpec => ({
  name,
  descriptor,
  code,
  access: 'static',
  ...more,
});
const truthOf = (branch: string): string[] => [
  `${branch} no`,
  'iconst_1',
  'goto end',
  'no:',
  'iconst_0',
  'end:',
  'ireturn',
];

async function decompile(methods: MethodSpec[], name: DecompilerName = 'vineflower', fields: ClassSpec['fields'] = []) {
  const classes = new Map([['A', classFile({ name: 'A', methods, fields })]]);
  const result = await decompiler.decompile({ decompiler: name, name: 'A', classes }, DEFAULT_LIMITS, () => {});
  return { ...result, flat: result.text.replace(/\s+/g, ' ') };
}

async function assertShows(expected: readonly string[], methods: MethodSpec[]): Promise<void> {
  const { text, flat, doubts } = await decompile(methods);
  for (const part of expected) assert.ok(flat.includes(part), `no ${part} in:\n${text}`);
  assert.equal(doubts, 0, text);
}

test('boxing and unboxing stay where == would compare something else without them', () =>
  assertShows(
    ['var0.intValue() == var1.intValue()', 'Integer.valueOf(var0) == var1', 'return var0 == 7;'],
    [
      method('values', `(${INTEGER}${INTEGER})Z`, ['aload_0', UNBOX, 'aload_1', UNBOX, ...truthOf('if_icmpne')]),
      method('boxes', `(I${INTEGER})Z`, ['iload_0', BOX, 'aload_1', ...truthOf('if_acmpne')]),
      method('plain', `(${INTEGER})Z`, ['aload_0', UNBOX, 'bipush 7', ...truthOf('if_icmpne')]),
    ],
  ));

test('a variable that is incremented and then doubled is read after the increment', () => {
  const body = ['iinc 0 1', 'iload_0', 'iload_0', 'iadd', 'istore_0'];
  const code = ['again:', ...body, 'invokestatic Steps.more:()Z', 'ifne again', 'iload_0', 'ireturn'];
  return assertShows(['var0 = ++var0 + var0;'], [method('doubled', '(I)I', code)]);
});

test('the value of an incremented element of a narrow array is the one that it had before', async () => {
  for (const type of ['b', 's', 'c']) {
    const increment = ['dup2', `${type}aload`, 'dup_x2', 'iconst_1', 'iadd', `i2${type}`, `${type}astore`];
    const code = ['aload_0', 'iconst_0', ...increment, 'ireturn'];
    const { flat } = await decompile([method('next', `([${type.toUpperCase()})I`, code)]);
    assert.match(flat, /(\w+) = var0\[0\]; var0\[0\] = \(\w+\)\(\1 \+ 1\); return \1;/);
  }
});

test('a conditional whose branches are all widened keeps its type', () => {
  const code = ['iload_0', 'ifeq b', 'lload_1', 'l2d', 'goto c', 'b:', 'fload_3', 'f2d', 'c:', 'dreturn'];
  return assertShows(['var0 ? (double)var1 : var3'], [method('either', '(ZJF)D', code)]);
});

test('a conditional keeps its boxes, and its parentheses when it is unboxed', () => {
  const either = (first: string[], second: string[]): string[] => [
    'iload_0',
    'ifeq b',
    ...first,
    'goto c',
    'b:',
    ...second,
    'c:',
  ];
  const toDouble = 'invokestatic java/lang/Double.valueOf:(D)Ljava/lang/Double;';
  return assertShows(
    ['? Integer.valueOf(1) : var1', '? (Number)1 : 1.0', '(var0 ? var1 : var2).intValue() * 2'],
    [
      method('nullable', `(Z${INTEGER})${INTEGER}`, [...either(['iconst_1', BOX], ['aload_1']), 'areturn']),
      method('mixed', `(Z)${OBJECT}`, [...either(['iconst_1', BOX], ['dconst_1', toDouble]), 'areturn']),
      method('twice', `(Z${INTEGER}${INTEGER})I`, [
        ...either(['aload_1'], ['aload_2']),
        UNBOX,
        'iconst_2',
        'imul',
        'ireturn',
      ]),
    ],
  );
});

test('without a JDK, what chooses an overload of its methods stays explicit', () =>
  assertShows(
    [
      'var0.remove(Integer.valueOf(var1))',
      'Math.round((double)var0)',
      'String.valueOf((int)var0)',
      'String.valueOf((Object)var0)',
    ],
    [
      method('remove', '(Ljava/util/List;I)Z', [
        'aload_0',
        'iload_1',
        BOX,
        `invokeinterface java/util/List.remove:(${OBJECT})Z`,
        'ireturn',
      ]),
      method('round', '(I)J', ['iload_0', 'i2d', 'invokestatic java/lang/Math.round:(D)J', 'lreturn']),
      method('code', `(C)${OBJECT}`, [
        'iload_0',
        'invokestatic java/lang/String.valueOf:(I)Ljava/lang/String;',
        'areturn',
      ]),
      method('array', `([C)${OBJECT}`, [
        'aload_0',
        `invokestatic java/lang/String.valueOf:(${OBJECT})Ljava/lang/String;`,
        'areturn',
      ]),
    ],
  ));

test('a method that calls its wider overload does not come out as calling itself', () =>
  assertShows(
    ['import java.io.Closeable;', 'close((Closeable)var0)', 'all(new Object[]{var0})'],
    [
      method('close', '(Ljava/io/Closeable;)V', ['return']),
      method('close', '(Ljava/net/Socket;)V', ['aload_0', 'invokestatic A.close:(Ljava/io/Closeable;)V', 'return']),
      method('all', `([${OBJECT})V`, ['return'], { access: 'static varargs' }),
      method('all', `(${OBJECT})V`, [
        'iconst_1',
        'anewarray java/lang/Object',
        'dup',
        'iconst_0',
        'aload_0',
        'aastore',
        `invokestatic A.all:([${OBJECT})V`,
        'return',
      ]),
    ],
  ));

test('variable arguments are shown as a list only where the list would make an array of the same type', async () => {
  const [STRING, OBJECTS] = ['java/lang/String', `[${OBJECT}`];
  const varargs = (name: string, descriptor: string, signature?: string): MethodSpec =>
    method(name, descriptor, ['return'], { access: 'static varargs', signature });
  const callees = [
    varargs('plain', `(${OBJECTS})V`),
    varargs('pairs', '([[Ljava/lang/CharSequence;)V'),
    varargs('generic', `(${OBJECTS})V`, `<T:${OBJECT}>([TT;)V`),
    varargs('join', `(${OBJECTS}${OBJECTS})V`, `<T:${OBJECT}>([TT;[TT;)V`),
  ];
  const arrayOf = (type: string, ...elements: NonNullable<MethodSpec['code']>[]): NonNullable<MethodSpec['code']> => [
    `iconst_${elements.length}`,
    `anewarray ${type}`,
    ...elements.flatMap((element, at) => ['dup', `iconst_${at}`, ...element, 'aastore']),
  ];
  const text = ['aload_0'];
  const calls = Object.entries({
    'plain(var0, var0)': arrayOf('java/lang/Object', text, text),
    'plain(new String[]{var0, var0})': arrayOf(STRING, text, text),
    'plain(new String[0])': arrayOf(STRING),
    'pairs(new String[][]{{var0}, {var0}})': arrayOf(`[L${STRING};`, arrayOf(STRING, text), arrayOf(STRING, text)),
    'generic(var0, var0)': arrayOf(STRING, text, text),
    'generic(new Object[]{var0, var0})': arrayOf('java/lang/Object', text, text),
    'generic(new String[0])': arrayOf(STRING),
    'join(var1, new String[]{var0})': ['aload_1', ...arrayOf(STRING, text)],
  });
  const code = calls.flatMap(([call, values]) => {
    const { name, descriptor } = callees.find(({ name }) => call.startsWith(name))!;
    return [...values, `invokestatic A.${name}:${descriptor}`];
  });
  const methods = [...callees, method('run', `(L${STRING};${OBJECTS})V`, [...code, 'return'])];
  await assertShows([calls.map(([call]) => `${call};`).join(' ')], methods);
  assert.match((await decompile(methods, 'cfr')).flat, /pairs\(\S*new String\[\]\[\]\{/);
});

test('a cast that loses digits stays, and a cast in a switch leaves its jumps right', () =>
  assertShows(
    ['case 1: return (int)(float)var0;', 'case 2: return 20;', 'default: return -1;'],
    [
      method('lossy', '(I)I', [
        ...['iload_0', 'i2f', 'f2i', 'tableswitch 1:a 2:b default:c'],
        ...['a:', 'iload_0', 'i2f', 'f2i', 'ireturn', 'b:', 'bipush 20', 'ireturn', 'c:', 'iconst_m1', 'ireturn'],
      ]),
    ],
  ));

/** `int x = 0; try { step(); } finally { ...block } return x;` with x in slot 2. */
function withFinally(block: (label: string) => string[]): MethodSpec {
  const code = ['iconst_0', 'istore_2', 'try:', STEP, 'done:', ...block('a'), 'goto after'];
  code.push('handler:', 'astore 4', ...block('b'), 'aload 4', 'athrow', 'after:', 'iload_2', 'ireturn');
  return method('run', '(ZI)I', code, { catches: [{ from: 'try', to: 'done', target: 'handler' }] });
}

test('an assignment in finally reaches the code after it', () =>
  assertShows(
    ['finally { if (var0) { var2 = var1; } } return var2;'],
    [withFinally((label) => ['iload_0', `ifeq ${label}`, 'iload_1', 'istore_2', `${label}:`])],
  ));

test('an assignment in finally stays although it is the only one that the code after it sees', () =>
  assertShows(['finally { var2 = var1; } return var2;'], [withFinally(() => ['iload_1', 'istore_2'])]));

test('a loop in finally ends', async () => {
  const loop = (label: string): string[] => [
    `${label}:`,
    'iload_2',
    'iload_1',
    `if_icmpge ${label}End`,
    STEP,
    'iinc 2 1',
    `goto ${label}`,
    `${label}End:`,
  ];
  const { text, flat } = await decompile([withFinally(loop)]);
  assert.doesNotMatch(text, /^ *;$|while \(true\)/m);
  assert.match(flat, /var2 < var1/);
});

test('a method that no decompiler can write is marked, with the way to its bytecode', async () => {
  const { text, doubts } = await decompile([
    method('unsound', '()V', ['pop', 'return']),
    method('fine', '()V', [STEP, 'return']),
  ]);
  assert.equal(doubts, 1);
  assert.match(text.slice(text.indexOf(DOUBT_MARK)), /^.*--bytecode.*\n.*\n *static void unsound/);
});

test('a class whose name has a dollar sign keeps it, in the text and in its token', async () => {
  const { text, tokens } = await decompile([method('run', '()V', ['invokestatic b/$Types$.run:()V', 'return'])]);
  assert.match(text, /import b\.\$Types\$;[^]* \$Types\$\.run\(\);/);
  const token = tokens.find(({ start, end }) => text.slice(start, end) === '$Types$');
  assert.deepEqual(token?.symbol, { owner: 'b/$Types$' });
});

test('a class opens whose name goes on from one with a dollar sign, as that of a companion object of Scala does', async () => {
  const name = 'b/$plus$';
  const methods = [method('run', '()V', ['invokestatic b/$plus.run:()V', 'return'])];
  const classes = new Map([[name, classFile({ name, methods })]]);
  const { text } = await decompiler.decompile({ decompiler: 'vineflower', name, classes }, DEFAULT_LIMITS, () => {});
  assert.match(text, /class \$plus\$ \{[^]* \$plus\.run\(\);/);
});

test('neither decompiler writes a control character, and letters stay as they are', async () => {
  const methods = [method('text', '()Ljava/lang/String;', [['ldc', 'é\x1b[2J\0\x9b\u202e'], 'areturn'])];
  for (const name of ['vineflower', 'cfr'] as const) {
    assert.ok((await decompile(methods, name)).text.includes(String.raw`"é\u001b[2J\u0000\u009b\u202e"`), name);
  }
});

test('a true line leads to its statement, and the method that it called picks one of several', async () => {
  const call = (name: string): string => `invokestatic Steps.${name}:()V`;
  const { text, trueLines } = await decompile([
    method('run', '(I)V', [
      'line 40',
      'iload_0',
      'i2d',
      'invokestatic Steps.first:(D)V',
      'line 57',
      call('second'),
      call('third'),
      'return',
    ]),
  ]);
  const at = (line: number, callee?: string) =>
    text.split('\n')[shownLineOf(trueLines, { owner: 'A', line, callee })! - 1]?.trim();
  assert.deepEqual(
    [at(40), at(57), at(57, 'third'), at(41)],
    ['Steps.first((double)var0);', 'Steps.second();', 'Steps.third();', undefined],
  );
});

test('a double keeps its digits, and a boxed byte its type', () =>
  assertShows(
    ['return 2.147483647E9;', 'return Byte.valueOf((byte)0);'],
    [
      method('limit', '()D', [['ldc2_w', { double: 2147483647 }], 'dreturn']),
      method('zero', `()${OBJECT}`, ['iconst_0', 'invokestatic java/lang/Byte.valueOf:(B)Ljava/lang/Byte;', 'areturn']),
    ],
  ));

test('a loop that starts at the second element is no for-each loop', () =>
  assertShows(
    ['for (int var2 = 1; var2 < var1; var2++)'],
    [
      method('rest', '([I)V', [
        ...[
          'aload_0',
          'arraylength',
          'istore_1',
          'iconst_1',
          'istore_2',
          'again:',
          'iload_2',
          'iload_1',
          'if_icmpge end',
        ],
        ...[
          'aload_0',
          'iload_2',
          'iaload',
          'istore_3',
          'iload_3',
          'invokestatic Steps.see:(I)V',
          'iload_3',
          'invokestatic Steps.see:(I)V',
        ],
        ...['iinc 2 1', 'goto again', 'end:', 'return'],
      ]),
    ],
  ));

test("the true line of a field's initializer leads to the field", async () => {
  const fields = ['first', 'second'].map((name) => ({ name, descriptor: 'I', access: 'static' }));
  const code = fields.flatMap(({ name }, at) => [
    `line ${20 + at}`,
    'invokestatic Steps.count:()I',
    `putstatic A.${name}:I`,
  ]);
  const { text, trueLines } = await decompile([method('<clinit>', '()V', [...code, 'return'])], 'vineflower', fields);
  const shown = shownLineOf(trueLines, { owner: 'A', line: 21, method: '<clinit>' })!;
  assert.equal(text.split('\n')[shown - 1].trim(), 'static int second = Steps.count();');
});

async function decompileAll(classes: Map<string, Buffer>, name: DecompilerName = 'vineflower') {
  const request = { decompiler: name, name: [...classes.keys()][0], classes };
  const result = await decompiler.decompile(request, DEFAULT_LIMITS, () => {});
  return { ...result, flat: result.text.replace(/\s+/g, ' ') };
}

async function assertFamilyShows(classes: Map<string, Buffer>, expected: readonly string[], doubts = 0) {
  const result = await decompileAll(classes);
  for (const part of expected) assert.ok(result.flat.includes(part), `no ${part} in:\n${result.text}`);
  assert.equal(result.doubts, doubts, result.text);
  assert.doesNotMatch(result.text, /ʘ/);
}

const assertTrickyShows = async (release: Release, name: string, expected: readonly string[], doubts = 0) =>
  assertFamilyShows(await trickyClasses(release, name), expected, doubts);

test('assignments and returns around finally, checks for null, volatile reads and any literal stay as they are', () =>
  assertTrickyShows(17, 'Flow', [
    'try { saved = ready(); return saved; } finally {',
    'task = null; step();',
    'catch (Throwable var1) { return step(); } return step();',
    'Objects.requireNonNull(value); return 7;',
    'Objects.requireNonNull(value); return () -> value;',
    'value.getClass(); return 8;',
    'bound(Object value) { return value::toString; }',
    String.raw`return left + "\u0001" + right + "-\u0002";`,
    'if ((seen = this.latest) == null)',
  ]));

test('static initializers keep their order, and stand at their fields as far as that allows', () =>
  assertTrickyShows(8, 'Startup', [
    'NAMES = new ArrayList',
    'static { NAMES.add("first"); SIZE = NAMES.size(); }',
    'static int first = Flow.step(); static int third; static { second = Flow.step(); third = Flow.step(); }',
    'static { Flow.see(LOW); LIMIT = Flow.step(); }',
  ]));

test('a record shows the constructors and accessors that do more than those which Java implies', () =>
  assertTrickyShows(17, 'Records', [
    'Label(String text, int width) { this.text = text.strip(); this.width = width; }',
    'Offset(int value) { this.value = value + 1; }',
    'Positive { value = Math.abs(value); }',
    'public synchronized int value() {',
    'record Plain(int left, long right) { }',
  ]));

test('patterns are not doubted, and the pseudo-code of a switch is marked by either decompiler', async () => {
  const mark = "In Vineflower's text SwitchBootstraps.typeSwitch is pseudo-code. static int mixed(";
  await assertTrickyShows(
    25,
    'Matching',
    ['Pair(int left, int right) ? left + right : 0', 'when text.isEmpty()', mark],
    1,
  );
  const { flat } = await decompileAll(await trickyClasses(25, 'Matching'), 'cfr');
  assert.match(flat, /In CFR's text SwitchBootstraps\.typeSwitch is pseudo-code\. static int guarded\(/);
});

test("an enum as Eclipse's compiler writes it is not doubted", () => {
  const table = 'E.ENUM$VALUES:[LE;';
  const copy = `invokestatic java/lang/System.arraycopy:(${OBJECT}I${OBJECT}II)V`;
  const values = [`getstatic ${table}`, 'dup', 'astore_0', 'iconst_0', 'aload_0', 'arraylength', 'dup', 'istore_1'];
  values.push('anewarray E', 'dup', 'astore_2', 'iconst_0', 'iload_1', copy, 'aload_2', 'areturn');
  const create = ['new E', 'dup', ['ldc', 'ONLY'], 'iconst_0', 'invokespecial E.<init>:(Ljava/lang/String;I)V'];
  const list = ['iconst_1', 'anewarray E', 'dup', 'iconst_0', 'getstatic E.ONLY:LE;', 'aastore', `putstatic ${table}`];
  const construct = ['aload_0', 'aload_1', 'iload_2', 'invokespecial java/lang/Enum.<init>:(Ljava/lang/String;I)V'];
  const bytes = classFile({
    name: 'E',
    access: 'final enum',
    superName: 'java/lang/Enum',
    fields: [
      { name: 'ONLY', descriptor: 'LE;', access: 'public static final enum' },
      { name: 'ENUM$VALUES', descriptor: '[LE;', access: 'private static final synthetic' },
    ],
    methods: [
      method('<clinit>', '()V', [...create, 'putstatic E.ONLY:LE;', ...list, 'return'] as MethodSpec['code']),
      method('<init>', '(Ljava/lang/String;I)V', [...construct, 'return'], { access: 'private' }),
      method('values', '()[LE;', values, { access: 'public static' }),
    ],
  });
  return assertFamilyShows(new Map([['E', bytes]]), ['enum E { ONLY; }']);
});

test('anonymous classes from before Java 5 have their bodies, also one in another', () => {
  const TASK = 'java/lang/Runnable';
  const start = (name: string) => [
    `new ${name}`,
    'dup',
    `invokespecial ${name}.<init>:()V`,
    `invokestatic Steps.start:(L${TASK};)V`,
    'return',
  ];
  const old = (name: string, nested: string[], more: Partial<ClassSpec>) =>
    [
      name,
      classFile({ name, version: 46, innerClasses: nested.map((name) => ({ name, access: 'static' })), ...more }),
    ] as const;
  const task = (code: string[]) => ({ interfaces: [TASK], methods: [defaultConstructor(), { name: 'run', code }] });
  const classes = new Map([
    old('A', ['A$1'], { methods: [method('go', '()V', start('A$1'))] }),
    old('A$1', ['A$1', 'A$2'], task(start('A$2'))),
    old('A$2', ['A$2'], task([STEP, 'return'])),
  ]);
  const open = 'Steps.start(new Runnable() { public void run() {';
  return assertFamilyShows(classes, [`${open} ${open} Steps.step(); } }); } });`]);
});
