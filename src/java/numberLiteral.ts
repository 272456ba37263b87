// What a number means that is written as in Java source (JLS 3.10.1, 3.10.2).
import { formatDecimal } from './bytecode/formatConstant';

const INTEGER = /^(0|[1-9]\d{0,18}|0x[\da-f]{1,16}|0b[01]{1,64})l?$/;
const DECIMAL = /^((?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?)([fd]?)$/;

/**
 * The constants that it may stand for, as Java prints them; none if it is no number. Without a sign it also stands for
 * the negative constant, since in `-1000` and `i -= 1000` a reader sees 1000.
 */
export function constantsOfLiteral(literal: string): string[] {
  const isNegative = literal.startsWith('-');
  const digits = literal
    .slice(isNegative ? 1 : 0)
    .replace(/(?<=[\da-f])_+(?=[\da-f])/gi, '')
    .toLowerCase();
  const signed = magnitudesOf(digits).flatMap((text) => (text.startsWith('-') ? [text] : [text, `-${text}`]));
  return [...new Set(isNegative ? signed.filter((text) => text.startsWith('-')) : signed)];
}

function magnitudesOf(digits: string): string[] {
  const integer = INTEGER.exec(digits)?.[1];
  if (integer !== undefined) {
    const value = BigInt(integer);
    // In hexadecimal and binary, the highest bit is the sign.
    const signed = /^\d+$/.test(integer) ? value : BigInt.asIntN(value < 2n ** 32n ? 32 : 64, value);
    return [String(value), String(signed), ...widened(Number(signed))];
  }
  const [, decimal, suffix] = DECIMAL.exec(digits) ?? [];
  if (!decimal) return [];
  const value = Number(decimal);
  return suffix === 'f' ? widened(Math.fround(value)) : [formatDecimal(value, Number)];
}

/** Where a `float` or a `double` is expected, the compiler stores the number as one. */
function widened(value: number): string[] {
  return [formatDecimal(Math.fround(value), Math.fround), formatDecimal(value, Number)];
}
