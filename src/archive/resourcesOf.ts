// The entries that can say what a jar is, found without decoding the names of its classes.
import type { Listing } from './listing';

const HINT = { needle: Buffer.from('-INF'), mayHoldMore: true } as const;

/** In order, at least those that are neither classes nor directories, and all below a folder such as `WEB-INF`. */
export function resourcesOf(listing: Listing): number[] {
  return listing.sift?.(HINT) ?? Array.from({ length: listing.count }, (_, index) => index);
}
