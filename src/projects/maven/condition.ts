// Evaluates the `<condition>` of a Maven 4 profile, and the Java regexes that it and `<os>` may hold.
import { isInRange, isRange } from '../compareVersions';

/** Says, in words that follow "it", why the answer is not known. */
export class Undecided extends Error {}

/** A value of the user's. It may only be compared whole, or a POM could read it letter by letter. */
export interface Private {
  readonly secret: string;
}

export interface Surroundings {
  readonly valueOf: (property: string) => string | Private | undefined;
  readonly exists: (path: string) => boolean;
  readonly matches: (text: string, pattern: string) => boolean;
}

type Value = string | number | boolean | Private | undefined;
/** Only the side of `&&`, `||` or `if` that counts is evaluated. */
type Term = () => Value;

/** The parser calls itself for each parenthesis. */
const MAX_TOKENS = 500;
const MAX_LENGTH = 10_000;
const MAX_REGEX_MILLISECONDS = 2000;
const TOKEN = /"[^"]*"|'[^']*'|\$\{[^}]*\}|[<>=!]=|&&|\|\||[\w.]+|\S/g;
/** The loosest first. */
const OPERATORS = [['||'], ['&&'], ['==', '!=', '<', '<=', '>', '>='], ['+', '-'], ['*', '/']];

/** Throws `Undecided` for what Maven would refuse, and for what needs a program to be run or a folder searched. */
export function holdsCondition(condition: string, surroundings: Surroundings): boolean {
  if (condition.length > MAX_LENGTH) throw new Undecided(`has more than ${MAX_LENGTH} characters`);
  const tokens = condition.match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS) throw new Undecided(`has more than ${MAX_TOKENS} parts`);
  let at = 0;
  const takes = (token: string): boolean => tokens[at] === token && ++at > 0;

  const expression = (level = 0): Term => {
    if (level === OPERATORS.length) return operand();
    let term = expression(level + 1);
    while (OPERATORS[level].includes(tokens[at])) {
      const [left, operator, right] = [term, tokens[at++], expression(level + 1)];
      term = () => applied(operator, left(), right);
    }
    return term;
  };

  const operand = (): Term => {
    const token = tokens.at(at++) ?? '';
    if (token === '!' || token === '-') {
      const term = operand();
      return token === '!' ? () => !truthOf(term()) : () => applied('-', 0, term);
    }
    if (/^["'].+|^\$\{/s.test(token))
      return () => (token[0] === '$' ? surroundings.valueOf(token.slice(2, -1)) : token.slice(1, -1));
    if (/^(?:true|false)$/i.test(token)) return () => token.toLowerCase() === 'true';
    if (/^\d*\.?\d+$/.test(token)) return () => Number(token);
    if (token !== '(' && !(/^\w+$/.test(token) && takes('('))) throw malformed();
    const terms = [expression()];
    while (token !== '(' && takes(',')) terms.push(expression());
    if (!takes(')')) throw malformed();
    return token === '(' ? terms[0] : () => called(token, terms, surroundings);
  };

  const whole = expression();
  if (at < tokens.length) throw malformed();
  return truthOf(whole());
}

function applied(operator: string, left: Value, term: Term): Value {
  if (operator === '&&' || operator === '||') {
    const result = left === (operator === '||') ? left : term();
    if (typeof left !== 'boolean' || typeof result !== 'boolean') throw malformed();
    return result;
  }
  const right = term();
  if (operator === '==' || operator === '!=') {
    const [one, other] = [left, right].map((it) => (typeof it === 'object' ? it.secret : it));
    if (one !== undefined && other !== undefined && (typeof one !== typeof other || typeof one === 'boolean'))
      throw malformed();
    return (one === other) === (operator === '==');
  }
  if (typeof left === 'number' && typeof right === 'number') {
    const results: Record<string, Value> = {
      '+': left + right,
      '-': left - right,
      '*': left * right,
      '/': left / right,
    };
    return results[operator] ?? isOrdered(operator, left - right);
  }
  const [one, other] = [left, right].map(textOf);
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string')) return one + other;
  if (typeof left !== 'string' || typeof right !== 'string' || !/[<>]/.test(operator)) throw malformed();
  return isOrdered(operator, Number(one > other) - Number(one < other));
}

function isOrdered(operator: string, difference: number): boolean {
  return difference === 0 ? operator.endsWith('=') : difference < 0 === operator.startsWith('<');
}

function called(name: string, terms: readonly Term[], { exists, matches }: Surroundings): Value {
  const text = (at: number): string => textOf(terms[at]());
  switch (`${name}/${terms.length}`) {
    case 'if/3':
      return terms[truthOf(terms[0]()) ? 1 : 2]();
    case 'not/1':
      return !truthOf(terms[0]());
    case 'length/1':
      return text(0).length;
    case 'upper/1':
      return text(0).toUpperCase();
    case 'lower/1':
      return text(0).toLowerCase();
    case 'substring/2':
    case 'substring/3':
      return text(0).slice(Number(text(1)), terms.length > 2 ? Number(text(2)) : undefined);
    case 'indexOf/2':
      return text(0).indexOf(text(1));
    case 'contains/2':
      return text(0).includes(text(1));
    case 'matches/2':
      return matches(text(0), text(1));
    case 'inrange/2':
      if (!isRange(text(1))) throw malformed();
      return isInRange(text(0), text(1));
    case 'exists/1':
    case 'missing/1':
      if (/[*?]/.test(text(0))) throw new Undecided('looks for files by a pattern');
      return exists(text(0)) === (name === 'exists');
    default:
      throw new Undecided(`calls ${name}`);
  }
}

function truthOf(value: Value): boolean {
  if (typeof value === 'object') return truthOf(value.secret);
  return Boolean(typeof value === 'string' ? value.trim() : typeof value === 'number' ? Math.trunc(value) : value);
}

function textOf(value: Value): string {
  if (typeof value === 'object') throw new Undecided('looks into a value of your settings or environment');
  return String(value ?? null);
}

function malformed(): Undecided {
  return new Undecided('is not well formed');
}

/** Java's `matches`, for what means the same in JavaScript. After one regex that has run away, it tries no other. */
export function regexMatcher(): Surroundings['matches'] {
  let hasRunAway = false;
  return (text, pattern) => {
    const source = pattern
      .replace(/^\(\?i\)/, '')
      .replace(/\\([^a-z\d])/giu, (_, it: string) => `\\u{${it.codePointAt(0)!.toString(16)}}`);
    let regex: RegExp;
    try {
      if (/&&|\\[pPv]/.test(source)) throw new SyntaxError();
      regex = new RegExp(`^(?:${source})$`, pattern.startsWith('(?i)') ? 'iu' : 'u');
    } catch {
      throw new Undecided('has a regex that only Java reads');
    }
    try {
      const { runInNewContext } = require('node:vm') as typeof import('node:vm');
      if (!hasRunAway)
        return runInNewContext('regex.test(text)', { regex, text }, { timeout: MAX_REGEX_MILLISECONDS }) as boolean;
    } catch {
      hasRunAway = true;
    }
    throw new Undecided('has a regex that takes too long');
  };
}
