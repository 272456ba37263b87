// The entries that can say what a jar is, found without decoding the names of its classes.
import type { Listing } from './listing';

export interface NamedEntry {
  readonly index: number;
  readonly name: string;
}

const HINT = { needle: Buffer.from('-INF'), mayHoldMore: true } as const;

/** Several questions are asked about one jar after another, so the last answer is kept. */
let last = new WeakMap<Listing, readonly NamedEntry[]>();

export function entriesOf(listing: Listing): NamedEntry[] {
  return Array.from({ length: listing.count }, (_, index) => ({ index, name: listing.name(index) }));
}

/** In order, at least those that are neither classes nor directories, and all below a folder such as `WEB-INF`. */
export function resourcesOf(listing: Listing): readonly NamedEntry[] {
  if (!last.has(listing)) {
    const found = listing.sift?.(HINT).map((index) => ({ index, name: listing.name(index) })) ?? entriesOf(listing);
    last = new WeakMap([[listing, found]]);
  }
  return last.get(listing)!;
}

/** As `resourcesOf`, if that takes no work. */
export function knownResourcesOf(listing: Listing): readonly NamedEntry[] | undefined {
  return last.get(listing);
}
