// Picks the entries of one archive that a walk has to look at. This is the loop that sees every name.
import type { Archive } from '../archive/archive';
import type { Listing, NameHint } from '../archive/listing';
import { isPlainEntryName } from '../archive/plainNames';
import type { NameMatcher } from './nameMatcher';
import { type Shard, WHOLE, owns, shardWithin } from './shard';

export interface Rules {
  readonly accepts: NameMatcher;
  readonly isCandidate: NameMatcher;
  readonly isExcluded?: NameMatcher;
  readonly aboutClasses?: boolean;
  /** Fits every name that is accepted, is a candidate, or is not plain. */
  readonly hint?: NameHint;
}

export interface Selected {
  readonly index: number;
  readonly name: string;
  readonly isAccepted: boolean;
  /** Its name leaves open what it is, so its first bytes decide. */
  readonly needsLook?: boolean;
  /** Present if it is to be entered, should it be an archive: the shard of it to walk. */
  readonly nested?: Shard;
}

/** Every shard must unpack a divided archive for itself, which pays only if it is most of the work. */
const WORTH_UNPACKING_TWICE = 1 / 3;
/** Each of those copies is a temporary file. */
const MAX_UNPACKED_TWICE = 256 * 1024 * 1024;

/** With `only`, which needs the whole archive as the shard, no other entry is looked at. */
export function* selectEntries(
  archive: Archive,
  prefix: string,
  shard: Shard,
  mayEnter: boolean,
  { accepts, isCandidate, isExcluded, hint, aboutClasses }: Rules,
  only?: readonly number[],
): Generator<Selected> {
  const { listing } = archive;
  const total = shard === WHOLE ? 0 : totalWeight(listing);
  let passed = 0;
  const sifted = only ?? (shard === WHOLE && hint ? listing.sift?.(hint) : undefined);
  for (let position = 0; position < (sifted?.length ?? listing.count); position++) {
    const index = sifted?.[position] ?? position;
    const start = total && passed / total;
    const end = total && (passed += weight(listing, index)) / total;
    const isOwn = owns(shard, start);
    const isLarge = end - start > shard.width;
    if (!isOwn && !isLarge) continue;

    const name = listing.name(index);
    if (prefix !== '' && (name === prefix || !name.startsWith(prefix))) continue;
    const isAccepted = isOwn && accepts(name);
    const isNamedArchive = isCandidate(name);
    const needsLook =
      !isNamedArchive && (mayEnter || aboutClasses) && !isPlainEntryName(name) && listing.size(index) > 0;
    const mayBeArchive = mayEnter && (isNamedArchive || needsLook);
    if ((!isAccepted && !mayBeArchive && !needsLook) || isExcluded?.(name)) continue;

    const entry = mayBeArchive ? listing.entry(index) : undefined;
    if (!entry || entry.link) {
      if (isAccepted || (isOwn && !entry)) yield { index, name, isAccepted, needsLook };
      continue;
    }
    const isStored = entry.size === listing.packedSize(index);
    const isDivided =
      isLarge && (isStored || (end - start > WORTH_UNPACKING_TWICE && entry.size <= MAX_UNPACKED_TWICE));
    const nested = isDivided ? shardWithin(shard, start, end) : isOwn ? WHOLE : undefined;
    if (nested) yield { index, name, isAccepted, needsLook, nested };
  }
}

/** An entry costs something even if it is empty. */
function weight(listing: Listing, index: number): number {
  return listing.packedSize(index) + 256;
}

function totalWeight(listing: Listing): number {
  let total = 0;
  for (let index = 0; index < listing.count; index++) total += weight(listing, index);
  return total;
}
