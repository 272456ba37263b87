// The part of a 7z header that says where the packed bytes are, how they unpack, and into which streams they are cut.
import { tooManyEntries } from '../limits';
import { ProblemError } from '../problem';
import { type HeaderReader, ID, damaged7z } from './headerReader';

/** The signature, the version, and where the header is. */
export const START_SIZE = 32;
/** BCJ2 with a password takes 8 coders and 11 inputs. */
const MAX_INPUTS = 32;

export interface Coder {
  /** In hexadecimal. */
  readonly method: string;
  readonly properties: Buffer;
  /** Each is the output of another coder, or the block's packed stream of that number. */
  readonly inputs: readonly ({ readonly coder: number } | { readonly stream: number })[];
}

/** Coders joined into a tree. */
export interface Recipe {
  readonly coders: readonly Coder[];
  /** The coder whose output is the block's content. */
  readonly last: number;
  readonly streamCount: number;
}

/** What the format calls a folder: bytes that unpack as one. A solid block holds more than one file. */
export interface Block {
  readonly recipe: Recipe;
  /** Where each packed stream starts in the archive, and where the last one ends. */
  readonly bounds: readonly number[];
  /** The size of each coder's output. */
  readonly sizes: readonly number[];
  /** The number of its first file's stream, and how many it has. */
  readonly first: number;
  readonly count: number;
}

/** The last two have an item for each file's stream. A missing CRC is NaN. */
export interface Blocks {
  readonly blocks: readonly Block[];
  readonly sizes: Float64Array;
  readonly crcs: Float64Array;
}

export const NO_BLOCKS: Blocks = { blocks: [], sizes: new Float64Array(0), crcs: new Float64Array(0) };

export function readBlocks(reader: HeaderReader, maxEntries: number): Blocks {
  /** Every item takes a byte of the header at least, which keeps a lying count from becoming an allocation. */
  function listOf<T>(count: number, read: (index: number) => T): T[] {
    if (count > reader.remaining) throw damaged7z(`its header is too short for a list of ${count}`);
    if (count > maxEntries + MAX_INPUTS) throw tooManyEntries(maxEntries);
    return Array.from({ length: count }, (_, index) => read(index));
  }
  if (reader.takes(ID.end)) return NO_BLOCKS;

  reader.expect(ID.packInfo);
  const bounds = [START_SIZE + reader.number()];
  const packedCount = reader.number();
  reader.expect(ID.size);
  listOf(packedCount, (index) => bounds.push(bounds[index] + reader.number()));
  reader.crcs(packedCount);
  for (const id of [ID.end, ID.unpackInfo, ID.folder]) reader.expect(id);
  const blockCount = reader.number();
  reader.expectInline();
  // An archive that is not solid repeats one recipe for every file.
  const recipes = listOf(blockCount, reader.repeatable(readRecipe));
  reader.expect(ID.unpackSize);
  const outputs = recipes.map(({ coders }) => coders.map(() => reader.number()));
  const blockCrcs = reader.crcs(blockCount);
  reader.expect(ID.end);

  const isCut = reader.takes(ID.subStreams);
  const hasCounts = isCut && reader.takes(ID.streamCount);
  let [stream, total] = [0, 0];
  const blocks = recipes.map((recipe, index): Block => {
    const count = hasCounts ? reader.number() : 1;
    const own = bounds.slice(stream, (stream += recipe.streamCount) + 1);
    return { recipe, bounds: own, sizes: outputs[index], first: (total += count) - count, count };
  });
  if (stream > packedCount) throw damaged7z('it has fewer packed streams than its blocks need');
  if (total > maxEntries) throw tooManyEntries(maxEntries);
  const sizes = readSizes(reader, blocks, total);
  const crcs = readCrcs(reader, blocks, blockCrcs, total);
  if (isCut) reader.expect(ID.end);
  reader.expect(ID.end);
  return { blocks, sizes, crcs };
}

/** The last stream of a block has what the others leave. */
function readSizes(reader: HeaderReader, blocks: readonly Block[], total: number): Float64Array {
  const sizes = new Float64Array(total);
  const hasSizes = reader.takes(ID.size);
  for (const { recipe, sizes: outputs, first, count } of blocks) {
    let left = outputs[recipe.last];
    if (count > 1 && !hasSizes) throw damaged7z('the files of a block have no sizes');
    for (let index = first; index < first + count - 1; index++) left -= sizes[index] = reader.number();
    if (left < 0) throw damaged7z('the files of a block are larger than the block');
    if (count > 0) sizes[first + count - 1] = left;
  }
  return sizes;
}

/** The only stream of a block with a CRC has no CRC of its own. */
function readCrcs(
  reader: HeaderReader,
  blocks: readonly Block[],
  blockCrcs: Float64Array,
  total: number,
): Float64Array {
  const inherits = blocks.map(({ count }, index) => count === 1 && !Number.isNaN(blockCrcs[index]));
  const listed = reader.crcs(total - inherits.filter(Boolean).length);
  const crcs = new Float64Array(total);
  let next = 0;
  blocks.forEach(({ first, count }, index) => {
    crcs.set(inherits[index] ? [blockCrcs[index]] : listed.subarray(next, (next += count)), first);
  });
  return crcs;
}

function readRecipe(reader: HeaderReader): Recipe {
  const coderCount = reader.number();
  const shapes: (Omit<Coder, 'inputs'> & { start: number; end: number })[] = [];
  let inputCount = 0;
  while (shapes.length < coderCount) {
    const flags = reader.byte();
    const method = reader.bytes(flags & 0x0f).toString('hex');
    const [inputs, outputs] = flags & 0x10 ? [reader.number(), reader.number()] : [1, 1];
    if (inputs === 0 || outputs !== 1 || inputCount + inputs > MAX_INPUTS) {
      throw new ProblemError('unsupported', 'a 7z block with this arrangement of coders is not supported');
    }
    const properties = Buffer.from(reader.bytes(flags & 0x20 ? reader.number() : 0));
    shapes.push({ method, properties, start: inputCount, end: (inputCount += inputs) });
  }

  const inputs = new Array<Coder['inputs'][number] | undefined>(inputCount).fill(undefined);
  const unused = new Set(shapes.keys());
  const wronglyJoined = (): Error => damaged7z('the coders of a block are wrongly joined');
  function join(input: number, from: Coder['inputs'][number]): void {
    // No output serves twice, so whatever is reached from the last coder is a tree.
    if (!(input in inputs) || inputs[input] || ('coder' in from && !unused.delete(from.coder))) throw wronglyJoined();
    inputs[input] = from;
  }
  if (coderCount === 0) throw wronglyJoined();
  while (unused.size > 1) join(reader.number(), { coder: reader.number() });
  const streamCount = inputCount - coderCount + 1;
  for (let stream = 0; stream < streamCount; stream++) {
    join(streamCount === 1 ? inputs.indexOf(undefined) : reader.number(), { stream });
  }
  const coders = shapes.map(({ method, properties, start, end }) => ({
    method,
    properties,
    inputs: inputs.slice(start, end).map((input) => input!),
  }));
  return { coders, last: [...unused][0], streamCount };
}
