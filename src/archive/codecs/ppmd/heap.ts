// PPMd's memory. The model starts afresh when this runs out, so it must be handed out just as the encoder did.

/** A context, or two states. */
const UNIT = 12;

/** Blocks come in 38 sizes, from 1 to 128 units. */
const UNITS = [1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 21, 24, ...Array.from({ length: 26 }, (_, step) => 28 + 4 * step)];
const SIZE_CLASS = Array.from({ length: 129 }, (_, units) => UNITS.findIndex((size) => size >= units));

/** The text grows from the start. Behind it, lists of states grow upwards and contexts downwards. 0 is no address. */
export class Heap {
  readonly bytes: Uint8Array;
  private readonly halves: Uint16Array;
  text = 0;
  unitsStart = 0;
  private low = 0;
  private high = 0;
  private missesUntilMerge = 0;
  private readonly free = new Uint32Array(UNITS.length);
  private readonly start: number;

  constructor(private readonly size: number) {
    this.start = 4 - (size & 3);
    this.bytes = new Uint8Array(this.start + size + UNIT);
    this.halves = new Uint16Array(this.bytes.buffer);
  }

  reset(): void {
    this.free.fill(0);
    this.text = this.start;
    this.high = this.start + this.size;
    this.low = this.unitsStart = this.high - Math.floor(this.size / 8 / UNIT) * 7 * UNIT;
    this.missesUntilMerge = 0;
  }

  get16(at: number): number {
    return this.halves[at >> 1];
  }

  set16(at: number, value: number): void {
    this.halves[at >> 1] = value;
  }

  get32(at: number): number {
    return this.halves[at >> 1] | (this.halves[(at >> 1) + 1] << 16);
  }

  set32(at: number, value: number): void {
    this.halves[at >> 1] = value;
    this.halves[(at >> 1) + 1] = value >> 16;
  }

  allocateContext(): number {
    if (this.high !== this.low) return (this.high -= UNIT);
    return this.free[0] ? this.pop(0) : this.scavenge(0);
  }

  allocate(units: number): number {
    const sizeClass = SIZE_CLASS[units];
    if (this.free[sizeClass]) return this.pop(sizeClass);
    const size = UNITS[sizeClass] * UNIT;
    return size <= this.high - this.low ? (this.low += size) - size : this.scavenge(sizeClass);
  }

  release(block: number, units: number): void {
    this.push(block, SIZE_CLASS[units]);
  }

  /** Makes room for one more unit. */
  grow(block: number, units: number): number {
    if (SIZE_CLASS[units] === SIZE_CLASS[units + 1]) return block;
    const larger = this.allocate(units + 1);
    if (larger) this.move(block, units, larger, units);
    return larger;
  }

  shrink(block: number, units: number, kept: number): number {
    const [from, to] = [SIZE_CLASS[units], SIZE_CLASS[kept]];
    if (from === to) return block;
    if (this.free[to]) return this.move(block, units, this.pop(to), kept);
    this.releaseRun(block + UNITS[to] * UNIT, UNITS[from] - UNITS[to]);
    return block;
  }

  private move(block: number, units: number, to: number, kept: number): number {
    this.bytes.copyWithin(to, block, block + kept * UNIT);
    this.release(block, units);
    return to;
  }

  private push(block: number, sizeClass: number): void {
    this.set32(block, this.free[sizeClass]);
    this.free[sizeClass] = block;
  }

  private pop(sizeClass: number): number {
    const block = this.free[sizeClass];
    this.free[sizeClass] = this.get32(block);
    return block;
  }

  /** Up to 128 units, which need not be the size of a block. */
  private releaseRun(block: number, units: number): void {
    let sizeClass = SIZE_CLASS[units];
    if (UNITS[sizeClass] !== units) {
      const first = UNITS[--sizeClass];
      this.release(block + first * UNIT, units - first);
    }
    this.push(block, sizeClass);
  }

  /** Merges free blocks now and then, splits a larger one, or takes room from the text. */
  private scavenge(sizeClass: number): number {
    if (this.missesUntilMerge === 0) {
      this.mergeFreeBlocks();
      if (this.free[sizeClass]) return this.pop(sizeClass);
    }
    const size = UNITS[sizeClass] * UNIT;
    for (let larger = sizeClass + 1; larger < UNITS.length; larger++) {
      if (!this.free[larger]) continue;
      const block = this.pop(larger);
      this.releaseRun(block + size, UNITS[larger] - UNITS[sizeClass]);
      return block;
    }
    this.missesUntilMerge--;
    return this.unitsStart - this.text > size ? (this.unitsStart -= size) : 0;
  }

  private mergeFreeBlocks(): void {
    this.missesUntilMerge = 255;
    const found: [block: number, units: number][] = [];
    UNITS.forEach((units, sizeClass) => {
      while (this.free[sizeClass]) found.push([this.pop(sizeClass), units]);
    });
    const blocks = new Map(found.reverse());
    for (const [block, own] of blocks) {
      let units = own;
      for (let next; (next = blocks.get(block + units * UNIT)) && units + next < 0x10000; units += next) {
        blocks.delete(block + units * UNIT);
      }
      blocks.set(block, units);
    }
    for (const [block, units] of blocks) {
      for (let done = 0; done < units; done += 128) this.releaseRun(block + done * UNIT, Math.min(128, units - done));
    }
  }
}
