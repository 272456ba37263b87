// Divides the frames of a text among its exceptions and threads.
import { framesIn } from '../../java/logText';
import { plainLog } from '../../java/plainLog';
import type { StackFrame } from '../../java/stackFrame';

/** An exception, one of its causes, or a thread of a dump. */
export interface Trace {
  /** `Caused by: java.io.IOException: Broken pipe`. Absent for frames that come without one. */
  readonly heading?: string;
  readonly frames: readonly StackFrame[];
}

const MAX_HEADING_LENGTH = 500;
const ANNOUNCED = /(?:\b(?:Caused by|Suppressed|Wrapped by): |(?<=Exception in thread \\?"[^"\n]{0,200}" ))[^\n]+/g;
const THROWN =
  /(?<![\w$.])(?:[\w$]+\.){1,50}[\w$]{0,200}(?:Exception|Error|Throwable|Failure)[\w$]{0,200}(?::[^\n]*|(?=\s|$))/g;
const THREAD = /^"[^"\n]+"(?= )/gm;
const CAUSE = /\b(?:Caused by|Suppressed|Wrapped by): /;
/** `... 12 more` in the words of any tool, and the locks of a thread dump. */
const BETWEEN_FRAMES = /\.\.\. \(?\d+ |^\s+- (?:locked|waiting|parking)/;
/** The message of a cause may go on for this many lines before its frames start. */
const MAX_MESSAGE_LINES = 30;

export function parseTraces(pasted: string): Trace[] {
  const text = plainLog(pasted);
  const traces: { heading?: string; frames: StackFrame[] }[] = [];
  let previousEnd = 0;
  for (const { frame, start, end } of framesIn(text)) {
    const heading = headingIn(text.slice(previousEnd, start).replace(/\bat\s+$/, ''));
    if (heading !== undefined || traces.length === 0) traces.push({ heading, frames: [] });
    traces.at(-1)!.frames.push(frame);
    previousEnd = end;
  }
  return traces;
}

/** What was logged before may name other exceptions, so it is the last one that belongs to the frames. */
function headingIn(between: string): string | undefined {
  const found = [ANNOUNCED, THROWN, THREAD].map((pattern) => [...between.matchAll(pattern)].at(-1)).find(Boolean);
  return found?.[0].trim().slice(0, MAX_HEADING_LENGTH);
}

/** The lines of the trace that the line `at` is in or heads, with its causes. Nothing if it is in none. */
export function traceAround(lineAt: (index: number) => string | undefined, at: number): string | undefined {
  const hasFrame = (index: number): boolean => !framesIn(lineAt(index) ?? '').next().done;
  const isCause = (index: number): boolean => CAUSE.test(lineAt(index) ?? '');
  const nearest = (from: number, direction: 1 | -1): number | undefined =>
    Array.from({ length: MAX_MESSAGE_LINES }, (_, step) => from + direction * step).find(
      (index) => hasFrame(index) || isCause(index),
    );
  const isInMessage = (index: number): boolean =>
    isCause(nearest(index, -1) ?? -1) && hasFrame(nearest(index, 1) ?? -1);
  const isInTrace = (index: number): boolean =>
    hasFrame(index) || isCause(index) || BETWEEN_FRAMES.test(lineAt(index) ?? '') || isInMessage(index);
  let first = isInTrace(at) ? at : at + 1;
  if (!isInTrace(first)) return undefined;
  let last = first;
  while (isInTrace(first - 1)) first--;
  while (isInTrace(last + 1)) last++;
  return Array.from({ length: last - first + 2 }, (_, index) => lineAt(first - 1 + index) ?? '').join('\n');
}
