// Undoes jlink's string sharing, which moves the text of a class's constant pool into the image's strings.
import { type ImageStrings, damagedImage } from './imageStrings';

const UTF8 = 1;
const [LONG, DOUBLE] = [5, 6];
/** The text is one of the image's strings. */
const SHARED = 23;
/** The text is a descriptor: one string without its class names, then a package and a name for each `L` in it. */
const SHARED_DESCRIPTOR = 25;
/** The sizes of the other constants, by tag (JVMS 4.4). */
const SIZES = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];
const [LETTER_L, SLASH] = [0x4c, 0x2f];

export function unshareStrings(input: Buffer, size: number, strings: ImageStrings): Buffer {
  const output = Buffer.allocUnsafe(size);
  let from = 0;
  let to = 0;

  function put(byte: number): void {
    if (to === size) throw damagedImage(`a class with shared strings is larger than its ${size} bytes`);
    output[to++] = byte;
  }
  function next(): number {
    if (from === input.length) throw damagedImage('a class with shared strings ends within its constants');
    return input[from++];
  }
  function copy(length: number): void {
    for (let left = length; left > 0; left--) put(next());
  }
  /** With the first bit set, the next two give the number's length in bytes. Otherwise it takes four. */
  function number(): number {
    const first = next();
    let value = first & 0x80 ? first & 0x1f : first;
    for (let left = first & 0x80 ? (first >> 5) & 3 : 4; left > 1; left--) value = value * 256 + next();
    return value;
  }
  function putString(): number {
    const text = strings.bytes(number());
    for (let at = 0; at < text.length; at++) put(text[at]);
    return text.length;
  }
  function putDescriptor(): void {
    const outline = strings.bytes(number());
    const end = number() + from;
    for (const byte of outline) {
      put(byte);
      if (byte !== LETTER_L) continue;
      if (putString() > 0) put(SLASH);
      putString();
    }
    if (from > end || end > input.length) throw damagedImage('a shared descriptor lacks a class name');
    from = end;
  }

  // The magic number, the version, and the count of constants.
  copy(10);
  for (let left = output.readUInt16BE(8) - 1; left > 0; left--) {
    const tag = next();
    if (tag === SHARED || tag === SHARED_DESCRIPTOR) {
      for (const byte of [UTF8, 0, 0]) put(byte);
      const start = to;
      if (tag === SHARED) putString();
      else putDescriptor();
      output.writeUInt16BE((to - start) & 0xffff, start - 2);
    } else {
      put(tag);
      if (tag !== UTF8 && !SIZES[tag]) throw damagedImage(`a class with shared strings has a constant of kind ${tag}`);
      copy(tag === UTF8 ? 2 : SIZES[tag]);
      if (tag === UTF8) copy(output.readUInt16BE(to - 2));
      if (tag === LONG || tag === DOUBLE) left--;
    }
  }
  copy(input.length - from);
  return output.subarray(0, to);
}
