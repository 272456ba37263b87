// The declarations in source of any language. As for Java, code that is wrong does no harm.
import type { Language } from './language';
import { type Declaration, outline } from './outline';
import { type Statement, Statements } from './statements';

const MAX_DEPTH = 100;
const TYPE_KEYWORDS = ['class', 'interface', 'object', 'trait', 'enum', 'record'];

export function outlineOf(source: string, language: Language = 'java'): Declaration[] {
  if (language === 'java') return outline(source);
  const statements = new Statements(source, language);
  return new DeclarationReader(statements).inBody(0, statements.all.length);
}

/** Positions are indexes of lexemes, and a range leaves out its `to`. */
class DeclarationReader {
  private depth = 0;

  constructor(private readonly code: Statements) {}

  inBody(from: number, to: number, owner?: Pick<Declaration, 'kind' | 'name'>): Declaration[] {
    if (this.depth === MAX_DEPTH) return [];
    this.depth++;
    const constants: Declaration[] = [];
    if (owner?.kind === 'enum' && this.code.language !== 'scala') from = this.readEnumConstants(from, to, constants);
    const members = [...this.code.between(from, to)].flatMap((statement) => this.read(statement, owner?.name));
    this.depth--;
    return [...constants, ...members];
  }

  private read(statement: Statement, className?: string): Declaration[] {
    const { code } = this;
    const { head, to } = statement;
    if (code.is(head, ...TYPE_KEYWORDS)) return [this.type(statement)];
    if (code.is(head, '@') && head + 2 < to) return [this.type({ ...statement, head: head + 1 })];
    if (code.is(head, 'package') && code.is(head + 1, 'object'))
      return [{ ...this.type({ ...statement, head: head + 1 }), name: 'package' }];
    if (code.language === 'groovy') return this.groovyMember(statement, className);
    if (code.is(head, 'package', 'extension')) {
      const body = code.is(head, 'extension') ? code.seek(head, to, '{', 'def') : to;
      return code.is(body, 'def') && body < to ? this.inBody(body, to) : this.inBody(...this.bodyOf(statement));
    }
    if (code.is(head, 'init') && code.language === 'kotlin') return [this.declare('initializer', statement, head)];
    if (code.is(head, 'constructor') || (code.is(head, 'def') && code.is(head + 1, 'this')))
      return [
        { ...this.callable('constructor', statement, code.is(head, 'def') ? head + 1 : head), name: className ?? '' },
      ];
    if (head + 1 === to) return [];
    if (code.is(head, 'typealias', 'type')) return [this.declare('field', statement, head + 1)];
    if (code.is(head, 'case')) return [this.declare('enumConstant', statement, head + 1)];
    if (!code.is(head, 'fun', 'def', 'val', 'var', 'given')) return [];
    return [code.language === 'kotlin' ? this.kotlinMember(statement) : this.scalaMember(statement)];
  }

  private type(statement: Statement): Declaration {
    const { code } = this;
    const { from, head, to } = statement;
    const has = (word: string): boolean => code.seek(from, head + 1, word) <= head;
    const isAnnotation = has('annotation') || code.is(head - 1, '@');
    const plain = code.is(head, 'interface', 'trait') ? 'interface' : 'class';
    const kind = has('enum') ? 'enum' : isAnnotation ? 'annotation' : plain;
    const isNamed = head + 1 < to && code.isWord(head + 1);
    const own = isNamed
      ? this.declare(kind, statement, head + 1, [])
      : code.language === 'scala' && head + 1 < to
        ? this.withOperator(this.declare(kind, statement, head + 1, []), head + 1)
        : { ...this.declare(kind, statement, head, []), name: 'Companion' };
    const keyword = code.afterModifiers(code.afterName(head + 1, to));
    const open = code.is(keyword, 'constructor') ? keyword + 1 : keyword;
    const primary = open < to && code.is(open, '(') ? this.primaryConstructor(open, own.name, has('case')) : [];
    return {
      ...own,
      isCompanion: has('companion'),
      children: [...primary, ...this.inBody(...this.bodyOf(statement), own)],
    };
  }

  /** In braces, or in Scala 3 after a colon that ends its line. */
  private bodyOf({ head, to }: Statement): [from: number, to: number] {
    const { code } = this;
    for (let at = head; at < to; at = code.after(at)) {
      if (code.is(at, '{')) return [at + 1, code.all[at].last];
      if (code.language === 'scala' && code.is(at, ':') && code.startsLine(at + 1)) return [at + 1, to];
    }
    return [to, to];
  }

  /** With the properties that it declares. */
  private primaryConstructor(open: number, name: string, areAllFields: boolean): Declaration[] {
    const { code } = this;
    const from = code.is(open - 1, 'constructor') ? open - 1 : open;
    const constructor = this.callable('constructor', { from, head: from, to: code.after(open) }, from, open);
    const fields = this.listAt(open).flatMap((part) => {
      const isField = code.is(part.head, 'val', 'var') && part.head + 1 < part.to;
      return isField || areAllFields ? this.declare('field', part, part.head + Number(isField), []) : [];
    });
    return [{ ...constructor, name }, ...fields];
  }

  private kotlinMember(statement: Statement): Declaration {
    const { code } = this;
    const { head, to } = statement;
    const start = code.afterName(head, to);
    const first = code.is(start, '@') ? code.afterModifiers(start) : start;
    // The name is the first word that is followed by nothing that a receiver's type could go on with.
    let name = first;
    while (name < to && (!code.isWord(name) || code.is(name + 1, '.', '<', '?', '!')))
      name = code.afterInType(name, to);
    name = Math.min(name, to - 1);
    const own = code.is(head, 'fun')
      ? this.callable('method', statement, name)
      : this.declare('field', statement, name);
    return name > first ? { ...own, receiver: this.typeName(first, name - 1) } : own;
  }

  private scalaMember(statement: Statement): Declaration {
    const { code } = this;
    const name = statement.head + 1;
    const open = code.seek(name, statement.to, '(', '{');
    const list = open < code.seek(this.afterOperator(name), statement.to, ':', '=') ? open : statement.to;
    const isMethod = code.is(statement.head, 'def');
    const own = isMethod ? this.callable('method', statement, name, list) : this.declare('field', statement, name);
    return this.withOperator(own, name);
  }

  /** A name of Scala may be `++`, or `size_=`. */
  private withOperator(declaration: Declaration, name: number): Declaration {
    const parts = this.code.all.slice(name, this.afterOperator(name));
    const nameSpan = { start: parts[0].start, end: Math.min(declaration.end, parts.at(-1)!.end) };
    return { ...declaration, name: parts.map(({ text }) => text).join(''), nameSpan };
  }

  private afterOperator(name: number): number {
    const { all } = this.code;
    let at = name + 1;
    if (all[name].isWord && !all[name].text.endsWith('_')) return at;
    while (at < all.length && all[at].start === all[at - 1].end && /^[!#%&*+\-/:<=>?@\\^|~]+$/.test(all[at].text)) at++;
    return at;
  }

  /** A script has calls and assignments among its methods. */
  private groovyMember(statement: Statement, className?: string): Declaration[] {
    const { code } = this;
    const { from, head, to } = statement;
    const mark = code.seek(head, to, '(', '=', '{', ';', ',');
    const isNamed = mark > head && (code.isWord(mark - 1) || /^['"]/.test(code.all[mark - 1].text));
    if (mark < to && code.is(mark, '(') && isNamed) {
      const isTyped = mark - 1 > from && !code.is(mark - 2, '.', 'new', 'else');
      if (className === undefined && !(isTyped && code.is(code.after(mark), '{', 'throws'))) return [];
      const own = this.callable(code.is(mark - 1, className ?? '') ? 'constructor' : 'method', statement, mark - 1);
      return [{ ...own, name: own.name.replace(/^(['"])(.*)\1$/, '$2') }];
    }
    const isField = className !== undefined && mark - 1 > from && isNamed && !(mark < to && code.is(mark, '{'));
    return isField ? [this.declare('field', statement, mark - 1)] : [];
  }

  private readEnumConstants(from: number, to: number, found: Declaration[]): number {
    const { code } = this;
    for (; from < to; from++) {
      let name = from;
      if (code.is(name, '@')) name = code.afterModifiers(name);
      const open = code.is(name + 1, '(') ? code.after(name + 1) : name + 1;
      const end = Math.min(code.is(open, '{') ? code.after(open) : open, to);
      if (!code.isWord(name) || !(end === to || code.is(end, ',', ';') || code.startsLine(end))) break;
      const children = open < end ? this.inBody(open + 1, end - 1) : [];
      found.push(this.declare('enumConstant', { from, head: name, to: end }, name, children));
      from = end;
      if (!code.is(end, ',')) break;
    }
    return from;
  }

  /** The anonymous classes in a body: Kotlin's `object : A {…}`, and `new A {…}`. */
  private inCode(from: number, to: number): Declaration[] {
    const { code } = this;
    const found: Declaration[] = [];
    for (let at = from; at < to; at++) {
      if (!code.is(at, code.language === 'kotlin' ? 'object' : 'new')) continue;
      let open = at + 1;
      const goesOn = (): boolean => code.isWord(open) || code.is(open, ':', '.', ',', '<', '(', '[');
      while (open < to && goesOn() && (code.language === 'kotlin' || !code.startsLine(open)))
        open = code.afterInType(open, to);
      if (open >= to || !code.is(open, '{')) continue;
      const name = code.is(at + 1, ':') ? at + 2 : Math.min(at + 1, open - 1);
      const children = this.inBody(open + 1, code.all[open].last, { kind: 'anonymous', name: '' });
      found.push(this.declare('anonymous', { from: at, head: at, to: code.after(open) }, name, children));
      at = code.all[open].last;
    }
    return found;
  }

  private callable(kind: Declaration['kind'], statement: Statement, name: number, open = name + 1): Declaration {
    const { code } = this;
    const own = this.declare(kind, statement, name);
    if (open >= statement.to || !code.is(open, '(')) return own;
    const parameters = this.listAt(open).map(({ head, to }) => {
      const end = code.seek(head, to, '=');
      if (code.language === 'groovy') return end - head > 1 ? this.typeName(head, end - 1) : 'Object';
      return this.typeName(code.seek(head, end, ':') + 1, end);
    });
    return { ...own, parameters };
  }

  private listAt(open: number): Statement[] {
    const { code } = this;
    const close = code.all[open].last;
    const parts: Statement[] = [];
    for (let from = open + 1; from < close;) {
      const head = Math.min(code.afterModifiers(from), close - 1);
      let to = code.seek(head, close, ',', '=');
      if (code.is(to, '='))
        while (to < close && !(code.is(to, ',') && this.startsParameter(to + 1))) to = code.after(to);
      if (to > head) parts.push({ from, head, to: Math.min(to, close) });
      from = to + 1;
    }
    return parts;
  }

  /** In a default value, a `<` may open nothing, so a comma there may or may not be one between type arguments. */
  private startsParameter(at: number): boolean {
    const { code } = this;
    const head = code.afterModifiers(at);
    return code.language !== 'kotlin' || code.is(head, 'val', 'var', ')') || code.is(head + 1, ':');
  }

  /** The simple name without arguments, or `Function` for the type of a function. */
  private typeName(from: number, to: number): string {
    const { code } = this;
    let name = code.afterModifiers(from);
    if (code.seek(from, to, '->', '=>') < to) return 'Function';
    if (code.is(name, '(') && name < to) {
      const inner = code.seek(name + 1, code.all[name].last, '->', '=>') < code.all[name].last;
      return inner ? 'Function' : (code.all.at(name + 1)?.text ?? '');
    }
    while (code.is(name + 1, '.') && name + 2 < to) name += 2;
    return name < to ? code.all[name].text : '';
  }

  private declare(
    kind: Declaration['kind'],
    { from, to }: Statement,
    at: number,
    children = this.inCode(at + 1, to),
  ): Declaration {
    const { all } = this.code;
    const { text: name, start, end } = all[Math.min(at, to - 1)];
    return { kind, name, nameSpan: { start, end }, start: all[from].start, end: all[to - 1].end, children };
  }
}
