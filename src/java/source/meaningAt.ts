// What the name at an offset stands for: exactly where there are tokens, else as far as the class files tell.
import { distinctBy } from '../../archive/groupBy';
import type { MemberReference } from '../classFile/constantPool';
import { isSynthetic, simpleName } from '../classFile/declaredSymbols';
import { simpleTypeName } from '../classFile/declaredTypes';
import { findUsesInCode } from '../classFile/findUses';
import { memberReferences, referencedClasses, usedMemberNames } from '../classFile/namesInClass';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import { argumentsOfNew, constructedBy, delegatedTo } from './calledConstructor';
import { type ClassText, isJava, linesOf } from './classText';
import { declarationOf } from './declarationOf';
import { type Lexeme, lexemes } from './lexemes';
import { declaredAround } from './namedInSource';
import { type Declaration, declarationsAround } from './outline';
import type { JavaSymbol, Span, Token } from './token';
import { kotlinMemberOf, writtenNames } from './writtenNames';

export type Meaning = { readonly span: Span } &
  /** Several if the name alone does not tell which. */
  (
    | { readonly kind: 'symbol'; readonly symbols: readonly JavaSymbol[] }
    /** Its declaration, and then its uses. */
    | { readonly kind: 'variable'; readonly spans: readonly Span[] }
  );

/** The compiler gives an instruction the line where its statement or its call starts, which may be further up. */
const LINES_OF_A_STATEMENT = 3;
const ACCESSOR = /^access\$\d+$/;

export function meaningAt(text: ClassText, offset: number): Meaning | undefined {
  if (text.view === 'bytecode') return undefined;
  const covers = ({ start, end }: Span): boolean => start <= offset && offset <= end;
  const all = lexemes(text.text, text.language);
  const at = all.findIndex((lexeme) => lexeme.isWord && covers(lexeme));
  const delegation = at >= 0 && all.at(at + 1)?.text === '(' && /^(super|this)$/.test(all[at].text);
  if (delegation) return delegationAt(text, all[at]);

  const token = text.tokens.find(covers);
  if (token && !('owner' in token.symbol)) return { kind: 'variable', span: token, spans: variableSpans(text, token) };
  if (at < 0 || (!token && text.view === 'kotlin')) return undefined;
  const symbols = token && 'owner' in token.symbol ? [token.symbol] : guessesAt(text, all, at);
  if (symbols.length === 0) return undefined;
  return { kind: 'symbol', span: token ?? all[at], symbols: symbols.map((it) => constructorFor(it, text, all, at)) };
}

function guessesAt(text: ClassText, all: readonly Lexeme[], at: number): JavaSymbol[] {
  const span = all[at];
  const isMethod = all[at - 1]?.text !== 'new' && (all.at(at + 1)?.text === '(' || all[at - 1]?.text === '::');
  const inJava = [declaredAt, isMethod ? methodsNamed : classesNamed, isMethod ? classesNamed : fieldsNamed];
  // Elsewhere a property may be a call, a call needs no parentheses, and an inline function leaves no call.
  const isCall = isMethod || /^[{<]$/.test(all.at(at + 1)?.text ?? '');
  const isOwn = all[at - 1]?.text !== '.';
  const beyondJava = [declaredAt, usedNear, classesNamed, isCall && isOwn ? declaredInFile : () => []];
  for (const guess of isJava(text) ? inJava : beyondJava) {
    const symbols = distinct(guess(text, span.text, span));
    if (symbols.length > 0) return symbols;
  }
  return [];
}

function delegationAt(text: ClassText, span: Span): Meaning | undefined {
  const { classFile, method } = codeAround(text, span.start);
  const called = classFile && method && delegatedTo(classFile, method);
  return called && { kind: 'symbol', span, symbols: [symbolOf(called)] };
}

/** A class after `new` stands for its constructor, where the code leaves no doubt about which. */
function constructorFor(symbol: JavaSymbol, text: ClassText, all: readonly Lexeme[], at: number): JavaSymbol {
  const count = symbol.member ? undefined : argumentsOfNew(all, at);
  if (count === undefined) return symbol;
  const { classFile, method } = codeAround(text, all[at].start);
  if (!classFile) return symbol;
  // A lambda's body is compiled into a method of its own, and a field's value into the constructors.
  const isCompiledHere = (other: Member): boolean =>
    other.name.startsWith('lambda$') || (method ? other === method : other.name.startsWith('<'));
  const calls = constructedBy(classFile, classFile.methods.filter(isCompiledHere), symbol.owner, count);
  const called = distinct(calls.map(symbolOf));
  return called.length === 1 ? called[0] : symbol;
}

function codeAround(text: ClassText, offset: number): { classFile?: ClassFile; method?: Member } {
  const { owner = '', member } = symbolAround(text, offset) ?? {};
  const classFile = text.family.get(owner);
  const method = classFile?.methods.find((it) => it.name === member?.name && it.descriptor === member.descriptor);
  return { classFile, method };
}

/** Java lets no local variable hide another, so a name means its last declaration until the next one. */
function variableSpans({ tokens }: ClassText, token: Token): Span[] {
  const nameOf = ({ symbol }: Token): string | undefined => ('variable' in symbol ? symbol.variable : undefined);
  const named = tokens.filter((other) => nameOf(other) === nameOf(token));
  const first = named.findLastIndex(({ declares, start }) => declares && start <= token.start);
  const next = named.findIndex(({ declares, start }) => declares && start > token.start);
  return named.slice(Math.max(first, 0), next < 0 ? undefined : next);
}

/** The innermost class, field or method that an offset is in. */
export function symbolAround(text: ClassText, offset: number): JavaSymbol | undefined {
  const around = declarationsAround(text.declarations, offset).reverse();
  if (text.view === 'kotlin') {
    // A property has a token for each accessor that was written, and one for the rest.
    const { start = 0, end = 0 } = around.at(0) ?? {};
    const own = text.tokens.filter((it) => it.declares && it.start >= start && it.start < end);
    const nearest = own.findLast((it) => it.start <= offset) ?? own.at(0);
    return own.find((it) => it.start === nearest?.start)?.symbol as JavaSymbol | undefined;
  }
  return around.flatMap((declaration) => declaredBy(text, declaration)).at(0);
}

function declaredAt(text: ClassText, _name: string, { start }: Span): JavaSymbol[] {
  const declaration = declarationsAround(text.declarations, start).at(-1);
  return declaration?.nameSpan.start === start && declaration.kind !== 'anonymous' ? declaredBy(text, declaration) : [];
}

function declaredBy(text: ClassText, declaration: Declaration): JavaSymbol[] {
  const { kind, name } = declaration;
  const memberName = kind === 'constructor' ? '<init>' : name === 'static' ? '<clinit>' : name;
  for (const classFile of text.family.values()) {
    const owner = classFile.name;
    if (
      simpleName(classFile).replace(/(?<=.)\$$/, isJava(text) ? '$&' : '') === name &&
      declarationOf(text, classFile) === declaration
    )
      return [{ owner }];
    const isNamed = (it: Member): boolean => {
      const kotlin =
        text.language === 'kotlin' && !it.name.endsWith('$default') && kotlinMemberOf(text.family, classFile, it);
      if (kotlin && kind !== 'constructor') return kotlin.name === name;
      return !isSynthetic(it) && (it.name === memberName || (!isJava(text) && writtenNames(it.name).includes(name)));
    };
    // What other classes use of a property is its getter.
    const members = isJava(text) ? [classFile.fields, classFile.methods] : [classFile.methods, classFile.fields];
    const member = members.flat().find((it) => isNamed(it) && declarationOf(text, classFile, it) === declaration);
    if (member) return [{ owner, member: { name: member.name, descriptor: member.descriptor } }];
  }
  return [];
}

function declaredInFile(text: ClassText, name: string, { start }: Span): JavaSymbol[] {
  return declaredAround(text.declarations, start, name, true).flatMap((it) => declaredBy(text, it));
}

/** The members that the code uses there, under any name that a compiler makes of this one. */
function usedNear(text: ClassText, name: string, span: Span): JavaSymbol[] {
  const compiled = new Set([...text.family.values()].flatMap(({ pool }) => usedMemberNames(pool)));
  const spellings = [...compiled].filter((it) => writtenNames(it).includes(name));
  return spellings.flatMap((it) => referencesNear(text, it, span)).map(symbolOf);
}

function classesNamed({ family, text }: ClassText, name: string): JavaSymbol[] {
  const known = [...family.values()].flatMap((classFile) => [classFile.name, ...referencedClasses(classFile)]);
  const named = known.filter((owner) => simpleTypeName(owner) === name);
  // A class that lends only constants, or annotations of the source, is in no class file.
  const imported = [...text.matchAll(/^import ([\w.$]+)\.([\w$]+)(?:;|$)/gm)].filter((match) => match[2] === name);
  const owners = named.length > 0 ? named : imported.map((match) => `${match[1].replaceAll('.', '/')}/${name}`);
  return owners.map((owner) => ({ owner }));
}

function methodsNamed(text: ClassText, name: string, span: Span): JavaSymbol[] {
  const near = referencesNear(text, name, span).filter(({ kind }) => kind !== 'field');
  const anywhere = (): MemberReference[] =>
    [...text.family.values()]
      .flatMap(({ pool }) => memberReferences(pool, name))
      .filter(({ kind }) => kind !== 'field');
  return (near.length > 0 ? near : anywhere()).map(symbolOf);
}

/** Without a field access on or near that line, the name is more likely a local variable's. */
function fieldsNamed(text: ClassText, name: string, span: Span): JavaSymbol[] {
  const classFiles = [...text.family.values()];
  const isQualified = text.text[span.start - 1] === '.';
  const accessed =
    text.view === 'source'
      ? referencesNear(text, name, span)
      : classFiles.flatMap(({ pool }) => (isQualified ? memberReferences(pool, name) : []));
  const constants = classFiles.flatMap(({ name: owner, fields }) =>
    fields
      .filter((field) => field.name === name && field.attributes.some((it) => it.name === 'ConstantValue'))
      .map(({ descriptor }) => ({ owner, member: { name, descriptor } })),
  );
  const fields = accessed.filter(({ kind }) => kind === 'field').map(symbolOf);
  return fields.length > 0 ? fields : constants;
}

/** Those of the closest line that has any. Only real source has the class file's lines. */
function referencesNear(text: ClassText, name: string, { start }: Span): MemberReference[] {
  if (text.view !== 'source') return [];
  const wanted = linesOf(text).positionAt(start).line + 1;
  const classFiles = [...text.family.values()];
  const references = classFiles.flatMap(({ pool }) => memberReferences(pool, name));
  const found = distinctBy(references, (it) => `${it.owner}.${it.descriptor}`)
    .flatMap((reference) => linesUsing(classFiles, reference).map((line) => ({ ...reference, line })))
    .filter(({ line }) => line <= wanted && wanted - line <= LINES_OF_A_STATEMENT);
  const closest = found.reduce((last, { line }) => Math.max(last, line), 0);
  return found.filter(({ line }) => line === closest);
}

/** What an accessor such as `access$000` does was written where it is called. No accessor calls another. */
function linesUsing(classFiles: readonly ClassFile[], used: Omit<MemberReference, 'kind'>): number[] {
  const query = { owners: new Set([used.owner]), member: used.name, descriptor: used.descriptor };
  return classFiles.flatMap((classFile) =>
    findUsesInCode(classFile, query).flatMap(({ site, line = 0 }) =>
      site.kind === 'method' && ACCESSOR.test(site.name) && !ACCESSOR.test(used.name)
        ? linesUsing(classFiles, { ...site, owner: classFile.name })
        : line,
    ),
  );
}

function symbolOf({ owner, name, descriptor }: MemberReference): JavaSymbol {
  return { owner, member: { name, descriptor } };
}

function distinct(symbols: readonly JavaSymbol[]): JavaSymbol[] {
  return distinctBy(symbols, (symbol) => JSON.stringify(symbol));
}
