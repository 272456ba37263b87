// Matches a name by the starts of its words, as IDEs do: `NPE` is NullPointerException, `ImmLiBu` ImmutableList.Builder.
import { type NameTable, nameAt } from './nameTable';

/** `all`: one part for each word. `first`: for its first words. `some`: words in between are left out. */
export type HumpMatch = 'all' | 'first' | 'some';

/** `mayBeNested` tells the rows whose prefix may end in their outer classes. */
type HumpFinder = (
  table: NameTable,
  mayBeNested: (row: number) => boolean,
) => Map<number, { match: HumpMatch; length: number }>;

const OUTER_CLASSES = /(?<=^|\/)(?:\p{Lu}[^/]*\/)+$/u;

/** Nothing unless the term is a name with a capital after its first letter. */
export function compileHumps(term: string): HumpFinder | undefined {
  const parts = term.split(/(?=\p{Lu})/u);
  if (parts.length < 2 || !/^[\p{L}\p{N}_]+$/u.test(term)) return undefined;
  const [first] = parts;
  const adjacent = new RegExp(`^${parts.join('\\P{Lu}*')}(\\P{Lu}*$)?`, 'u');
  // A method's name has few words, so leaving some out would match far too many.
  const maySkip = /^\p{Lu}/u.test(first);
  const matchOf = (name: string): HumpMatch | undefined => {
    const found = adjacent.exec(name);
    if (found) return found[1] === undefined ? 'first' : 'all';
    let at = 0;
    const isNext = (part: string): boolean => (at = name.indexOf(part, at) + 1) > 0;
    return maySkip && parts.every(isNext) ? 'some' : undefined;
  };

  return (table, mayBeNested) => {
    const { names, starts, prefixes, prefixOfRow } = table;
    const rows = new Map<number, { match: HumpMatch; length: number }>();
    const test = (row: number, name: string, ownStart = 0): void => {
      // The last part has to be in the row's own name, or every class nested in a match would match too.
      const match = name.includes(parts.at(-1)!, ownStart) ? matchOf(name) : undefined;
      if (match && !rows.has(row)) rows.set(row, { match, length: name.length });
    };
    for (let row = 0, at = names.indexOf(first); at >= 0; at = names.indexOf(first, at + 1)) {
      if (at > 0 && names[at - 1] !== '\n' && names[at - 1] !== '$') continue;
      while (starts[row + 1] <= at) row++;
      const name = names.slice(at, starts[row + 1] - 1);
      test(row, name, name.lastIndexOf('$') + 1);
    }
    const outers = prefixes.map((prefix) => (maySkip && prefix.includes(first) ? OUTER_CLASSES.exec(prefix)?.[0] : ''));
    if (!outers.some((outer) => outer?.startsWith(first))) return rows;
    for (let row = 0; row < table.count; row++) {
      const outer = outers[prefixOfRow[row]];
      if (outer?.startsWith(first) && mayBeNested(row)) test(row, outer + nameAt(table, row), outer.length);
    }
    return rows;
  };
}
