// Follows the values of a method, from the instructions that make them to those that use them.
import { ACCESS } from '../classFile/access';
import { damaged } from '../classFile/byteReader';
import type { Code } from '../classFile/code';
import type { Constant } from '../classFile/constantPool';
import { type Instruction, instructions } from '../classFile/instructions';
import type { Member } from '../classFile/parseClassFile';
import { type StackEffect, descriptorOf, parametersOf, stackEffect, wordsOf } from './stackEffect';

/** Where a value may come from: an instruction, a parameter or a caught exception. Only the first has an `index`. */
export type Source = Step | { readonly index?: undefined; readonly gives: string };

export interface Step extends Instruction, StackEffect {
  readonly index: number;
  readonly constant?: Constant;
  /** The local variable that it loads, stores or increments. */
  readonly slot?: number;
  /** How many words are on the stack before it. Missing where it cannot be reached. */
  height?: number;
  /** For each value that it takes, the sources. A `dup` hands its value on, and is no source. */
  operands: readonly (readonly Source[])[];
  /** For a load or an increment, the stores and the parameter whose value it may see. */
  stores: readonly Source[];
}

export interface Traced {
  readonly code: Code;
  readonly steps: readonly Step[];
}

interface Frame {
  /** A long or a double is there twice. */
  readonly stack: (readonly Source[])[];
  readonly locals: (readonly Source[] | undefined)[];
}

/** The words that each takes, and those that it puts back, numbered from the deepest. */
const SHUFFLES: Readonly<Record<string, readonly [number, string] | undefined>> = {
  pop: [1, ''],
  pop2: [2, ''],
  swap: [2, '10'],
  dup: [1, '00'],
  dup_x1: [2, '101'],
  dup_x2: [3, '2012'],
  dup2: [2, '0101'],
  dup2_x1: [3, '12012'],
  dup2_x2: [4, '230123'],
};

const LOCAL = /^(?:[ilfda](?:load|store)|iinc)(?:_(\d)|_w)?$/;
const BRANCH = /^(?:if|goto|jsr)/;
const NO_FALL_THROUGH = /^(?:goto|jsr|ret|athrow)|return$|switch$/;

export const isStore = ({ slot, mnemonic }: Step): boolean => slot !== undefined && !mnemonic.includes('load');

export const fallsThrough = ({ mnemonic }: Step): boolean => !NO_FALL_THROUGH.test(mnemonic);

/** Throws a `damaged` problem for code that the JVM would refuse for its stack or its jumps. */
export function traceValues(className: string, method: Member, code: Code): Step[] {
  const steps = [...instructions(code)].map((instruction, index) => stepOf(instruction, index, code));
  const byOffset = new Map(steps.map((step) => [step.offset, step]));
  const returns = steps.filter((_, index) => steps[index - 1]?.mnemonic.startsWith('jsr')).map(({ offset }) => offset);
  const handlers = code.handlers.map((it) => ({
    ...it,
    caught: [{ gives: descriptorOf(it.type ?? 'java/lang/Throwable') }],
  }));
  const joins = new Set([...steps.flatMap(targetsOf), ...returns, ...handlers.map(({ target }) => target)]);
  const frames = new Map<number, Frame>();
  const pending = new Set<number>();
  const flowTo = (offset: number, { stack, locals }: Frame): void => {
    const known = frames.get(offset);
    if (!known) frames.set(offset, { stack: [...stack], locals: [...locals] });
    if (!known || Number(merge(known.stack, stack)) | Number(merge(known.locals, locals))) pending.add(offset);
  };

  flowTo(0, { stack: [], locals: parameterSlots(className, method) });
  for (const start of pending) {
    pending.delete(start);
    const frame = { stack: [...frames.get(start)!.stack], locals: [...frames.get(start)!.locals] };
    for (let step = byOffset.get(start); ; step = steps.at(step.index + 1)) {
      if (!step) throw damaged(`the code from ${start} does not end at an instruction`);
      const { offset, mnemonic } = step;
      if (offset !== start && joins.has(offset)) {
        flowTo(offset, frame);
        break;
      }
      for (const { from, to, target, caught } of handlers) {
        const isNew = offset === start || offset === from || (step.index > 0 && isStore(steps[step.index - 1]));
        if (isNew && from <= offset && offset < to) flowTo(target, { stack: [caught], locals: frame.locals });
      }
      execute(step, frame);
      for (const target of /^ret(_w)?$/.test(mnemonic) ? returns : targetsOf(step)) flowTo(target, frame);
      if (!fallsThrough(step)) break;
    }
  }
  return steps;
}

/** The offsets that it may jump to. */
export function targetsOf({ mnemonic, operation }: Instruction): readonly number[] {
  if (operation.kind === 'switch') return [operation.defaultTarget, ...operation.cases.map(({ target }) => target)];
  return operation.kind === 'plain' && BRANCH.test(mnemonic) ? operation.values : [];
}

function stepOf(instruction: Instruction, index: number, { pool }: Code): Step {
  const { offset, mnemonic, operation } = instruction;
  const constant = operation.kind === 'constant' ? pool.constant(operation.index) : undefined;
  const local = LOCAL.exec(mnemonic);
  const slot = local && operation.kind === 'plain' ? Number(local[1] ?? operation.values[0]) : undefined;
  const { takes, gives } = stackEffect(instruction, constant);
  return { offset, mnemonic, operation, index, constant, slot, takes, gives, operands: [], stores: [] };
}

function parameterSlots(className: string, { access, descriptor }: Member): Frame['locals'] {
  const types = [...(access & ACCESS.static ? [] : [descriptorOf(className)]), ...parametersOf(descriptor)];
  return types.flatMap((gives) => Array<Source[]>(wordsOf(gives)).fill([{ gives }]));
}

function execute(step: Step, { stack, locals }: Frame): void {
  step.height = stack.length;
  const take = (words: number): Frame['stack'] => {
    if (words > stack.length) throw damaged(`the stack is empty at ${step.offset}`);
    return stack.splice(stack.length - words);
  };
  const shuffle = SHUFFLES[step.mnemonic];
  if (shuffle) {
    const words = take(shuffle[0]);
    for (const position of shuffle[1]) stack.push(words[Number(position)]);
    if (step.mnemonic.startsWith('pop')) step.operands = words;
    return;
  }
  step.operands = step.takes
    .toReversed()
    .map((type) => take(wordsOf(type))[0])
    .reverse();
  if (step.slot !== undefined && step.takes.length === 0) step.stores = locals[step.slot] ?? [];
  if (isStore(step)) locals[step.slot!] = [step];
  if (step.gives) stack.push(...Array<Source[]>(wordsOf(step.gives)).fill([step]));
}

/** Whether `into` has grown. */
function merge(into: Frame['locals'], from: Frame['locals']): boolean {
  let hasGrown = false;
  from.forEach((sources, at) => {
    const known = into[at] ?? [];
    const fresh = sources === known ? [] : (sources?.filter((source) => !known.includes(source)) ?? []);
    if (fresh.length === 0) return;
    into[at] = known.length === 0 ? sources : [...known, ...fresh];
    hasGrown = true;
  });
  return hasGrown;
}
