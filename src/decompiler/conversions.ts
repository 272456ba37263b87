// The boxing, unboxing and casts of one method that a decompiler must be made to write.
import { NULL, OBJECT, wordsOf } from '../java/flow/stackEffect';
import type { Source, Step } from '../java/flow/traceValues';
import { isBoxing, isUnboxing, isWidening } from '../java/flow/valueTypes';

export interface Cast {
  /** The value is on top of the stack before this instruction. */
  readonly before: Step;
  readonly type: string;
  /** False where the value only has to stay as it is, such as an array that must not become variable arguments. */
  readonly isWritten: boolean;
}

export const stepsOf = (sources: readonly Source[]): Step[] => sources.filter((it) => it.index !== undefined);

export class Conversions {
  /** Calls that must be written out, such as `Integer.valueOf` and `intValue`. */
  readonly calls = new Set<Step>();
  readonly casts: Cast[] = [];
  /** Classes that are not there, and that are called with a reference which may have been cast to choose an overload. */
  readonly missing = new Set<string>();

  constructor(
    readonly steps: readonly Step[],
    readonly typesOf: (sources: readonly Source[]) => string[],
  ) {}

  /** The types that a value has in source, once the conversions that nothing keeps are left out. */
  shownTypes(sources: readonly Source[]): string[] {
    return sources.flatMap((source) => {
      const isLeftOut =
        source.index !== undefined &&
        !this.calls.has(source) &&
        (isWidening(source) || isBoxing(source) || isUnboxing(source) || this.isNeedlessCast(source));
      return isLeftOut ? this.shownTypes(source.operands[0]) : this.typesOf([source]);
    });
  }

  keepBoxing(sources: readonly Source[]): void {
    for (const step of stepsOf(sources)) if (isBoxing(step) || isUnboxing(step)) this.calls.add(step);
  }

  /** Keeps a variable that is stored or returned from being replaced with its value. */
  keepOperand(step: Step): void {
    const sources = step.operands.at(0) ?? [];
    const types = this.typesOf(sources);
    const isCopy = stepsOf(sources).some(({ slot }) => slot !== undefined);
    if (isCopy && types.length === 1) this.casts.push({ before: step, type: types[0], isWritten: false });
  }

  private isNeedlessCast({ mnemonic, gives, operands }: Step): boolean {
    return mnemonic === 'checkcast' && (gives === OBJECT || operands[0].every((source) => source.gives === NULL));
  }

  /** The cast goes where the operand is complete: past `x = value` and `x++`, and before the next one starts. */
  cast(user: Step, position: number, type = user.takes[position]): void {
    const height = user.takes.slice(position + 1).reduce((words, later) => words - wordsOf(later), user.height!);
    const last = Math.max(...stepsOf(user.operands[position]).map(({ index }) => index));
    const before = this.steps
      .slice(last + 1, user.index + 1)
      .find((step) => step.height === height && !/^(?:dup|iinc)/.test(step.mnemonic));
    if (before && last >= 0) this.casts.push({ before, type, isWritten: true });
  }
}
