// Tells from their bytes which methods may use some members. Decoding all the others would be most of the work.
import { TAG } from './constantPool';
import type { ClassFile, Member } from './parseClassFile';

const LDC = 0x12;

/** `members` are indexes into the pool. A method that is left out uses none, not even through a method handle. */
export function methodsNaming({ pool, methods }: ClassFile, members: readonly number[]): Member[] {
  if (members.length === 0) return [];
  const { bytes } = pool;
  const named = new Set(members);
  const computed: number[] = [];
  let hasHandle = false;
  for (let index = 1; index < pool.count; index++) {
    const tag = pool.tag(index);
    if (tag === TAG.Dynamic || tag === TAG.InvokeDynamic) computed.push(index);
    if (tag === TAG.MethodHandle && named.has(bytes.readUInt16BE(pool.locate(index, tag) + 1))) {
      named.add(index);
      hasHandle = true;
    }
  }
  // A bootstrap method and its arguments reach a member only through a handle.
  const isNamed = new Uint8Array(pool.count);
  for (const index of hasHandle ? [...named, ...computed] : named) isNamed[index] = 1;
  return methods.filter(({ attributes }) =>
    attributes.some(({ name, start, end }) => name === 'Code' && hasOperand(bytes, start, end, isNamed)),
  );
}

/** An operand is the two bytes of an index, or its low byte after `ldc`. */
function hasOperand(bytes: Buffer, start: number, end: number, isNamed: Uint8Array): boolean {
  // max_stack, max_locals and code_length come first.
  const last = start + 8 > end ? start : Math.min(end, start + 8 + bytes.readUInt32BE(start + 4));
  for (let at = start + 9; at < last; at++) {
    const index = (bytes[at - 1] << 8) | bytes[at];
    if (index < isNamed.length && isNamed[index] === 1) return true;
    if (bytes[at - 1] === LDC && isNamed[bytes[at]] === 1) return true;
  }
  return false;
}
