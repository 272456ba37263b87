// The type of an expression in a source file, where that is written or declared. No type argument is inferred.
import type { ClassLoader } from '../../classes/classLoader';
import type { OpenFiles } from '../../classes/openFiles';
import type { Declared } from '../../classes/resolveMember';
import { fieldType, methodTypes, parameterTypes } from '../../java/classFile/declaredTypes';
import type { JavaType } from '../../java/classFile/signatures';
import { isMethodKey, memberKey, parseMemberKey } from '../../java/classFile/symbolicReferences';
import type { Declaration } from '../../java/source/outline';
import type { Part, SourceFile } from '../../java/source/sourceFile';
import type { Variable } from '../../java/source/variables';
import { type ClassType, type Type, isPrimitive, loadType } from './members';
import type { TypeNames } from './typeNames';

/** Of a name. */
export type Meaning =
  | { readonly kind: 'type'; readonly type: ClassType }
  | ({ readonly kind: 'variable' } & Variable)
  /** Several if the text does not tell which. None if there are some of that name, but none for these arguments. */
  | { readonly kind: 'members'; readonly own: readonly Declaration[]; readonly linked: readonly Declared[] };

const STRING = 'java/lang/String';
const LITERALS: readonly [RegExp, string][] = [
  [/^(?:true|false)$/, 'boolean'],
  [/^'./, 'char'],
  [/^(?:0[xX][\da-fA-F_]+|\d[\d_]*)$/, 'int'],
  [/^\d\w*[lL]$/, 'long'],
  [/^\d[\d_.]*[fF]$/, 'float'],
  [/^\d[\d_]*(?:\.[\d_]*[dD]?|[dD])$/, 'double'],
];

/** Positions are indexes of lexemes. Each call must end before the next starts, as for the loader. */
export class ExpressionTypes {
  private readonly declared = new Map<number, Type | undefined>();

  constructor(
    private readonly file: SourceFile,
    private readonly types: TypeNames,
    private readonly loader: ClassLoader,
    private readonly files: OpenFiles,
    private readonly meaningOf: (name: number) => Promise<Meaning | undefined>,
  ) {}

  /** Of the chain of names, calls and indexes that ends there. The name of a class stands for that class. */
  async typeEndingAt(end: number): Promise<Type | undefined> {
    const { file, types } = this;
    const text = file.at(end);
    const literal = await this.literal(text);
    if (literal) return literal;
    if (file.is(end, 'this', 'super')) return this.selfAt(end);
    if (file.is(end, 'class')) return file.isKotlin ? undefined : types.load('java/lang/Class');
    if (text === ']') {
      const isNew = file.is(file.chainStart(end), 'new') && !file.is(file.openerOf(end) - 1, ')');
      const array = isNew ? undefined : await this.typeEndingAt(file.openerOf(end) - 1);
      return array?.kind === 'array' ? array.element : undefined;
    }
    const name = file.calleeOf(end) ?? end;
    if (text === ')' && name === end) return this.typeOf({ from: file.openerOf(end) + 1, to: end });
    if (file.is(file.firstName(name) - 1, 'new')) return types.endingAt(name);
    const meaning = await this.meaningOf(name);
    if (meaning?.kind === 'type') return meaning.type;
    if (meaning?.kind === 'variable')
      return meaning.isUntyped || name < end ? undefined : this.typeDeclaredFor(meaning.name);
    return meaning && this.resultOf(meaning);
  }

  async typeOf({ from, to }: Part): Promise<Type | undefined> {
    const { file } = this;
    if (to <= from) return undefined;
    const top: number[] = [];
    for (let at = from; at < to; at = file.afterOperand(at)) top.push(at);
    const isLambda = file.isKotlin ? file.is(from, '{') : top.some((at) => file.isArrow(at) || file.is(at, '::'));
    if (isLambda) return top.some((at) => file.is(at, '?')) ? undefined : { kind: 'lambda' };
    const start = file.chainStart(to - 1);
    if (start === from || (start === from + 1 && file.is(from, '-') && /^\d/.test(file.at(start))))
      return this.typeEndingAt(to - 1);
    if (!file.isKotlin && file.is(from, '(') && file.after(from) === start)
      return file.all.slice(from, start).some(({ text }) => text === '&') ? undefined : this.writtenType(start - 2);
    const isSum = top.every((at) => (file.all[at].isWord ? file.isName(at) : /^(?:[+.(["'\d])/.test(file.at(at))));
    const isText = file.isKotlin
      ? file.at(from).startsWith('"')
      : top.some((at) => file.at(at).startsWith('"') && !file.is(at + 1, '.'));
    return isSum && isText && top.some((at) => file.is(at, '+')) ? this.types.load(STRING) : undefined;
  }

  private async literal(text: string): Promise<Type | undefined> {
    if (text.startsWith('"')) return this.types.load(STRING);
    if (text === 'null') return { kind: 'null' };
    const name = LITERALS.find(([pattern]) => pattern.test(text))?.[1];
    return name === undefined ? undefined : { kind: 'primitive', name };
  }

  private async selfAt(keyword: number): Promise<Type | undefined> {
    const { file, types } = this;
    const isThis = file.is(keyword, 'this');
    if (file.isKotlin && isThis) return undefined;
    const around = file.classesAround(keyword).at(0);
    const isQualified = file.is(keyword - 1, '.');
    const type = isQualified ? await types.endingAt(keyword - 2) : around && (await types.ofDeclaration(around));
    // Before `super` stands either a class around, or an interface whose own method is meant.
    if (!type || isThis || (isQualified && !file.classesAround(keyword).includes(type.own[0]))) return type;
    return { ...type, own: type.own.slice(1) };
  }

  private async resultOf({ own, linked }: Meaning & { kind: 'members' }): Promise<Type | undefined> {
    if (own.length > 0) {
      const [only] = own;
      const isOverride = ({ key }: Declared): boolean =>
        parameterTypes(parseMemberKey(key).descriptor)?.join() === only.parameters?.join();
      const isPlain = own.length === 1 && only.kind !== 'enumConstant' && linked.every(isOverride);
      return isPlain ? this.typeDeclaredFor(this.file.indexAt(only.nameSpan.start)) : undefined;
    }
    const results = new Map<string, JavaType>();
    for (const { holder, key } of linked) {
      const { fields, methods } = await this.files.classFileAt(holder.copy.address!);
      const member = [...fields, ...methods].find((it) => memberKey(it) === key)!;
      const type = isMethodKey(key) ? methodTypes(member).result : fieldType(member);
      results.set(type.kind === 'class' ? type.name : JSON.stringify(type), type);
    }
    return results.size === 1 ? loadType(this.loader, [...results.values()][0]) : undefined;
  }

  /** Of a variable, or of a method's result. */
  private async typeDeclaredFor(name: number): Promise<Type | undefined> {
    if (this.declared.has(name)) return this.declared.get(name);
    // This ends a circle of variables that are each given the other's value.
    this.declared.set(name, undefined);
    const type = await (this.file.isKotlin ? this.kotlinTypeOf(name) : this.javaTypeOf(name));
    this.declared.set(name, type);
    return type;
  }

  private async javaTypeOf(name: number): Promise<Type | undefined> {
    const { file } = this;
    if (file.is(name + 1, '[')) return undefined;
    // Lombok's `val` is like `var`.
    if (!file.is(name - 1, 'var', 'val'))
      return file.is(file.firstName(name - 1) - 1, '|') ? undefined : this.writtenType(name - 1);
    return file.isAssignment(name + 1) ? this.typeOf(file.expressionFrom(name + 2)) : undefined;
  }

  private async kotlinTypeOf(name: number): Promise<Type | undefined> {
    const { file } = this;
    const isTested = (at: number): boolean =>
      file.is(at + 1, 'is', 'as') ||
      (file.is(at + 1, '!') && file.is(at + 2, 'is')) ||
      file.is(at - 2, 'when') ||
      file.is(at - 3, 'when');
    // After a test, the compiler takes it for a narrower type.
    if (file.indexesOf(file.at(name)).some(isTested)) return undefined;
    const next = file.is(name + 1, '(') ? file.after(name + 1) : name + 1;
    if (file.isAssignment(next)) return this.typeOf(file.expressionFrom(next + 1));
    const last = file.lastName(next + 1);
    const isClass = file.is(next, ':') && file.isName(last) && !file.is(file.afterTypeArguments(last + 1), '.');
    return isClass && !file.is(file.openerOf(name) + 1, 'vararg') ? this.types.endingAt(last) : undefined;
  }

  /** In Java, given its last lexeme. */
  private async writtenType(end: number): Promise<Type | undefined> {
    const { file } = this;
    if (file.is(end, ']', '...'))
      return { kind: 'array', element: await this.writtenType(file.is(end, ']') ? end - 2 : end - 1) };
    const last = file.beforeTypeArguments(end);
    if (isPrimitive(file.at(last))) return { kind: 'primitive', name: file.at(last) };
    return file.isName(last) && !file.is(file.firstName(last) - 1, '.') ? this.types.endingAt(last) : undefined;
  }
}
