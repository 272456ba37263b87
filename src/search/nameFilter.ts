// A filter by name as people type it: `*.xml *.txt`, `!*.class`, `WEB-INF/lib/**`, `gson*.jar`.
import { basename, relative, sep } from 'node:path';
import { isInside } from '../archive/confinement';
import type { Item } from '../archive/item';
import { DEFAULT_SETTINGS } from '../archive/readContext';
import { suffixTest } from '../archive/suffixes';
import { type NameQuery, compileNameMatchers } from './nameMatcher';

/** What matches a whole path is held against the folders and archives around an entry too. */
export interface NameFilter {
  readonly included: readonly NameQuery[];
  readonly excluded: readonly NameQuery[];
}

const GLOB = /[*?[{]/;
const SUFFIXES = /\.(?:\w+|\{[\w,]+\})$/;

/** Commas, semicolons and spaces separate its parts, and `!` before one leaves out what that matches. */
export function parseNameFilter(text: string): NameFilter {
  const parts = (text.match(/(?:\{[^}]*\}|[^,;])+/g) ?? []).flatMap((part) => {
    const pieces = part.replace(/!\s+/g, '!').match(/(?:\{[^}]*\}|\S)+/g) ?? [];
    // A name may have a space in it.
    return pieces.length > 1 && !part.includes('!') ? [part.trim(), ...pieces] : pieces;
  });
  return {
    included: parts.filter((it) => !it.startsWith('!')).map(queryOf),
    excluded: parts.filter((it) => it.startsWith('!') && it !== '!').map((it) => queryOf(it.slice(1))),
  };
}

function queryOf(typed: string): NameQuery {
  const term = typed.replace(/,\s+/g, ',').replace(/\\(?=[\w*])/g, '/');
  const suffixes = SUFFIXES.exec(term)?.[0].match(/\w+/g) ?? [];
  const isArchive = suffixes.some((it) => suffixTest(DEFAULT_SETTINGS.suffixes)(`.${it}`));
  const isGlob = GLOB.test(term);
  if (!/[/#]/.test(term) && !isArchive && (!isGlob || suffixes.length > 0))
    return { term, mode: isGlob ? 'glob' : 'contains', ignoreCase: true, wholePath: false };
  const path = term.replace(/[#!]\/|#/g, '/');
  if (!isGlob) return { term: path, mode: 'contains', ignoreCase: true, wholePath: true };
  return { term: `**/${path.replace(/^\.?\/|\/$/g, '')}{,/**}`, mode: 'glob', ignoreCase: true, wholePath: true };
}

/** What a walk can tell from an entry's own name. With none, every name has to be looked at. */
export function ownNamesOf({ included }: NameFilter): readonly NameQuery[] {
  return included.some(({ wholePath }) => wholePath) ? [] : included;
}

/** A path on disk counts from the one of the `starts` that has it, so that the folders above a workspace match nothing. */
export function compileNameFilter(
  { included, excluded }: NameFilter,
  starts: readonly string[],
): (item: Item) => boolean {
  const isIncluded = compileNameMatchers(included);
  const isExcluded = excluded.length > 0 ? compileNameMatchers(excluded) : undefined;
  const paths = new WeakMap<Item, string>();
  const pathOf = ({ archive, name, file }: Item): string => {
    if (!archive) {
      const start = starts.find((it) => it !== file.path && isInside(file.path, it));
      return start === undefined ? basename(file.path) : relative(start, file.path).replaceAll(sep, '/');
    }
    if (!paths.has(archive.item)) paths.set(archive.item, pathOf(archive.item));
    return `${paths.get(archive.item)}/${name}`;
  };
  return (item) => {
    const path = pathOf(item);
    return isIncluded(path) && !isExcluded?.(path);
  };
}
