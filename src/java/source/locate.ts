// Finds a location that is known from class files in the text that shows them.
import { distinctBy } from '../../archive/groupBy';
import { ACCESS } from '../classFile/access';
import { lineNumbers, readCode } from '../classFile/code';
import { simpleTypeName } from '../classFile/declaredTypes';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import { topOf } from '../family';
import { type ClassText, Lines, isJava } from './classText';
import { declarationOf } from './declarationOf';
import { findLiteral } from './findLiteral';
import { findName, findNumber } from './findWord';
import { lexemes } from './lexemes';
import type { JavaSymbol, Span } from './token';
import { shownLineOf } from './trueLines';
import { writtenNames } from './writtenNames';

interface Used {
  readonly owner: string;
  readonly member?: string;
  readonly descriptor?: string;
}

const AFTER_NEW = /\bnew\s+[\w.$]*$/;

/** Each field narrows it down. With none, it is the declaration of the class that was opened. */
export interface CodeLocation {
  /** The internal name of a class, for one other than the class that was opened. */
  readonly owner?: string;
  readonly member?: { readonly name: string; readonly descriptor?: string };
  /** Tells a field from a method of the same name, where there is no descriptor to do so. */
  readonly isField?: boolean;
  /** In the original source, from 1. */
  readonly line?: number;
  /** The name of a method that the line calls, as the next frame of a stack trace tells. */
  readonly callee?: string;
  /** A class, or a member of it, that is used there. */
  readonly used?: Used;
  /** A string constant, and the part of it that is wanted. */
  readonly constant?: { readonly text: string } & Span;
  /** A numeric constant, as Java prints it. */
  readonly number?: string;
  /** Of a class, member or variable: its declaration if the class has one, and else its first use. */
  readonly name?: string;
}

/** Everywhere that the locations have their `used`; failing that, the one span that best stands for the first location. */
export function locate(text: ClassText, locations: readonly CodeLocation[]): Span[] {
  const lines = new Lines(text.text);
  const found = locations.map((location) => {
    const classFile = text.family.get(location.owner ?? '') ?? topOf(text.family);
    const declaration = declarationOf(text, classFile, memberAt(classFile, location));
    const line = lines.spanOf(shownLine(text, classFile, location) ?? 0);
    return { ...location, classFile, declaration, line };
  });
  const uses = found.flatMap(({ used, member, declaration, line }) => {
    if (!used || !declaration) return [];
    // A use by the class itself is in its heading, not among its members.
    const whole = member ? declaration : { ...declaration, end: declaration.children.at(0)?.start ?? declaration.end };
    // The decompiler may break a statement over several lines, and knows each name exactly anyway.
    const onLine = line && text.view === 'source' ? usesWithin(text, used, line) : [];
    return onLine.length > 0 ? onLine : usesWithin(text, used, whole);
  });
  const [{ constant, number, name, classFile, declaration, line }] = found;
  // A method may have several uses, and the first is what a row opens.
  const isBefore = ({ start }: Span): number => Number(found.length === 1 && start < (line?.start ?? 0));
  const distinct = distinctBy(uses, (use) => use.start);
  if (distinct.length > 0) return distinct.sort((a, b) => isBefore(a) - isBefore(b) || a.start - b.start);

  const within = declaration ?? { start: 0, end: 0 };
  let span = constant && findLiteral(text, constant, within);
  if (number) span = findNumber(text, number, within);
  if (name) span = declaredAs(text, classFile, name) ?? findName(text, name, within);
  span ??= line ?? declaration?.nameSpan;
  return span ? [span] : [];
}

function shownLine(
  { view, trueLines = [] }: ClassText,
  { name }: ClassFile,
  location: CodeLocation,
): number | undefined {
  const { line, member, callee } = location;
  if (view === 'source' || !line) return line;
  return shownLineOf(trueLines, { owner: name, line, method: member?.name, callee });
}

function declaredAs(text: ClassText, classFile: ClassFile, name: string): Span | undefined {
  const dotted = (spelling: string): string => spelling.replace(/[/$]/g, '.');
  const member = memberAt(classFile, { member: { name } });
  const owner = member ? classFile : [...text.family.values()].find((it) => dotted(it.name) === dotted(name));
  return owner && declarationOf(text, owner, member)?.nameSpan;
}

function memberAt(classFile: ClassFile, { member, isField, line }: CodeLocation): Member | undefined {
  if (!member) return undefined;
  const named = [...classFile.fields, ...classFile.methods].filter(({ name }) => name === member.name);
  const exact = named.find(({ descriptor }) => descriptor === member.descriptor);
  return exact ?? (isField ? undefined : methodAtLine(classFile, member.name, line)) ?? named.at(0);
}

function usesWithin({ view, text, tokens, language }: ClassText, used: Used, within: Span): Span[] {
  const isConstructor = used.member === '<init>';
  const member = isConstructor ? undefined : used.member;
  const isInRole = ({ start }: Span): boolean =>
    !isConstructor ||
    view === 'bytecode' ||
    language === 'kotlin' ||
    AFTER_NEW.test(text.slice(Math.max(0, start - 200), start));
  if (view === 'vineflower') {
    const isUsed = (symbol: JavaSymbol): boolean =>
      symbol.owner === used.owner &&
      symbol.member?.name === member &&
      (symbol.member?.descriptor.startsWith(used.descriptor ?? '') ?? true);
    return tokens
      .filter(({ declares, start }) => !declares && start >= within.start && start < within.end)
      .filter((token) => 'owner' in token.symbol && isUsed(token.symbol) && isInRole(token));
  }
  const name = member ?? simpleTypeName(used.owner);
  const names = isJava({ language }) ? [name] : writtenNames(name);
  const part = text.slice(within.start, within.end);
  // A listing has its names in comments.
  return lexemes(view === 'bytecode' ? part.replaceAll('//', '  ') : part, language)
    .filter((lexeme) => names.includes(lexeme.text))
    .map(({ start, end }) => ({ start: within.start + start, end: within.start + end }))
    .filter(isInRole);
}

/**
 * The method called `name` that has code on `line`, or else nearest to it, as the frame may come from another build.
 * Without a line or line tables it is the first of that name, and a bridge method only if there is no other.
 */
export function methodAtLine(classFile: ClassFile, name: string, line?: number): Member | undefined {
  const overloads = classFile.methods
    .filter((method) => method.name === name)
    .sort((a, b) => (a.access & ACCESS.bridge) - (b.access & ACCESS.bridge));
  if (line === undefined) return overloads.at(0);
  const distances = overloads.map((method) => distanceTo(line, method));
  return overloads.at(distances.reduce((best, distance, at) => (distance < distances[best] ? at : best), 0));
}

function distanceTo(line: number, method: Member): number {
  const code = readCode(method);
  const rows = code ? lineNumbers(code) : [];
  return rows.reduce((nearest, row) => Math.min(nearest, Math.abs(row.line - line)), Infinity);
}
