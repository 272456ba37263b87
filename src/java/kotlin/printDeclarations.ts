// A Kotlin class as the declarations that its metadata has, without their bodies.
import { ACCESS } from '../classFile/access';
import { annotationsOf } from '../classFile/annotations';
import { readAttribute } from '../classFile/attributes';
import type { NameAndType } from '../classFile/constantPool';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import { packageOf } from '../className';
import { type Family, outerNameOf, topOf } from '../family';
import { COMPILED_CODE } from '../source/classText';
import { unicodeEscaped } from '../source/stringLiteral';
import type { JavaSymbol, Token } from '../source/token';
import type { KotlinClass, KotlinMember, Parameter } from './model';
import { metadataOf } from './readMetadata';
import { type Piece, TypePrinter, identifier, joined, literal, qualified } from './typePrinter';

const INDENT = '    ';
/** The compiler adds these for Java's sake, or for its own. */
const ADDED_ANNOTATION =
  /^L(?:kotlin\/(?:Metadata|jvm\/internal\/\w+)|org\/jetbrains\/annotations\/(?:NotNull|Nullable)|java\/lang\/annotation\/\w+);$/;

/** For a facade, the family has its parts too. */
export function printDeclarations(family: Family): { text: string; tokens: Token[] } {
  const top = topOf(family);
  const files = [...family.values()].flatMap((classFile) => {
    const metadata = metadataOf(classFile);
    return metadata?.kind === 'file' ? [{ classFile, ...metadata }] : [];
  });
  const ownPackage = files.at(0)?.package ?? packageOf(top.name).slice(0, -1);
  const printer = new DeclarationPrinter(family, new TypePrinter(ownPackage && `${ownPackage}/`));
  const body = [
    ...printer.class(top, ''),
    ...files.flatMap(({ classFile, members }, at) => [
      ...(classFile === top ? [] : [...(at > 0 ? [''] : []), `// ${classFile.sourceFile ?? classFile.name}`]),
      ...members.flatMap((member) => printer.member(classFile, member, '')),
    ]),
  ];
  const imports = printer.types.imports.map((name) => `import ${name}`);
  const heading = [ownPackage ? [`package ${qualified(ownPackage)}`] : [], imports];
  return joinLines([...heading.flatMap((part) => (part.length > 0 ? [...part, ''] : [])), ...body]);
}

function joinLines(lines: readonly Piece[]): { text: string; tokens: Token[] } {
  const tokens: Token[] = [];
  let text = '';
  const add = (piece: Piece): void => {
    if (typeof piece === 'string') return void (text += escapeUnprintable(piece));
    if (!('text' in piece)) return piece.forEach(add);
    const [start, end] = [text.length, (text += escapeUnprintable(piece.text)).length];
    for (const symbol of piece.symbols) tokens.push({ start, end, declares: piece.declares, symbol });
  };
  for (const line of lines) {
    add(line);
    text += '\n';
  }
  return { text, tokens };
}

/** A name or a constant must not break or reorder its line. */
function escapeUnprintable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, unicodeEscaped);
}

/** Its methods give lines. */
class DeclarationPrinter {
  private readonly members = new Map<string, Member>();

  constructor(
    private readonly family: Family,
    readonly types: TypePrinter,
  ) {
    for (const classFile of family.values()) {
      for (const member of [...classFile.fields, ...classFile.methods])
        this.members.set(keyOf(classFile.name, member), member);
      const metadata = metadataOf(classFile);
      if (metadata?.kind === 'class') types.reserve(metadata.name.replace(/.*[./]/, ''), metadata.name);
    }
  }

  class(classFile: ClassFile, indent: string): Piece[] {
    const metadata = metadataOf(classFile);
    if (metadata?.kind !== 'class') return [];
    const inner = indent + INDENT;
    const head = [...this.annotations(classFile, indent), [indent, this.heading(classFile, metadata)]];
    const entries = metadata.entries.map((name, at, { length }) => {
      const field = { name, descriptor: `L${classFile.name};` };
      return [inner, this.declared(identifier(name), classFile, [field]), at < length - 1 ? ',' : ';'];
    });
    const isImplied = ({ keyword, isPrimary }: KotlinMember): boolean =>
      keyword === 'constructor' && (isPrimary || metadata.keyword.endsWith('object'));
    const members = metadata.members.filter((it) => !isImplied(it)).flatMap((it) => this.member(classFile, it, inner));
    const nested = metadata.nested.map((name) => {
      const own = this.family.get(`${classFile.name}$${name}`);
      return own && !metadata.entries.includes(name) ? this.class(own, inner) : [];
    });
    const groups = [entries, members, ...nested].filter((lines) => lines.length > 0);
    const body = groups.flatMap((lines, at) => (at > 0 ? ['', ...lines] : lines));
    return body.length > 0 ? [...head.slice(0, -1), [head.at(-1)!, ' {'], ...body, `${indent}}`] : head;
  }

  member(classFile: ClassFile, member: KotlinMember, indent: string): Piece[] {
    const { keyword, name, modifiers, contexts, receiver, type, method, field, accessors, annotated } = member;
    const { list, where } = this.types.declare(member.typeParameters);
    const isInInterface = (metadataOf(classFile) as Partial<KotlinClass>).keyword === 'interface';
    const implied = isInInterface ? ['abstract', 'open'] : [];
    const compiled = [method, ...accessors.map((it) => it.method), field];
    const title = this.declared(keyword === 'constructor' ? keyword : identifier(name), classFile, compiled);
    const start = [
      indent,
      contexts.length > 0 ? ['context', '(', this.parameters(contexts), ') '] : '',
      written(modifiers, implied),
    ];
    const annotations = [method, annotated, field].flatMap((it) =>
      this.annotations(this.find(classFile, it)?.member, indent),
    );
    if (keyword === 'constructor')
      return [
        ...annotations,
        [start, title, '(', this.parameters(member.parameters), ')', this.body(classFile, method)],
      ];
    if (keyword === 'typealias') return [[start, 'typealias ', title, list, ' = ', type ? this.types.type(type) : '']];

    const head = [start, `${keyword} `, list, list && ' ', receiver ? this.types.receiver(receiver) : '', title];
    const isUnit = keyword === 'fun' && type?.className === 'kotlin/Unit' && !type.suffix && !type.alias;
    const result = [type && !isUnit ? [': ', this.types.type(type)] : '', where];
    const hasCode = !modifiers.includes('abstract') && !modifiers.includes('external');
    if (keyword === 'fun')
      return [
        ...annotations,
        [head, '(', this.parameters(member.parameters), ')', result, hasCode ? this.body(classFile, method) : ''],
      ];
    const value = member.isDelegated ? ` by … ${COMPILED_CODE}` : this.constant(classFile, member);
    return [...annotations, [head, result, value], ...this.accessors(classFile, member, indent + INDENT)];
  }

  private heading(classFile: ClassFile, metadata: KotlinClass): Piece {
    const { name, keyword, modifiers, members, typeParameters, supertypes } = metadata;
    const { list, where } = this.types.declare(typeParameters);
    const simpleName = identifier(name.replace(/.*[./]/, ''));
    const isUnnamed = keyword === 'companion object' && simpleName === 'Companion';
    const title = { text: isUnnamed ? 'object' : simpleName, symbols: [{ owner: classFile.name }], declares: true };
    const implied = /^kotlin\/(?:Any|Enum|Annotation)$/;
    const above = supertypes.filter(({ className = '' }) => !implied.test(className)).map((it) => this.types.type(it));
    const primary = keyword.endsWith('object') ? undefined : members.find(({ isPrimary }) => isPrimary);
    const visibility = primary && written(primary.modifiers, keyword === 'enum class' ? ['private'] : []);
    return [
      [written(modifiers, keyword === 'interface' ? ['abstract'] : keyword === 'class' ? [] : ['open', 'abstract'])],
      [isUnnamed ? 'companion ' : `${keyword} `, title, list, visibility ? ` ${visibility}constructor` : ''],
      primary ? [this.declared('(', classFile, [primary.method]), this.parameters(primary.parameters), ')'] : '',
      [above.length > 0 ? [' : ', joined(above)] : '', where],
    ];
  }

  /** Only those that the author must have written. */
  private accessors(classFile: ClassFile, property: KotlinMember, indent: string): Piece[] {
    return property.accessors.flatMap(({ keyword, modifiers: [visibility, ...others], hasBody, method }) => {
      const isWritten = hasBody && method && !property.isDelegated && !others.includes('external');
      const modifiers = visibility === property.modifiers[0] ? others : [visibility, ...others];
      if (!isWritten && modifiers.length === 0) return [];
      const body = isWritten ? [keyword === 'get' ? '()' : '(value)', this.body(classFile, method)] : '';
      return [[indent, written(modifiers), this.declared(keyword, classFile, [method]), body]];
    });
  }

  /** It stands for the method that has the code. For an interface, that may be a static one in `DefaultImpls`. */
  private body(classFile: ClassFile, method: NameAndType | undefined): Piece {
    const isAbstract = (this.find(classFile, method)?.member.access ?? 0) & ACCESS.abstract;
    const moved = method && { ...method, descriptor: `(L${classFile.name};${method.descriptor.slice(1)}` };
    return [' { ', this.declared(COMPILED_CODE, classFile, [isAbstract ? moved : method]), ' }'];
  }

  private parameters(parameters: readonly Parameter[]): Piece {
    return joined(
      parameters.map(({ name, modifiers, type, hasDefault }) => [
        [written(modifiers), name.startsWith('<') ? '_' : identifier(name), ': ', this.types.type(type)],
        hasDefault ? ' = …' : '',
      ]),
    );
  }

  private constant(classFile: ClassFile, { modifiers, field, type }: KotlinMember): string {
    const member = modifiers.includes('const') ? this.find(classFile, field)?.member : undefined;
    const value = member && readAttribute(member, 'ConstantValue', (reader) => member.pool.constant(reader.u2()));
    if (!value) return '';
    const bits = { Byte: 8, Short: 16, Int: 32, Long: 64 }[/^kotlin\/U(\w+)$/.exec(type?.className ?? '')?.[1] ?? ''];
    const isUnsigned = bits && (value.kind === 'int' || value.kind === 'long');
    return ` = ${isUnsigned ? `${BigInt.asUintN(bits, BigInt(value.value))}u` : literal(value, member.descriptor)}`;
  }

  private annotations(owner: ClassFile | Member | undefined, indent: string): Piece[] {
    return (owner ? annotationsOf(owner) : []).flatMap(({ value, parameter }) => {
      if (value.kind !== 'annotation' || parameter !== undefined || ADDED_ANNOTATION.test(value.descriptor)) return [];
      return [[indent, '@', this.types.annotation(value)]];
    });
  }

  private declared(text: string, classFile: ClassFile, members: readonly (NameAndType | undefined)[]): Piece {
    const symbols = members.flatMap((member): JavaSymbol[] => {
      const owner = this.find(classFile, member)?.owner;
      return owner ? [{ owner, member }] : [];
    });
    return { text, symbols, declares: true };
  }

  /** A companion's fields are in its outer class, and an interface may keep annotations in `DefaultImpls`. */
  private find(classFile: ClassFile, wanted: NameAndType | undefined): { owner: string; member: Member } | undefined {
    for (const owner of [classFile.name, outerNameOf(classFile) ?? '', `${classFile.name}$DefaultImpls`]) {
      const member = wanted && this.members.get(keyOf(owner, wanted));
      if (member) return { owner, member };
    }
    return undefined;
  }
}

function keyOf(owner: string, { name, descriptor }: NameAndType): string {
  return `${owner}.${name}:${descriptor}`;
}

/** Each is followed by a space. */
function written(modifiers: readonly string[], implied: readonly string[] = []): string {
  const shown = modifiers.filter((word) => word !== 'public' && word !== 'final' && !implied.includes(word));
  return shown.map((word) => `${word} `).join('');
}
