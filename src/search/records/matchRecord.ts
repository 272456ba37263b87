// A match as it is exported: the fields of a JSON line.
import { chainOf, formatAddress } from '../../archive/address';
import type { Algorithm } from '../checksums';
import type { Hit } from '../content/hit';
import type { Match } from '../findMatches';

/** What is said of a match that has `deleted`. */
export const DELETED = 'deleted or replaced by a later layer';

/** To follow the place of a match in a line. */
export function deletedRemark({ deleted }: Pick<Match, 'deleted'>): string {
  return deleted ? ` (${DELETED})` : '';
}

type HitRecord = Pick<Hit, 'line' | 'column' | 'text' | 'before' | 'after'>;

export interface MatchRecord extends Readonly<Partial<Record<Algorithm, string | null>>> {
  readonly index?: number;
  readonly address: string;
  readonly chain: readonly string[];
  readonly kind: 'file' | 'directory';
  readonly size: number;
  /** ISO 8601, in UTC. */
  readonly modified: string | null;
  readonly encrypted?: true;
  /** A later layer of its image removes or replaces it. */
  readonly deleted?: true;
  readonly hits?: readonly HitRecord[];
}

/** A checksum that was asked for is `null` if the content could not be read. */
export function matchRecord(match: Match, index?: number, algorithms: readonly Algorithm[] = []): MatchRecord {
  return {
    index,
    address: formatAddress(match.address),
    chain: chainOf(match.address),
    kind: match.kind === 'directory' ? 'directory' : 'file',
    size: match.size,
    // Unlike toISOString, this gives null for a date that is out of range.
    modified: new Date(match.modified ?? NaN).toJSON(),
    encrypted: match.encrypted || undefined,
    deleted: match.deleted && true,
    ...Object.fromEntries(algorithms.map((algorithm) => [algorithm, match.checksums?.[algorithm] ?? null])),
    hits: match.hits?.map(hitRecord),
  };
}

export function hitRecord({ line, column, text, before, after }: Hit): HitRecord {
  return { line, column, text, ...(before && { before }), ...(after && { after }) };
}

/** What is known of one copy of a class. */
export function classRecord(copy: { className: string; release?: number; ignored?: string }): {
  class: string;
  release?: number;
  ignored?: string;
} {
  return { class: copy.className, release: copy.release, ignored: copy.ignored };
}
