// Undoes 7z's BCJ2 filter, which moves the targets of x86 calls and jumps into streams of their own.
import { CHUNK_SIZE } from '../../byteSource';
import type { PackedInput } from '../packedInput';
import { EVEN_ODDS, RangeDecoder } from '../rangeDecoder';

type Chunks = AsyncGenerator<Buffer>;

const [CALL, JUMP] = [0xe8, 0xe9];

/** The absolute targets of one kind of instruction. */
class Targets {
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;

  constructor(readonly chunks: Chunks) {}

  get isEmpty(): boolean {
    return this.at + 4 > this.bytes.length;
  }

  /** False at the end of the stream. */
  async fill(): Promise<boolean> {
    const next = await this.chunks.next();
    if (next.done) return false;
    this.bytes = Buffer.concat([this.bytes.subarray(this.at), next.value]);
    this.at = 0;
    return true;
  }

  take(): number {
    return this.bytes.readInt32BE((this.at += 4) - 4);
  }
}

/** `choices` says of each opcode whether its target was moved. */
export async function* unfilterBcj2([main, ...moved]: readonly Chunks[], choices: PackedInput, size: number): Chunks {
  const [calls, jumps] = moved.map((chunks) => new Targets(chunks));
  const range = new RangeDecoder(choices);
  // A call's odds depend on the byte before it. Jumps and conditional jumps have one each.
  const odds = new Uint16Array(256 + 2).fill(EVEN_ODDS);
  let output = Buffer.allocUnsafe(CHUNK_SIZE + 5);
  let filled = 0;
  let offset = 0;
  let previous = 0;
  range.start();
  try {
    for await (const chunk of main) {
      for (let at = 0; at < chunk.length; at++) {
        const byte = (output[filled++] = chunk[at]);
        const isBranch = (byte & 0xfe) === CALL || (previous === 0x0f && (byte & 0xf0) === 0x80);
        if (
          isBranch &&
          offset + filled < size &&
          range.bit(odds, byte === CALL ? previous : byte === JUMP ? 256 : 257)
        ) {
          const targets = byte === CALL ? calls : jumps;
          while (targets.isEmpty) if (!(await targets.fill())) throw choices.damaged('a target is missing');
          filled = output.writeInt32LE((targets.take() - (offset + filled + 4)) | 0, filled);
        }
        previous = output[filled - 1];
        if (filled < CHUNK_SIZE) continue;
        yield output.subarray(0, filled);
        [output, offset, filled] = [Buffer.allocUnsafe(output.length), offset + filled, 0];
      }
    }
    yield output.subarray(0, filled);
  } finally {
    for (const { chunks } of [calls, jumps]) await chunks.return(undefined);
  }
}
