// Adds to a behaviour what Java's expressions do, in the order in which they are evaluated (JLS 15.7).
import * as words from './behaviour';
import { Behaviour, type Point } from './behaviour';
import type { Construct } from './implied';
import { type Terms, seek, split, unpairedColon, valueOfLiteral } from './terms';

/** The points that a value may come from. */
export type Value = readonly Point[];

const ASSIGNS = /^(?:[-+*/%&|^]|<<|>>>?)?=$/;
const OPERATOR = /^[-+*/%&|^~<>!=[]/;
const COMPARES = /^(?:[<>!]=?|==)$/;
const UNWRAPS = /^(?:valueOf|[a-z]+Value)$/;

export abstract class ExpressionReader {
  readonly behaviour = new Behaviour();
  readonly constructs = new Set<Construct>();
  /** The simple names that are assigned to, and are not declared as local variables. */
  readonly assigned = new Set<string>();
  /** What a constructor does after it has called `super`. */
  afterSuper?: () => void;
  /** Where the code goes on. */
  protected here = this.behaviour.start;
  /** The local variables in scope. */
  protected readonly locals: string[] = [];

  /** Where an exception goes from here. */
  protected abstract get thrown(): Point;
  protected abstract lambda(parameters: Terms, body: Terms): void;
  protected abstract switch(selector: Terms, body: Terms, isExpression: boolean): Value;

  emit(point: Partial<Point>): Point {
    const added = this.behaviour.add(point);
    this.here.next.push(added);
    return (this.here = added);
  }

  call(effect: string): Point {
    return this.emit({ effect, origin: effect, thrown: this.thrown });
  }

  use(value: Value): Value {
    if (value.length > 0) this.emit({ parts: value, isUse: true });
    return value;
  }

  /** Where Java reads variables of its own, such as the array and the index of `for (x : xs)`. */
  protected useUnseen(value: Value, ...origins: string[]): Value {
    return this.use([...value, ...origins.map((origin) => this.emit({ origin }))]);
  }

  /** Its value is for the caller to use, or to keep. */
  expression(terms: Terms): Value {
    const at = terms.findIndex(({ text }) => text === '?' || text === '->' || ASSIGNS.test(text));
    const [before, after] = [terms.slice(0, at), terms.slice(at + 1)];
    if (at < 0)
      return terms.some(({ text }) => text === '&&' || text === '||') ? this.truthOf(terms) : this.operands(terms);
    if (terms[at].text === '?') {
      const values: Point[] = [];
      const end = this.behaviour.add();
      this.either(before, after, (branch) => {
        values.push(...this.expression(branch));
        this.goTo(end);
      });
      this.here = end;
      return values;
    }
    if (terms[at].text !== '->') return this.assignment(before, terms[at].text, after);
    this.lambda(before.at(-1)?.inner ?? before.slice(-1), after);
    return [];
  }

  /** Goes on at one of the two. */
  protected condition(terms: Terms, yes: Point, no: Point): void {
    const [first, second] = [terms.at(0), terms.at(1)];
    const at = terms.findIndex(({ text }) => text === '?' || ASSIGNS.test(text));
    if (terms[at]?.text === '?')
      return this.either(terms.slice(0, at), terms.slice(at + 1), (branch) => this.condition(branch, yes, no));
    for (const operator of at < 0 ? ['||', '&&'] : []) {
      const parts = split(terms, operator);
      if (parts.length === 1) continue;
      for (const part of parts.slice(0, -1)) {
        const further = this.behaviour.add();
        this.condition(part, operator === '||' ? yes : further, operator === '||' ? further : no);
        this.here = further;
      }
      return this.condition(parts.at(-1)!, yes, no);
    }
    if (terms.length === 1 && first?.text === '(') return this.condition(first.inner!, yes, no);
    if (terms.length === 2 && first?.text === '!') return this.condition([second!], no, yes);
    const value = this.expression(terms);
    if (!isComparison(terms)) this.use(value);
    const constant = terms.length === 1 ? first!.text : terms.length === 0 && 'true';
    this.goTo(...(constant === 'true' ? [yes] : constant === 'false' ? [no] : [yes, no]));
  }

  /** What follows cannot be reached, until `here` is set. */
  protected goTo(...targets: Point[]): void {
    this.here.next.push(...targets);
    this.here = this.behaviour.add();
  }

  protected declare(name: string, value: Partial<Point>): void {
    this.locals.push(name);
    this.emit({ ...value, writes: name });
  }

  /** A type, with a variable or with the patterns of a record's components. Gives the index after it. */
  protected pattern(terms: Terms, from: number, tested: Value): number {
    let at = terms.at(from)?.text === 'final' ? from + 1 : from;
    while (terms.at(at + 1)?.text === '.') at += 2;
    for (at++; terms.at(at)?.text === '[';) at++;
    const last = terms.at(at);
    if (last?.text === '(') {
      this.constructs.add('recordPattern');
      this.useUnseen([], words.ANYTHING);
      for (const component of split(last.inner!, ',')) this.pattern(component, 0, []);
    } else if (last?.isWord && last.text !== 'when') this.declare(last.text, { parts: tested });
    else return at;
    return at + 1;
  }

  private either(test: Terms, branches: Terms, read: (branch: Terms) => void): void {
    const colon = unpairedColon(branches);
    const [yes, no] = [this.behaviour.add(), this.behaviour.add()];
    this.condition(test, yes, no);
    this.here = yes;
    read(branches.slice(0, colon));
    this.here = no;
    read(branches.slice(colon + 1));
  }

  private truthOf(terms: Terms): Value {
    const end = this.behaviour.add();
    this.condition(terms, end, end);
    this.here = end;
    return [this.emit({ origin: words.ANYTHING })];
  }

  private assignment(target: Terms, operator: string, terms: Terms): Value {
    const name = target.at(-1);
    const isDeclared = target.length > 1 && name!.isWord && target.at(-2)!.text !== '.';
    if (isDeclared) this.locals.push(name!.text);
    const old = isDeclared ? [] : this.operands(operator === '=' && name?.isWord ? target.slice(0, -1) : target);
    const value = this.expression(terms);
    this.use(old);
    if (operator === '=') return this.store(target, target.length - 1, value);
    if (operator === '+=') this.constructs.add('concatenation');
    return this.store(target, target.length - 1, [this.computed([...old, ...this.use(value)])]);
  }

  private store(terms: Terms, at: number, value: Value): Value {
    const target = terms.at(at);
    if (target && this.isLocal(terms, at)) this.emit({ writes: target.text, parts: value });
    else this.use(value);
    if (!target?.isWord || this.isLocal(terms, at)) return value;
    if (terms[at - 1]?.text !== '.') this.assigned.add(target.text);
    // Kotlin and Scala keep what a class captures in such fields, and it does not matter when they are set.
    this.emit({ effect: words.assignmentTo(target.text), isImplied: target.text.startsWith('$') });
    return value;
  }

  private isLocal(terms: Terms, at: number): boolean {
    return terms[at].isWord && terms[at - 1]?.text !== '.' && this.locals.includes(terms[at].text);
  }

  private computed(parts: Value): Point {
    return this.emit({ origin: words.COMPUTED, parts });
  }

  /** An expression without a branch of its own. Whatever the operators are, it is evaluated from left to right. */
  private operands(terms: Terms): Value {
    const value: Point[] = [];
    const isComputed = terms.some(({ text }) => OPERATOR.test(text));
    const compares = isComparison(terms);
    let [prefixed, receiver] = [-1, 0];
    for (let at = 0; at < terms.length; at++) {
      const [{ text, inner, isWord }, next] = [terms[at], terms.at(at + 1)];
      const from = value.length;
      const constant = text === '~' ? -1 : valueOfLiteral(terms[at]);
      // An operator before this one may have waited for a call in its right operand.
      if (OPERATOR.test(text) && terms[at - 1]?.inner) this.use([...value]);
      if (text === '+') this.constructs.add('concatenation');
      // The `null` of `x == null` must not stand in for one that was to be assigned to `x`.
      if (constant !== undefined && compares && typeof constant !== 'string' && !text.startsWith("'")) continue;
      if (constant !== undefined) value.push(...this.literal(constant, terms[at - 1]?.text === '-'));
      else if (text === '++' || text === '--') {
        value.push(...this.literal(1, true));
        if (terms[at - 1]?.isWord || terms[at - 1]?.text === '[')
          this.store(terms, at - 1, [this.computed([...value])]);
        else prefixed = lastOfVariable(terms, at + 1);
      } else if (text === 'instanceof') at = this.pattern(terms, at + 1, this.use([...value])) - 1;
      else if (text === 'switch' && terms.at(at + 2)?.inner)
        value.push(...this.switch(next!.inner!, terms[(at += 2)].inner!, true));
      else if (text === 'new' && terms[at - 1]?.text !== '::') at = this.creation(terms, at, value);
      else if (text === '::' && terms[at - 1]?.text === '[') this.arrayConstructor();
      else if (inner) value.push(...(text === '(' ? this.expression(inner) : this.arguments(inner)));
      else if (isWord && next?.text === '(')
        value.push(...this.invocation(text, terms[++at].inner!, value.slice(receiver)));
      else if (isWord) value.push(this.name(terms, at));
      if (at === prefixed) value.push(...this.store(terms, at, [this.computed([...value])]));
      if (isComputed || at < terms.length - 1) this.use(value.slice(from));
      if (text !== '.') receiver = from;
    }
    // An operator, and since Java 9 the text of a concatenation, uses its operands only after the last one.
    if (!isComputed) return value;
    return [this.computed(this.use(value)), ...(compares ? [...this.literal(0), ...this.literal(1)] : [])];
  }

  private name(terms: Terms, at: number): Point {
    const { text } = terms[at];
    if (this.isLocal(terms, at)) return this.emit({ reads: text, isUse: true });
    if (text === 'class') this.constructs.add('classLiteral');
    // `int.class` is `Integer.TYPE`.
    return this.emit({ origin: words.fieldValue(text === 'class' ? 'TYPE' : text), isUse: true });
  }

  /** For `int[]::new`, compilers make a lambda. */
  private arrayConstructor(): void {
    const before = this.here;
    this.emit({ effect: words.LAMBDA, isOptional: true });
    this.useUnseen([], words.parameterValue(0));
    this.goTo(this.behaviour.returns);
    this.here = before;
  }

  /** A minus before a number may be its sign, and a character may be part of a concatenation's text. */
  private literal(value: string | number | null, mayBeNegative = false): Value {
    const others = typeof value === 'number' ? [String.fromCharCode(value), ...(mayBeNegative ? [-value] : [])] : [];
    return [value, ...others].map((it) => this.emit({ origin: words.literal(it), isUse: typeof value === 'string' }));
  }

  private arguments(list: Terms): Value {
    return this.use(split(list, ',').flatMap((argument) => this.use(this.expression(argument))));
  }

  private invocation(name: string, list: Terms, receiver: Value): Value {
    const given = this.arguments(list);
    this.use(receiver);
    const result = this.call(name === 'super' || name === 'this' ? words.OTHER_CONSTRUCTOR : words.callOf(name));
    if (name === 'super') this.afterSuper?.();
    return UNWRAPS.test(name) ? [result, ...given] : [result];
  }

  /** Gives the index of its last term. The brackets of an array are left to the caller. */
  private creation(terms: Terms, keyword: number, value: Point[]): number {
    const list = seek(terms, keyword, '(', '[');
    if (terms.at(list)?.text !== '(') return list - 1;
    this.arguments(terms[list].inner!);
    // The outer instance of `outer.new Inner()`.
    this.use([...value]);
    const isAnonymous = terms.at(list + 1)?.text === '{';
    value.push(this.call(words.creationOf(isAnonymous ? '' : terms[list - 1].text)));
    return isAnonymous ? list + 1 : list;
  }
}

const isComparison = (terms: Terms): boolean => terms.some(({ text }) => COMPARES.test(text));

/** Of `a.b[i]` or `((A)a).b`, after `++`. */
function lastOfVariable(terms: Terms, first: number): number {
  let last = first;
  while (/^[.([]$/.test(terms.at(last + 1)?.text ?? '')) last += terms[last + 1].inner ? 1 : 2;
  return last;
}
