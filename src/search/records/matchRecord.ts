// A match as it is exported: the fields of a JSON line, and the rows of a CSV file.
import { chainOf, formatAddress } from '../../archive/address';
import type { Algorithm } from '../checksums';
import type { Match } from '../findMatches';
import { csvLine } from './csv';

interface MatchRecord extends Readonly<Partial<Record<Algorithm, string | null>>> {
  readonly index?: number;
  readonly address: string;
  readonly chain: readonly string[];
  readonly kind: 'file' | 'directory';
  readonly size: number;
  /** ISO 8601, in UTC. */
  readonly modified: string | null;
  readonly encrypted?: true;
  readonly hits?: readonly { readonly line: number; readonly column: number; readonly text: string }[];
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
    ...Object.fromEntries(algorithms.map((algorithm) => [algorithm, match.checksums?.[algorithm] ?? null])),
    hits: match.hits?.map(({ line, column, text }) => ({ line, column, text })),
  };
}

export function csvHeader(hasHits: boolean, algorithms: readonly Algorithm[] = []): string {
  const hitColumns = hasHits ? ['line', 'column', 'text'] : [];
  return csvLine(['index', 'address', 'kind', 'size', 'modified', ...algorithms, ...hitColumns]);
}

/** One for each hit, or one in all. */
export function csvLines(record: MatchRecord, algorithms: readonly Algorithm[] = []): string[] {
  const { index, address, kind, size, modified, hits } = record;
  const cells = [index, address, kind, size, modified, ...algorithms.map((algorithm) => record[algorithm])];
  return hits?.map(({ line, column, text }) => csvLine([...cells, line, column, text])) ?? [csvLine(cells)];
}
