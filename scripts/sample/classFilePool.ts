// The constant pool of a class under construction, and the big-endian pieces that class files are made of.
import { encodeModifiedUtf8 } from '../../src/java/classFile/modifiedUtf8';
import { HANDLE_KINDS } from '../../src/java/classFile/opcodes';

export type Bytes = number | Uint8Array | readonly Bytes[];

/** A string is a String, a number an int, a bigint a long. */
export type Value =
  | string
  | number
  | bigint
  | { float: number }
  | { double: number }
  | { class: string }
  | { methodType: string }
  /** Such as `invokeStatic a/B.run:()V` or `getField a/B.size:I`. */
  | { handle: string }
  | Dynamic;

/** A call site or a computed constant: `dynamic` is `name:descriptor`, `bootstrap` a static `owner.name:descriptor`. */
export interface Dynamic {
  dynamic: string;
  bootstrap: string;
  arguments?: Value[];
}

export const u2 = (value: number) => [(value >> 8) & 0xff, value & 0xff];
export const u4 = (value: number) => [...u2(value >> 16), ...u2(value)];

export function join(bytes: Bytes): Buffer {
  if (typeof bytes === 'number') return Buffer.of(bytes);
  return bytes instanceof Uint8Array ? Buffer.from(bytes) : Buffer.concat(bytes.map(join));
}

/** A count, then the rows. */
export function table<T>(rows: readonly T[] = [], write: (row: T) => Bytes): Bytes {
  return [u2(rows.length), rows.map((row) => write(row))];
}

export class PoolBuilder {
  readonly bootstrapMethods: Buffer[] = [];
  private readonly entries: Buffer[] = [];
  private readonly indexes = new Map<string, number>();
  private count = 1;

  /** Each of these returns the entry's index as two bytes, and index 0 for no value. */
  utf8 = (text?: string) => {
    if (text === undefined) return u2(0);
    const encoded = encodeModifiedUtf8(text);
    return this.add(1, [u2(encoded.length), encoded]);
  };
  class = (name?: string | null) => (name ? this.add(7, this.utf8(name)) : u2(0));
  module = (name: string) => this.add(19, this.utf8(name));
  package = (name: string) => this.add(20, this.utf8(name));

  nameAndType(text?: string) {
    if (text === undefined) return u2(0);
    const colon = text.lastIndexOf(':');
    return this.add(12, [this.utf8(text.slice(0, colon)), this.utf8(text.slice(colon + 1))]);
  }

  /** From `owner.name:descriptor`. */
  member(text: string, inInterface = false) {
    const dot = text.indexOf('.');
    if (dot < 0 || !text.includes(':')) throw new Error(`expected owner.name:descriptor, found ${text}`);
    const tag = !text.includes(':(') ? 9 : inInterface ? 11 : 10;
    return this.add(tag, [this.class(text.slice(0, dot)), this.nameAndType(text.slice(dot + 1))]);
  }

  value(value: Value): number[] {
    if (typeof value === 'string') return this.add(8, this.utf8(value));
    if (typeof value === 'number') return this.add(3, u4(value));
    if (typeof value === 'bigint') return this.add(5, bigEndian(BigInt64Array.of(value)));
    if ('float' in value) return this.add(4, bigEndian(Float32Array.of(value.float)));
    if ('double' in value) return this.add(6, bigEndian(Float64Array.of(value.double)));
    if ('class' in value) return this.class(value.class);
    if ('methodType' in value) return this.add(16, this.utf8(value.methodType));
    if ('handle' in value) {
      const [kind, target] = value.handle.split(' ');
      return this.add(15, [HANDLE_KINDS.indexOf(kind), this.member(target, kind === 'invokeInterface')]);
    }
    const handle = this.value({ handle: `invokeStatic ${value.bootstrap}` });
    const row = join([handle, table(value.arguments, (item) => this.value(item))]);
    const known = this.bootstrapMethods.findIndex((other) => other.equals(row));
    const position = known < 0 ? this.bootstrapMethods.push(row) - 1 : known;
    return this.add(value.dynamic.includes(':(') ? 18 : 17, [u2(position), this.nameAndType(value.dynamic)]);
  }

  /** A count, then the attributes that have a body. */
  attributes(bodies: Record<string, Bytes | undefined>): Bytes {
    const present = Object.entries(bodies).flatMap(([name, body]) =>
      body === undefined ? [] : [{ name, body: join(body) }],
    );
    return table(present, ({ name, body }) => [this.utf8(name), u4(body.length), body]);
  }

  toBytes(): Bytes {
    return [u2(this.count), this.entries];
  }

  private add(tag: number, content: Bytes): number[] {
    const entry = join([tag, content]);
    const key = entry.toString('latin1');
    let index = this.indexes.get(key);
    if (index === undefined) {
      index = this.count;
      this.indexes.set(key, index);
      this.entries.push(entry);
      this.count += tag === 5 || tag === 6 ? 2 : 1;
    }
    return u2(index);
  }
}

function bigEndian(number: BigInt64Array | Float32Array | Float64Array): Uint8Array {
  return new Uint8Array(number.buffer).reverse();
}
