// Finds a name or a number in a class's text, where nothing is known of it but that the class has it.
import { constantsOfLiteral } from '../numberLiteral';
import type { ClassText } from './classText';
import { lexemes } from './lexemes';
import type { Span } from './token';

const NUMBER = /(?<![\w$.#])(?:0[xX][\da-fA-F_]+|\d[\d_]*(?:\.\d+)?(?:[eE][+-]?\d+)?)[lLfFdD]?(?![\w$])/g;

/** The first in `preferred`, or else the first of all, such as an import. */
function firstOf(spans: readonly Span[], preferred: Span): Span | undefined {
  const found = spans.find(({ start }) => start >= preferred.start && start < preferred.end) ?? spans.at(0);
  return found && { start: found.start, end: found.end };
}

/** `name` is that of a member or variable, or of a class in any spelling. */
export function findName({ view, text, language }: ClassText, name: string, preferred: Span): Span | undefined {
  // A listing has its names in comments.
  const words = lexemes(view === 'bytecode' ? text.replaceAll('//', '  ') : text, language);
  const binaryName = name.replace(/^.*[./]/, '');
  // The compiler numbers local and anonymous classes, and that number is nowhere in the source.
  const spellings = [binaryName, binaryName.replace(/^.*\$\d*(?=[^\d$][^$]*$)/, '')];
  const exact = words.filter((word) => spellings.includes(word.text));
  // In a descriptor, an L comes before the name, and a nested class has its outer class's name before its own.
  const inListing = (): Span[] =>
    words.filter(({ text }) => text === `L${binaryName}` || text.endsWith(`$${binaryName}`));
  return firstOf(exact.length > 0 ? exact : inListing(), preferred);
}

/** `constant` is as Java prints it. The text may have it in hexadecimal, with underscores, or as a character. */
export function findNumber({ view, text }: ClassText, constant: string, preferred: Span): Span | undefined {
  const spans: Span[] = [];
  if (view === 'bytecode') {
    for (const { 0: literal, index: start } of text.matchAll(NUMBER)) {
      const end = start + literal.length;
      // An instruction's offset is followed by its mnemonic, and the key of a switch by an offset.
      const isOffset = /^: [a-z]/.test(text.slice(end, end + 3));
      if (!isOffset && constantsOfLiteral(literal).includes(constant)) spans.push({ start, end });
    }
    return firstOf(spans, preferred);
  }
  for (const lexeme of lexemes(text)) {
    const isCharacter = /^'.'$/.test(lexeme.text) && String(lexeme.text.charCodeAt(1)) === constant;
    if (isCharacter || (/^\d/.test(lexeme.text) && constantsOfLiteral(lexeme.text).includes(constant)))
      spans.push(lexeme);
  }
  return firstOf(spans, preferred);
}
