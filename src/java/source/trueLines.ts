// The lines of the original source, which stack traces name, in decompiled text.
import type { NameAndType } from '../classFile/constantPool';

/** One line of the text may show code of several true lines, and the code of a true line may be spread over several. */
export interface TrueLine {
  /** In the decompiled text, from 1. */
  readonly shown: number;
  /** In the original source, from 1. */
  readonly line: number;
  /** The internal name of the class, and the method, whose code it is. A lambda is a method of its own. */
  readonly owner: string;
  readonly method: NameAndType;
  /** The names of the methods that this code calls. */
  readonly calls: readonly string[];
}

export interface RunningCode {
  readonly owner: string;
  readonly line: number;
  readonly method?: string;
  /** The method of the next frame up. */
  readonly callee?: string;
}

/** The shown line, from 1, of the statement that a stack frame was running. Nothing if that line has no code. */
export function shownLineOf(
  trueLines: readonly TrueLine[],
  { owner, line, method, callee }: RunningCode,
): number | undefined {
  const candidates = trueLines.filter(
    (it) => it.line === line && it.owner === owner && (method ?? it.method.name) === it.method.name,
  );
  const calling = candidates.filter(({ calls }) => calls.length > 0);
  return (calling.find(({ calls }) => calls.includes(callee ?? '')) ?? calling.at(0) ?? candidates.at(0))?.shown;
}
