// Finds where in a class's text a class, field or method of its class files is declared.
import { ACCESS } from '../classFile/access';
import { lineNumbers, readCode } from '../classFile/code';
import { ownInnerClass, simpleName } from '../classFile/declaredSymbols';
import { parameterTypes } from '../classFile/declaredTypes';
import { findUsesInCode } from '../classFile/findUses';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import { outerNameOf, topOf } from '../family';
import { type ClassText, isJava, linesOf } from './classText';
import { declarationBeyondJava } from './declarationBeyondJava';
import { type Declaration, declarationsAround, isClass, isType } from './outline';
import type { JavaSymbol } from './token';

/** What the compiler made up is not in the text, and gives the nearest declaration that is. */
export function declarationOf(text: ClassText, classFile: ClassFile, member?: Member): Declaration | undefined {
  if (text.view === 'bytecode') {
    const whole = text.declarations.at(0);
    return (member && whole?.children[[...classFile.fields, ...classFile.methods].indexOf(member)]) ?? whole;
  }
  if (!member) return isJava(text) ? ofClass(text, classFile) : declarationBeyondJava(text, classFile);
  const written = hostOfLambda(classFile, member);
  const marked = byToken(text, (symbol) => symbol.owner === classFile.name && isMember(symbol, written)).at(-1);
  if (marked) return marked;
  if (!isJava(text)) return declarationBeyondJava(text, classFile, member);
  const owner = ofClass(text, classFile);
  return (owner && bySignature(owner, written.name, writtenParameters(classFile, written))) ?? owner;
}

function isMember({ member }: JavaSymbol, { name, descriptor }: Member): boolean {
  return member?.name === name && member.descriptor === descriptor;
}

function ofClass(text: ClassText, classFile: ClassFile): Declaration | undefined {
  const name = simpleName(classFile);
  const outerFile = classFile === topOf(text.family) ? undefined : text.family.get(outerNameOf(classFile) ?? '');
  if (!outerFile) return text.declarations.find((it) => it.name === name) ?? text.declarations.at(0);

  const outer = ofClass(text, outerFile);
  const isAnonymous = !ownInnerClass(classFile)?.simpleName;
  const candidates = nestedIn(outer?.children ?? []).filter((it) =>
    isAnonymous ? !isType(it) : isType(it) && it.name === name,
  );
  const around = candidates.length > 1 ? aroundCodeOf(text, classFile) : [];
  // The compiler numbers anonymous classes, and local ones of one name, in about the order of the source.
  const ordinal = Number(/\$(\d+)[^$]*$/.exec(classFile.name)?.[1] ?? 1);
  return around.findLast((it) => candidates.includes(it)) ?? candidates.at(ordinal - 1) ?? outer;
}

/** The classes directly within a class, in its members' code as well. */
function nestedIn(members: readonly Declaration[]): Declaration[] {
  return members.flatMap((it) => (isClass(it) ? [it] : nestedIn(it.children)));
}

function aroundCodeOf(text: ClassText, classFile: ClassFile): Declaration[] {
  if (text.view !== 'source') return byToken(text, ({ owner }) => owner === classFile.name);
  const method = classFile.methods.find(({ name }) => name !== '<init>');
  const code = method && readCode(method);
  const line = linesOf(text).spanOf((code && lineNumbers(code).at(0)?.line) ?? 0);
  return line ? declarationsAround(text.declarations, line.start) : [];
}

function byToken({ tokens, declarations }: ClassText, isWanted: (symbol: JavaSymbol) => boolean): Declaration[] {
  const token = tokens.find(({ declares, symbol }) => declares && 'owner' in symbol && isWanted(symbol));
  return token ? declarationsAround(declarations, token.start) : [];
}

function bySignature(owner: Declaration, name: string, types?: readonly string[]): Declaration | undefined {
  const named = owner.children.filter((it) => {
    if (name === '<init>') return it.kind === 'constructor';
    if (name === '<clinit>') return it.kind === 'initializer' && it.name === 'static';
    return it.name === name && !isType(it);
  });
  // A record's accessor is declared by its component.
  const alike = named.filter(({ parameters }) => (parameters === undefined) === (types === undefined));
  if (alike.length < 2 || !types) return alike.at(0) ?? named.at(0);
  const distance = ({ parameters = [] }: Declaration): number =>
    100 * Math.abs(types.length - parameters.length) +
    parameters.reduce((sum, type, at) => sum + typeDistance(type, types.at(at) ?? ''), 0);
  return alike.reduce((best, other) => (distance(other) < distance(best) ? other : best));
}

/** A type variable is erased to its bound, and is told from a class by the convention for its name. */
function typeDistance(written: string, erased: string): number {
  const dimensions = (type: string): string => type.replace(/^[^[]*/, '');
  if (written === erased) return 0;
  if (dimensions(written) !== dimensions(erased) || /^[a-z]/.test(erased)) return 3;
  return /^[A-Z][A-Z\d_]*\b/.test(written) ? 1 : 2;
}

/** The compiler puts an enum constant's name and ordinal, or an inner class's outer instance, before the others. */
function writtenParameters(classFile: ClassFile, { name, descriptor }: Member): string[] | undefined {
  const inner = ownInnerClass(classFile);
  const hasOuter = inner?.outerName !== undefined && (inner.access & ACCESS.static) === 0;
  const added = classFile.access & ACCESS.enum ? 2 : Number(hasOuter);
  return parameterTypes(descriptor)?.slice(name === '<init>' ? added : 0);
}

/** A lambda's body is a method of its own, which only the method that it was written in refers to. */
function hostOfLambda(classFile: ClassFile, member: Member): Member {
  const seen = new Set<Member>();
  let host = member;
  while (host.name.startsWith('lambda$') && !seen.has(host)) {
    seen.add(host);
    const sites = findUsesInCode(classFile, { owners: new Set([classFile.name]), member: host.name });
    const isSite = (method: Member): boolean =>
      sites.some(({ site }) => site.kind === 'method' && isMember({ owner: '', member: site }, method));
    host = classFile.methods.find((method) => method.name !== '$deserializeLambda$' && isSite(method)) ?? host;
  }
  return host;
}
