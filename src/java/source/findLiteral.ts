// Finds a string constant in source, however its characters are escaped there.
import type { ClassText } from './classText';
import { lexemes } from './lexemes';
import { unescaped, writtenCharacters } from './stringLiteral';
import type { Span } from './token';

/**
 * The span of the wanted part. A literal that equals the constant is best, and one in `preferred` is better than one
 * outside. A constant that was folded from several literals is found by the part alone.
 */
export function findLiteral(
  { view, text }: ClassText,
  constant: { readonly text: string } & Span,
  preferred: Span,
): Span | undefined {
  const part = constant.text.slice(constant.start, constant.end);
  let best: { rank: number; span: Span } | undefined;
  for (const literal of view === 'bytecode' ? linesOf(text) : literalsOf(text)) {
    const characters = writtenCharacters(text.slice(literal.start, literal.end));
    const value = characters.map(unescaped).join('');
    const whole = value.indexOf(constant.text);
    const at = whole >= 0 ? whole + constant.start : value.indexOf(part);
    if (at < 0) continue;
    const isPreferred = literal.start >= preferred.start && literal.start < preferred.end;
    const rank = (value === constant.text ? 0 : whole >= 0 ? 2 : 4) + (isPreferred ? 0 : 1);
    if (best && best.rank <= rank) continue;
    const offsetOf = (index: number): number => literal.start + characters.slice(0, index).join('').length;
    best = { rank, span: { start: offsetOf(at), end: offsetOf(at + part.length) } };
  }
  return best?.span;
}

function literalsOf(source: string): Span[] {
  return lexemes(source)
    .filter(({ text }) => text.startsWith('"'))
    .map(({ start, end }) => ({ start: start + 1, end: end - 1 }));
}

/** A listing has most strings without quotes, at the end of a line. */
function linesOf(listing: string): Span[] {
  return [...listing.matchAll(/(?<=\bString |").*/g)].map(({ 0: rest, index }) => ({
    start: index,
    end: index + rest.length,
  }));
}
