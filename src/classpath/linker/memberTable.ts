// The members of one scanned class, by their symbols. Most are never asked for, and so get no string and no object.
import type { Members } from './outline';
import type { SymbolTable } from './symbolTable';

const MIX = 0x9e3779b1;

/** It takes `MemberTable.cellsFor(capacity)` zeroed cells: a symbol and flags for each member, then hash slots. */
export class MemberTable implements Members {
  size = 0;
  private readonly slots: number;
  private readonly mask: number;

  constructor(
    readonly symbols: SymbolTable,
    private readonly cells: Int32Array,
    private readonly start: number,
    capacity: number,
  ) {
    this.slots = start + 2 * capacity;
    this.mask = slotsFor(capacity) - 1;
  }

  static cellsFor(capacity: number): number {
    return 2 * capacity + slotsFor(capacity);
  }

  set(symbol: number, access: number): void {
    const { cells } = this;
    const slot = this.slotOf(symbol);
    cells[slot] ||= this.start + 2 * this.size++ + 1;
    cells[cells[slot] - 1] = symbol;
    cells[cells[slot]] = access;
  }

  accessOf(symbol: number): number | undefined {
    const at = this.cells[this.slotOf(symbol)];
    return at === 0 ? undefined : this.cells[at];
  }

  get(key: string): number | undefined {
    return this.accessOf(this.symbols.symbolOf(key));
  }

  keys(isWanted?: (access: number) => boolean): string[] {
    const keys: string[] = [];
    for (let at = this.start; at < this.start + 2 * this.size; at += 2) {
      if (isWanted?.(this.cells[at + 1]) ?? true) keys.push(this.symbols.text(this.cells[at]));
    }
    return keys;
  }

  [Symbol.iterator](): Iterator<[string, number]> {
    return this.keys()
      .map((key, index): [string, number] => [key, this.cells[this.start + 2 * index + 1]])
      .values();
  }

  /** A slot holds the position of a member's flags, or 0. */
  private slotOf(symbol: number): number {
    const { cells, slots, mask } = this;
    for (let probe = Math.imul(symbol, MIX) >>> 13; ; probe++) {
      const slot = slots + (probe & mask);
      if (cells[slot] === 0 || cells[cells[slot] - 1] === symbol) return slot;
    }
  }
}

/** A power of two, of which more than a third stays free. */
function slotsFor(capacity: number): number {
  return 1 << (32 - Math.clz32(capacity + (capacity >> 1)));
}
