// Runs the coders of one 7z block. The ids are those of Methods.txt in the LZMA SDK.
import { type ByteSource, chunksOf, sliceSource } from '../byteSource';
import { decompress } from '../codecs/decompress';
import { unfilterBcj2 } from '../codecs/filters/bcj2';
import { type Filter, unfilter } from '../codecs/filters/unfilter';
import { PackedInput } from '../codecs/packedInput';
import { unppmd } from '../codecs/ppmd/unppmd';
import { unlzmaRaw } from '../codecs/unlzma';
import { unlzma2 } from '../codecs/unlzma2';
import { crc32 } from '../crc32';
import type { Packed } from '../listing';
import { type Access, noPassword, wrongPassword } from '../passwords';
import { ProblemError } from '../problem';
import { decrypt7z } from './decrypt7z';
import { damaged7z } from './headerReader';
import type { Block, Blocks, Coder } from './readBlocks';

type Chunks = Iterable<Buffer> | AsyncIterable<Buffer>;
type Decoder = (data: ByteSource, properties: Buffer, size: number) => Chunks;

const [COPY, LZMA, LZMA2, BCJ2, AES] = ['00', '030101', '21', '0303011b', '06f10701'];

const DECODERS: Readonly<Partial<Record<string, Decoder>>> = {
  [LZMA]: (data, properties, size) => unlzmaRaw(new PackedInput('lzma', data), properties, size),
  [LZMA2]: (data, properties) => unlzma2(new PackedInput('lzma2', data), properties.at(0) ?? 0xff),
  '030401': (data, properties, size) => unppmd(new PackedInput('ppmd', data), properties, size),
  '040108': (data) => decompress('deflate', data),
  '040109': (data) => decompress('deflate64', data),
  '040202': (data) => decompress('bzip2', data),
  '04f71101': (data) => decompress('zstd', data),
};

const FILTERS: Readonly<Partial<Record<string, Filter>>> = {
  '03': 'delta',
  '0a': 'arm64',
  '0b': 'riscV',
  '020302': 'swap2',
  '020304': 'swap4',
  '03030103': 'x86',
  '03030205': 'powerPc',
  '03030401': 'itanium',
  '03030501': 'arm',
  '03030701': 'armThumb',
  '03030805': 'sparc',
};

const UNSUPPORTED: Readonly<Partial<Record<string, string>>> = {
  '04f71102': 'Brotli',
  '04f71104': 'LZ4',
  '04f71105': 'LZ5',
  '04f71106': 'Lizard',
};

/** LZMA fails within a few bytes if they are random, so this much output proves a password as well as a CRC does. */
const PROOF_SIZE = 64 * 1024;

export function isEncrypted({ recipe }: Block): boolean {
  return recipe.coders.some(({ method }) => method === AES);
}

/** The whole content of a block. Only a block of one file has a CRC. */
export function packedBlock(
  { blocks, sizes, crcs }: Blocks,
  index: number,
  source: ByteSource,
  access: Access,
): Packed {
  const block = blocks[index];
  const { recipe, bounds, first, count } = block;
  const size = block.sizes[recipe.last];
  const crc = count === 1 && !Number.isNaN(crcs[first]) ? crcs[first] : undefined;
  const data = sliceSource(source, bounds[0], bounds.at(-1)! - bounds[0]);
  if (recipe.coders.length === 1 && recipe.coders[0].method === COPY) return { data, codec: 'store', size, crc };
  if (isEncrypted(block) && access.passwords.length === 0) throw noPassword();

  /** The format has no check of a password but that the content comes out right. */
  async function rightPassword(): Promise<string> {
    const sample = { size: sizes[first], crc: crcs[first] };
    for (const password of access.passwords) {
      if (await comesOutRight(runCoders(block, source, access, password), block, sample, access)) return password;
    }
    throw wrongPassword(access);
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    yield* runCoders(block, source, access, isEncrypted(block) ? await rightPassword() : '');
  }
  return { data, codec: 'steps', size, crc, chunks };
}

async function comesOutRight(
  chunks: Chunks,
  { recipe }: Block,
  sample: { size: number; crc: number },
  access: Access,
): Promise<boolean> {
  const isSelfChecking = recipe.coders.some(({ method }) => method === LZMA || method === LZMA2);
  let [size, crc] = [0, 0];
  try {
    for await (const chunk of chunks) {
      access.spend(0);
      crc = crc32(chunk.subarray(0, sample.size - size), crc);
      size += chunk.length;
      if (size >= sample.size) return Number.isNaN(sample.crc) || crc === sample.crc;
      if (isSelfChecking && size > PROOF_SIZE) return true;
    }
  } catch (error) {
    if (!(error instanceof ProblemError && error.kind === 'damaged')) throw error;
  }
  return false;
}

function runCoders({ recipe, bounds, sizes }: Block, source: ByteSource, access: Access, password: string): Chunks {
  type Input = Coder['inputs'][number];

  /** Packed bytes, also decrypted ones, can be read at any offset, which is what a decompressor needs. */
  function sourceOf(input: Input): ByteSource {
    if ('stream' in input) {
      return sliceSource(source, bounds[input.stream], bounds[input.stream + 1] - bounds[input.stream]);
    }
    const { method, properties, inputs } = recipe.coders[input.coder];
    if (method !== COPY && method !== AES) {
      throw new ProblemError('unsupported', 'a 7z block that is compressed twice over is not supported');
    }
    const data = sourceOf(inputs[0]);
    return sliceSource(method === AES ? decrypt7z(data, properties, password, access) : data, 0, sizes[input.coder]);
  }

  function decode(input: Input): Chunks {
    if ('stream' in input) return chunksOf(sourceOf(input));
    const { method, properties, inputs } = recipe.coders[input.coder];
    const [decoder, filter] = [DECODERS[method], FILTERS[method]];
    if (decoder) return decoder(sourceOf(inputs[0]), properties, sizes[input.coder]);
    if (filter) return unfilter(filter, properties, outputOf(inputs[0]));
    if (method === AES) return chunksOf(sourceOf(input));
    if (method === COPY) return outputOf(inputs[0]);
    if (method === BCJ2 && inputs.length === 4) {
      const choices = new PackedInput('bcj2', sourceOf(inputs[3]));
      return unfilterBcj2(inputs.slice(0, 3).map(outputOf), choices, sizes[input.coder]);
    }
    throw new ProblemError('unsupported', `7z method ${method} (${UNSUPPORTED[method] ?? 'unknown'}) is not supported`);
  }

  async function* outputOf(input: Input): AsyncGenerator<Buffer> {
    let left = 'coder' in input ? sizes[input.coder] : Infinity;
    for await (const chunk of decode(input)) {
      if ((left -= chunk.length) < 0) throw damaged7z('a block unpacks to more than its declared size');
      if (chunk.length > 0) yield chunk;
    }
  }

  return outputOf({ coder: recipe.last });
}
