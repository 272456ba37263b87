// The declarations in Java source, real or decompiled. It follows brackets only, so code that is wrong does no harm.
import type { DeclaredSymbol } from '../classFile/declaredSymbols';
import { type Lexeme, afterTypeArguments, lastNameOf, lexemes } from './lexemes';
import type { Span } from './token';

export interface Declaration extends Span {
  readonly kind: DeclaredSymbol['kind'] | 'anonymous' | 'initializer';
  /** For an anonymous class, its supertype; for an initializer, `static` or `{`. */
  readonly name: string;
  readonly nameSpan: Span;
  /** Their types by simple name, without type arguments. */
  readonly parameters?: readonly string[];
  /** In Kotlin, the type that an extension is for, spelled as a parameter's. */
  readonly receiver?: string;
  /** Kotlin's `companion object`. */
  readonly isCompanion?: boolean;
  readonly children: readonly Declaration[];
}

/** Deeper declarations are left out, which keeps the recursion off the end of the stack. */
const MAX_DEPTH = 100;

export function outline(source: string): Declaration[] {
  const all = lexemes(source);
  return new OutlineReader(all).inCode(0, all.length);
}

export function isType({ kind }: Declaration): boolean {
  return ['class', 'interface', 'annotation', 'enum', 'record'].includes(kind);
}

/** Whether it has a class file of its own. */
export function isClass(declaration: Declaration): boolean {
  const { kind, children } = declaration;
  return isType(declaration) || kind === 'anonymous' || (kind === 'enumConstant' && children.length > 0);
}

/** Outermost first. */
export function declarationsAround(declarations: readonly Declaration[], offset: number): Declaration[] {
  const around = declarations.findLast(({ start, end }) => start <= offset && offset < end);
  return around ? [around, ...declarationsAround(around.children, offset)] : [];
}

/** Positions are indexes of lexemes, and a range leaves out its `to`. */
class OutlineReader {
  private depth = 0;

  constructor(private readonly all: readonly Lexeme[]) {}

  /** The classes declared among statements, in an expression, or at the top of the file. */
  inCode(from: number, to: number): Declaration[] {
    const found: Declaration[] = [];
    for (let at = from, start = from; at < to; at++) {
      if (this.is(at, '@') && !this.is(at + 1, 'interface')) {
        at = this.afterAnnotation(at) - 1;
        continue;
      }
      const body = this.is(at, 'new') ? this.anonymousBody(at) : undefined;
      if (body) {
        const { name, open, list } = body;
        found.push(...this.inCode(list + 1, open - 1));
        found.push(this.declare('anonymous', at, name, this.all[open].last, this.inBody(open)));
        at = this.all[open].last;
      } else if (this.opensType(at)) {
        at = this.readType(start, at, found) - 1;
      }
      if (this.is(at, ';', '{', '}')) start = at + 1;
    }
    return found;
  }

  private anonymousBody(keyword: number): { name: number; list: number; open: number } | undefined {
    const name = lastNameOf(this.all, keyword + 1);
    const list = this.after(name, true);
    const open = this.after(list);
    return this.is(list, '(') && this.is(open, '{') ? { name, list, open } : undefined;
  }

  private opensType(at: number): boolean {
    if (!this.all.at(at + 1)?.isWord || this.is(at - 1, '.')) return false;
    return this.is(at, 'class', 'interface', 'enum') || (this.is(at, 'record') && this.is(at + 2, '(', '<'));
  }

  /** Like the other `read` methods, it adds to `found` and returns where to go on. */
  private readType(start: number, keyword: number, found: Declaration[]): number {
    const open = this.seek(keyword, '{', ';');
    if (!this.is(open, '{')) return keyword + 1;
    const kind = this.is(keyword - 1, '@') ? 'annotation' : (this.all[keyword].text as Declaration['kind']);
    const list = kind === 'record' ? this.parameters(this.after(keyword + 1, true)) : [];
    const components = list.map(({ from, name }) => this.declare('field', from, name, name, []));
    const members = this.inBody(open, this.all[keyword + 1].text, kind === 'enum');
    found.push(this.declare(kind, start, keyword + 1, this.all[open].last, [...components, ...members]));
    return this.after(open);
  }

  private inBody(open: number, className?: string, isEnum = false): Declaration[] {
    if (this.depth === MAX_DEPTH) return [];
    this.depth++;
    const found: Declaration[] = [];
    const to = this.all[open].last;
    let at = isEnum ? this.readEnumConstants(open + 1, found) : open + 1;
    while (at < to) at = this.readMember(at, to, className, found);
    this.depth--;
    return found;
  }

  private readEnumConstants(from: number, found: Declaration[]): number {
    for (let start = from; ;) {
      let name = start;
      while (this.is(name, '@')) name = this.afterAnnotation(name);
      const end = this.seek(name, ',', ';', '}');
      if (name < end && this.all[name].isWord) {
        const open = Math.min(this.seek(name, '{', ',', ';', '}'), end);
        const children = [...this.inCode(name + 1, open), ...(open < end ? this.inBody(open) : [])];
        found.push(this.declare('enumConstant', start, name, end - 1, children));
      }
      if (!this.is(end, ',')) return end;
      start = end + 1;
    }
  }

  private readMember(start: number, to: number, className: string | undefined, found: Declaration[]): number {
    let name = start;
    for (let at = start; at < to; at = this.is(at, '@') ? this.afterAnnotation(at) : this.after(at, true)) {
      if (this.opensType(at)) return this.readType(start, at, found);
      if (this.is(at, '=', ',', ';')) return at === start ? at + 1 : this.readFields(start, name, found);
      if (this.is(at, '(', '{')) {
        const isMethod = this.is(at, '(');
        const end = this.seek(at, '{', ';', '}');
        const last = this.all.at(end)?.last ?? to;
        const kind = this.all[name].text === className ? 'constructor' : isMethod ? 'method' : 'initializer';
        const parameters = isMethod ? this.parameters(at).map(({ type }) => type) : undefined;
        found.push({ ...this.declare(kind, start, name, last, this.inCode(end + 1, last)), parameters });
        return last + 1;
      }
      if (this.all[at].isWord) name = at;
    }
    return to;
  }

  private readFields(first: number, firstName: number, found: Declaration[]): number {
    for (let start = first, name = firstName; ;) {
      const end = this.seek(name, ',', ';', '}');
      if (end === this.all.length) return end;
      found.push(this.declare('field', start, name, end, this.inCode(name + 1, end)));
      if (!this.is(end, ',')) return end + 1;
      start = name = end + 1;
    }
  }

  private parameters(open: number): { from: number; name: number; type: string }[] {
    const found = [];
    const close = this.all.at(open)?.last ?? open;
    for (let from = open + 1; from < close;) {
      const to = Math.min(this.seek(from, ',', ')'), close);
      const words: number[] = [];
      let dimensions = '';
      for (let at = from; at < to; at = this.is(at, '@') ? this.afterAnnotation(at) : this.after(at, true)) {
        if (this.all[at].isWord) words.push(at);
        else if (this.is(at, '[', '...')) dimensions += '[]';
      }
      const [type, name] = words.slice(-2);
      if (words.length > 1) found.push({ from, name, type: this.all[type].text + dimensions });
      from = to + 1;
    }
    return found;
  }

  private declare(
    kind: Declaration['kind'],
    from: number,
    at: number,
    last: number,
    children: Declaration[],
  ): Declaration {
    const { text: name, start, end } = this.all[at];
    return { kind, name, nameSpan: { start, end }, start: this.all[from].start, end: this.all[last].end, children };
  }

  /** The first of `texts` that is outside brackets and type arguments, or else the end. */
  private seek(from: number, ...texts: string[]): number {
    let at = from;
    while (at < this.all.length && !texts.includes(this.all[at].text)) at = this.after(at, true);
    return Math.min(at, this.all.length);
  }

  /** What follows a lexeme and whatever it opens; if `isGeneric`, also the type arguments that come next. */
  private after(at: number, isGeneric = false): number {
    const next = (this.all.at(at)?.last ?? at) + 1;
    return isGeneric ? Math.max(next, afterTypeArguments(this.all, this.is(at, '<') ? at : next)) : next;
  }

  private afterAnnotation(sign: number): number {
    if (this.is(sign + 1, 'interface')) return sign + 1;
    const at = lastNameOf(this.all, sign + 1) + 1;
    return this.is(at, '(') ? this.after(at) : at;
  }

  private is(at: number, ...texts: string[]): boolean {
    return at >= 0 && at < this.all.length && texts.includes(this.all[at].text);
  }
}
