// Decides whether a name matches a term.
import { UNNAMED, baseName, isDirectoryName } from '../archive/names';
import { compileGlob } from './compileGlob';
import { compileRegex } from './regex/compileRegex';
import { foldCase } from './text/letterCase';

export type NameMode = 'contains' | 'starts' | 'exact' | 'regex' | 'glob';

export interface NameQuery {
  readonly term: string;
  readonly mode: NameMode;
  readonly ignoreCase: boolean;
  /** Match the whole path inside the archive, not only its last component. */
  readonly wholePath: boolean;
}

export interface NameMatcher {
  (path: string): boolean;
  /** Bytes that are in the stored name of every entry that matches. A listing can look for them much faster. */
  readonly needle?: Buffer;
}

/** Gives a matcher a needle, taken from some text that every name it accepts contains. */
export function requiring(text: string, matches: NameMatcher): NameMatcher {
  // A slash may be stored as a backslash, and three ASCII characters are the composed forms of others.
  const pieces = text.split(/[^ -~]|[/K;`]/).filter((piece) => piece !== '' && !UNNAMED.includes(piece));
  const longest = pieces.sort((a, b) => b.length - a.length).at(0);
  return longest ? Object.assign(matches, { needle: Buffer.from(longest) }) : matches;
}

/** Throws an `invalid` problem for a bad regex or glob. */
export function compileNameMatcher(query: NameQuery): NameMatcher {
  const test = compileTest(query);
  const inPath = (name: string): boolean => test(name) || (isDirectoryName(name) && test(name.slice(0, -1)));
  const matches: NameMatcher = query.wholePath
    ? (path) => inPath(composed(path))
    : (path) => test(composed(baseName(path)));
  const isLiteral = query.mode !== 'regex' && query.mode !== 'glob' && !query.ignoreCase;
  return isLiteral ? requiring(composed(query.term), matches) : matches;
}

/** A walk knows it by identity, and can then count entries without a look at their names. */
export const EVERY_NAME: NameMatcher = () => true;

/** A name passes if it matches any of the queries; with none, every name passes. */
export function compileNameMatchers(queries: readonly NameQuery[]): NameMatcher {
  const matchers = queries.map(compileNameMatcher);
  if (matchers.length <= 1) return matchers.at(0) ?? EVERY_NAME;
  return (path) => matchers.some((matches) => matches(path));
}

const BEYOND_LATIN_1 = /[\u0100-\uffff]/;

/** macOS stores names decomposed, and keyboards type them composed. */
export function composed(name: string): string {
  return BEYOND_LATIN_1.test(name) ? name.normalize('NFC') : name;
}

function compileTest({ term: typed, mode, ignoreCase }: NameQuery): (name: string) => boolean {
  const term = composed(typed);
  if (mode === 'glob') return compileGlob(term, ignoreCase);
  if (mode === 'regex') {
    const regex = compileRegex(term, ignoreCase);
    return (name) => regex.test(name);
  }
  const wanted = ignoreCase ? foldCase(term) : term;
  const test = {
    contains: (name: string) => name.includes(wanted),
    starts: (name: string) => name.startsWith(wanted),
    exact: (name: string) => name === wanted,
  }[mode];
  return ignoreCase ? (name) => test(foldCase(name)) : test;
}

/**
 * As in .gitignore, a glob without a slash excludes a component of that name at any depth, one with a slash excludes
 * that path, and an excluded folder takes everything below it along.
 */
export function compileExclusion(globs: readonly string[]): NameMatcher | undefined {
  const trimmed = globs.map((glob) => composed(glob).replace(/\/+$/, '')).filter((glob) => glob !== '');
  if (trimmed.length === 0) return undefined;
  const tests = trimmed.map((glob) => ({
    isPath: glob.includes('/'),
    test: compileGlob(glob.replace(/^\//, ''), false),
  }));
  return (name) => {
    let path = '';
    for (const component of composed(name).split('/')) {
      path += component;
      if (component !== '' && tests.some(({ isPath, test }) => test(isPath ? path : component))) return true;
      path += '/';
    }
    return false;
  };
}
