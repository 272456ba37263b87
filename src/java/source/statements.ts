// Cuts Kotlin, Scala and Groovy into statements. They need no semicolons, so lines and indentation have a say.
import type { Language } from './language';
import { type Lexeme, lexemes } from './lexemes';

/** Indexes of lexemes. `head` follows the annotations and modifiers, and `to` is left out. */
export interface Statement {
  readonly from: number;
  readonly head: number;
  readonly to: number;
}

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));
const MODIFIERS = words(
  'public protected private internal abstract final open sealed override static expect actual const lateinit external ' +
    'inner data value enum annotation companion suspend inline tailrec infix operator implicit lazy case transparent ' +
    'vararg noinline crossinline opaque synchronized volatile transient',
);
const KOTLIN_KEYWORDS = words('class interface object fun val var typealias constructor init');
/** A line that starts with one of these goes on with the line before, as does one after a line that ends in one. */
const JOINING = words('. = , : ? & | + extends implements with derives throws else');
const TRAILING = words('{ ( end catch finally yield');

export class Statements {
  readonly all: readonly Lexeme[];
  /** For each lexeme that starts a line, its column. */
  private readonly columns: (number | undefined)[];

  constructor(
    source: string,
    readonly language: Language,
  ) {
    this.all = lexemes(source, language);
    this.columns = this.all.map(({ start }, at) => {
      const gap = source.slice(at === 0 ? 0 : this.all[at - 1].end, start);
      return at === 0 || gap.includes('\n')
        ? /^[ \t]*/.exec(gap.slice(gap.lastIndexOf('\n') + 1))![0].length
        : undefined;
    });
  }

  *between(from: number, to: number): Generator<Statement> {
    while (from < to) {
      const head = Math.min(this.afterModifiers(from), to - 1);
      let end = this.after(head);
      while (end < to && !this.is(end - 1, ';') && !this.startsNext(from, head, end)) end = this.after(end);
      yield { from, head, to: Math.min(end, to) };
      from = end;
    }
  }

  startsLine(at: number): boolean {
    return this.columns[at] !== undefined;
  }

  is(at: number, ...texts: string[]): boolean {
    const lexeme = this.all[at] as Lexeme | undefined;
    // A keyword in backticks is a name.
    return lexeme !== undefined && texts.includes(lexeme.text) && lexeme.end - lexeme.start === lexeme.text.length;
  }

  isWord(at: number): boolean {
    return at >= 0 && at < this.all.length && this.all[at].isWord;
  }

  /** What follows a lexeme and whatever it opens. */
  after(at: number): number {
    return (this.all.at(at)?.last ?? at) + 1;
  }

  /** As `after`, where angle brackets can only be those of a type. */
  afterInType(at: number, to: number): number {
    let depth = 0;
    do {
      depth += Number(this.is(at, '<')) - Number(this.is(at, '>'));
      at = this.after(at);
    } while (depth > 0 && at < to && this.language !== 'scala');
    return at;
  }

  /** The first of `texts` outside the brackets of a heading, or else `to`. */
  seek(from: number, to: number, ...texts: string[]): number {
    while (from < to && !this.is(from, ...texts)) from = this.afterInType(from, to);
    return Math.min(from, to);
  }

  /** What follows the name of a class and its type parameters. */
  afterName(name: number, to: number): number {
    return this.is(name + 1, '<', '[') ? this.afterInType(name + 1, to) : name + 1;
  }

  afterModifiers(at: number): number {
    for (;;) {
      const isQualifier = this.is(at, 'context') ? this.is(at + 1, '(') : this.is(at + 1, '[');
      if (this.is(at, '@') && !this.is(at + 1, 'interface')) at = this.afterAnnotation(at);
      else if (isQualifier && this.is(at, 'context', 'private', 'protected')) at = this.after(at + 1);
      else if (this.is(at, 'fun') ? this.is(at + 1, 'interface') : this.isModifier(at)) at++;
      else return at;
    }
  }

  /** Most are keywords only before a declaration, and elsewhere names. */
  private isModifier(at: number): boolean {
    if (
      !MODIFIERS.has(this.all.at(at)?.text ?? '') ||
      !(
        this.isWord(at + 1) ||
        this.is(at + 1, '@', '<') ||
        (this.is(at + 1, '(') && this.is(at, 'private', 'protected'))
      )
    )
      return false;
    if (this.is(at, 'enum')) return this.language === 'kotlin';
    return !this.is(at, 'case') || this.is(at + 1, 'class', 'object');
  }

  /** Such as `@get:a.B<C>(d)`, `@[A B]` or Scala's `@throws[E]`. */
  afterAnnotation(sign: number): number {
    let at = this.after(sign + 1);
    const isAttached = (): boolean => this.all.at(at)?.start === this.all[at - 1]?.end && at < this.all.length;
    while (this.is(at, '.', ':') && isAttached()) at = this.after(at + 1);
    while (this.is(at, '(', '[', '<') && isAttached()) at = this.afterInType(at, this.all.length);
    return at;
  }

  private startsNext(from: number, head: number, at: number): boolean {
    if (this.language === 'kotlin') {
      const mayStart = this.is(at - 1, '}') || (this.startsLine(at) && !this.is(at - 1, '=', '.', ':'));
      return mayStart && this.declares(head, at);
    }
    const { text } = this.all[at];
    if (!this.startsLine(at) || JOINING.has(this.all[at - 1].text) || JOINING.has(text) || TRAILING.has(text))
      return false;
    // What is indented is the body in Scala 3, unless braces have closed one.
    return this.is(at - 1, '}') || this.language === 'groovy' || this.columns[at]! <= (this.columns[from] ?? Infinity);
  }

  /** Outside a function, all that Kotlin has is declarations, so one lasts until the next. */
  private declares(head: number, at: number): boolean {
    const keyword = this.afterModifiers(at);
    if (!KOTLIN_KEYWORDS.has(this.all.at(keyword)?.text ?? '')) return false;
    if (this.is(keyword, 'init')) return this.is(keyword + 1, '{');
    if (!this.is(keyword, 'constructor')) return true;
    return !this.is(head, 'class') || this.afterModifiers(this.afterName(head + 1, at)) !== keyword;
  }
}
