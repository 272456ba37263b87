// The shape of a Java or Kotlin file that is being edited: its imports, its brackets, its calls. Any text is accepted.
import { groupBy } from '../../archive/groupBy';
import { Lines } from './classText';
import { declaredPackage } from './declaredPackage';
import type { Language } from './language';
import { type Lexeme, afterTypeArguments, indexAt, lexemes } from './lexemes';
import { type Declaration, declarationsAround, isClass } from './outline';
import { outlineOf } from './outlineOf';

/** Indexes of lexemes. `to` is left out. */
export interface Part {
  readonly from: number;
  readonly to: number;
}

export interface Import extends Part {
  /** What it makes known, or `*`. */
  readonly name: string;
  /** The index of its last name, before any `*` or alias. */
  readonly last: number;
}

const SHARED_KEYWORDS =
  'if else for while do try catch finally return throw break continue class interface package import';
const KEYWORDS = {
  java: `${SHARED_KEYWORDS} new switch case default assert instanceof synchronized throws extends implements yield enum`,
  kotlin: `${SHARED_KEYWORDS} when in is as fun val var object typealias`,
};

/** Positions are indexes of lexemes. */
export class SourceFile {
  readonly all: readonly Lexeme[];
  readonly lines: Lines;
  readonly declarations: readonly Declaration[];
  /** With a final slash, unless it is empty. */
  readonly package: string;
  readonly imports: readonly Import[];
  readonly isKotlin: boolean;
  private readonly keywords: ReadonlySet<string>;
  private readonly indexes: ReadonlyMap<string, number[]>;
  private readonly openers: number[] = [];

  constructor(
    readonly text: string,
    /** Nothing for one that is not known, which is read as Java. */
    readonly language: Language | undefined,
  ) {
    this.isKotlin = language === 'kotlin';
    this.keywords = new Set(KEYWORDS[this.isKotlin ? 'kotlin' : 'java'].split(' '));
    this.all = lexemes(text, language);
    this.indexes = groupBy([...this.all.keys()], (at) => this.at(at));
    this.lines = new Lines(text);
    this.declarations = outlineOf(text, language);
    this.package = declaredPackage(text).replace(/.$/, '$&/');
    const open: number[] = [];
    for (const [at, { last }] of this.all.entries()) {
      while (open.length > 0 && this.all[open.at(-1)!].last < at) open.pop();
      this.openers.push(open.at(-1) ?? -1);
      if (last > at) open.push(at);
    }
    this.imports = this.indexesOf('import').flatMap((at) => (this.openers[at] < 0 ? this.importAt(at) : []));
  }

  /** Empty beyond both ends. */
  at(index: number): string {
    return index < 0 ? '' : (this.all.at(index)?.text ?? '');
  }

  is(index: number, ...texts: string[]): boolean {
    return texts.includes(this.at(index));
  }

  isName(index: number): boolean {
    return index >= 0 && this.all.at(index)?.isWord === true && !this.keywords.has(this.at(index));
  }

  indexesOf(text: string): readonly number[] {
    return this.indexes.get(text) ?? [];
  }

  /** Of the first lexeme that ends after the offset. */
  indexAt(offset: number): number {
    return indexAt(this.all, offset);
  }

  /** From 1. */
  lineOf(index: number): number {
    return this.lines.positionAt(this.all[index].start).line + 1;
  }

  startsLine(index: number): boolean {
    return index <= 0 || index >= this.all.length || this.lineOf(index) > this.lineOf(index - 1);
  }

  /** The bracket that it is in, or that it closes. -1 at the top of the file. */
  openerOf(index: number): number {
    return this.openers[index] ?? -1;
  }

  /** What follows a lexeme and whatever it opens. */
  after(index: number): number {
    return index < 0 ? this.all.length : (this.all.at(index)?.last ?? index) + 1;
  }

  afterTypeArguments(index: number): number {
    return afterTypeArguments(this.all, index);
  }

  /** What comes before the type arguments that end at `index`; `index` itself if none do. */
  beforeTypeArguments(index: number): number {
    for (let at = index, depth = 0; this.is(index, '>') && at >= 0; at--) {
      depth += Number(this.is(at, '>')) - Number(this.is(at, '<'));
      if (depth === 0) return at - 1;
      if (!this.all[at].isWord && !/^[<>.,?&[\]@*]$/.test(this.at(at))) break;
    }
    return index;
  }

  /** Java's lexemes have it as two. */
  isArrow(index: number): boolean {
    return this.is(index, '->') || (this.is(index, '-') && this.is(index + 1, '>'));
  }

  /** A single `=`, which is no part of `==`. */
  isAssignment(index: number): boolean {
    return this.is(index, '=') && !this.is(index + 1, '=');
  }

  /** The last lexeme of what stands before the dot of this name. Nothing for a name that stands alone. */
  receiverOf(name: number): number | undefined {
    const generic = this.isKotlin ? name - 1 : this.beforeTypeArguments(name - 1);
    if (!this.is(generic, '.', '::') || this.is(generic - 1, '.')) return undefined;
    let end = generic - 1;
    while (this.isKotlin && this.is(end, '?', '!')) end--;
    return this.is(generic, '::') ? this.beforeTypeArguments(end) : end;
  }

  /** The name that is called by the arguments, or in Kotlin the lambda, that end at `close`. */
  calleeOf(close: number): number | undefined {
    if (!this.is(close, ')') && !(this.isKotlin && this.is(close, '}'))) return undefined;
    const before = this.openerOf(close) - 1;
    if (this.is(close, '}') && this.is(before, ')')) return this.calleeOf(before);
    const name = this.beforeTypeArguments(before);
    return this.isName(name) ? name : undefined;
  }

  /** Where the chain of names, calls and indexes starts that ends at `end`. */
  chainStart(end: number): number {
    for (let at = end; ;) {
      const before = this.is(at, ']') ? this.openerOf(at) - 1 : (this.calleeOf(at) ?? this.receiverOf(at));
      if (before !== undefined && before < at) at = before;
      else if (this.is(at, ')')) return this.openerOf(at);
      else return this.is(at - 1, 'new') && !this.isKotlin ? at - 1 : at;
    }
  }

  /** The first name of `a.b.C`, given its last. */
  firstName(last: number): number {
    while (this.is(last - 1, '.') && this.isName(last - 2)) last -= 2;
    return last;
  }

  lastName(first: number): number {
    while (this.is(first + 1, '.') && this.isName(first + 2)) first += 2;
    return first;
  }

  /** Nothing unless the name is called. Kotlin's lambda after the brackets is the last. */
  argumentsOf(name: number): Part[] | undefined {
    let next = this.afterTypeArguments(name + 1);
    if (next > name + 1 && !this.isKotlin && !this.is(this.firstName(name) - 1, 'new')) return undefined;
    const follows = (bracket: string): boolean => this.is(next, bracket) && !(this.isKotlin && this.startsLine(next));
    const parts = follows('(') ? this.listIn({ from: next + 1, to: (next = this.after(next)) - 1 }) : undefined;
    return this.isKotlin && follows('{') ? [...(parts ?? []), { from: next, to: this.after(next) }] : parts;
  }

  /** Or referred to as a method. */
  isCall(name: number): boolean {
    return this.is(name - 1, '::') || this.argumentsOf(name) !== undefined;
  }

  /** Whether a class, a method or a field gets this name here. */
  declares(name: number): boolean {
    const { start } = this.all[name];
    const declaration = declarationsAround(this.declarations, start).at(-1);
    if (declaration?.nameSpan.start === start) return declaration.kind !== 'anonymous';
    return this.isKotlin && this.is(name - 1, 'fun') && !this.is(name + 1, '.', '<', '?');
  }

  /** Of Kotlin's `this@A` and `return@a`, which unlike that of an annotation follows a word at once. */
  isLabel(sign: number): boolean {
    return this.all[sign - 1]?.isWord && this.all[sign - 1].end === this.all[sign].start;
  }

  /** Up to the end of its statement. */
  expressionFrom(from: number): Part {
    let to = this.afterOperand(from);
    const isEnd = (): boolean => this.isKotlin && this.startsLine(to) && !this.is(to, '.', '?', '&', '|', 'as');
    while (!this.is(to, '', ';', ',', ')', '}') && !isEnd()) to = this.afterOperand(to);
    return { from, to };
  }

  /** What stands between its commas. */
  listIn({ from, to }: Part): Part[] {
    const parts: Part[] = [];
    for (let start = from; start < to;) {
      let end = start;
      while (end < to && !this.is(end, ',')) end = this.afterOperand(end);
      parts.push({ from: start, to: Math.min(end, to) });
      start = end + 1;
    }
    return parts;
  }

  /** As `after`, with type arguments. In `a < b, c > d` a name follows, which it never does after those of a call. */
  afterOperand(index: number): number {
    const end = this.afterTypeArguments(index);
    const isComparison = end === index || (/^\p{Ll}/u.test(this.at(index - 1)) && !this.is(end, '(', '{'));
    return isComparison ? this.after(index) : end;
  }

  /** The classes whose bodies it is in, the innermost first. */
  classesAround(index: number): Declaration[] {
    const around = declarationsAround(this.declarations, this.all[index].start);
    return around.filter((it) => isClass(it) && this.bodyOf(it) < index).reverse();
  }

  /** Its opening brace, or else its end. */
  bodyOf({ end }: Declaration): number {
    const last = this.indexAt(end - 1);
    return this.is(last, '}') ? this.openerOf(last) : last + 1;
  }

  private importAt(keyword: number): Import {
    const last = this.lastName(keyword + (this.is(keyword + 1, 'static') ? 2 : 1));
    const end = this.is(last + 1, '.', 'as') ? last + 2 : last;
    return { from: keyword, to: end + 1, name: this.at(end), last };
  }
}
