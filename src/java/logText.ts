// Reads stack traces out of any text: a terminal's line, a log, or what was pasted.
import { IS_ESCAPED, plainLog } from './plainLog';
import type { Span } from './source/token';
import { type StackFrame, parseStackFrame } from './stackFrame';

/** The span is that of `com.acme.Cart.total(Cart.java:42)`. */
export interface FrameInText extends Span {
  readonly frame: StackFrame;
  /** Where the parenthesis opens. */
  readonly locationStart: number;
}

/** Stricter than `parseStackFrame`, which is told that it has a frame: any call in a text has parentheses. */
const LOCATION =
  /\((?:[^\s()/]{1,100}\/)?(?:[^\s():/]{1,200}(?::-?\d+|\.(?:java|kt|scala|groovy))|Native Method|Unknown Source(?::\d+)?|<generated>|SourceFile)\)(?: ~?\[[^\]\n]{1,300}\])?/g;
const MAX_FRAME_LENGTH = 1000;
/** An escaped backslash is matched so that an `n` after it is not. */
const ESCAPED_LINE_END = /\\\\|(?:\\r)?\\n(?:\\t)*|(?:#015)?#012(?:#011)*/g;

export function* framesIn(text: string): Generator<FrameInText> {
  const plain = withLineEnds(text);
  let previousEnd = 0;
  for (const { 0: location, index: locationStart } of plain.matchAll(LOCATION)) {
    const before = plain.slice(Math.max(previousEnd, locationStart - MAX_FRAME_LENGTH), locationStart);
    previousEnd = locationStart + location.length;
    const call = callBefore(before.slice(before.lastIndexOf('\n') + 1));
    const frame = parseStackFrame((/[\\&]/.test(call) ? plainLog(call) : call) + location);
    const end = locationStart + location.indexOf(')') + 1;
    if (frame) yield { frame, start: locationStart - call.length, locationStart, end };
  }
}

/** Every offset stays as it was. */
function withLineEnds(text: string): string {
  const unescape = (escape: string): string => (escape === '\\\\' ? escape : '\n'.padStart(escape.length));
  return text.replace(/.+/g, (line) => (IS_ESCAPED.test(line) ? line.replace(ESCAPED_LINE_END, unescape) : line));
}

/** The last word. Only after an `at` can it be told that a name has spaces in it, as those of Kotlin's tests do. */
function callBefore(line: string): string {
  const words = line.split(/(?<=[\s"])(?=\S)/);
  const start = words.findLastIndex((word) => word.includes('.'));
  return words.slice(words[start - 1]?.trim() === 'at' ? start : -1).join('');
}
