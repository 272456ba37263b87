// The behaviour that decompiled text gives a method, also where Java implies the method or puts it together from parts.
import { ACCESS } from '../classFile/access';
import { recordComponents } from '../classFile/attributes';
import { simpleName } from '../classFile/declaredSymbols';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import type { Declaration } from '../source/outline';
import * as words from './behaviour';
import { StatementReader } from './statementReader';
import { type Terms, seek, termsOf } from './terms';

export type WrittenBehaviour = Pick<StatementReader, 'behaviour' | 'constructs' | 'assigned'>;

export interface WrittenClass {
  readonly text: string;
  readonly classFile: ClassFile;
  /** The declarations in its body. */
  readonly members: readonly Declaration[];
}

/** `declaration` is missing where the text hides the method. */
export function writtenBehaviour(owner: WrittenClass, method: Member, declaration?: Declaration): WrittenBehaviour {
  const reader = new StatementReader();
  const terms = declaration ? termsIn(owner, declaration) : [];
  const list = terms.find(({ text }) => text === '(')?.inner;
  const body = terms.findLast(({ text }) => text === '{')?.inner ?? [];
  const components = recordComponents(owner.classFile).map(({ name }) => name);
  const isConstructor = method.name === '<init>';
  // A record's constructor that is compact, or not there at all, takes the components and assigns them in the end.
  const implied = isConstructor && !list ? components : [];
  if (terms.some(({ text }) => text === 'synchronized')) reader.emit({ effect: words.LOCK });
  reader.parameters(list ?? termsOf(implied.join()));
  if (method.name === '<clinit>') initialize(reader, owner, true);
  if (isConstructor) {
    reader.afterSuper = () => initialize(reader, owner, false);
    if (!callsConstructor(body)) reader.block(termsOf('super();'));
  }
  reader.block(body);
  reader.block(termsOf(implied.map((name) => `this.${name} = ${name};`).join('')));
  if (!declaration && components.includes(method.name)) reader.block(termsOf(`return this.${method.name};`));
  reader.finish();
  return reader;
}

function termsIn({ text }: WrittenClass, { start, end }: Declaration): Terms {
  return termsOf(text.slice(start, end));
}

function callsConstructor(body: Terms): boolean {
  return body.some(({ text, inner }, at) =>
    inner ? text === '{' && callsConstructor(inner) : /^(?:super|this)$/.test(text) && body.at(at + 1)?.text === '(',
  );
}

/** The initializers of fields and the blocks, in the order of the text (JLS 12.4.2 and 12.5). */
function initialize(reader: StatementReader, owner: WrittenClass, isStatic: boolean): void {
  reader.afterSuper = undefined;
  const fields = new Map(owner.classFile.fields.map((field) => [words.assignmentTo(field.name), field]));
  for (const member of owner.members) {
    const effect = words.assignmentTo(member.name);
    const field = fields.get(effect);
    if (member.kind === 'initializer') {
      if ((member.name === 'static') === isStatic) reader.block(termsIn(owner, member).slice(-1));
    } else if (
      field &&
      Boolean(field.access & ACCESS.static) === isStatic &&
      /^(?:field|enumConstant)$/.test(member.kind)
    ) {
      const terms = termsIn(owner, member);
      const isConstant = isStatic && field.attributes.some(({ name }) => name === 'ConstantValue');
      const value = member.kind === 'field' ? terms.slice(seek(terms, 0, '=') + 1, -1) : creationOf(owner, terms);
      if (value.length === 0) continue;
      reader.use(reader.expression(value));
      reader.emit({ effect, isImplied: isConstant });
    }
  }
}

function creationOf({ classFile }: WrittenClass, [, ...rest]: Terms): Terms {
  const list = rest.at(0)?.text === '(' ? [] : termsOf('()');
  return [{ text: 'new', isWord: true }, { text: simpleName(classFile), isWord: true }, ...list, ...rest];
}
