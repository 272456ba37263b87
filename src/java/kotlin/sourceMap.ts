// Kotlin and Scala 3 number the lines of inlined code on from the end of the file, and map them back (JSR 45).
import type { ClassFile } from '../classFile/parseClassFile';

/** Those after it are of inlined code. */
export function lastOwnLine(classFile: ClassFile): number {
  const own = /^\*L\n1#1,(\d+):1$/m.exec(sourceMapOf(classFile));
  return own ? Number(own[1]) - 1 : Infinity;
}

/** The line of the call that Kotlin has inlined there. Else the line itself. */
export function lineOfCall(classFile: ClassFile, line: number): number {
  const calls = sourceMapOf(classFile).split('*S KotlinDebug').at(1) ?? '';
  const rows = calls.matchAll(/^(\d+)#\d+(?:,(\d+))?:(\d+)(?:,(\d+))?$/gm);
  for (const [, call, count = 1, first, step = 1] of rows)
    if (line >= +first && line < +first + +count * +step) return +call;
  return line;
}

function sourceMapOf({ pool, attributes }: ClassFile): string {
  const map = attributes.find(({ name }) => name === 'SourceDebugExtension');
  return map ? pool.bytes.toString('latin1', map.start, map.end) : '';
}
