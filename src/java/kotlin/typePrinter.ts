// Spells Kotlin's types and annotations for one file, and keeps track of the imports that they need.
import { formatLiteral, quote } from '../bytecode/formatConstant';
import type { Annotation, ElementValue } from '../classFile/annotations';
import type { Constant } from '../classFile/constantPool';
import { packageOf } from '../className';
import type { JavaSymbol } from '../source/token';
import type { KotlinType, TypeParameter } from './model';
import { DEFAULT_IMPORTS, jvmClassOf, kotlinClassOf } from './names';

/** Text, in which a name may stand for symbols. A property stands for its accessors and its field. */
export type Piece =
  | string
  | { readonly text: string; readonly symbols: readonly JavaSymbol[]; readonly declares: boolean }
  | readonly Piece[];

const HARD_KEYWORDS = new Set(
  'as break class continue do else false for fun if in interface is null object package return super this throw true try typealias typeof val var when while'.split(
    ' ',
  ),
);

export function identifier(name: string): string {
  if (/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !HARD_KEYWORDS.has(name)) return name;
  return `\`${name.replaceAll('`', '\\u0060')}\``;
}

export function qualified(name: string): string {
  return name.split(/[./]/).map(identifier).join('.');
}

export function joined(pieces: readonly Piece[], separator = ', '): Piece {
  return pieces.map((piece, at) => (at === 0 ? piece : [separator, piece]));
}

export function literal(constant: Constant, descriptor: string): string {
  if (constant.kind === 'string') return quoted(constant.value);
  const text = formatLiteral(constant, descriptor);
  if (!('value' in constant) || !'JFD'.includes(descriptor)) return text;
  if (descriptor === 'J') return `${constant.value}L`;
  if (Number.isFinite(constant.value)) return text.replace(/d$/, '');
  const name = Number.isNaN(constant.value) ? 'NaN' : constant.value > 0 ? 'POSITIVE_INFINITY' : 'NEGATIVE_INFINITY';
  return `${descriptor === 'F' ? 'Float' : 'Double'}.${name}`;
}

function quoted(text: string): string {
  return quote(text).replace(/\\.|\$/g, (it) => (it === '$' ? '\\$' : it === '\\f' ? '\f' : it));
}

export class TypePrinter {
  /** Top-level classes, by the simple name that each has taken. */
  private readonly named = new Map<string, string>();
  private readonly typeParameters = new Map<number, string>();

  /** `ownPackage` ends in a slash, unless it is empty. */
  constructor(private readonly ownPackage: string) {}

  get imports(): string[] {
    const needsImport = (name: string): boolean =>
      packageOf(name) !== this.ownPackage && !DEFAULT_IMPORTS.includes(packageOf(name));
    return [...this.named.values()].filter(needsImport).map(qualified).sort();
  }

  /** No other class is then written by that name alone. */
  reserve(simpleName: string, className: string): void {
    if (!this.named.has(simpleName)) this.named.set(simpleName, className.replace(/\..*/, ''));
  }

  /** The list in angle brackets, and the `where` clause for those with several bounds. They are in scope from then on. */
  declare(parameters: readonly TypeParameter[]): { list: Piece; where: Piece } {
    for (const { id, name } of parameters) this.typeParameters.set(id, name);
    const list = parameters.map(({ name, modifiers, bounds }) => [
      [...modifiers, identifier(name)].join(' '),
      bounds.length === 1 ? [' : ', this.type(bounds[0])] : '',
    ]);
    const where = parameters.flatMap(({ name, bounds }) =>
      bounds.length > 1 ? bounds.map((bound) => [identifier(name), ' : ', this.type(bound)]) : [],
    );
    return {
      list: list.length > 0 ? ['<', joined(list), '>'] : '',
      where: where.length > 0 ? [' where ', joined(where)] : '',
    };
  }

  type(type: KotlinType): Piece {
    if (type.alias) return [this.classType(type.alias, type.className), type.alias.suffix];
    if (isFunctionType(type))
      return type.suffix ? ['(', this.functionType(type), ')', type.suffix] : this.functionType(type);
    const { className, parameter = '' } = type;
    const name = typeof parameter === 'number' ? (this.typeParameters.get(parameter) ?? `T#${parameter}`) : parameter;
    return [className === undefined ? identifier(name) : this.classType(type), type.suffix];
  }

  /** With its dot. */
  receiver(type: KotlinType): Piece {
    const isOpen = type.suffix === ' & Any' || (isFunctionType(type) && !type.alias && !type.suffix);
    return isOpen ? ['(', this.type(type), ').'] : [this.type(type), '.'];
  }

  annotation({ descriptor, elements }: Annotation): Piece {
    const values = elements.map(({ name, value }) => [identifier(name), ' = ', this.value(value)]);
    return [this.classOf(descriptor), values.length > 0 ? ['(', joined(values), ')'] : ''];
  }

  private value(value: ElementValue): Piece {
    switch (value.kind) {
      case 'primitive':
        return literal(value.constant, value.descriptor);
      case 'string':
        return quoted(value.value);
      case 'enum':
        return [this.classOf(value.descriptor), '.', identifier(value.name)];
      case 'class':
        return [this.classOf(value.descriptor), '::class'];
      case 'array':
        return ['[', joined(value.values.map((it) => this.value(it))), ']'];
      case 'annotation':
        return [this.annotation(value), value.elements.length > 0 ? '' : '()'];
    }
  }

  private classOf(descriptor: string): Piece {
    if (descriptor.startsWith('[')) return ['Array<', this.classOf(descriptor.replace(/^\[/, '')), '>'];
    return this.className(kotlinClassOf(descriptor));
  }

  /** An alias leads to `target`, the class that it stands for. */
  private classType({ className = '', outer, arguments: given }: KotlinType, target = className): Piece {
    const list = given.map(({ variance, type }) => (type ? [variance && `${variance} `, this.type(type)] : '*'));
    const name = outer
      ? [this.classType(outer), '.', use(identifier(className.replace(/.*\./, '')), target)]
      : this.className(className, target);
    return [name, list.length > 0 ? ['<', joined(list), '>'] : ''];
  }

  private className(name: string, target = name): Piece {
    const top = name.replace(/\..*/, '');
    const simpleName = top.slice(packageOf(top).length);
    this.reserve(simpleName, top);
    return use(qualified(this.named.get(simpleName) === top ? name.slice(packageOf(top).length) : name), target);
  }

  private functionType({ arguments: given, isSuspend, hasReceiver, contexts }: KotlinType): Piece {
    const types = given.map(({ type }) => type!);
    let result = types.pop()!;
    // To the JVM, a suspending function takes a `Continuation` of its result as well.
    if (isSuspend) result = types.pop()?.arguments.at(0)?.type ?? result;
    const context = types.splice(0, contexts).map((type) => this.type(type));
    const receiver = hasReceiver ? types.shift() : undefined;
    const parameters = types.map((type) => [type.label ? `${identifier(type.label)}: ` : '', this.type(type)]);
    return [
      isSuspend ? 'suspend ' : '',
      context.length > 0 ? ['context(', joined(context), ') '] : '',
      receiver ? this.receiver(receiver) : '',
      ['(', joined(parameters), ') -> ', this.type(result)],
    ];
  }
}

/** One with a star or a projection among its arguments cannot be written with an arrow. */
export function isFunctionType({ className = '', arguments: given }: KotlinType): boolean {
  const isPlain = given.length > 0 && given.every(({ variance, type }) => type && !variance);
  return isPlain && /^kotlin\/Function\d+$/.test(className);
}

function use(text: string, className: string): Piece {
  const owner = className && jvmClassOf(className);
  return owner ? { text, symbols: [{ owner }], declares: false } : text;
}
