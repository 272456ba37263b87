import assert from 'node:assert/strict';
import { test } from 'node:test';
import { printBytecode } from '../../../src/java/bytecode/printBytecode';
import { OPCODES } from '../../../src/java/classFile/opcodes';
import { classFile, type ClassSpec, defaultConstructor, moduleInfo, runnable } from '../../support/classFile';
import type { Step } from '../../../scripts/sample/classFileCode';
import type { Value } from '../../../scripts/sample/classFilePool';

/** Without the alignment, blank lines and pool indexes. */
function listing(spec: Omit<ClassSpec, 'name'>) {
  return printBytecode(classFile({ name: 'a/B', ...spec }))
    .split('\n')
    .map((line) =>
      line
        .replace(/ #\d+(?=[ ,]|$)/, ' #')
        .replace(/ +/g, ' ')
        .trim(),
    )
    .filter((line) => line !== '');
}

const instructions = (...code: Step[]) => listing({ methods: [{ name: 'm', code }] }).slice(3, -1);
const loaded = (value: Value) => instructions(['ldc_w', value])[0].replace('0: ldc_w # // ', '');

test('a class is laid out as javap lays it out', () => {
  const bytes = classFile({
    name: 'a/B',
    sourceFile: 'B.java',
    fields: [{ name: 'size', descriptor: 'I', access: 'private' }],
    methods: [
      defaultConstructor(),
      {
        name: 'get',
        descriptor: '()I',
        code: ['line 7', 'try:', 'aload_0', 'getfield a/B.size:I', 'ireturn', 'line 8', 'catch:', 'athrow'],
        catches: [
          { from: 'try', to: 'catch', target: 'catch', type: 'a/Oops' },
          { from: 'try', to: 'catch', target: 'catch' },
        ],
        locals: [{ slot: 0, name: 'this', descriptor: 'La/B;' }],
      },
    ],
  });
  assert.equal(
    printBytecode(bytes),
    `Compiled from "B.java"
public class a.B {
  private int size;

  public a.B();
    Code:
         0: aload_0
         1: invokespecial #10                 // Method java/lang/Object."<init>":()V
         4: return

  public int get();
    Code:
         0: aload_0
         1: getfield      #13                 // Field size:I
         4: ireturn
         5: athrow
      Exception table:
         from    to  target type
             0     5     5   Class a/Oops
             0     5     5   any
      LineNumberTable:
        line 7: 0
        line 8: 5
      LocalVariableTable:
        Start  Length  Slot  Name   Signature
            0       6     0  this   La/B;
}
`,
  );
});

test('opcodes have the numbers that the specification gives them', () => {
  const expected = { 16: 'bipush', 45: 'aload_3', 86: 'sastore', 132: 'iinc', 150: 'fcmpg', 177: 'return' };
  for (const [opcode, mnemonic] of Object.entries(expected)) assert.equal(OPCODES[Number(opcode)].mnemonic, mnemonic);
  assert.equal(OPCODES.length, 202);
});

test('operands keep their sign, and wide forms and branches take their true size', () => {
  assert.deepEqual(
    instructions(
      'top:',
      'bipush -1',
      'sipush -300',
      'iinc 200 -2',
      'wide iinc 300 -400',
      'wide aload 256',
      'goto_w top',
      'jsr top',
      'newarray long',
      'multianewarray [[I 2',
      'invokeinterface a/I.put:(J)V',
    ),
    [
      '0: bipush -1',
      '2: sipush -300',
      '5: iinc 200, -2',
      '8: iinc_w 300, -400',
      '14: aload_w 256',
      '18: goto_w 0',
      '23: jsr 0',
      '26: newarray long',
      '28: multianewarray #, 2 // class "[[I"',
      '32: invokeinterface #, 3 // InterfaceMethod a/I.put:(J)V',
    ],
  );
});

test('an offset of five digits pushes the line right, as in javap', () => {
  const bytes = classFile({ name: 'A', methods: [{ name: 'm', code: Array(10_001).fill(0) }] });
  assert.match(printBytecode(bytes), /^ {6}9999: nop\n {6}10000: nop$/m);
});

test('both switches are read at every alignment', () => {
  for (const offset of [0, 1, 2, 3]) {
    const nops = Array(offset).fill('nop');
    const switches = ['tableswitch -1:top 0:end default:end', 'lookupswitch 9:top default:end'];
    assert.deepEqual(instructions('top:', ...nops, ...switches, 'end:', 'return').slice(offset), [
      ...[`${offset}: tableswitch { // -1 to 0`, '-1: 0', '0: 44', 'default: 44', '}'],
      ...['24: lookupswitch { // 1', '9: 0', 'default: 44', '}', '44: return'],
    ]);
  }
});

test('numbers are spelled as Java spells them', () => {
  assert.equal(loaded(-(2n ** 63n)), 'long -9223372036854775808l');
  assert.deepEqual(
    [0.1, 100, 1e7, 1e-45, NaN].map((float) => loaded({ float }).slice(6)),
    ['0.1f', '100.0f', '1.0E7f', '1.4E-45f', 'NaNf'],
  );
  assert.deepEqual(
    [-0, 0.001, 0.0001, Number.MIN_VALUE, Math.PI, -Infinity].map((double) => loaded({ double }).slice(7)),
    ['-0.0d', '0.001d', '1.0E-4d', '4.9E-324d', '3.141592653589793d', '-Infinityd'],
  );
});

test('no string or name can break a line or reach the terminal as a control', () => {
  assert.equal(loaded('a\n"\\\0\x1b\u202e\ud800😀'), String.raw`String a\n\"\\\u0000\u001b\u202e\ud800` + '😀');
  assert.equal(listing({ fields: [{ name: 'x\ny', descriptor: 'I' }] })[1], String.raw`public int x\u000ay;`);
});

test('call sites and computed constants lead to their bootstrap methods', () => {
  const constant = { dynamic: 'ONE:I', bootstrap: 'a/Boot.make:()I', arguments: [1] };
  const lines = listing({ methods: [{ name: 'm', code: [['ldc', constant], runnable('invokeStatic a/C.go:()V')] }] });
  assert.deepEqual(lines.slice(3, 10), [
    '0: ldc # // Dynamic #0:ONE:I',
    '2: invokedynamic #, 0 // InvokeDynamic #1:run:()Ljava/lang/Runnable;',
    '}',
    'BootstrapMethods:',
    '0: # REF_invokeStatic a/Boot.make:()I',
    'Method arguments:',
    '# int 1',
  ]);
  assert.equal(lines.at(-2), '# MethodHandle REF_invokeStatic a/C.go:()V');
});

test('declarations show generics, varargs, exceptions, constants and annotations', () => {
  const lines = listing({
    access: 'public interface abstract',
    signature: '<T::La/I;:La/J;>Ljava/lang/Object;La/K<-TT;>;',
    permits: ['a/C', 'a/D'],
    fields: [{ name: 'TAB', descriptor: 'C', access: 'static final', value: 9 }],
    methods: [
      {
        name: 'of',
        access: 'public varargs',
        signature: '<U:Ljava/lang/Object;>([TU;)La/Outer<*>.Inner<+TU;>;',
        throws: ['a/Oops'],
        annotations: [{ type: 'a/N', values: { on: true, of: [{ class: 'a/C' }, { enum: 'a/E', name: 'X' }] } }],
      },
    ],
  });
  assert.deepEqual(lines, [
    'public sealed interface a.B<T extends a.I & a.J> extends a.K<? super T> permits a.C, a.D {',
    String.raw`static final char TAB = '\t';`,
    '@a.N(on=true, of={a.C.class, a.E.X})',
    'public default <U> a.Outer<?>.Inner<? extends U> of(U...) throws a.Oops;',
    '}',
  ]);
});

test('a record lists its components', () => {
  const lines = listing({ record: [{ name: 'x', descriptor: '[I' }] });
  assert.deepEqual(lines, ['public class a.B extends java.lang.Record {', '}', 'Record:', 'int[] x;']);
});

test('a module reads like its declaration', () => {
  const bytes = moduleInfo({
    name: 'm',
    version: '1.2',
    requires: [{ name: 'n', transitive: true }],
    exports: { 'a/b': [] },
    opens: { 'a/c': ['x', 'y'] },
    uses: ['a/S'],
    provides: { 'a/S': ['a/T'] },
  });
  assert.equal(
    printBytecode(bytes).replace(/\s+/g, ' '),
    'module m@1.2 { requires transitive n; exports a.b; opens a.c to x, y; uses a.S; provides a.S with a.T; } ',
  );
});

test('a malformed generic signature gives way to the descriptor', () => {
  assert.equal(listing({ fields: [{ name: 'f', descriptor: 'La/C;', signature: 'La/C<' }] })[1], 'public a.C f;');
});

test('damage in one method is named in place, and the rest is printed', () => {
  const methods = [
    { name: 'opcode', code: ['nop', 0xfe] },
    { name: 'constant', code: [0x13, 0xff, 0xff, 'return'] },
    { name: 'descriptor', descriptor: '(X' },
    { name: 'fine', code: ['return'] },
  ];
  assert.deepEqual(listing({ methods }).slice(1, -1), [
    ...['public void opcode();', 'Code:', '0: nop', '// Damaged: unknown opcode 254 at 1'],
    ...['public void constant();', 'Code:', '0: ldc_w #'],
    ...['// Damaged: expected a value or a member at constant #, found nothing', '3: return'],
    ...['// Damaged: malformed descriptor (X', 'descriptor:(X;'],
    ...['public void fine();', 'Code:', '0: return'],
  ]);
});
