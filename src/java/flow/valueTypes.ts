// The Java type that a value would have in source, as far as the bytecode tells, and the boxing that changes it.
import { type Code, localVariables } from '../classFile/code';
import { NULL, OBJECT } from './stackEffect';
import type { Source, Step } from './traceValues';

export const KEYWORDS: Readonly<Record<string, string | undefined>> = {
  Z: 'boolean',
  B: 'byte',
  S: 'short',
  C: 'char',
  I: 'int',
  J: 'long',
  F: 'float',
  D: 'double',
};

const BOX_NAMES = {
  Z: 'Boolean',
  B: 'Byte',
  S: 'Short',
  C: 'Character',
  I: 'Integer',
  J: 'Long',
  F: 'Float',
  D: 'Double',
};
export const BOXES = new Map(Object.entries(BOX_NAMES).map(([primitive, name]) => [primitive, `Ljava/lang/${name};`]));
export const UNBOXED = new Map([...BOXES].map(([primitive, box]) => [box, primitive]));

/** Variables that are copied from each other further than this are taken at their instruction's word. */
const MAX_DEPTH = 4;

export const isPrimitive = (type: string): boolean => type.length === 1;

export function isBoxing({ mnemonic, constant, takes, gives }: Step): boolean {
  if (mnemonic !== 'invokestatic' || constant?.kind !== 'method' || constant.name !== 'valueOf') return false;
  return takes.length === 1 && BOXES.get(takes[0]) === gives && gives === `L${constant.owner};`;
}

export function isUnboxing({ mnemonic, constant, takes, gives = '' }: Step): boolean {
  if (mnemonic !== 'invokevirtual' || constant?.kind !== 'method' || takes.length !== 1) return false;
  return UNBOXED.get(takes[0]) === gives && constant.name === `${KEYWORDS[gives]}Value`;
}

export const isWidening = ({ mnemonic }: Step): boolean => /^(?:i2[lfd]|l2[fd]|f2d)$/.test(mnemonic);

/** The value of an instruction that pushes an int. */
export function intConstant(source: Source): number | undefined {
  if (source.index === undefined) return undefined;
  const { mnemonic, operation, constant } = source;
  if (mnemonic.startsWith('iconst')) return mnemonic.endsWith('m1') ? -1 : Number(mnemonic.at(-1));
  if (mnemonic.endsWith('ipush') && operation.kind === 'plain') return operation.values[0];
  return constant?.kind === 'int' ? constant.value : undefined;
}

/** Gives the types that a value may have: several, if its sources differ. */
export function valueTypes(code: Code): (sources: readonly Source[]) => string[] {
  const variables = localVariables(code, 'LocalVariableTable');
  const typesOf = (sources: readonly Source[], depth = 0): string[] => [
    ...new Set(sources.flatMap((source) => typeOf(source, depth))),
  ];
  const typeOf = (source: Source, depth: number): string[] => {
    const own = source.gives ?? 'I';
    if (source.index === undefined || depth > MAX_DEPTH) return [own];
    const { mnemonic, slot, offset, operands, stores } = source;
    if (mnemonic === 'aaload' || mnemonic === 'baload') {
      return typesOf(operands[0] ?? [], depth + 1).map((type) => (type.startsWith('[') ? type.slice(1) : own));
    }
    if (slot === undefined || !source.gives) return [own];
    const declared = variables.find((it) => it.slot === slot && it.start <= offset && offset < it.start + it.length);
    if (declared) return [declared.type];
    const stored = stores.flatMap((store) => (store.index === undefined ? [store] : (store.operands[0] ?? [store])));
    const types = typesOf(stored, depth + 1).filter((type) => type !== NULL);
    // Without a declaration, a decompiler takes the narrowest type that holds every constant, which may be char.
    const isCharSized = stored.some((it) => (intConstant(it) ?? 0) >> 15 === 1);
    return types.length === 0 ? [OBJECT] : isCharSized ? [...types, 'C'] : types;
  };
  return (sources) => typesOf(sources);
}
