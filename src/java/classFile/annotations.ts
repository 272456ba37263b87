// Annotations of every kind (JVMS 4.7.16 to 4.7.22): on declarations, parameters and types, and default values.
import { type Attribute, type Attributed, openAttribute, unlessJunk } from './attributes';
import { type ByteReader, damaged } from './byteReader';
import type { Constant, ConstantPool } from './constantPool';

/** An annotation type cannot contain itself, so real nesting is shallow. This keeps a crafted one off the stack. */
const MAX_NESTING = 256;

export interface Annotation {
  readonly kind: 'annotation';
  readonly descriptor: string;
  readonly elements: readonly { readonly name: string; readonly value: ElementValue }[];
}

export type ElementValue =
  | Annotation
  | { readonly kind: 'primitive'; readonly descriptor: string; readonly constant: Constant }
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'enum'; readonly descriptor: string; readonly name: string }
  | { readonly kind: 'class'; readonly descriptor: string }
  | { readonly kind: 'array'; readonly values: readonly ElementValue[] };

interface PlacedValue {
  /** An annotation, or any value for the default of an annotation's element. */
  readonly value: ElementValue;
  /** The position of the annotated parameter. */
  readonly parameter?: number;
  /** The instruction to which a type annotation in code belongs. */
  readonly offset?: number;
  /** For one on the parameter of a `catch`, its row in the exception table. */
  readonly handler?: number;
}

/** Empty for an attribute that holds no annotations. */
export function annotationsIn(pool: ConstantPool, attribute: Attribute): PlacedValue[] {
  if (!attribute.name.includes('Annotation')) return [];
  const reader = openAttribute(pool, attribute);
  const annotation = (): Annotation => readAnnotation(reader, pool, 0);
  switch (attribute.name) {
    case 'RuntimeVisibleAnnotations':
    case 'RuntimeInvisibleAnnotations':
      return reader.list(() => ({ value: annotation() }));
    case 'RuntimeVisibleParameterAnnotations':
    case 'RuntimeInvisibleParameterAnnotations':
      return reader.list((parameter) => reader.list(() => ({ parameter, value: annotation() })), reader.u1()).flat();
    case 'RuntimeVisibleTypeAnnotations':
    case 'RuntimeInvisibleTypeAnnotations':
      return reader.list(() => {
        const place = readTypeTarget(reader);
        reader.skip(2 * reader.u1()); // type_path
        return { ...place, value: annotation() };
      });
    case 'AnnotationDefault':
      return [{ value: readValue(reader, pool, 0) }];
    default:
      return [];
  }
}

/** Those of the attributes that can be read. The bytecode listing says what is wrong with any other. */
export function annotationsOf({ pool, attributes }: Attributed): PlacedValue[] {
  const values: PlacedValue[] = [];
  for (const attribute of attributes) {
    for (const value of unlessJunk(pool, attribute, () => annotationsIn(pool, attribute)) ?? []) values.push(value);
  }
  return values;
}

/** Visits `value` and every value nested in it. */
export function visitValues(value: ElementValue, visit: (value: ElementValue) => void): void {
  visit(value);
  if (value.kind === 'array') for (const item of value.values) visitValues(item, visit);
  if (value.kind === 'annotation') for (const element of value.elements) visitValues(element.value, visit);
}

function readAnnotation(reader: ByteReader, pool: ConstantPool, depth: number): Annotation {
  return {
    kind: 'annotation',
    descriptor: pool.utf8(reader.u2()),
    elements: reader.list(() => ({ name: pool.utf8(reader.u2()), value: readValue(reader, pool, depth + 1) })),
  };
}

function readValue(reader: ByteReader, pool: ConstantPool, depth: number): ElementValue {
  if (depth > MAX_NESTING) throw damaged(`annotation values are nested more than ${MAX_NESTING} deep`);
  const tag = reader.u1();
  const letter = String.fromCharCode(tag);
  switch (letter) {
    case 's':
      return { kind: 'string', value: pool.utf8(reader.u2()) };
    case 'e':
      return { kind: 'enum', descriptor: pool.utf8(reader.u2()), name: pool.utf8(reader.u2()) };
    case 'c':
      return { kind: 'class', descriptor: pool.utf8(reader.u2()) };
    case '@':
      return readAnnotation(reader, pool, depth);
    case '[':
      return { kind: 'array', values: reader.list(() => readValue(reader, pool, depth + 1)) };
    default:
      if (!'BCDFIJSZ'.includes(letter)) throw damaged(`an annotation value has the unknown tag ${tag}`);
      return { kind: 'primitive', descriptor: letter, constant: pool.constant(reader.u2()) };
  }
}

/** Steps over `target_info` (JVMS 4.7.20.1) and returns the place in code that it names, if any. */
function readTypeTarget(reader: ByteReader): Omit<PlacedValue, 'value'> {
  const target = reader.u1();
  if (target === 0x40 || target === 0x41) {
    // A local variable's ranges: start_pc, length, index. The first starts just after the store that declares it.
    const start = reader.list(() => [reader.u2(), reader.u2(), reader.u2()]).at(0)?.[0];
    return { offset: start && start - 1 };
  }
  if (target === 0x42) return { handler: reader.u2() };
  if (target >= 0x43 && target <= 0x4b) {
    const offset = reader.u2();
    if (target >= 0x47) reader.skip(1); // type_argument_index
    return { offset };
  }
  if ([0x00, 0x01, 0x16].includes(target)) reader.skip(1);
  else if ([0x10, 0x11, 0x12, 0x17].includes(target)) reader.skip(2);
  else if (![0x13, 0x14, 0x15].includes(target)) throw damaged(`a type annotation has the unknown target ${target}`);
  return {};
}
