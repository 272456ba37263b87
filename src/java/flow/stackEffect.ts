// What each instruction takes from the operand stack and leaves on it (JVMS 6.5), as field descriptors.
import type { Constant } from '../classFile/constantPool';
import type { Instruction } from '../classFile/instructions';

export const OBJECT = 'Ljava/lang/Object;';
export const STRING = 'Ljava/lang/String;';
/** The type of `null`, which has no descriptor. */
export const NULL = 'null';

export interface StackEffect {
  /** The deepest first. A call's receiver counts. */
  readonly takes: readonly string[];
  readonly gives?: string;
}

/** In an effect, `1` and `2` are the types that the mnemonic's letters name, and `A` is any reference. */
const EFFECTS: readonly (readonly [RegExp, string])[] = [
  [/^(\w)(?:const_\w+|load(?:_\w)?)$/, '>1'],
  [/^[bs]ipush$/, '>I'],
  [/^(\w)aload$/, 'AI>1'],
  [/^(\w)(?:store(?:_\w)?|return)$/, '1>'],
  [/^(\w)astore$/, 'AI1>'],
  [/^(\w)(?:add|sub|mul|div|rem|and|or|xor)$/, '11>1'],
  [/^(\w)neg$/, '1>1'],
  [/^(\w)u?sh[lr]$/, '1I>1'],
  [/^(\w)2(\w)$/, '1>2'],
  [/^(\w)cmp[lg]?$/, '11>I'],
  [/^if_(\w)cmp/, '11>'],
  [/^if\w*null$|^athrow$|^monitor/, 'A>'],
  [/^if|switch$/, 'I>'],
  [/^arraylength$/, 'A>I'],
  [/^instanceof$/, 'A>Z'],
  [/^jsr/, '>A'],
];

const LETTERS: Readonly<Record<string, string | undefined>> = { A: OBJECT, L: 'J' };

const CONSTANT_TYPES: Partial<Record<Constant['kind'], string>> = {
  int: 'I',
  float: 'F',
  long: 'J',
  double: 'D',
  string: STRING,
  class: 'Ljava/lang/Class;',
};

const byMnemonic = new Map<string, StackEffect>([['aconst_null', { takes: [], gives: NULL }]]);

/** Not for `pop`, `swap` and the `dup`s, which move words whatever their types. */
export function stackEffect({ mnemonic, operation }: Instruction, constant?: Constant): StackEffect {
  if (operation.kind === 'primitiveArray') return { takes: ['I'], gives: `[${primitiveDescriptor(operation.type)}` };
  if (!constant || mnemonic === 'instanceof') {
    if (!byMnemonic.has(mnemonic)) byMnemonic.set(mnemonic, plainEffect(mnemonic));
    return byMnemonic.get(mnemonic)!;
  }
  if (mnemonic.startsWith('ldc')) {
    return {
      takes: [],
      gives: constant.kind === 'dynamic' ? constant.descriptor : (CONSTANT_TYPES[constant.kind] ?? OBJECT),
    };
  }
  if (constant.kind === 'class') {
    const type = descriptorOf(constant.name);
    if (mnemonic === 'anewarray') return { takes: ['I'], gives: `[${type}` };
    const dimensions = operation.kind === 'constant' ? (operation.count ?? 0) : 0;
    return { takes: mnemonic === 'checkcast' ? [OBJECT] : Array<string>(dimensions).fill('I'), gives: type };
  }
  if (!('descriptor' in constant)) return { takes: [] };
  const receiver = 'owner' in constant && !mnemonic.endsWith('static') ? [descriptorOf(constant.owner)] : [];
  if (mnemonic.startsWith('get')) return { takes: receiver, gives: constant.descriptor };
  if (mnemonic.startsWith('put')) return { takes: [...receiver, constant.descriptor] };
  const result = constant.descriptor.slice(constant.descriptor.lastIndexOf(')') + 1);
  return { takes: [...receiver, ...parametersOf(constant.descriptor)], gives: result === 'V' ? undefined : result };
}

function plainEffect(mnemonic: string): StackEffect {
  for (const [pattern, effect] of EFFECTS) {
    const match = pattern.exec(mnemonic);
    if (!match) continue;
    const typeOf = (sign: string): string => {
      const letter = (match[Number(sign)] ?? sign).toUpperCase();
      return LETTERS[letter] ?? letter;
    };
    const [takes, gives] = effect.split('>');
    return { takes: [...takes].map(typeOf), gives: gives ? typeOf(gives) : undefined };
  }
  return { takes: [] };
}

function primitiveDescriptor(keyword: string): string {
  return keyword === 'boolean' ? 'Z' : keyword === 'long' ? 'J' : keyword[0].toUpperCase();
}

export function parametersOf(descriptor: string): string[] {
  return descriptor.slice(1, descriptor.lastIndexOf(')')).match(/\[*(?:L[^;]*;|\w)/g) ?? [];
}

/** The name of an array class is a descriptor already. */
export function descriptorOf(className: string): string {
  return className.startsWith('[') ? className : `L${className};`;
}

export function wordsOf(type: string): number {
  return type === 'J' || type === 'D' ? 2 : 1;
}
