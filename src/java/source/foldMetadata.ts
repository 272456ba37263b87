// Folds the annotations in which Kotlin and Scala keep their declarations. As Java, they are a wall of escapes.
import { lastNameOf, lexemes } from './lexemes';
import type { Span } from './token';

/** Each with what its text starts with or has, which tells it from another library's annotation of the same name. */
const FOLDED = new Map([
  ['Metadata', /\bmv ?= ?\{\d|\bd1 ?= ?\{"/],
  ['SourceDebugExtension', /"SMAP\\n/],
  ['ScalaSignature', /\bbytes ?=/],
  ['ScalaLongSignature', /\bbytes ?=/],
]);
const OPENING = new RegExp(String.raw`@(?:[\w$]+\.)*(?:${[...FOLDED.keys()].join('|')})\(`);

/** The edits to decompiled text that leave each of them on one line. */
export function foldMetadata(text: string): (Span & { readonly text: string })[] {
  if (!OPENING.test(text)) return [];
  const all = lexemes(text);
  return all.flatMap((sign, at) => {
    if (sign.text !== '@') return [];
    const name = lastNameOf(all, at + 1);
    const open = all.at(name + 1);
    if (open?.text !== '(') return [];
    const span = { start: open.end, end: all[open.last].start };
    const isFolded = FOLDED.get(all[name].text)?.test(text.slice(span.start, span.end));
    return isFolded ? [{ ...span, text: '/* folded: the bytecode has it in full */' }] : [];
  });
}
