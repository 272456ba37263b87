// What Find Text is asked, as it is typed and as it is kept among the recent searches.
import type { Query } from '../../../search/findMatches';
import { ownNamesOf, parseNameFilter } from '../../../search/nameFilter';
import type { Scope } from '../../../search/scope';

/** This shape is stored: see `StoredList`. */
export interface TextQuery {
  readonly pattern: string;
  readonly regex?: boolean;
  readonly matchCase?: boolean;
  readonly wholeWord?: boolean;
  /** As `parseNameFilter` takes it. */
  readonly names?: string;
  /** Only a recent search has it, and only if it ran elsewhere than in the default scope. */
  readonly where?: KeptScope;
}

export interface KeptScope {
  readonly label: string;
  readonly starts?: string[];
  readonly roots?: string[];
  readonly modules?: string[];
}

export function isTextQuery(value: unknown): value is TextQuery {
  const { pattern, names = '' } = (value ?? {}) as Partial<TextQuery>;
  return typeof pattern === 'string' && pattern !== '' && typeof names === 'string';
}

export function toQuery(query: TextQuery, { starts }: Scope, maxHits: number, encoding?: string): Query {
  const { pattern, regex = false, matchCase = false, wholeWord = false } = query;
  const filter = parseNameFilter(query.names ?? '');
  const isFiltered = filter.included.length + filter.excluded.length > 0;
  return {
    names: ownNamesOf(filter),
    filter: isFiltered ? { ...filter, starts: starts.map(({ file }) => file) } : undefined,
    content: { pattern, regex, ignoreCase: !matchCase, wholeWord, encoding, maxHits },
  };
}

export function describeOptions({ regex, matchCase, wholeWord, names }: TextQuery): string[] {
  const options = [regex && 'regex', matchCase && 'match case', wholeWord && 'whole word', names && `only ${names}`];
  return options.filter((option): option is string => Boolean(option));
}

const MAX_RECENT = 30;

/** The query first, and no earlier search that is the same. */
export function withRecent(query: TextQuery, recent: readonly TextQuery[]): TextQuery[] {
  const key = (other: TextQuery): string => JSON.stringify([other.pattern, describeOptions(other), other.where]);
  return [query, ...recent.filter((other) => key(other) !== key(query))].slice(0, MAX_RECENT);
}
