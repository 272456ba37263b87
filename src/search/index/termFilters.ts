// The `terms` record of an archive: a Bloom filter of the grams in each run of its entries.
//
//   number of runs, number of unfiltered entries          32-bit words
//   each run: its end as an entry index, its end in the bits, its packed bytes, its flags
//   the indexes of the unfiltered entries
//   the bits
import type { GramSet } from './grams';

/** Smaller runs leave less to inflate, and repeat more grams. With these the filters take about 6% of the jars. */
const RUN_BYTES = 24 * 1024;
const BITS_PER_GRAM = 4;

const HEADER_WORDS = 2;
const RUN_WORDS = 4;

/** What a run holds, where a filter's guess would not do. */
export const HOLDS = { class: 1, textBeyondAscii: 2, textInDoubt: 4 } as const;

const SALTS = [0x85ebca6b, 0xc2b2ae35] as const;

function hashOf(gram: number, salt: number): number {
  const mixed = Math.imul(gram + 1, salt);
  return (mixed ^ (mixed >>> 15)) & 0x3fffffff;
}

/** Takes an archive's entries in their order. */
export class FilterBuilder {
  private readonly runs: number[] = [];
  private readonly bits: Uint8Array[] = [];
  private readonly unfiltered: number[] = [];
  private bitsLength = 0;
  private open = { end: 0, bytes: 0, packedBytes: 0, flags: 0 };

  /** Builders may share a set of grams, if each ends its run before another goes on. */
  constructor(private readonly grams: GramSet) {}

  /** After its content was added to `grams`. */
  addEntry(index: number, size: number, packedSize: number, flags: number): void {
    const { open } = this;
    open.end = index + 1;
    open.bytes += size;
    open.packedBytes += packedSize;
    open.flags |= flags;
    if (open.bytes >= RUN_BYTES) this.endRun();
  }

  /** Before an entry's content is added, so that small entries do not share the fate of a large one. */
  makeRoom(size: number): void {
    if (size >= RUN_BYTES) this.endRun();
  }

  /** The filters say nothing about it, so every search has to look at it. */
  addUnfiltered(index: number): void {
    this.unfiltered.push(index);
  }

  endRun(): void {
    const { grams, size } = this.grams;
    const { end, packedBytes, flags } = this.open;
    if (end > 0) {
      const bits = new Uint8Array(1 + Math.floor((size * BITS_PER_GRAM) / 8));
      const count = 8 * bits.length;
      for (let index = 0; index < size; index++) {
        const first = hashOf(grams[index], SALTS[0]) % count;
        const second = hashOf(grams[index], SALTS[1]) % count;
        bits[first >> 3] |= 1 << (first & 7);
        bits[second >> 3] |= 1 << (second & 7);
      }
      this.bits.push(bits);
      this.runs.push(end, (this.bitsLength += bits.length), Math.min(packedBytes, 2 ** 32 - 1), flags);
    }
    this.grams.clear();
    this.open = { end: 0, bytes: 0, packedBytes: 0, flags: 0 };
  }

  build(): Buffer {
    this.endRun();
    const words = Uint32Array.from([
      this.runs.length / RUN_WORDS,
      this.unfiltered.length,
      ...this.runs,
      ...this.unfiltered,
    ]);
    return Buffer.concat([new Uint8Array(words.buffer), ...this.bits]);
  }
}

/** One run, while it is being asked. */
export interface Run {
  bits: Uint8Array;
  start: number;
  /** In bits. */
  count: number;
  flags: number;
}

/** False is sure; true is not. */
export type RunTest = (run: Run) => boolean;

/** Whether a run may have all of them. */
export function gramsTest(grams: readonly number[]): RunTest {
  const hashes = Int32Array.from(grams.flatMap((gram) => SALTS.map((salt) => hashOf(gram, salt))));
  return ({ bits, start, count }) => {
    for (let at = 0; at < hashes.length; at++) {
      const bit = hashes[at] % count;
      if ((bits[start + (bit >> 3)] & (1 << (bit & 7))) === 0) return false;
    }
    return true;
  };
}

export class TermFilters {
  readonly unfiltered: Uint32Array;
  private readonly runs: Uint32Array;
  private readonly bits: Uint8Array;

  constructor(record: Buffer) {
    const [runCount, unfilteredCount] = new Uint32Array(record.buffer, record.byteOffset, HEADER_WORDS);
    const words = new Uint32Array(
      record.buffer,
      record.byteOffset,
      HEADER_WORDS + RUN_WORDS * runCount + unfilteredCount,
    );
    this.runs = words.subarray(HEADER_WORDS, HEADER_WORDS + RUN_WORDS * runCount);
    this.unfiltered = words.subarray(HEADER_WORDS + this.runs.length);
    this.bits = record.subarray(words.byteLength);
  }

  /** Whether any run does. */
  passes(test: RunTest): boolean {
    const ranges: [number, number][] = [];
    this.select(test, ranges);
    return ranges.length > 0;
  }

  /** Adds the entries of the runs that pass to `ranges`, as pairs of from and to. Returns their packed bytes. */
  select(test: RunTest, ranges: [from: number, to: number][]): number {
    const { runs, bits } = this;
    const run: Run = { bits, start: 0, count: 0, flags: 0 };
    let bytes = 0;
    for (let at = 0, from = 0; at < runs.length; from = runs[at], run.start = runs[at + 1], at += RUN_WORDS) {
      run.count = 8 * (runs[at + 1] - run.start);
      run.flags = runs[at + 3];
      if (!test(run)) continue;
      ranges.push([from, runs[at]]);
      bytes += runs[at + 2];
    }
    return bytes;
  }
}
