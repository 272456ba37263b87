// Finds where Vineflower must stop making field initializers of a method's assignments.
//
// It moves every assignment of the first stretch of `<clinit>` to its field, past other statements and whatever the
// order of the fields. An `if` ends that stretch, so `prepareClasses` inserts one. It also keeps a method from being hidden.
import { ACCESS } from '../java/classFile/access';
import { isSynthetic } from '../java/classFile/declaredSymbols';
import type { ClassFile, Member } from '../java/classFile/parseClassFile';
import { type Step, targetsOf } from '../java/flow/traceValues';
import { stepsOf } from './conversions';

/** The first step that has to stay in the method. If `isStrict`, that is the first one that can. */
export function firstToStay(
  classFile: ClassFile,
  { name }: Member,
  steps: readonly Step[],
  isStrict: boolean,
): Step | undefined {
  if (name === '<init>') return firstInConstructor(classFile, steps, isStrict);
  if (name !== '<clinit>') return isStrict ? steps[0] : undefined;
  // An interface cannot have a static block.
  if (classFile.access & ACCESS.interface) return undefined;
  const positions = new Map(classFile.fields.map((field, at) => [field.name, at]));
  const fieldSetBy = ({ mnemonic, constant }: Step): number | undefined =>
    mnemonic === 'putstatic' && constant?.kind === 'field' && constant.owner === classFile.name
      ? positions.get(constant.name)
      : undefined;
  let [first, last, furthest] = [0, -1, 0];
  for (const step of steps.slice(0, -1)) {
    const targets = targetsOf(step);
    furthest = Math.max(furthest, ...targets);
    // Kotlin checks a value in a statement of its own, while the value is on the stack.
    if (step.mnemonic === 'invokestatic' && !step.gives) break;
    // With a value on the stack or a condition to follow, the statement goes on.
    if (steps[step.index + 1].height !== 0 || targets.length > 0) continue;
    const position = fieldSetBy(step);
    if (position === undefined || furthest > step.offset) break;
    const field = classFile.fields[position];
    if (!isSynthetic(field)) {
      if (position <= last || (isStrict && !(field.access & ACCESS.enum))) break;
      last = position;
    }
    first = step.index + 1;
  }
  return steps.slice(first).some((step) => fieldSetBy(step) !== undefined) ? steps[first] : undefined;
}

function firstInConstructor(classFile: ClassFile, steps: readonly Step[], isStrict: boolean): Step | undefined {
  const callsSuper = ({ constant, operands }: Step): boolean =>
    constant?.kind === 'method' && constant.name === '<init>' && stepsOf(operands.at(0) ?? []).at(0)?.slot === 0;
  const assigns = ({ mnemonic, constant }: Step): boolean =>
    mnemonic === 'putfield' && constant?.kind === 'field' && !/^(?:this\$|val\$|\$)/.test(constant.name);
  const after = steps.findIndex(callsSuper) + 1;
  // Scala assigns its fields first, so that the superclass can see them. Vineflower would put `super()` above.
  if (steps.slice(0, after).some(assigns)) return steps[0];
  // Whatever the last assignments of a record's constructor assign, it takes them for those that Java implies.
  if (classFile.superName === 'java/lang/Record') {
    const isPlain = (step: Step): boolean => !assigns(step) || steps[step.index - 1].slot !== undefined;
    return isStrict || !steps.every(isPlain) ? steps.at(-1) : undefined;
  }
  return isStrict ? steps[after] : undefined;
}
