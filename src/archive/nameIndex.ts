// Finds a listing's entries by name, and numbers those that share one. A Map would keep a string for every entry.
import type { Step } from './address';
import type { Listing } from './listing';
import { UNNAMED, baseName } from './names';
import { knownResourcesOf } from './resourcesOf';

/** Random, so that no archive can be made to collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

function hash(name: string): number {
  let value = SEED;
  for (let at = 0; at < name.length; at++) value = Math.imul(value ^ name.charCodeAt(at), 0x01000193);
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  return value ^ (value >>> 13);
}

class NameTable {
  /** Open addressing; a slot holds 1 + the index of the first entry of a name. */
  private readonly slots: Uint32Array;
  private readonly hashes: Int32Array;
  private readonly laterCopies = new Map<number, number[]>();
  private readonly copyNumbers = new Map<number, number>();

  constructor(private readonly listing: Listing) {
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(1.5 * listing.count + 1)));
    this.hashes = new Int32Array(listing.count);
    for (let index = 0; index < listing.count; index++) {
      const name = listing.name(index);
      const slot = this.slotOf(name, (this.hashes[index] = hash(name)));
      const first = this.slots[slot] - 1;
      if (first < 0) {
        this.slots[slot] = index + 1;
      } else {
        const copies = this.laterCopies.get(first) ?? [];
        this.laterCopies.set(first, copies);
        this.copyNumbers.set(index, copies.push(index) + 1);
      }
    }
  }

  indexOf({ name, copy = 1 }: Step): number | undefined {
    const first = this.slots[this.slotOf(name, hash(name))] - 1;
    if (first < 0) return undefined;
    return copy === 1 ? first : this.laterCopies.get(first)?.[copy - 2];
  }

  stepOf(index: number, name: string): Step {
    const copy = this.copyNumbers.get(index);
    return copy ? { name, copy } : { name };
  }

  private slotOf(name: string, hashed: number): number {
    const mask = this.slots.length - 1;
    for (let slot = hashed & mask; ; slot = (slot + 1) & mask) {
      const index = this.slots[slot] - 1;
      if (index < 0 || (this.hashes[index] === hashed && this.listing.name(index) === name)) return slot;
    }
  }
}

/** A table costs about as much as this many searches of a listing's bytes. */
const SEARCHES_BEFORE_TABLE = 8;
const ASCII = /^[ -~]+$/;

/** Many a listing is only ever asked for its manifest. */
class NameIndex {
  private table?: NameTable;
  private searches = 0;

  constructor(private readonly listing: Listing) {}

  indexOf(step: Step): number | undefined {
    const copies = this.search(step.name);
    return copies ? copies[(step.copy ?? 1) - 1] : this.table!.indexOf(step);
  }

  stepOf(index: number, name: string): Step {
    const copies = this.search(name);
    if (!copies) return this.table!.stepOf(index, name);
    const copy = copies.indexOf(index) + 1;
    return copy > 1 ? { name, copy } : { name };
  }

  /** The entries of this name. Nothing if the table is to be asked instead. */
  private search(name: string): number[] | undefined {
    if (this.table) return undefined;
    const { listing } = this;
    const base = baseName(name);
    if (!listing.sift || this.searches++ === SEARCHES_BEFORE_TABLE || !ASCII.test(base) || base === UNNAMED) {
      this.table = new NameTable(listing);
      return undefined;
    }
    const resources = name.includes('-INF/') ? knownResourcesOf(listing) : undefined;
    if (resources) return resources.filter((it) => it.name === name).map(({ index }) => index);
    return listing.sift({ needle: Buffer.from(base), mayHoldMore: false }).filter((it) => listing.name(it) === name);
  }
}

const indexes = new WeakMap<Listing, NameIndex>();

/** Kept as long as the listing is. */
export function nameIndex(listing: Listing): NameIndex {
  let index = indexes.get(listing);
  if (!index) indexes.set(listing, (index = new NameIndex(listing)));
  return index;
}
