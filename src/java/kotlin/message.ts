// Reads a message of Protocol Buffers without its schema: whoever asks for a field knows its number and its type.
import { addTo } from '../../archive/groupBy';
import { ByteReader, damaged } from '../classFile/byteReader';

const WIRE_TYPE = { varint: 0, fixed64: 1, delimited: 2, fixed32: 5 };

export class Message {
  private readonly fields = new Map<number, (number | Buffer)[]>();

  constructor(bytes: Buffer) {
    const reader = readerOf(bytes);
    while (reader.offset < bytes.length) {
      const key = readVarint(reader);
      addTo(this.fields, key >>> 3, readValue(reader, key & 7, bytes));
    }
  }

  /** The message that its length comes before, and the one that takes the rest. */
  static pair(bytes: Buffer): [Message, Message] {
    const reader = readerOf(bytes);
    const first = new Message(readValue(reader, WIRE_TYPE.delimited, bytes) as Buffer);
    return [first, new Message(bytes.subarray(reader.offset))];
  }

  number(field: number): number | undefined {
    return this.numbers(field).at(-1);
  }

  /** Packed or not. */
  numbers(field: number): number[] {
    return (this.fields.get(field) ?? []).flatMap((value) => {
      if (typeof value === 'number') return value;
      const packed: number[] = [];
      for (const reader = readerOf(value); reader.offset < value.length;) packed.push(readVarint(reader));
      return packed;
    });
  }

  text(field: number): string | undefined {
    return this.delimited(field).at(-1)?.toString();
  }

  message(field: number): Message | undefined {
    return this.messages(field).at(-1);
  }

  messages(field: number): Message[] {
    return this.delimited(field).map((bytes) => new Message(bytes));
  }

  private delimited(field: number): Buffer[] {
    return (this.fields.get(field) ?? []).filter((value) => typeof value !== 'number');
  }
}

function readerOf(bytes: Buffer): ByteReader {
  return new ByteReader(bytes, 0, bytes.length, "Kotlin's metadata");
}

function readValue(reader: ByteReader, wireType: number, bytes: Buffer): number | Buffer {
  const take = (length: number): Buffer => bytes.subarray(reader.skip(length), reader.offset);
  if (wireType === WIRE_TYPE.varint) return readVarint(reader);
  if (wireType === WIRE_TYPE.delimited) return take(readVarint(reader) >>> 0);
  if (wireType === WIRE_TYPE.fixed32) return take(4);
  if (wireType === WIRE_TYPE.fixed64) return take(8);
  throw damaged(`Kotlin's metadata has the unknown wire type ${wireType}`);
}

/** Its low 32 bits, with their sign. */
function readVarint(reader: ByteReader): number {
  for (let value = 0, shift = 0; ; shift += 7) {
    const byte = reader.u1();
    if (shift < 32) value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
}
