// Hands a decompiler its classes, and of those that it does not write only what it needs. Its WebAssembly build takes a
// class in with six calls into JavaScript for each byte, so whole ones would cost more than a small class's own code.
import { ACCESS } from '../java/classFile/access';
import type { Attributed } from '../java/classFile/attributes';
import { unlessDamaged } from '../java/classFile/byteReader';
import { type ConstantPool, TAG } from '../java/classFile/constantPool';
import { type RawMember, parseClassFile, parseClassHeader, readClassFile } from '../java/classFile/parseClassFile';
import { nestedCandidates } from '../java/family';
import type { Request } from './protocol';
import { ATTRIBUTE_HEAD, u2 } from './rewriteClass';

export type ClassSource = (name: string) => Promise<Uint8Array | null>;

const POOL_START = 10;
const EMPTY_TEXT = [TAG.Utf8, 0, 0];
const CODE = /^(?:Code|BootstrapMethods|SourceDebugExtension)$/;

/** The decompiler gets a damaged class as it is, and may still make something of it. */
export function classSource({ name, classes }: Request): ClassSource {
  const own = new Map([...classes].filter(([other]) => `${other}$`.startsWith(`${name}$`)));
  // An obfuscator gives nested classes any names.
  for (const bytes of own.values()) {
    for (const nested of unlessDamaged(() => nestedCandidates(parseClassFile(bytes))) ?? []) {
      if (classes.has(nested)) own.set(nested, classes.get(nested)!);
    }
  }
  const names = new Set([...own.values()].flatMap((bytes) => unlessDamaged(() => textsIn(bytes)) ?? []));
  return (wanted) => {
    const bytes = classes.get(wanted);
    const reduced = bytes && !own.has(wanted) ? unlessDamaged(() => withoutCode(bytes, names)) : undefined;
    return Promise.resolve(reduced ?? bytes ?? null);
  };
}

/** Among them are the names of all the methods that the class declares or calls. */
function textsIn(bytes: Uint8Array): string[] {
  const { pool } = parseClassHeader(bytes);
  return [...Array(pool.count).keys()].filter((index) => pool.tag(index) === TAG.Utf8).map((index) => pool.utf8(index));
}

/** It keeps the methods that have one of these names, and the abstract ones, which tell what a lambda implements. */
function withoutCode(bytes: Uint8Array, methodNames: ReadonlySet<string>): Uint8Array {
  const classFile = readClassFile(bytes);
  const { pool, header, fields, methods } = classFile;
  const wanted = methods.filter(({ access, name }) => access & ACCESS.abstract || methodNames.has(pool.utf8(name)));
  // The flags, the class, its superclass and the table of interfaces.
  const heading = pool.bytes.subarray(pool.end, pool.end + 8 + 2 * header.interfaces.length);
  const body = Buffer.concat([heading, ...table(fields), ...table(wanted), ...attributesOf(classFile)]);
  return Buffer.concat([poolFor(body, pool), body]);
}

function table(members: readonly RawMember[]): Buffer[] {
  return [u2(members.length), ...members.flatMap((it) => [u2(it.access, it.name, it.descriptor), ...attributesOf(it)])];
}

function attributesOf({ pool, attributes }: Attributed): Buffer[] {
  const kept = attributes.filter(({ name }) => !CODE.test(name));
  return [u2(kept.length), ...kept.map(({ start, end }) => pool.bytes.subarray(start - ATTRIBUTE_HEAD, end))];
}

/**
 * The class up to the end of its pool, in which each constant keeps its index and those that `body` does not use are
 * empty. Any two bytes count as an index, so no attribute has to be understood.
 */
function poolFor(body: Buffer, pool: ConstantPool): Buffer {
  const starts: number[] = [];
  for (let index = 1; index < pool.count; index++)
    starts[index] = pool.tag(index) && pool.locate(index, pool.tag(index)) - 1;
  const endOf = (index: number): number => starts[index + 1] || starts[index + 2] || pool.end;
  const used = new Set<number>();
  const use = (bytes: Buffer, from: number, to: number): void => {
    for (let at = from; at + 2 <= to; at++) if (starts[bytes.readUInt16BE(at)]) used.add(bytes.readUInt16BE(at));
  };
  use(body, 0, body.length);
  for (const index of used) if (pool.tag(index) >= TAG.Class) use(pool.bytes, starts[index] + 1, endOf(index));

  const head = Buffer.allocUnsafe(pool.end + pool.count * EMPTY_TEXT.length);
  let size = pool.bytes.copy(head, 0, 0, POOL_START);
  for (let index = 1; index < pool.count; index++) {
    if (used.has(index)) {
      size += pool.bytes.copy(head, size, starts[index], endOf(index));
      // A long or a double takes two indexes.
      if (starts[index + 1] === 0) index++;
    } else for (const byte of EMPTY_TEXT) head[size++] = byte;
  }
  return head.subarray(0, size);
}
