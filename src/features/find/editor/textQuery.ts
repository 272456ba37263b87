// What Find Text is asked, as it is typed and as it is kept among the recent searches.
import type { Query } from '../../../search/findMatches';
import type { NameQuery } from '../../../search/nameMatcher';

/** This shape is stored: see `StoredList`. */
export interface TextQuery {
  readonly pattern: string;
  readonly regex?: boolean;
  readonly matchCase?: boolean;
  readonly wholeWord?: boolean;
  /** Globs or parts of names, separated by commas. */
  readonly names?: string;
}

export function isTextQuery(value: unknown): value is TextQuery {
  const { pattern, names = '' } = (value ?? {}) as Partial<TextQuery>;
  return typeof pattern === 'string' && pattern !== '' && typeof names === 'string';
}

export function toQuery(query: TextQuery, maxHits: number, encoding?: string): Query {
  const { pattern, regex = false, matchCase = false, wholeWord = false } = query;
  return {
    names: nameFilter(query.names ?? ''),
    content: { pattern, regex, ignoreCase: !matchCase, wholeWord, encoding, maxHits },
  };
}

/** A part with `*`, `?` or a bracket is a glob, any other is looked for within the name. A slash makes it a path. */
export function nameFilter(text: string): NameQuery[] {
  const terms = (text.match(/(?:\{[^}]*\}|[^,])+/g) ?? []).map((term) => term.trim()).filter(Boolean);
  return terms.map((term) => ({
    term,
    mode: /[*?[{]/.test(term) ? 'glob' : 'contains',
    ignoreCase: true,
    wholePath: term.includes('/'),
  }));
}

export function describeOptions({ regex, matchCase, wholeWord, names }: TextQuery): string[] {
  const options = [regex && 'regex', matchCase && 'match case', wholeWord && 'whole word', names && `only ${names}`];
  return options.filter((option): option is string => Boolean(option));
}

const MAX_RECENT = 30;

/** The query first, and no earlier search that is the same. */
export function withRecent(query: TextQuery, recent: readonly TextQuery[]): TextQuery[] {
  const key = (other: TextQuery): string => JSON.stringify([other.pattern, describeOptions(other)]);
  return [query, ...recent.filter((other) => key(other) !== key(query))].slice(0, MAX_RECENT);
}
