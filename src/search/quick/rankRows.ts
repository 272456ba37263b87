// Finds and scores the rows of a name table for what was typed into a quick pick.
import { type NameMode, type NameQuery, compileNameMatcher, composed } from '../nameMatcher';
import { foldCase } from '../text/letterCase';
import { type HumpMatch, compileHumps } from './humps';
import { type NameTable, nameAt, prefixAt } from './nameTable';

/** A term with a slash is matched against the whole path, any other against the last component. */
export interface QuickQuery extends Omit<NameQuery, 'wholePath'> {
  /** Leaves out the rows that a catalog ranks below others, such as members. */
  readonly primaryOnly?: boolean;
}

/** Unless `ignoreCase` is given, case counts only if the term has a capital. A wildcard makes a part of a name a glob. */
export function quickQuery(term: string, mode: NameMode, ignoreCase?: boolean): QuickQuery {
  if (mode === 'contains' && /[*?]/.test(term)) return quickQuery(globOf(term.trim()), 'glob', ignoreCase);
  // The capital in `\S` or `\p{Lu}` is syntax.
  const letters = mode === 'regex' ? term.replace(/\\[pP]\{\w*\}|\\./g, '') : term;
  return { term: mode === 'regex' ? term : term.trim(), mode, ignoreCase: ignoreCase ?? !/\p{Lu}/u.test(letters) };
}

/** A path may start anywhere, a class needs no suffix, and `a.b.*` is a package. */
function globOf(term: string): string {
  const path = /^(?:[a-z]\w*\.){2,}(?:\*|[A-Z])[\w$*?]*$/.test(term) ? term.replaceAll('.', '/') : term;
  return `${path.includes('/') ? '**/' : ''}${path.replace(/^\//, '')}{,.class}`;
}

/** Calls `found` once for each matching row. A lower score is better. */
type RowRanker = (
  table: NameTable,
  found: (row: number, score: number) => void,
  isPrimary: (row: number) => boolean,
) => void;

enum Tier {
  Exact,
  Stem,
  Start,
  Word,
  Within,
  SomeHumps,
}

/** Added to a name's length, so that a literal match comes before one by humps in the same tier. */
const HUMP_RANKS: Readonly<Record<HumpMatch, readonly [Tier, number]>> = {
  all: [Tier.Start, 64],
  first: [Tier.Start, 192],
  some: [Tier.SomeHumps, 0],
};

const QUALIFIED_NAME = /^[\p{L}_$][\p{L}\p{N}_$]*([.#][\p{L}\p{N}_$]*)+$/u;
/** With the line, as in a stack trace. */
const SOURCE_FILE = /^(.+)\.(java|kt|scala|groovy)(?::\d+)?$/;
const NO_MATCH = Infinity;

/** Within a tier, the shorter name is the closer one. */
function score(tier: Tier, length: number): number {
  return tier * 1024 + Math.min(length, 1023);
}

/** The name of a source file finds its classes too, after the file. Throws an `invalid` problem for a bad regex or glob. */
export function compileRowRanker(query: QuickQuery): RowRanker {
  const source = query.mode === 'regex' || query.mode === 'glob' ? null : SOURCE_FILE.exec(query.term);
  if (!source) return rankerOf(query);
  const [, stem, suffix] = source;
  const terms = [`${stem}.${suffix}`, `${stem}.class`, ...(suffix === 'kt' ? [`${stem}Kt.class`] : [])];
  const rankers = terms.map((term) => rankerOf({ ...query, term }));
  return (table, found, isPrimary) => {
    const scores = new Map<number, number>();
    for (const rank of rankers)
      rank(table, (row, it) => scores.set(row, Math.min(it, scores.get(row) ?? NO_MATCH)), isPrimary);
    for (const [row, best] of scores) found(row, best);
  };
}

function rankerOf(query: QuickQuery): RowRanker {
  const { mode, ignoreCase } = query;
  const term = composed(query.term);
  const isLiteral = mode !== 'regex' && mode !== 'glob';
  if (!isLiteral || term.includes('/')) return rankByMatcher({ ...query, wholePath: term.includes('/') }, isLiteral);

  const needle = ignoreCase ? foldCase(term) : term;
  const worstTier = { exact: Tier.Exact, starts: Tier.Start, contains: Tier.Within }[mode];
  const plain: Scorer = (table, row, at) => {
    const tier = tierOf(table, row, at, needle.length);
    return tier <= worstTier ? score(tier, table.starts[row + 1] - table.starts[row]) : NO_MATCH;
  };
  const findHumps = mode === 'contains' ? compileHumps(term) : undefined;
  if (findHumps) {
    return (table, found, isPrimary) => {
      const scores = new Map<number, number>();
      for (const [row, { match, length }] of findHumps(table, isPrimary))
        scores.set(row, score(HUMP_RANKS[match][0], length + HUMP_RANKS[match][1]));
      scan(table, needle, ignoreCase, plain, (row, literal) =>
        scores.set(row, Math.min(literal, scores.get(row) ?? NO_MATCH)),
      );
      for (const [row, best] of scores) found(row, best);
    };
  }
  if (!QUALIFIED_NAME.test(term)) return (table, found) => scan(table, needle, ignoreCase, plain, found);

  // `com.acme.Foo` is a class as well as a possible file name. Either way its last part is in the last component.
  const last = needle.split(/[.#]/).at(-1)!;
  const qualified = qualifiedScorer(term, last.length, query);
  const either: Scorer = (table, row, at) => {
    const start = table.starts[row];
    const within = (ignoreCase ? table.folded : table.names).slice(start, table.starts[row + 1]).indexOf(needle);
    return Math.min(within < 0 ? NO_MATCH : plain(table, row, start + within), qualified(table, row, at));
  };
  return (table, found) => scan(table, last, ignoreCase, either, found);
}

/** `at` is where in the table's text the needle was first found in this row. */
type Scorer = (table: NameTable, row: number, at: number) => number;

function scan(
  table: NameTable,
  needle: string,
  ignoreCase: boolean,
  scorer: Scorer,
  found: (row: number, score: number) => void,
): void {
  const { starts } = table;
  const text = ignoreCase ? table.folded : table.names;
  for (let row = 0, at = text.indexOf(needle); at >= 0 && at < text.length; at = text.indexOf(needle, starts[++row])) {
    while (starts[row + 1] <= at) row++;
    const rowScore = at + needle.length < starts[row + 1] ? scorer(table, row, at) : NO_MATCH;
    if (rowScore !== NO_MATCH) found(row, rowScore);
  }
}

const DOT = 0x2e;

function tierOf({ names, starts }: NameTable, row: number, at: number, length: number): Tier {
  if (at === starts[row]) {
    if (at + length + 1 === starts[row + 1]) return Tier.Exact;
    return names.charCodeAt(at + length) === DOT ? Tier.Stem : Tier.Start;
  }
  const first = names.charCodeAt(at);
  const before = names.charCodeAt(at - 1) | 0x20;
  const isCapital = first >= 0x41 && first <= 0x5a;
  return isCapital || before < 0x61 || before > 0x7a ? Tier.Word : Tier.Within;
}

function qualifiedScorer(term: string, lastLength: number, { mode, ignoreCase }: QuickQuery): Scorer {
  const parts = term.split(/[.#]/).map((part) => part.replaceAll('$', '\\$'));
  // It starts at a package's name and ends in the last component.
  const source = `(?:^|/)${parts.join('[/$.]')}([^/]*)$`;
  const regex = new RegExp(source, ignoreCase ? 'iu' : 'u');
  return (table, row) => {
    const name = nameAt(table, row);
    const rest = regex.exec(prefixAt(table, row) + name)?.[1];
    if (rest === undefined || rest.length + lastLength > name.length) return NO_MATCH;
    if (/^(\.class|\.java|\.kt|\.scala|\.groovy)?$/.test(rest)) return score(Tier.Exact, name.length);
    return mode === 'exact' ? NO_MATCH : score(Tier.Start, name.length);
  };
}

function rankByMatcher(query: NameQuery, isLiteral: boolean): RowRanker {
  const matches = compileNameMatcher(query);
  const fold = query.ignoreCase ? foldCase : (text: string): string => text;
  const term = fold(composed(query.term));
  // All of a literal path up to its last slash lies in the folder, which rules out whole runs of rows at once.
  const folder = isLiteral ? term.replace(/\/$/, '').replace(/[^/]*$/, '') : '';
  const last = isLiteral ? term.slice(folder.length) : undefined;
  return (table, found) => {
    const isPossible = table.prefixes.map((prefix) => folder === '' || fold(prefix).includes(folder));
    for (let row = 0; row < table.count; row++) {
      if (!isPossible[table.prefixOfRow[row]]) continue;
      const name = nameAt(table, row);
      if (!matches(query.wholePath ? prefixAt(table, row) + name : name)) continue;
      const tier = last === undefined || !fold(name).startsWith(last) ? Tier.Within : Tier.Start;
      found(row, score(tier, name.length));
    }
  };
}
