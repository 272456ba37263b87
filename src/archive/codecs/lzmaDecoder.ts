// LZMA's model of literals and matches (the LZMA SDK's specification), for zip's method 14, xz and 7z.
// It is ours because the decoders on npm return the whole output at once, or are native; the one that streams,
// xz-decompress, reads only xz, and under a global lock that an xz within an xz would wait on for ever.
import type { PackedInput } from './packedInput';
import { EVEN_ODDS, RangeDecoder } from './rangeDecoder';
import type { SlidingWindow } from './slidingWindow';

const STATES = 12;
/** States below this one follow a literal. */
const AFTER_MATCH = 7;
const POSITION_STATES = 16;
const END_MARKER = 2 ** 32;

// Where each group of probabilities starts. A length coder has two choices, then a long, a short and a middle tree.
const LONG_TREE = 2;
const SHORT_TREES = LONG_TREE + 256;
const MIDDLE_TREES = SHORT_TREES + 8 * POSITION_STATES;
const LENGTH_CODER = MIDDLE_TREES + 8 * POSITION_STATES;
const IS_MATCH = 0;
const IS_REP = IS_MATCH + STATES * POSITION_STATES;
const IS_REP_G0 = IS_REP + STATES;
const IS_REP_G1 = IS_REP_G0 + STATES;
const IS_REP_G2 = IS_REP_G1 + STATES;
const IS_REP0_LONG = IS_REP_G2 + STATES;
const SLOTS = IS_REP0_LONG + STATES * POSITION_STATES;
const NEAR_DISTANCES = SLOTS + 4 * 64;
const ALIGN = NEAR_DISTANCES + 115;
const MATCH_LENGTH = ALIGN + 16;
const REP_LENGTH = MATCH_LENGTH + LENGTH_CODER;
const LITERALS = REP_LENGTH + LENGTH_CODER;
const LITERAL_CODER = 0x300;

/** The bits of the previous byte and of the position that choose a literal's odds, and those that choose a match's. */
interface LzmaProperties {
  readonly lc: number;
  readonly lp: number;
  readonly pb: number;
}

export function readLzmaProperties(input: PackedInput, byte = input.byte()): LzmaProperties {
  if (byte >= 9 * 5 * 5) throw input.damaged('wrong LZMA properties');
  return { lc: byte % 9, lp: Math.floor(byte / 9) % 5, pb: Math.floor(byte / 45) };
}

export class LzmaDecoder {
  sawEndMarker = false;
  private readonly range: RangeDecoder;
  private readonly odds: Uint16Array;
  private state = 0;
  /** The last four distances, the latest first. */
  private readonly distances = new Uint32Array(4).fill(1);
  /** What is left of a match that the last chunk had no room for. */
  private pending = 0;

  constructor(
    input: PackedInput,
    private readonly window: SlidingWindow,
    readonly properties: LzmaProperties,
  ) {
    this.range = new RangeDecoder(input);
    this.odds = new Uint16Array(LITERALS + (LITERAL_CODER << (properties.lc + properties.lp))).fill(EVEN_ODDS);
  }

  /** True where an encoder may have stopped. */
  get finished(): boolean {
    return this.pending === 0 && this.range.finished;
  }

  /** Starts the range coder on the next bytes of the input. The model carries on. */
  start(): void {
    this.range.start();
  }

  /** Decodes `size` bytes, or fewer if an end marker comes first. */
  *decode(size: number): Generator<Buffer> {
    for (let left = size; left > 0 && !this.sawEndMarker;) {
      this.window.open(left);
      this.fillChunk();
      const chunk = this.window.take();
      left -= chunk.length;
      yield chunk;
    }
  }

  private fillChunk(): void {
    const { range, odds, window, distances } = this;
    const positionMask = (1 << this.properties.pb) - 1;
    while (window.room > 0) {
      if (this.pending === 0) {
        const position = window.written & positionMask;
        if (!range.bit(odds, IS_MATCH + this.state * POSITION_STATES + position)) {
          window.put(this.literal());
          continue;
        }
        this.pending = range.bit(odds, IS_REP + this.state) ? this.repeatedMatch(position) : this.match(position);
        if (this.sawEndMarker) return;
      }
      this.pending = window.repeat(distances[0], this.pending);
    }
  }

  private literal(): number {
    const { range, odds, window, state } = this;
    const { lc, lp } = this.properties;
    const previous = window.written === 0 ? 0 : window.back(1);
    const base = LITERALS + LITERAL_CODER * (((window.written & ((1 << lp) - 1)) << lc) + (previous >> (8 - lc)));
    let node = 1;
    // After a match, the byte that would have continued it guides the odds for as long as the bits agree.
    if (state >= AFTER_MATCH) {
      for (let guide = window.back(this.distances[0]); node < 0x100; guide <<= 1) {
        const expected = (guide >> 7) & 1;
        const bit = range.bit(odds, base + ((1 + expected) << 8) + node);
        node = (node << 1) | bit;
        if (bit !== expected) break;
      }
    }
    while (node < 0x100) node = (node << 1) | range.bit(odds, base + node);
    this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
    return node & 0xff;
  }

  /** Reads a match with a new distance, and returns its length. */
  private match(position: number): number {
    const length = this.length(MATCH_LENGTH, position);
    const distance = this.distance(length);
    this.sawEndMarker = distance === END_MARKER;
    this.promote(3, distance);
    this.state = this.state < AFTER_MATCH ? 7 : 10;
    return this.sawEndMarker ? 0 : length;
  }

  /** Reads a match at one of the last four distances, and returns its length. */
  private repeatedMatch(position: number): number {
    const { range, odds, state } = this;
    if (range.bit(odds, IS_REP_G0 + state)) {
      const age = range.bit(odds, IS_REP_G1 + state) ? 2 + range.bit(odds, IS_REP_G2 + state) : 1;
      this.promote(age, this.distances[age]);
    } else if (!range.bit(odds, IS_REP0_LONG + state * POSITION_STATES + position)) {
      this.state = state < AFTER_MATCH ? 9 : 11;
      return 1;
    }
    this.state = state < AFTER_MATCH ? 8 : 11;
    return this.length(REP_LENGTH, position);
  }

  /** Makes `distance` the latest, and drops the one at `age`. */
  private promote(age: number, distance: number): void {
    for (let at = age; at > 0; at--) this.distances[at] = this.distances[at - 1];
    this.distances[0] = distance;
  }

  private length(coder: number, position: number): number {
    const { range, odds } = this;
    if (!range.bit(odds, coder)) return 2 + range.tree(odds, coder + SHORT_TREES + 8 * position, 3);
    if (!range.bit(odds, coder + 1)) return 10 + range.tree(odds, coder + MIDDLE_TREES + 8 * position, 3);
    return 18 + range.tree(odds, coder + LONG_TREE, 8);
  }

  private distance(length: number): number {
    const { range, odds } = this;
    const slot = range.tree(odds, SLOTS + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return 1 + slot;
    const extra = (slot >> 1) - 1;
    const base = ((2 | (slot & 1)) << extra) >>> 0;
    if (slot < 14) return 1 + base + range.reverseTree(odds, NEAR_DISTANCES + base - slot, extra);
    return 1 + base + (range.direct(extra - 4) << 4) + range.reverseTree(odds, ALIGN, 4);
  }
}
