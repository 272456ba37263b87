// What source says, word by word and line by line, for comparing it with its classes.
import { bisect } from '../../archive/bisect';
import { addTo } from '../../archive/groupBy';
import { usedMemberNames } from '../classFile/namesInClass';
import { visitNumbers } from '../classFile/numericConstants';
import type { ClassFile } from '../classFile/parseClassFile';
import { stringConstants } from '../classFile/stringConstants';
import { constantsOfLiteral } from '../numberLiteral';
import { type ClassText, type Lines, isJava, linesOf } from './classText';
import { type Lexeme, indexAt, lexemes } from './lexemes';
import { declarationsAround } from './outline';
import type { Span } from './token';

/** If its condition is a constant, a compiler drops the code behind one of these. */
const BRANCH = /^(?:if|else|while|for|switch|when|assert|[?&|])$/;
const NO_CALL =
  /^(?:if|while|for|switch|catch|try|synchronized|return|throw|super|this|assert|else|case|yield|when|do|default)$/;
/** Moving a library to another package changes the strings that start with its name. */
const RELOCATABLE = /^[[L/]*\w+[./]\w/;

/** Of ASCII, without an escape or a template. Kotlin may make a character of a string that has only one. */
const PLAIN_STRING = /^"[ !#%-[\]-~]{2,}"$/;

/** What the classes have of members' names and of constants. */
type Traces = Readonly<Record<'names' | 'strings' | 'numbers', ReadonlySet<string>>>;

export class WrittenCode {
  readonly usesLombok: boolean;
  private readonly all: readonly Lexeme[];
  private readonly lines: Lines;
  /** The offsets of each word, in order. */
  private readonly words = new Map<string, number[]>();

  constructor(readonly text: ClassText) {
    this.all = lexemes(text.text, text.language);
    this.lines = linesOf(text);
    for (const { text: word, start } of this.all.filter(({ isWord }) => isWord)) addTo(this.words, word, start);
    this.usesLombok = isJava(text) && this.words.has('lombok');
  }

  /** A name beyond ASCII counts as there, since it may be escaped, or saved in a code page that is not known. */
  has(word: string, within: Span = { start: 0, end: Infinity }): boolean {
    const offsets = this.words.get(word) ?? [];
    const next = offsets.at(bisect(offsets.length, (at) => offsets[at] >= within.start));
    return (next !== undefined && next < within.end) || /[^ -~]/.test(word);
  }

  hasCodeOn(line: number): boolean {
    const span = this.lines.spanOf(line);
    return span !== undefined && (this.all.at(indexAt(this.all, span.start))?.start ?? Infinity) <= span.end;
  }

  /** From the start of the first to the end of the last, since older compilers give all of one the same line. */
  statementsOn(line: number): Span | undefined {
    const span = this.lines.spanOf(line);
    if (!span) return undefined;
    const { all } = this;
    let first = indexAt(this.all, span.start);
    if (first === all.length) return undefined;
    while (first > 0 && !/^[;{}]$/.test(all[first - 1].text)) first--;
    let last = first;
    while (last < all.length - 1 && (all[last + 1].start < span.end || !this.endsStatement(last))) {
      // A block that opens on the line has statements of its own. Other brackets belong to this one.
      const isBlock = all[last].text === '{' && all[last].start < span.end;
      last = isBlock ? last + 1 : Math.max(last + 1, all[last].last);
    }
    return { start: this.all[first].start, end: this.all[last].end };
  }

  /** A record pattern calls accessors that it does not name, and Lombok adds code where its annotations stand. */
  mayImplyCalls({ start, end }: Span): boolean {
    const code = this.text.text.slice(start, end);
    return /\b(?:instanceof|case)\s+[\w.<>?, ]+\(|\bswitch\b/.test(code) || (this.usesLombok && code.includes('@'));
  }

  /** The calls and literals that must have left a trace in the classes, and have not. */
  *notCompiled(classFiles: readonly ClassFile[], linesWithCode: ReadonlySet<number>): Generator<string> {
    const traces = tracesIn(classFiles);
    for (let at = 2; at < this.all.length - 1; at++) {
      const { text, isWord, start } = this.all[at];
      if (text === '@') at = this.endOfAnnotation(at);
      if (text === '@' || !this.lacksTrace(at, traces)) continue;
      const line = this.lines.positionAt(start).line + 1;
      if (this.isCompiled(start, linesWithCode.has(line) ? this.statementsOn(line) : undefined))
        yield `the source ${isWord ? 'calls' : 'has'} ${text.slice(0, 60)} on line ${line}, and the class does not`;
    }
  }

  /** A literal counts only where no compiler folds it into another. */
  private lacksTrace(at: number, { names, strings, numbers }: Traces): boolean {
    const [further, before, text, after] = this.all.slice(at - 2, at + 2).map((it) => it.text);
    if (this.all[at].isWord) {
      const isCall = isJava(this.text) && after === '(' && /^[a-z]\w*$/.test(text) && !NO_CALL.test(text);
      const isConstructed = (): boolean => this.all.slice(Math.max(0, at - 9), at).some((it) => it.text === 'new');
      return isCall && !names.has(text) && !isConstructed();
    }
    if (PLAIN_STRING.test(text)) {
      const value = text.slice(1, -1);
      const isPart = (): boolean => [before, after].includes('+') && [...strings].some((it) => it.includes(value));
      return !strings.has(value) && !RELOCATABLE.test(value) && !/^[.=!]$/.test(after) && !isPart();
    }
    const isAlone = /^(?:[(,=]|return)$/.test(before) && /^[),;]$/.test(after) && !/^[=!<>]$/.test(further);
    const values = isAlone && /^\d/.test(text) && Number(text) !== 0 ? constantsOfLiteral(text) : [];
    return values.length > 0 && !values.some((it) => numbers.has(it));
  }

  /** `withCode` is its statement, if the classes have code on its line. Nested classes may be missing from them. */
  private isCompiled(offset: number, withCode: Span | undefined): boolean {
    const around = declarationsAround(this.text.declarations, offset);
    const declaration = around.at(-1);
    if (!declaration || offset <= declaration.nameSpan.start) return false;
    const isOwnMethod = isJava(this.text) && around.length === 2 && declaration.kind === 'method';
    const start = withCode?.start ?? (isOwnMethod && around[0].name === this.topName() ? declaration.start : undefined);
    if (start === undefined) return false;
    const statement = this.all.slice(indexAt(this.all, start), indexAt(this.all, withCode?.end ?? offset + 1));
    // In Java, code on this line shows that an `if` above it was no constant.
    const above = withCode && isJava(this.text) ? this.text.text.lastIndexOf('\n', offset) : 0;
    return !statement.some((it) => BRANCH.test(it.text) && !(it.isWord && it.start < above));
  }

  private topName(): string {
    return [...this.text.family.keys()][0].replace(/.*\//, '');
  }

  /** A brace that closes a lambda or an anonymous class is followed by more of the statement. */
  private endsStatement(at: number): boolean {
    const { text } = this.all[at];
    return text === ';' || text === '{' || (text === '}' && !/^[).,]$/.test(this.all[at + 1].text));
  }

  private endOfAnnotation(sign: number): number {
    let name = sign + 1;
    while (/^[.:]$/.test(this.all.at(name + 1)?.text ?? '')) name += 2;
    return this.all.at(name + 1)?.text === '(' ? this.all[name + 1].last : name;
  }
}

function tracesIn(classFiles: readonly ClassFile[]): Traces {
  const [names, strings, numbers] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const { pool } of classFiles) {
    for (const name of usedMemberNames(pool)) names.add(name);
    for (const text of stringConstants(pool.bytes)) strings.add(text);
    visitNumbers(pool.bytes, (value) => void numbers.add(String(value)));
  }
  return { names, strings, numbers };
}
