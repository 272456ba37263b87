// 7z archives for tests.
import { createCipheriv, createHash } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import { lzma2, rawLzma } from './encoders/lzma';
import { crcOf, fields } from './zip';

export interface SevenZipFile {
  /** A name that ends in `/` is a directory's. */
  readonly name: string;
  readonly content?: Buffer | string;
  readonly mode?: number;
}

/** A coder's id in hexadecimal and its properties, with its packed bytes. */
type Encoded = readonly [id: string, properties: Buffer, packed: Buffer];
export type Encoder = (bytes: Buffer) => Encoded;

export interface SevenZipOptions {
  /** In the order in which they are applied. */
  readonly coders?: readonly Encoder[];
  readonly filesPerBlock?: number;
  readonly headerCoders?: readonly Encoder[];
}

const NOTHING = Buffer.alloc(0);
/** 2013-04-28 10:21:34 UTC. */
const FILE_TIME = 130_116_180_940_000_000n;

export const CODERS = {
  copy: (bytes) => ['00', NOTHING, bytes],
  deflate: (bytes) => ['040108', NOTHING, deflateRawSync(bytes)],
  lzma2: (bytes) => ['21', Buffer.of(8), lzma2(bytes)],
  lzma(bytes) {
    const { properties, stream } = rawLzma(bytes, false);
    return ['030101', properties, stream];
  },
  delta: (bytes) => ['03', Buffer.of(1), Buffer.from(bytes.map((byte, at) => byte - (bytes[at - 2] ?? 0)))],
} satisfies Record<string, Encoder>;

/** Eight rounds, a salt of one byte and a vector of two. */
export function aes(password: string): Encoder {
  const hash = createHash('sha256');
  for (let round = 0; round < 8; round++)
    hash
      .update('s')
      .update(password, 'utf16le')
      .update(fields([8, round]));
  const key = hash.digest();
  return (bytes) => {
    const cipher = createCipheriv('aes-256-cbc', key, Buffer.concat([Buffer.from('iv')], 16)).setAutoPadding(false);
    const packed = cipher.update(Buffer.concat([bytes], Math.ceil(bytes.length / 16) * 16));
    return ['06f10701', Buffer.from('\xc3\x01siv', 'latin1'), packed];
  };
}

type Part = number | Buffer | readonly Part[];

/** Numbers are written in 7z's way. */
export function bytesOf(...parts: Part[]): Buffer {
  const number = (value: number): Buffer => (value < 0x80 ? Buffer.of(value) : fields([1, 0xf0], [4, value]));
  return Buffer.concat(
    parts.map((part) => (typeof part === 'number' ? number(part) : Buffer.isBuffer(part) ? part : bytesOf(...part))),
  );
}

function bits(flags: readonly boolean[]): Buffer {
  const bytes = Buffer.alloc(Math.ceil(flags.length / 8));
  flags.forEach((flag, at) => (bytes[at >> 3] |= flag ? 0x80 >> (at & 7) : 0));
  return bytes;
}

function packBlocks(blocks: readonly Buffer[][], coders: readonly Encoder[], offset: number): [Buffer, Buffer] {
  const encoded = blocks.map((files) => {
    let packed: Buffer = Buffer.concat(files);
    const steps = coders.map((encode) => {
      const [size, [id, properties, next]] = [packed.length, encode(packed)];
      packed = next;
      return { size, coder: [0x20 | (id.length / 2), Buffer.from(id, 'hex'), properties.length, properties] };
    });
    const joins = steps.slice(1).map((_, at) => [at, at + 1]);
    return {
      packed,
      sizes: steps.map(({ size }) => size),
      recipe: [steps.length, steps.map(({ coder }) => coder), joins],
    };
  });
  const info = bytesOf(
    [6, offset, blocks.length, 9, encoded.map(({ packed }) => packed.length), 0],
    [7, 11, blocks.length, 0, encoded.map(({ recipe }) => recipe), 12, encoded.map(({ sizes }) => sizes), 0],
    [
      8,
      13,
      blocks.map(({ length }) => length),
      9,
      blocks.map((files) => files.slice(0, -1).map(({ length }) => length)),
    ],
    [10, 1, blocks.flat().map((file) => fields([4, crcOf(file)])), 0, 0],
  );
  return [Buffer.concat(encoded.map(({ packed }) => packed)), info];
}

export function build7z(files: readonly SevenZipFile[], options: SevenZipOptions = {}): Buffer {
  const { coders = [CODERS.lzma2], filesPerBlock = files.length, headerCoders } = options;
  const contents = files.flatMap(({ content }) => (content?.length ? [Buffer.from(content)] : []));
  const blocks = Array.from({ length: Math.ceil(contents.length / filesPerBlock) }, (_, block) =>
    contents.slice(block * filesPerBlock, (block + 1) * filesPerBlock),
  );
  const [data, info] = packBlocks(blocks, coders, 0);
  const column = (id: number, ...parts: Part[]): Part => [id, bytesOf(parts).length, parts];
  const header = bytesOf(
    [1, 4, info, 5, files.length],
    column(14, bits(files.map(({ content }) => !content?.length))),
    column(15, bits(files.filter(({ content }) => !content?.length).map(({ name }) => !name.endsWith('/')))),
    column(17, 0, Buffer.from(files.map(({ name }) => `${name.replace(/\/$/, '')}\0`).join(''), 'utf16le')),
    column(
      20,
      1,
      0,
      files.map(() => fields([8, FILE_TIME])),
    ),
    column(
      21,
      1,
      0,
      files.map(({ mode }) => fields([2, mode ? 0x8000 : 0], [2, mode ?? 0])),
    ),
    [0, 0],
  );
  if (!headerCoders) return wrap7z(data, header);
  const [packedHeader, headerInfo] = packBlocks([[header]], headerCoders, data.length);
  return wrap7z(Buffer.concat([data, packedHeader]), bytesOf(23, headerInfo));
}

export function wrap7z(data: Buffer, header: Buffer): Buffer {
  const place = fields([8, data.length], [8, header.length], [4, crcOf(header)]);
  return Buffer.concat([Buffer.from('377abcaf271c0004', 'hex'), fields([4, crcOf(place)]), place, data, header]);
}

/** Calls and jumps of x86, with text between them. */
export const SAMPLE_CODE = Buffer.from(
  Array.from(
    { length: 40 },
    (_, at) => `${['\xe8\x10\0\0\0', '\x0f\x84\x04\0\0\0', '\xe9\xf0\xff\xff\xff'][at % 3]}call ${(at * at) % 7};`,
  ).join(''),
  'latin1',
);

/** The tests have no encoder for these methods. 7-Zip made them from the sample, under the name `s`. */
export const MADE_BY_7_ZIP = {
  ppmd: Buffer.from(
    'N3q8ryccAATaOrpiPgAAAAAAAAA2AAAAAAAAAJDQqWEA5yiJAOlPIz58RMBjJbfEuXM5Dx68sYb9phRE4hJBbUPXXfIOOGX3wd2y' +
      'oCdWr5Q+wjZqv9qdAPz87sKtQwEEBgABCT4ABwsBAAEjAwQBBQYAAAEADIHtAAgKAdDHPMkAAAUBGQUAAAAAABEFAHMAAAAAAA==',
    'base64',
  ),
  bcj2: Buffer.from(
    'N3q8ryccAAQJBXFkoQAAAAAAAABmAAAAAAAAAPiTGvzgAVAAOl0AdBjIJvc8GETu0arzmeIBOKqKbd3L4BQio7dJ+vGAnZTRpVaj' +
      '9Y9trUeFC/xUR/IJ69ccPkegiPeLAAAA/////OY/+AAAAGgDwPb5PnAhpFlWMvZZxb2HRLX6Ij7/5tDzniN2sgAAAGgEAPWcTwH+' +
      '7w6jr0l48Ti3ENiEpN9aUzlwuy3bRLBjacBISjDdTjxKy0M9YRwKMieTgAEEBgAECUIJITUABwsBAAQjAwEBBWwAEAAAIwMBAQVs' +
      'ABAAACEhAQAUAwMBGwQBBQAEAQMCAgYBAAxoNIFRge0ACAoB0Mc8yQAABQEZDwAAAAAAAAAAAAAAAAAAABEFAHMAAAAAAA==',
    'base64',
  ),
};
