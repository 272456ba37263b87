// Adds to a behaviour what Java's statements do (JLS 14). As in bytecode, each way out has its own copy of a `finally`.
import * as words from './behaviour';
import type { Point } from './behaviour';
import { ExpressionReader, type Value } from './expressionReader';
import { type Terms, declaresClass, seek, split, unpairedColon } from './terms';

/** A statement around the code that is being read. */
interface Frame {
  readonly outer?: Frame;
  readonly thrown: Point;
  /** Reads what happens whenever it is left. */
  readonly onExit?: () => void;
  /** By the jump that leads there: `break`, `continue outer`, `yield` or `return`. */
  readonly targets?: Readonly<Record<string, Point | undefined>>;
  /** The values of a `switch` expression. */
  readonly results?: Point[];
}

export class StatementReader extends ExpressionReader {
  private frame = this.outermost();

  protected get thrown(): Point {
    return this.frame.thrown;
  }

  parameters(list: Terms): void {
    const names = split(list, ',').flatMap((parameter) => parameter.findLast(({ isWord }) => isWord)?.text ?? []);
    names.forEach((name, at) => this.declare(name, { origin: words.parameterValue(at) }));
  }

  block(terms: Terms): void {
    const known = this.locals.length;
    for (let at = 0; at < terms.length;) at = this.statement(terms, at);
    this.locals.length = known;
  }

  /** The end of a method's body. */
  finish(): void {
    this.goTo(this.behaviour.returns);
  }

  protected lambda(parameters: Terms, body: Terms): void {
    const [before, frame, known] = [this.here, this.frame, this.locals.length];
    this.frame = this.outermost();
    this.emit({ effect: words.LAMBDA });
    this.parameters(parameters);
    if (body.length === 1 && body[0].text === '{') this.block(body[0].inner!);
    else this.use(this.expression(body));
    this.finish();
    [this.here, this.frame, this.locals.length] = [before, frame, known];
  }

  protected switch(selector: Terms, body: Terms, isExpression: boolean): Value {
    this.constructs.add('switch');
    // Any case may come after a comparison with the text of any other.
    const texts = body.filter(({ text }, at) => text.startsWith('"') && /^(?:case|,)$/.test(body[at - 1]?.text));
    const head = this.emit({ parts: [...this.expression(selector), ...this.expression(texts)], isUse: true });
    const [end, results] = [this.behaviour.add(), [] as Point[]];
    const known = this.locals.length;
    let hasDefault = false;
    this.goTo();
    this.within(isExpression ? { targets: { yield: end }, results } : { targets: { break: end } }, () => {
      for (let at = 0; at < body.length;) {
        if (body[at].text !== 'case' && body[at].text !== 'default') {
          at = this.statement(body, at);
          continue;
        }
        const sign = seek(body, at, ':', '->');
        hasDefault ||= seek(body, at, 'default') < sign;
        this.label(body.slice(at + 1, sign), head);
        at = sign + 1;
        if (body.at(sign)?.text !== '->') continue;
        const isValue = isExpression && body[at].text !== '{' && body[at].text !== 'throw';
        at = isValue ? this.simple(body, at, 'yield') : this.statement(body, at);
        this.goTo(end);
      }
    });
    this.goTo(end);
    // Whether the cases cover everything depends on types. If they do, the compiler adds one that throws.
    if (!hasDefault) head.next.push(this.behaviour.add({ isOptional: true, next: [end, ...this.thrown.next] }));
    [this.here, this.locals.length] = [end, known];
    return results;
  }

  private label(terms: Terms, head: Point): void {
    const body = this.behaviour.add();
    this.goTo(body);
    head.next.push(this.here);
    const guard = seek(terms, 0, 'when');
    const known = this.locals.length;
    for (const pattern of split(terms.slice(0, guard), ',')) this.pattern(pattern, 0, [head]);
    if (this.locals.length > known) this.useUnseen([], words.ANYTHING);
    this.condition(terms.slice(guard + 1), body, this.behaviour.add({ isOptional: true, next: [head] }));
    this.here = body;
  }

  /** Gives the index after it. */
  private statement(terms: Terms, at: number, label?: string): number {
    const [first, second] = [terms.at(at), terms.at(at + 1)];
    if (!first) return at;
    if (first.isWord && second?.text === ':') {
      const end = this.behaviour.add();
      const after = this.within({ targets: { [`break ${first.text}`]: end } }, () =>
        this.statement(terms, at + 2, first.text),
      );
      return this.goOnAt(end, after);
    }
    switch (second?.inner || first.inner || first.text === 'do' ? first.text : '') {
      case '{':
        this.block(first.inner!);
        return at + 1;
      case 'if':
        return this.if(terms, at);
      case 'while':
      case 'for':
      case 'do':
        return this.loop(terms, at, label);
      case 'switch':
        this.switch(second!.inner!, terms.at(at + 2)?.inner ?? [], false);
        return at + 3;
      case 'try':
        return this.try(terms, at);
      case 'synchronized':
        this.use(this.expression(second!.inner!));
        this.emit({ effect: words.LOCK });
        return this.finally(
          () => this.statement(terms, at + 2),
          () => this.emit({ effect: words.UNLOCK }),
        );
    }
    if (declaresClass(terms, at)) return seek(terms, at, '{') + 1;
    const isJump = /^(?:return|throw|yield|break|continue|assert)$/.test(first.text);
    return isJump ? this.simple(terms, at + 1, first.text) : this.simple(terms, at);
  }

  /** A statement that ends at the next semicolon. */
  private simple(all: Terms, from: number, keyword?: string): number {
    const end = seek(all, from, ';');
    const terms = all.slice(from, end);
    if (keyword === undefined) this.expressions(terms);
    else if (keyword === 'assert') this.assert(terms);
    else if (keyword === 'break' || keyword === 'continue')
      this.jump([keyword, ...terms.map(({ text }) => text)].join(' '));
    else if (keyword !== 'throw') this.jump(keyword, this.expression(terms));
    else {
      this.use(this.expression(terms));
      this.goTo(...this.thrown.next);
    }
    return end + 1;
  }

  private expressions(list: Terms): void {
    for (const terms of split(list, ',')) {
      const [before, name] = [terms.at(-2), terms.at(-1)];
      const isBare = name?.isWord && (before?.isWord || before?.text === '[') && seek(terms, 0, '=') === terms.length;
      if (isBare) this.locals.push(name.text);
      else this.expression(terms);
    }
  }

  private assert(terms: Terms): void {
    const colon = unpairedColon(terms);
    const [end, failed] = [this.behaviour.add(), this.behaviour.add()];
    this.here.next.push(end);
    this.condition(colon < 0 ? terms : terms.slice(0, colon), end, failed);
    this.here = failed;
    if (colon >= 0) this.use(this.expression(terms.slice(colon + 1)));
    this.call(words.creationOf('AssertionError'));
    this.goTo(...this.thrown.next);
    this.here = end;
  }

  private jump(name: string, value: Value = []): void {
    const from = this.frame;
    let left = from;
    for (; left.outer && !left.targets?.[name]; left = left.outer) {
      this.frame = left.outer;
      left.onExit?.();
    }
    this.frame = from;
    if (left.results) left.results.push(...value);
    else this.use(value);
    this.goTo(...[left.targets?.[name] ?? []].flat());
  }

  private if(terms: Terms, keyword: number): number {
    const [yes, no, end] = [this.behaviour.add(), this.behaviour.add(), this.behaviour.add()];
    this.condition(terms[keyword + 1].inner!, yes, no);
    this.here = yes;
    const after = this.statement(terms, keyword + 2);
    this.goTo(end);
    this.here = no;
    return this.goOnAt(end, terms.at(after)?.text === 'else' ? this.statement(terms, after + 1) : after);
  }

  private loop(terms: Terms, keyword: number, label?: string): number {
    const [test, body, step, end] = Array.from({ length: 4 }, () => this.behaviour.add());
    const targets = { break: end, continue: step, [`continue ${label}`]: step };
    const kind = terms[keyword].text;
    const header = kind === 'do' ? [] : terms[keyword + 1].inner!;
    const [first, second, updates = []] = split(header, ';') as [Terms, Terms?, Terms?];
    const known = this.locals.length;
    if (kind === 'for' && !second) {
      const colon = seek(header, 0, ':');
      this.constructs.add('forEach');
      const whole = this.use(this.expression(header.slice(colon + 1)));
      this.goOnAt(test, 0);
      this.declare(header[colon - 1].text, { parts: this.useUnseen(whole, words.literal(0), words.COMPUTED) });
      this.goTo(body, end);
    } else if (kind === 'do') this.goTo(body);
    else {
      if (second) this.expressions(first);
      this.goOnAt(test, 0);
      this.condition(second ?? first, body, end);
    }
    this.here = body;
    const after = this.within({ targets }, () => this.statement(terms, keyword + (kind === 'do' ? 1 : 2)));
    this.goOnAt(step, 0);
    this.expressions(updates);
    if (kind === 'do') this.condition(terms.at(after + 1)?.inner ?? [], body, end);
    else this.goTo(test);
    if (kind === 'for') this.locals.length = known;
    this.here = end;
    return kind === 'do' ? after + 3 : after;
  }

  private try(terms: Terms, keyword: number): number {
    const resources = terms[keyword + 1].text === '(' ? split(terms[keyword + 1].inner!, ';') : [];
    const body = keyword + (resources.length > 0 ? 2 : 1);
    const catches: number[] = [];
    let after = body + 1;
    for (; terms.at(after)?.text === 'catch'; after += 3) catches.push(after);
    const open = (at: number): void => {
      if (at === resources.length) return void this.statement(terms, body);
      this.constructs.add('resources');
      const resource = this.use(this.expression(resources[at]));
      this.finally(
        () => open(at + 1),
        () => this.useUnseen(resource, words.literal(null), words.CAUGHT),
      );
    };
    const read = (): number => {
      const [handler, end] = [this.behaviour.add(), this.behaviour.add()];
      this.within({ thrown: this.behaviour.exceptionTo(handler) }, () => open(0));
      for (const at of catches) {
        this.goTo(end);
        handler.next.push(this.here);
        const known = this.locals.length;
        this.declare(terms[at + 1].inner!.at(-1)!.text, { origin: words.CAUGHT });
        this.statement(terms, at + 2);
        this.locals.length = known;
      }
      if (!catches.some((at) => terms[at + 1].inner!.at(-2)?.text === 'Throwable'))
        handler.next.push(...this.thrown.next);
      return this.goOnAt(end, after);
    };
    if (terms.at(after)?.text !== 'finally') return read();
    return this.finally(read, () => this.statement(terms, after + 1)) + 2;
  }

  private finally<T>(read: () => T, block: () => void): T {
    const [handler, end] = [this.behaviour.add(), this.behaviour.add()];
    // The block does not see the variables of the code that it follows.
    const known = this.locals.length;
    const onExit = (): void => {
      const hidden = this.locals.splice(known);
      block();
      this.locals.push(...hidden);
    };
    const result = this.within({ thrown: this.behaviour.exceptionTo(handler), onExit }, read);
    onExit();
    this.goTo(end);
    this.here = handler;
    onExit();
    this.goTo(...this.thrown.next);
    this.here = end;
    return result;
  }

  private within<T>(frame: Partial<Frame>, read: () => T): T {
    const outer = this.frame;
    this.frame = { outer, thrown: outer.thrown, ...frame };
    const result = read();
    this.frame = outer;
    return result;
  }

  /** Lets the code flow into a point that other ways lead to as well. */
  private goOnAt(point: Point, index: number): number {
    this.here.next.push(point);
    this.here = point;
    return index;
  }

  private outermost(): Frame {
    const { behaviour } = this;
    return { thrown: behaviour.exceptionTo(behaviour.throws), targets: { return: behaviour.returns } };
  }
}
