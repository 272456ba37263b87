// Parts of a class's text: its outline, and the declarations of one member.
import { Lines, isJava } from '../../java/source/classText';
import { membersIn, typesNamed } from '../../java/source/declarationBeyondJava';
import { commentBefore, proseOf } from '../../java/source/documentation';
import type { Language } from '../../java/source/language';
import { lexemes } from '../../java/source/lexemes';
import { type Declaration, isType } from '../../java/source/outline';
import { Statements } from '../../java/source/statements';

const MAX_HEADING = 300;
const MAX_SUMMARY = 140;

/** Lines are counted from 1, and both ends are included. */
interface LineRange {
  readonly first: number;
  readonly last: number;
}

export class Excerpts {
  private readonly lines: Lines;

  constructor(
    private readonly text: string,
    private readonly declarations: readonly Declaration[],
    readonly language: Language = 'java',
  ) {
    this.lines = new Lines(text);
  }

  /**
   * A source file may declare other classes too. For a local or anonymous class, it is the nearest that has a name.
   * None for the class of a file of Kotlin, or of a script.
   */
  typesNamed(internalName: string): Declaration[] {
    const named = typesNamed(this.declarations, internalName);
    return isJava(this) ? (named.length > 0 ? named : this.declarations).slice(0, 1) : named;
  }

  membersOf(internalName: string): Declaration[] {
    const types = this.typesNamed(internalName);
    return types.length > 0 ? membersIn(types) : this.declarations.filter((it) => !isType(it));
  }

  /** With the comment above it. */
  rangeOf({ start, end }: Declaration): LineRange {
    const lineAt = (offset: number): number => this.lines.positionAt(offset).line + 1;
    return { first: lineAt(start - commentBefore(this.text, start).length), last: lineAt(end) };
  }

  /** A line for each declaration, without bodies. A nested class has its heading only, unless it is a companion. */
  *outline(declaration: Declaration, indent = ''): Generator<string> {
    const { first, last } = this.rangeOf(declaration);
    const summary = summaryOf(commentBefore(this.text, declaration.start));
    const lines = first === last ? first : `${first}-${last}`;
    const { heading, end } = isJava(this)
      ? { heading: this.headingOf(declaration), end: 0 }
      : this.beforeBody(declaration);
    const shortened = heading.length > MAX_HEADING ? `${heading.slice(0, MAX_HEADING)}…` : heading;
    yield `${indent}${shortened}  // ${lines}${summary && `: ${summary}`}`;
    if ((indent !== '' && !declaration.isCompanion) || !(isType(declaration) || isJava(this))) return;
    for (const member of declaration.children)
      if (member.kind !== 'initializer' && member.start >= end) yield* this.outline(member, `${indent}  `);
  }

  /** As `headingOf`, for the other languages. `end` is where it ends in the text. */
  private beforeBody({ kind, start, end, nameSpan }: Declaration): { heading: string; end: number } {
    const source = this.text.slice(start, end);
    const code = new Statements(source, this.language);
    const isValueShown = /\b(?:const|typealias|type)\s/.test(source.slice(0, nameSpan.start - start));
    let heading = '';
    let at = 0;
    for (let nested = 0; at < code.all.length && heading.length <= MAX_HEADING; at++) {
      const { text, start: from, end: to, last } = code.all[at];
      const isAccessor =
        kind === 'field' && code.language === 'kotlin' && (code.startsLine(at) || code.is(at, 'get', 'set'));
      const isBody =
        text === '{' ||
        (text === '=' && !isValueShown) ||
        (text === ':' && code.language === 'scala' && code.startsLine(at + 1));
      if (at >= nested && start + from >= nameSpan.end && (isBody || isAccessor)) break;
      if (text === '@' && !code.is(at + 1, 'interface')) {
        if (code.is(at + 1, 'Deprecated', 'deprecated')) heading += ` @${code.all[at + 1].text}`;
        at = code.afterAnnotation(at) - 1;
        continue;
      }
      const isSpaced = at > 0 && code.all[at - 1].end < from && !heading.endsWith('(') && text !== ')';
      heading += (isSpaced ? ' ' : '') + source.slice(from, to);
      nested = Math.max(nested, last);
    }
    return { heading: heading.replace(/\s+/g, ' ').trim(), end: start + (code.all.at(at)?.start ?? source.length) };
  }

  /** Up to the body, on one line, and of its annotations only `@Deprecated`. */
  private headingOf({ kind, start, end, nameSpan }: Declaration): string {
    const source = this.text.slice(start, end);
    const all = lexemes(source);
    let heading = '';
    for (let at = 0; at < all.length && heading.length <= MAX_HEADING; at++) {
      const { text, start: offset } = all[at];
      if (text === '{' && (kind !== 'field' || start + offset < nameSpan.end)) break;
      if (text === '@' && start + offset < nameSpan.start && all.at(at + 1)?.text !== 'interface') {
        if (all.at(at + 1)?.text === 'Deprecated') heading += ' @Deprecated';
        for (at++; all.at(at + 1)?.text === '.';) at += 2;
        if (all.at(at + 1)?.text === '(') at = all[at + 1].last;
      } else {
        heading += (at > 0 && all[at - 1].end < offset && !heading.endsWith('(') ? ' ' : '') + text;
      }
    }
    return heading.replace(/\s+/g, ' ').trim().replace(/;$/, '');
  }
}

/** The first sentence of its documentation. */
function summaryOf(comment: string): string {
  const prose = proseOf(comment)
    .replace(/^\s*@[^]*/m, '')
    .replace(/\{@\w+\s+([^}]*)\}/g, '$1')
    .replace(/<\/?(?:p|b|i|em|code|tt|a)\b[^>]*>/g, '');
  const [sentence] = prose
    .replace(/\s+/g, ' ')
    .trim()
    .split(/(?<=\.) /);
  return sentence.length > MAX_SUMMARY ? `${sentence.slice(0, MAX_SUMMARY)}…` : sentence;
}
