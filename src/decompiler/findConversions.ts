// Finds the boxing, unboxing and casts that decompilers leave out although the code means something else without them.
import { ACCESS } from '../java/classFile/access';
import { genericSignature } from '../java/classFile/attributes';
import type { Code } from '../java/classFile/code';
import type { Member } from '../java/classFile/parseClassFile';
import { type Source, type Step, isStore } from '../java/flow/traceValues';
import { intConstant, valueTypes } from '../java/flow/valueTypes';
import { keepForCall } from './callConversions';
import { Conversions, stepsOf } from './conversions';
import { isAppend, keepForOperator } from './operatorConversions';
import type { KnownClasses } from './overloads';

/** A generic method's first type variable, and a class that it returns with that variable as an argument. */
const RETURNS_ITS_OWN_TYPE = /^<([^:]+):.*\)(L[^<;]+)<T\1;>;/;

export function findConversions(method: Member, code: Code, steps: readonly Step[], known: KnownClasses): Conversions {
  const found = new Conversions(steps, valueTypes(code));
  const returned = RETURNS_ITS_OWN_TYPE.exec(genericSignature(method) ?? '')?.[2];
  for (const step of steps) {
    const { operands, mnemonic, constant } = step;
    if (isVolatileAndShared(step, steps, known))
      found.casts.push({ before: steps[step.index + 1], type: step.gives!, isWritten: false });
    if (operands.length === 0) continue;
    keepForOperator(step, found);
    if (constant && 'owner' in constant && mnemonic.startsWith('invoke') && !isAppend(step))
      keepForCall(step, constant, known, found);
    if (returned && mnemonic === 'areturn') uncheckedCast(step, `${returned};`, known, found);
  }
  for (const before of countersToKeep(steps)) found.casts.push({ before, type: 'I', isWritten: false });
  return found;
}

/** Vineflower makes `x = this.f; if (this.f != null)` of `if ((x = f) != null)`, and so reads the field twice. */
function isVolatileAndShared(
  { mnemonic, constant, index }: Step,
  steps: readonly Step[],
  known: KnownClasses,
): boolean {
  if (constant?.kind !== 'field' || !mnemonic.startsWith('get') || !/^dup2?$/.test(steps[index + 1].mnemonic))
    return false;
  return isStore(steps[index + 2]) && ((known.fieldOf(constant)?.access ?? 0) & ACCESS.volatile) !== 0;
}

/** `(Adapter<T>) field` leaves no instruction, yet neither a field nor a class without type variables can know T. */
function uncheckedCast({ operands: [sources] }: Step, type: string, known: KnownClasses, found: Conversions): void {
  for (const { mnemonic, constant, index } of stepsOf(sources)) {
    const made = mnemonic === 'new' && constant?.kind === 'class' ? known.get(constant.name) : undefined;
    const isForeign = made
      ? !made.enclosingMethod && !genericSignature(made)?.startsWith('<')
      : mnemonic.startsWith('get') && sources.length > 1;
    const before = found.steps.slice(index).find((step) => /^goto|^areturn/.test(step.mnemonic) && step.height === 1);
    if (isForeign && before) found.casts.push({ before, type, isWritten: true });
  }
}

const isIncrement = ({ mnemonic }: Step): boolean => mnemonic.startsWith('iinc');
const strideOf = ({ operation }: Step): number => (operation.kind === 'plain' ? operation.values[1] : 0);
const startOf = (store: Step): number | undefined => store.operands.at(0)?.map(intConstant).at(0);

/**
 * Finds the counters that Vineflower would misread: as a byte, or as the hidden index of a for-each loop. The stores
 * that give them their first value.
 */
function countersToKeep(steps: readonly Step[]): Set<Step> {
  // Only `++` and `--` tell it that a variable which starts small is an int.
  const striding = steps
    .filter((step) => isIncrement(step) && Math.abs(strideOf(step)) !== 1)
    .flatMap(({ stores }) => stores);
  const indexing = steps
    .filter((step) => /^.aload$/.test(step.mnemonic) && step.operands.length > 0)
    .filter((load) => storesOf(load.operands[1]).some(isIncrement) && !isForEach(load, steps))
    .flatMap((load) => storesOf(load.operands[1]));
  return new Set(stepsOf([...striding, ...indexing]).filter((store) => startOf(store) !== undefined));
}

/** From 0, by one, while below the length of this same array. */
function isForEach({ operands: [array, index] }: Step, steps: readonly Step[]): boolean {
  const counter = storesOf(index);
  const arrays = stepsOf(array).flatMap(({ stores }) => stores);
  const isPlain =
    counter.length === 2 && counter.every((it) => (isIncrement(it) ? strideOf(it) === 1 : startOf(it) === 0));
  const isLength = ({ mnemonic, operands }: Step): boolean =>
    mnemonic === 'arraylength' &&
    stepsOf(operands[0]).some((it) => it.stores.includes(arrays[0]) || isCopiedBy(it, arrays[0]));
  const isBound = ({ mnemonic, operands }: Step): boolean =>
    /^if_icmp(?:ge|lt)$/.test(mnemonic) &&
    storesOf(operands.at(0)).includes(counter[0]) &&
    stepsOf([...operands[1], ...storesOf(operands[1]).flatMap((store) => store.operands.flat())]).some(isLength);
  return isPlain && arrays.length === 1 && steps.some(isBound);
}

/** ecj takes the length of the value that it stores, and javac loads it again. */
function isCopiedBy(value: Step, store: Source): boolean {
  return store.index !== undefined && isStore(store) && store.operands[0]?.[0] === value;
}

function storesOf(sources: readonly Source[] = []): Step[] {
  return stepsOf(stepsOf(sources).flatMap(({ stores }) => stores));
}
