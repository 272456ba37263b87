// Whether a source file can be the one that a frame of a stack trace ran in, and where in it the frame leads.
import { type Declaration, declarationsAround, isClass, isType } from '../../java/source/outline';
import type { SourceFile } from '../../java/source/sourceFile';
import { writtenNames } from '../../java/source/writtenNames';
import type { StackFrame } from '../../java/stackFrame';

/** By the text alone. A compiler adds methods that nobody wrote, so only what no compiler gives is ruled out. */
export function mayHaveFrame(file: SourceFile, frame: StackFrame): boolean {
  const { line, className, method } = frame;
  if (line === undefined) return true;
  const isMadeUp = /\$\d+$/.test(className) && (file.isKotlin || method.startsWith('<'));
  // `@JvmName` gives a function any name.
  const name = isMadeUp || (file.isKotlin && file.text.includes(`"${method}"`)) ? undefined : writtenMethodOf(frame);
  const declared = declarationsOf(file, frame);
  const span = file.lines.spanOf(line);
  // Kotlin numbers the lines of an inlined function from the file's end on, and gives some made-up methods the first.
  if (file.isKotlin && line === 1) return true;
  if (!span) return file.isKotlin && (name === undefined || name.startsWith('<') || declared.length > 0);
  if (!file.language) return true;
  const first = file.indexAt(span.start);
  if (first === file.all.length || file.all[first].start > span.end) return false;
  if (file.language !== 'java' && !file.isKotlin) return true;
  const last = Math.max(first, file.indexAt(span.end) - 1);
  const onLine = file.all.slice(first, last + 1).map(({ start }) => declarationsAround(file.declarations, start));
  if (onLine.every(({ length }) => length === 0)) return file.isKotlin && !file.is(first, 'import', 'package');
  if (name === undefined) return true;
  return onLine.some((around) => {
    const inner = around.at(-1);
    if (!inner || around.some((it) => declared.includes(it))) return inner !== undefined;
    const isHeading = line <= file.lineOf(file.indexAt(inner.nameSpan.start));
    // A bridge has the line of its class, a field's value is set by a constructor, and Lombok adds by annotations.
    if (isClass(inner)) return isHeading || declared.length === 0 || name.startsWith('<');
    if (inner.kind === 'method' || inner.kind === 'constructor') return isHeading && declared.length === 0;
    return name.startsWith('<') || declared.length === 0;
  });
}

/** The line of the frame's method, or else of its class. From 1. */
export function lineOfDeclaration(file: SourceFile, frame: StackFrame): number {
  const declaration = declarationsOf(file, frame).at(0) ?? classesOf(file, frame).at(0);
  return declaration ? file.lineOf(file.indexAt(declaration.nameSpan.start)) : 1;
}

/** For a lambda, the method that it is in. Nothing if its name does not tell. */
function writtenMethodOf({ method }: StackFrame): string | undefined {
  const host = /^lambda\$([^$]+)\$/.exec(method)?.[1];
  if (host === 'new' || host === 'static') return host === 'new' ? '<init>' : '<clinit>';
  if (host) return host === 'null' ? undefined : host;
  return /^(?:lambda\$|access\$|[$_])/.test(method) ? undefined : method;
}

function declarationsOf(file: SourceFile, frame: StackFrame): Declaration[] {
  const method = writtenMethodOf(frame) ?? '';
  const names = file.isKotlin ? writtenNames(method) : [method];
  const classes = classesOf(file, frame);
  const members = classes.length > 0 ? classes.flatMap(({ children }) => children) : everyOf(file.declarations);
  return [...members, ...(file.isKotlin ? everyOf(members) : [])].filter(({ kind, name }) =>
    method === '<init>'
      ? kind === 'constructor'
      : names.includes(name) && (kind === 'method' || (file.isKotlin && kind === 'field')),
  );
}

/** None for an anonymous class, whose number does not surely tell which it is. */
function classesOf(file: SourceFile, { className }: StackFrame): Declaration[] {
  const name = className.replace(/^.*\//, '').replace(/^.*\$\d*/, '');
  return everyOf(file.declarations).filter((it) => isType(it) && it.name === name);
}

function everyOf(declarations: readonly Declaration[]): Declaration[] {
  return declarations.flatMap((it) => [it, ...everyOf(it.children)]);
}
