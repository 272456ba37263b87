// Assembles a method's code from mnemonics.
import { ARRAY_TYPES, OPCODES } from '../../src/java/classFile/opcodes';
import { type Bytes, join, type PoolBuilder, u2, u4, type Value } from './classFilePool';

/**
 * One of:
 * - an instruction: `'aload_0'`, `'bipush 7'`, `'iinc 1 -1'`, `'wide iload 300'`, `'new a/B'`, `'newarray int'`,
 *   `'multianewarray [[I 2'`, `'getfield a/B.size:I'`, `'invokevirtual a/B.run:()V'`, `'goto again'`,
 *   `'tableswitch 1:one 2:two default:other'` (`lookupswitch` alike);
 * - one with a constant: `['ldc', 'text']`, `['ldc2_w', 5n]`, `['invokedynamic', { dynamic, bootstrap }]`;
 * - a label, `'again:'`, or the source line of what follows, `'line 42'`;
 * - a number, which is written as one raw byte.
 */
export type Step = string | number | readonly [mnemonic: string, constant: Value];

export function assemble(steps: readonly Step[], pool: PoolBuilder) {
  const labels = new Map<string, number>();
  const offsetOf = (label: string) => labels.get(label) ?? fail(`no label ${label}`);

  const pass = (resolve: (label: string) => number) => {
    const code: number[] = [];
    const lines: { offset: number; line: number }[] = [];
    for (const step of steps) {
      const offset = code.length;
      if (typeof step === 'number') code.push(step);
      else if (typeof step !== 'string') code.push(...join(withConstant(step[0], pool.value(step[1]))));
      else if (step.endsWith(':')) labels.set(step.slice(0, -1), offset);
      else if (step.startsWith('line ')) lines.push({ offset, line: Number(step.slice(5)) });
      else code.push(...join(encode(step.split(' '), pool, offset, (label) => resolve(label) - offset)));
    }
    return { code: Buffer.from(code), lines };
  };
  pass(() => 0); // Finds the labels; no instruction's size depends on them.
  return { ...pass(offsetOf), offsetOf };
}

/** The local variable slots that the parameters of a method descriptor take. */
export function parameterSlots(descriptor: string): number {
  const types = descriptor.slice(descriptor.indexOf('('), descriptor.indexOf(')')).match(/\[*(L[^;]*;|\w)/g) ?? [];
  return types.length + types.filter((type) => type === 'J' || type === 'D').length;
}

function withConstant(mnemonic: string, [high, low]: number[]): Bytes {
  if (mnemonic === 'ldc' && high === 0) return [opcodeOf('ldc'), low];
  return [opcodeOf(mnemonic === 'ldc' ? 'ldc_w' : mnemonic), high, low, mnemonic === 'invokedynamic' ? [0, 0] : []];
}

function encode([mnemonic, ...words]: string[], pool: PoolBuilder, offset: number, jump: (label: string) => number) {
  const opcode = opcodeOf(mnemonic);
  const { operands } = OPCODES[opcode];
  switch (operands) {
    case 'none':
    case 'byte':
    case 'local':
    case 'increment':
      return [opcode, words.map(Number)];
    case 'short':
      return [opcode, u2(Number(words[0]))];
    case 'wide':
      return [opcode, opcodeOf(words[0]), words.slice(1).map(Number).map(u2)];
    case 'type':
    case 'multiArray':
      return [opcode, pool.class(words[0]), words.slice(1).map(Number)];
    case 'primitiveArray':
      return [opcode, ARRAY_TYPES.indexOf(words[0])];
    case 'field':
    case 'method':
      return [opcode, pool.member(words[0])];
    case 'interfaceMethod':
      return [opcode, pool.member(words[0], true), 1 + parameterSlots(words[0]), 0];
    case 'branch':
      return [opcode, u2(jump(words[0]))];
    case 'wideBranch':
      return [opcode, u4(jump(words[0]))];
    case 'tableSwitch':
    case 'lookupSwitch': {
      const cases = words.map((word) => word.split(':')).map(([key, label]) => [Number(key), jump(label)]);
      const [, otherwise] = cases.pop() ?? fail('a switch needs a default');
      const rows =
        operands === 'tableSwitch'
          ? [cases[0][0], cases[0][0] + cases.length - 1, ...cases.map(([, target]) => target)]
          : [cases.length, ...cases.flat()];
      return [opcode, Buffer.alloc(3 - (offset % 4)), [otherwise, ...rows].map(u4)];
    }
    default:
      return fail(`write ${mnemonic} as ['${mnemonic}', constant]`);
  }
}

function opcodeOf(mnemonic: string): number {
  const opcode = OPCODES.findIndex((candidate) => candidate.mnemonic === mnemonic);
  return opcode < 0 ? fail(`no instruction ${mnemonic}`) : opcode;
}

function fail(message: string): never {
  throw new Error(message);
}
