// An option as an operation declares it, and the check that every face puts its values through.
import { ProblemError } from '../archive/problem';

export type Face = 'cli' | 'library' | 'agents';

/** One of several flags that set an option. */
export interface FlagForm {
  /** As `Traits.flag`. */
  readonly flag: string;
  readonly help: string;
  /** What it sets the option to. Without this, it takes the value that follows it. */
  readonly value?: unknown;
  /** Other options that it sets. */
  readonly also?: Readonly<Record<string, unknown>>;
}

/** A face's own key, such as `agents`, holds the words that it shows in place of `help`. */
export interface Traits extends Readonly<Partial<Record<Face, string>>> {
  readonly default?: unknown;
  /** An operand of the command, unless it has a `flag`, and a parameter of the library's function. */
  readonly isRequired?: true;
  /** It has no meaning without one of these options. */
  readonly needs?: readonly string[];
  /** It has no meaning beside any of these. */
  readonly excludes?: readonly string[];
  /** A toggle that it switches on. */
  readonly implies?: string;
  /** The faces that lack it, each with the reason. */
  readonly notFor?: Readonly<Partial<Record<Face, string>>>;
  /** Its spellings and its placeholder: `-mf --max-folder-depth N`. Default: `--whole-word` for `wholeWord`. */
  readonly flag?: string;
  /** In place of `flag`, where a flag says more than the option's value. */
  readonly flags?: readonly FlagForm[];
  /** Its names in the library, where `limits.maxNesting` is a property of `limits`. Default: its key. */
  readonly properties?: readonly string[];
  /** Its name for agents. Default: `whole_word` for `wholeWord`. */
  readonly argument?: string;
  readonly mayBeEmpty?: true;
  /** No message shows its value. */
  readonly isSecret?: true;
  /** What a string must match, and that in words. */
  readonly form?: readonly [RegExp, string];
}

export interface Option<Value = unknown> extends Traits {
  readonly type: 'boolean' | 'string' | 'integer';
  /** In lower case and without a full stop. */
  readonly help: string;
  /** Stands for the value in the command's help. */
  readonly placeholder?: string;
  readonly isList?: boolean;
  readonly words?: readonly string[];
  readonly least?: number;
  /** Never set. It carries the type. */
  readonly value?: Value;
}

export type Options = Readonly<Record<string, Option>>;

/** As an operation gets them: checked, and with the defaults. */
export type Values<Table extends Options> = {
  readonly [Key in keyof Table]:
    | NonNullable<Table[Key]['value']>
    | (Table[Key] extends { default: unknown } | { isRequired: true } ? never : undefined);
};

export function toggle<More extends Traits>(help: string, more = {} as More): Option<boolean> & More {
  return { type: 'boolean', help, ...more };
}

export function text<More extends Traits>(placeholder: string, help: string, more = {} as More): Option<string> & More {
  return { type: 'string', placeholder, help, ...more };
}

export function integer<More extends Traits>(least: number, help: string, more = {} as More): Option<number> & More {
  return { type: 'integer', placeholder: 'N', least, help, ...more };
}

export function choice<const Word extends string, More extends Traits>(
  words: readonly Word[],
  help: string,
  more = {} as More,
): Option<Word> & More {
  return { type: 'string', words, help, ...more };
}

/** Its flag may be repeated. */
export function listOf<Value>(option: Option<Value>): Option<readonly Value[]> {
  return { ...option, isList: true, value: undefined };
}

/** The options of two operations that one command or tool offers, where the toggle `key` chooses the second. */
export function either<First extends Options, Second extends Options>(
  first: First,
  key: string,
  second: Second,
): First & Second {
  const merged = Object.entries({ ...second, ...first }).map(([name, option]) => {
    if (!(name in second)) return [name, { ...option, excludes: [...(option.excludes ?? []), key] }];
    if (!(name in first)) return [name, { ...option, needs: [key] }];
    return [name, { ...option, needs: option.needs && [...option.needs, ...(second[name].needs ?? [key])] }];
  });
  return Object.fromEntries(merged) as First & Second;
}

export function offeredTo(face: Face, table: Options): [string, Option][] {
  return Object.entries(table).filter(([, { notFor }]) => !notFor?.[face]);
}

/** `whole-word` or `whole_word` for `wholeWord`. */
export function inWords(key: string, separator: string): string {
  return key.replace(/[A-Z]/g, (capital) => separator + capital.toLowerCase());
}

export function usageError(message: string): ProblemError {
  return new ProblemError('invalid', message);
}

/** Callers in JavaScript, and models, have no compiler to do this. `name` is what the caller has called the option. */
export function checkValue(option: Option, value: unknown, name: string): void {
  const got = option.isSecret ? '' : `, but got ${typeof value === 'string' ? JSON.stringify(value) : String(value)}`;
  if (option.isList && !Array.isArray(value)) throw usageError(`${name}: expected an array of strings${got}`);
  for (const one of option.isList ? (value as unknown[]) : [value]) {
    const expected = unmetExpectation(option, one);
    if (expected) throw usageError(`${name}: expected ${expected}${got}`);
  }
}

function unmetExpectation({ type, words, form, least = 0, mayBeEmpty }: Option, value: unknown): string | false {
  if (type === 'boolean') return typeof value !== 'boolean' && 'true or false';
  if (type === 'integer') return !(typeof value === 'number' && value >= least) && `a number from ${least} up`;
  if (words) return !words.includes(value as string) && `one of ${words.join(', ')}`;
  if (typeof value !== 'string' || (value === '' && !mayBeEmpty))
    return `a string${mayBeEmpty ? '' : ' that is not empty'}`;
  return form !== undefined && !form[0].test(value) && form[1];
}

/** Refuses an option that could have no effect beside the others, and adds the defaults. */
export function completed<Table extends Options>(
  table: Table,
  given: Readonly<Record<string, unknown>> = {},
  nameOf: (key: string) => string = String,
): Values<Table> {
  const isOn = (key: string): boolean => {
    const value = given[key];
    return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
  };
  const chosen = Object.entries(table).filter(([key]) => isOn(key));
  const isImplied = (key: string): boolean => chosen.some(([, { implies }]) => implies === key);
  for (const [key, { needs, excludes }] of chosen) {
    const other = excludes?.find(isOn);
    if (other) throw usageError(`${nameOf(key)} and ${nameOf(other)} cannot be used together`);
    if (needs && !needs.some(isOn) && !needs.some(isImplied))
      throw usageError(`${nameOf(key)} needs ${needs.map(nameOf).join(' or ')}`);
  }
  const values = Object.entries(table).map(([key, option]) => [key, isImplied(key) || (given[key] ?? option.default)]);
  return Object.fromEntries(values) as Values<Table>;
}

/** For a face that is given an object. `keys` has the key of each option that it offers, by its name there. */
export function readOptions<Table extends Options>(
  table: Table,
  keys: ReadonlyMap<string, string>,
  entries: readonly (readonly [name: string, value: unknown])[],
): Values<Table> {
  const given: Record<string, unknown> = {};
  for (const [name, value] of entries.filter(([, value]) => value !== undefined && value !== null)) {
    const key = keys.get(name);
    // It asks for nothing, so callers may share one object among functions.
    if (value === (key === undefined ? false : table[key].default)) continue;
    if (key === undefined) throw usageError(`unknown option ${name}${didYouMean(name, [...keys.keys()])}`);
    if (key in given) throw usageError(`${name} is given twice`);
    checkValue(table[key], value, name);
    given[key] = value;
  }
  for (const [name, key] of keys) if (table[key].isRequired) checkValue(table[key], given[key], name);
  return completed(table, given, (key) => [...keys].find(([, known]) => known === key)?.[0] ?? key);
}

/** The end of a message about a mistyped name. Empty if nothing is near. */
export function didYouMean(typed: string, known: readonly string[]): string {
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const bare = (word: string): string => word.replace(/^-+/, '').toLowerCase();
  const word = bare(typed);
  const slips = word.length < 2 ? 0 : word.length < 4 ? 1 : 2;
  const distances = known.map(bare).map((other) => {
    const isAbbreviation = word.length > 2 && other !== word && other.startsWith(word);
    return isAbbreviation ? 1 : distance(word, other);
  });
  const least = Math.min(slips, ...distances);
  const nearest = known.filter((_, position) => distances[position] === least).slice(0, 3);
  return nearest.length > 0 ? `; did you mean ${nearest.join(' or ')}?` : '';
}
