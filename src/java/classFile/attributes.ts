// Attributes (JVMS 4.7) are located when their owner is read, and opened only by whoever needs one.
import { ByteReader, isDamage } from './byteReader';
import type { ConstantPool } from './constantPool';
import { type AttributePlace, isChecked, isMisplaced } from './predefinedAttributes';

export interface Attribute {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** A class, a field, a method, a method's code or a record component. */
export interface Attributed {
  readonly pool: ConstantPool;
  readonly attributes: readonly Attribute[];
}

export function readAttributes(reader: ByteReader, pool: ConstantPool, place: AttributePlace): Attribute[] {
  const attributes: Attribute[] = [];
  for (let left = reader.u2(); left > 0; left--) {
    const name = pool.utf8(reader.u2());
    const start = reader.skip(reader.u4());
    if (!isMisplaced(name, place)) attributes.push({ name, start, end: reader.offset });
  }
  return attributes;
}

export function openAttribute(pool: ConstantPool, { name, start, end }: Attribute): ByteReader {
  return new ByteReader(pool.bytes, start, end, `the ${name} attribute`);
}

/**
 * Obfuscators put junk where the JVM does not look, and that must not cost the rest of a working class.
 * What is sound there still counts: compilers write generics into classes of Java 1.4, and preview records.
 */
export function unlessJunk<T>(pool: ConstantPool, { name }: Attribute, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isDamage(error) && !isChecked(name, pool.majorVersion)) return undefined;
    throw error;
  }
}

export function readAttribute<T>(owner: Attributed, name: string, read: (reader: ByteReader) => T): T | undefined {
  const attribute = owner.attributes.find((candidate) => candidate.name === name);
  return attribute && unlessJunk(owner.pool, attribute, () => read(openAttribute(owner.pool, attribute)));
}

/** The rows of a counted table. Line and variable tables may be split over several attributes of one name. */
export function readTable<T>(owner: Attributed, name: string, readRow: (reader: ByteReader) => T): T[] {
  let rows: T[] = [];
  for (const attribute of owner.attributes) {
    if (attribute.name !== name) continue;
    const reader = openAttribute(owner.pool, attribute);
    const more = unlessJunk(owner.pool, attribute, () => reader.list(() => readRow(reader))) ?? [];
    if (rows.length === 0) rows = more;
    else for (const row of more) rows.push(row);
  }
  return rows;
}

export function classList(owner: Attributed, name: 'Exceptions' | 'PermittedSubclasses'): string[] {
  return readTable(owner, name, (reader) => owner.pool.className(reader.u2()));
}

/** The generic signature, which only declarations that involve generics have. */
export function genericSignature(owner: Attributed): string | undefined {
  return readAttribute(owner, 'Signature', (reader) => owner.pool.utf8(reader.u2()));
}

export interface BootstrapMethod {
  /** Indexes into the constant pool. */
  readonly handle: number;
  readonly arguments: readonly number[];
}

export function bootstrapMethods(owner: Attributed): BootstrapMethod[] {
  return readTable(owner, 'BootstrapMethods', (reader) => ({
    handle: reader.u2(),
    arguments: reader.list(() => reader.u2()),
  }));
}
