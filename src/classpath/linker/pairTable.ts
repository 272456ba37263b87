// A map from two numbers to a third, without an object or a string for the pair.
const FIRST_SLOTS = 1 << 14;
const MIX = 0x9e3779b1;

/** A value is never 0. Open addressing; a slot is three cells. */
export class PairTable {
  private cells = new Int32Array(3 * FIRST_SLOTS);
  private mask = FIRST_SLOTS - 1;
  private size = 0;

  /** 0 if there is none. */
  get(a: number, b: number): number {
    return this.cells[this.cellOf(a, b) + 2];
  }

  /** The pair must be new. */
  add(a: number, b: number, value: number): void {
    if (2 * ++this.size > this.mask) {
      const old = this.cells;
      this.cells = new Int32Array(4 * old.length);
      this.mask = 4 * this.mask + 3;
      for (let at = 0; at < old.length; at += 3) if (old[at + 2] !== 0) this.put(old[at], old[at + 1], old[at + 2]);
    }
    this.put(a, b, value);
  }

  private put(a: number, b: number, value: number): void {
    const { cells } = this;
    const at = this.cellOf(a, b);
    cells[at] = a;
    cells[at + 1] = b;
    cells[at + 2] = value;
  }

  private cellOf(a: number, b: number): number {
    const { cells, mask } = this;
    const hash = Math.imul(Math.imul(a, MIX) ^ b, MIX);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      const at = 3 * (slot & mask);
      if (cells[at + 2] === 0 || (cells[at] === a && cells[at + 1] === b)) return at;
    }
  }
}
