// Checks what callers pass, since those who write JavaScript have no compiler to do it.
import { JardiveError } from './error';

function unexpected(option: string, expected: string, value: unknown): JardiveError {
  const actual = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return new JardiveError('invalid', `${option}: expected ${expected}, but got ${actual}`);
}

export function atLeast(least: number, option: string, value: number | undefined): number | undefined {
  if (value === undefined || (typeof value === 'number' && value >= least)) return value;
  throw unexpected(option, `a number from ${least} up`, value);
}

export function expectOneOf(option: string, value: string, known: readonly string[]): void {
  if (!known.includes(value)) throw unexpected(option, `one of ${known.join(', ')}`, value);
}

export function expectString(option: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw unexpected(option, 'a string that is not empty', value);
}

export function expectStrings(option: string, values: unknown): string[] {
  if (!Array.isArray(values)) throw unexpected(option, 'an array of strings', values);
  return values.map((value) => expectString(option, value));
}

/** The message does not show the value, which may be a password in the wrong place. */
export function expectSecrets(option: string, values: unknown): string[] {
  if (Array.isArray(values) && values.every((value) => typeof value === 'string')) return [...values];
  throw new JardiveError('invalid', `${option}: expected an array of strings`);
}
