// A method's Code attribute (JVMS 4.7.3) and its debugging tables.
import { bisect } from '../../archive/bisect';
import { type Attribute, type Attributed, readAttributes, readTable } from './attributes';
import { ByteReader } from './byteReader';

interface ExceptionHandler {
  readonly from: number;
  readonly to: number;
  readonly target: number;
  /** Missing for `finally`. */
  readonly type: string | undefined;
}

export interface Code extends Attributed {
  /** Where the instructions are in the class file. */
  readonly start: number;
  readonly end: number;
  readonly handlers: readonly ExceptionHandler[];
}

export interface LineNumber {
  readonly offset: number;
  readonly line: number;
}

interface LocalVariable {
  readonly start: number;
  readonly length: number;
  readonly name: string;
  /** A descriptor, or in the type table a generic signature. */
  readonly type: string;
  readonly slot: number;
}

/** Abstract and native methods have none. */
export function readCode({ pool, attributes }: Attributed, withTables = true): Code | undefined {
  const attribute = attributes.find(isCode);
  if (!attribute) return undefined;
  const reader = new ByteReader(pool.bytes, attribute.start, attribute.end, 'the Code attribute');
  reader.skip(4); // max_stack, max_locals
  const start = reader.skip(reader.u4());
  const end = reader.offset;
  const handlers: ExceptionHandler[] = [];
  for (let left = reader.u2(); left > 0; left--)
    handlers.push({
      from: reader.u2(),
      to: reader.u2(),
      target: reader.u2(),
      type: pool.optionalClassName(reader.u2()),
    });
  return { start, end, handlers, pool, attributes: withTables ? readAttributes(reader, pool, 'code') : [] };
}

function isCode({ name }: Attribute): boolean {
  return name === 'Code';
}

/** In the file's order, which need not be that of the offsets. */
export function lineNumbers(code: Code): LineNumber[] {
  return readTable(code, 'LineNumberTable', (reader) => ({ offset: reader.u2(), line: reader.u2() }));
}

/** Gives the source line of the instruction at an offset. */
export type LineFinder = (offset: number) => number | undefined;

export function lineFinder(code: Code): LineFinder {
  const rows = lineNumbers(code).sort((a, b) => a.offset - b.offset);
  return (offset) => {
    const next = bisect(rows.length, (index) => rows[index].offset > offset);
    return next === 0 ? undefined : rows[next - 1].line;
  };
}

/** In the order in which the JVM tries them. */
export function handlersAround({ handlers }: Code, offset: number): ExceptionHandler[] {
  return handlers.filter(({ from, to }) => from <= offset && offset < to);
}

export function localVariables(code: Code, table: 'LocalVariableTable' | 'LocalVariableTypeTable'): LocalVariable[] {
  return readTable(code, table, (reader) => ({
    start: reader.u2(),
    length: reader.u2(),
    name: code.pool.utf8(reader.u2()),
    type: code.pool.utf8(reader.u2()),
    slot: reader.u2(),
  }));
}
