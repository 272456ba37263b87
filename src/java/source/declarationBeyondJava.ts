// Finds where Kotlin, Scala or Groovy declares a class or member. Their compilers rename, move and add much, so this
// goes by Kotlin's metadata, by the likely names, and by the lines of the code.
import { baseName } from '../../archive/names';
import { lineNumbers, readCode } from '../classFile/code';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import type { KotlinMember, KotlinType } from '../kotlin/model';
import { isFunctionType } from '../kotlin/typePrinter';
import { type ClassText, linesOf } from './classText';
import { type Declaration, declarationsAround, isType } from './outline';
import { kotlinMemberOf, withScalaOperators, writtenNames } from './writtenNames';

export function declarationBeyondJava(text: ClassText, classFile: ClassFile, member?: Member): Declaration | undefined {
  const named = typesNamed(text.declarations, classFile.name);
  const isLocal = classFile.enclosingMethod !== undefined;
  const around = (): Declaration[] => aroundCode(text, member ? [member] : classFile.methods);
  const ofConstant = named.flatMap(({ children }) => children).filter((it) => it.kind === 'enumConstant');
  const bodies = ofConstant.filter(({ name }) => classFile.name.endsWith(`$${name}`));
  const anonymous = isLocal
    ? aroundCode(text, classFile.methods).findLast(({ kind }) => kind === 'anonymous')
    : undefined;
  const types = anonymous ? [anonymous] : bodies.length > 0 ? bodies : isLocal ? [] : named;
  // What belongs to no class of the source is in the class of the file.
  const members = types.length > 0 || isLocal ? membersIn(types) : text.declarations.filter((it) => !isType(it));
  const owner = (): Declaration | undefined =>
    (isLocal && !anonymous ? around().at(-1) : undefined) ?? types.at(0) ?? members.at(0) ?? named.at(0);
  if (!member) return owner();

  const kotlin = kotlinMemberOf(text.family, classFile, member);
  let candidates = members.filter(kotlin ? isWrittenAs(kotlin) : isNamedAs(member));
  if (candidates.length > 1 && kotlin) candidates = narrowed(candidates, (it) => typesIn(it) === typesOf(kotlin));
  if (candidates.length === 1) return candidates[0];
  const running = around();
  const isField = !member.descriptor.startsWith('(');
  candidates = narrowed(candidates, (it) => running.includes(it));
  candidates = narrowed(candidates, ({ kind }) => isField === (kind === 'field'));
  return candidates.at(0) ?? (member.name === '<init>' ? undefined : running.at(-1)) ?? owner();
}

/**
 * The nearest that have a name. Scala's class and object of one name are both given, the one that is meant first.
 * None if the file does not declare its outermost class.
 */
export function typesNamed(declarations: readonly Declaration[], internalName: string): Declaration[] {
  const search = (among: readonly Declaration[], rest: string): Declaration[] => {
    const types = among.filter((it) => isType(it) && `${rest}$`.startsWith(`${it.name}$`));
    const inner = types.flatMap((it) => search(it.children, rest.slice(it.name.length + 1)));
    // By convention, the object follows its class.
    return inner.length > 0 ? inner : rest.endsWith('$') ? types.reverse() : types;
  };
  const name = baseName(internalName);
  const exact = search(declarations, name);
  return exact.length > 0 ? exact : search(declarations, withScalaOperators(name));
}

/** With those of a companion, which Java sees as static members. */
export function membersIn(types: readonly Declaration[]): Declaration[] {
  const own = types.flatMap(({ children }) => children);
  return [...own, ...own.flatMap(({ isCompanion, children }) => (isCompanion ? children : []))];
}

/** A line of code that was inlined from another file is past the end of this one, so the lowest is taken. */
function aroundCode(text: ClassText, methods: readonly Member[]): Declaration[] {
  if (text.view !== 'source') return [];
  const others = methods.filter(({ name }) => !name.startsWith('<'));
  const written = others.length > 0 ? others : methods;
  const rows = written.flatMap((method) => {
    const code = readCode(method);
    return code ? lineNumbers(code).filter(({ line }) => line > 1) : [];
  });
  const span = linesOf(text).spanOf(rows.reduce((lowest, { line }) => Math.min(lowest, line), Infinity));
  if (!span) return [];
  // On a line such as `val a = object : A {`, the innermost declaration starts after the line does.
  const [first, last] = [span.start, span.end - 1].map((offset) => declarationsAround(text.declarations, offset));
  return last.length > first.length ? last : first;
}

function narrowed(all: Declaration[], isBetter: (declaration: Declaration) => boolean): Declaration[] {
  return all.some(isBetter) ? all.filter(isBetter) : all;
}

function isWrittenAs({ keyword, name }: KotlinMember): (declaration: Declaration) => boolean {
  if (keyword === 'constructor') return ({ kind }) => kind === 'constructor';
  return (it) => it.name === name && it.kind === (keyword === 'fun' ? 'method' : 'field');
}

function isNamedAs({ name }: Member): (declaration: Declaration) => boolean {
  if (name === '<init>') return ({ kind }) => kind === 'constructor';
  const names = writtenNames(name);
  return (it) => it.kind !== 'constructor' && names.includes(it.name) && (it.name === names[0] || it.kind !== 'method');
}

function typesIn({ receiver = '', parameters = [] }: Declaration): string {
  return [receiver, ...parameters].join();
}

/** As `typesIn` gives them for its declaration. */
function typesOf({ receiver, parameters, typeParameters }: KotlinMember): string {
  const nameOf = (type: KotlinType): string => {
    const { className, parameter } = type.alias ?? type;
    if (!type.alias && isFunctionType(type)) return 'Function';
    return (
      className?.replace(/.*[./]/, '') ?? typeParameters.find(({ id }) => id === parameter)?.name ?? `${parameter}`
    );
  };
  return [receiver ? nameOf(receiver) : '', ...parameters.map(({ type }) => nameOf(type))].join();
}
