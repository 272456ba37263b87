// A JDK's `lib/modules` for tests. Its hash table lists the resources, but does not hash them as Java would.
import { deflateSync } from 'node:zlib';

export interface JimageOptions {
  /** jlink's methods, the innermost first. `compact-cp` applies to classes only. */
  readonly layers?: readonly ('compact-cp' | 'zip')[];
  readonly bigEndian?: boolean;
}

const CONSTANT_SIZES = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

/** `files` maps `MODULE/path` to content. */
export function buildJimage(files: Record<string, Buffer | string>, options: JimageOptions = {}): Buffer {
  const { layers = [], bigEndian = false } = options;
  const offsets = new Map([['', 0]]);
  let strings = '\0';
  /** `text` has a character for each byte. */
  const offsetOf = (text: string): number => {
    if (!offsets.has(text)) strings += `${text}\0`;
    return offsets.get(text) ?? offsets.set(text, strings.length - text.length - 1).get(text)!;
  };
  const integer = (width: number, value: number, isBig = bigEndian): Buffer => {
    const bytes = Buffer.from(value.toString(16).padStart(2 * width, '0'), 'hex');
    return isBig ? bytes : bytes.reverse();
  };

  const attributes: Buffer[] = [];
  const data: Buffer[] = [];
  let dataSize = 0;
  for (const [name, content] of Object.entries({ ...files, 'packages/java.lang': 'not a file' })) {
    const plain = Buffer.from(content);
    let bytes = plain;
    for (const method of layers.filter((layer) => layer === 'zip' || name.endsWith('.class'))) {
      const packed = method === 'zip' ? deflateSync(bytes) : shareStrings(bytes, offsetOf);
      const sizes = [integer(4, 0xcafefafa), integer(8, packed.length), integer(8, bytes.length)];
      const last = Buffer.of(bytes === plain ? 1 : 0);
      bytes = Buffer.concat([...sizes, integer(4, offsetOf(method)), integer(4, 0xffffffff), last, packed]);
    }
    const parts = /^([^/]*)\/(?:(.*)\/)?(.*?)(?:\.([^.]*))?$/.exec(Buffer.from(name).toString('latin1'))!.slice(1);
    const values = [
      ...parts.map((part = '') => offsetOf(part)),
      dataSize,
      bytes === plain ? 0 : bytes.length,
      plain.length,
    ];
    const present = values.flatMap((value, at) =>
      value ? [Buffer.of(((at + 1) << 3) | 3), integer(4, value, true)] : [],
    );
    attributes.push(Buffer.concat([...present, Buffer.of(0)]));
    data.push(bytes);
    dataSize += bytes.length;
  }
  let attributesSize = 0;
  const table = attributes.map(({ length }) => integer(4, (attributesSize += length) - length)).reverse();
  const header = [0xcafedada, 0x10000, 0, table.length, table.length, attributesSize, strings.length];
  return Buffer.concat([
    ...header.map((value) => integer(4, value)),
    Buffer.alloc(4 * table.length),
    ...table,
    ...attributes,
    Buffer.from(strings, 'latin1'),
    ...data,
  ]);
}

function shareStrings(bytes: Buffer, offsetOf: (text: string) => number): Buffer {
  const number = (value: number): number[] =>
    value < 32 ? [0xa0 | value] : value < 256 ? [0xc0, value] : [0, value >> 16, (value >> 8) & 255, value & 255];
  const output = [...bytes.subarray(0, 10)];
  let at = 10;
  for (let left = bytes.readUInt16BE(8) - 1; left > 0; left--) {
    const tag = bytes[at];
    const end = at + 1 + (tag === 1 ? 2 + bytes.readUInt16BE(at + 1) : CONSTANT_SIZES[tag]);
    const text = tag === 1 ? bytes.toString('latin1', at + 3, end) : '';
    if (text.startsWith('(')) {
      const names: number[] = [];
      const outline = text.replace(/L(?:([^;<]*)\/)?([^;<]*)/g, (_, folder = '', name) => {
        names.push(...number(offsetOf(folder)), ...number(offsetOf(name)));
        return 'L';
      });
      output.push(25, ...number(offsetOf(outline)), ...number(names.length), ...names);
    } else {
      output.push(...(text.length > 4 ? [23, ...number(offsetOf(text))] : bytes.subarray(at, end)));
    }
    if (tag === 5 || tag === 6) left--;
    at = end;
  }
  return Buffer.concat([Buffer.from(output), bytes.subarray(at)]);
}
