// Turns the made-up calls of `prepareClasses` back into what they stand for: boxing, casts and checks for null.
import { KEYWORDS } from '../java/flow/valueTypes';
import { type Lexeme, lexemes } from '../java/source/lexemes';
import type { Token } from '../java/source/token';
import { type Edit, editDraft } from './editDraft';
import type { Cast } from './conversions';
import { MARK, isLeftToDecompiler } from './prepareClasses';
import type { Draft } from './protocol';

const CAST_NAME = new RegExp(`^${MARK}(\\d+)$`);
const KEPT_NAME = new RegExp(`^(?:valueOf|append|[a-z]+Value|requireNonNull|getClass)${MARK}$`);
const BARRIER = new RegExp(`^ *if \\(\\S*${MARK}\\(\\)\\) \\{\\n.*\\n *\\}\\n+`, 'gm');
const RECIPE_MARKER = new RegExp(`${MARK}(?=u000[12])`, 'g');

export function restoreConversions(draft: Draft, casts: readonly Cast[]): Draft {
  if (!draft.text.includes(MARK)) return draft;
  const all = lexemes(draft.text);
  const edits = all.flatMap(({ text, end }, at): Edit[] => {
    if (KEPT_NAME.test(text)) return [{ start: end - MARK.length, end, text: '' }];
    const cast = casts.at(Number(CAST_NAME.exec(text)?.[1] ?? Infinity));
    return cast && all.at(at + 1)?.text === '(' ? restoreCast(all, at, cast) : [];
  });
  const replace = (pattern: RegExp, text: string): Edit[] =>
    [...draft.text.matchAll(pattern)].map(({ 0: found, index }) => ({ start: index, end: index + found.length, text }));
  const others = [...replace(BARRIER, ''), ...replace(RECIPE_MARKER, '\\')];
  return editDraft({ ...draft, tokens: draft.tokens.map(withTrueName) }, [...edits, ...others]);
}

function withTrueName(token: Token): Token {
  const { symbol } = token;
  if (!('owner' in symbol) || !symbol.member || !KEPT_NAME.test(symbol.member.name)) return token;
  return { ...token, symbol: { ...symbol, member: { ...symbol.member, name: symbol.member.name.replace(MARK, '') } } };
}

function restoreCast(all: readonly Lexeme[], name: number, cast: Cast): Edit[] {
  const { type, isWritten } = cast;
  let first = name;
  while (all[first - 1].text === '.') first -= 2;
  const [open, close] = [name + 1, all[name + 1].last];
  const keyword = KEYWORDS[type] ?? 'Object';
  const isSimple = isOperand(all, open + 1, close);
  const isCast = isSimple && all[open + 1].text === '(' && all[open + 2].text === keyword;
  const text = isWritten && !isCast && !isLeftToDecompiler(cast) ? `(${keyword})` : '';
  if (isWritten && !isSimple) return [{ start: all[first].start, end: all[name].end, text }];
  return [
    { start: all[first].start, end: all[open + 1].start, text },
    { start: all[close - 1].end, end: all[close].end, text: '' },
  ];
}

/** Whether a cast takes all of this expression without parentheses: it has no operator outside its brackets. */
function isOperand(all: readonly Lexeme[], from: number, to: number): boolean {
  for (let at = from; at < to; at = all[at].last + 1)
    if (/^[-+*/%&|^<>=!~?:]|^instanceof$/.test(all[at].text)) return false;
  return true;
}
