// What each instruction of a method is in its behaviour: an effect, the origin of a value, or nothing.
import { bisect } from '../../archive/bisect';
import { ACCESS } from '../classFile/access';
import { handlersAround } from '../classFile/code';
import type { MemberReference } from '../classFile/constantPool';
import { isSynthetic, ownInnerClass } from '../classFile/declaredSymbols';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import type { Family } from '../family';
import { type Source, type Step, type Traced, isStore } from '../flow/traceValues';
import { intConstant, isBoxing, isUnboxing } from '../flow/valueTypes';
import * as words from './behaviour';
import type { Point } from './behaviour';
import { authorOfNullCheck, isLocal } from './implied';

/** What is known of the other side. */
export interface Expectation {
  /** The effects that its constructs imply. */
  readonly implied: ReadonlySet<string>;
  /** Whether it has an effect. If it calls a method that the compiler made up, that is a call like any other. */
  readonly has: (effect: string) => boolean;
}

/** Larger numbers may be written as names, such as `Short.MAX_VALUE`. */
const LARGEST_PLAIN_NUMBER = 32766;
const COMPUTES = /^.(?:add|sub|mul|div|rem|neg|and|x?or|u?sh[lr]|aload)$/;

/** Whether the origins of its operands are those of its value too. */
export function passesOn(step: Step): boolean {
  const { mnemonic } = step;
  return (
    isStore(step) ||
    /^(?:checkcast|.2.)$/.test(mnemonic) ||
    COMPUTES.test(mnemonic) ||
    isBoxing(step) ||
    isUnboxing(step)
  );
}

export class StepMeanings {
  /** A text or a field among these counts as used where it is read. */
  private readonly used: ReadonlySet<Source>;

  constructor(
    private readonly family: Family,
    private readonly classFile: ClassFile,
    private readonly traced: Traced,
    private readonly expectation: Expectation,
  ) {
    this.used = new Set(traced.steps.flatMap((step) => (this.showsOperands(step) ? step.operands.flat() : [])));
  }

  /** Whether source shows a use of the values that it takes. */
  showsOperands(step: Step): boolean {
    const { mnemonic, constant } = step;
    if (isStore(step) || /^(?:pop|monitorexit)/.test(mnemonic)) return false;
    // A handler throws again what it caught, and an enum lists its constants, unseen.
    const [first, listed] = [step.operands.at(0)?.[0], step.operands.at(2)?.[0]];
    if (mnemonic === 'athrow') return first?.index === undefined || !first.stores.every(isCatch);
    // A `switch` on a string first finds the number of its case, starting from -1.
    if (mnemonic.endsWith('switch')) return first?.index === undefined || !first.stores.some(isMinusOne);
    if (mnemonic === 'aastore' && this.classFile.access & ACCESS.enum)
      return listed?.gives !== `L${this.classFile.name};`;
    if (constant?.kind === 'callSite') return constant.name.startsWith('makeConcat');
    if (!constant || !('owner' in constant)) return true;
    if (constant.name === '<init>') return !isLocal(this.family.get(constant.owner));
    if (constant.name === 'forName') return !this.expectation.implied.has(words.callOf(constant.name));
    return !this.madeUp(constant) || constant.name.startsWith('access$');
  }

  /** Whether the other side must show its constants and computations too. `return x > 0` shows no 0 or 1. */
  showsValues({ mnemonic }: Step, { descriptor }: Member): boolean {
    return mnemonic.startsWith('put') || (mnemonic.endsWith('return') && !descriptor.endsWith(')Z'));
  }

  /** Without a step's variable, and the ways on from it. */
  of(step: Step): Partial<Point> {
    const { mnemonic, constant } = step;
    const isUse = this.used.has(step);
    if (mnemonic.startsWith('monitor')) return { effect: mnemonic === 'monitorenter' ? words.LOCK : words.UNLOCK };
    if (constant?.kind === 'string') {
      const isName =
        this.classFile.access & ACCESS.enum && this.classFile.fields.some((it) => it.name === constant.value);
      return constant.value && !isName ? { origin: words.literal(constant.value), isUse } : {};
    }
    if (constant?.kind === 'field') {
      const isImplied = this.madeUp(constant) !== undefined;
      if (mnemonic.startsWith('put')) return { effect: words.assignmentTo(constant.name), isImplied };
      // It does not matter when a final field is read.
      const isFinal = (this.memberOf(constant)?.access ?? 0) & ACCESS.final;
      return isImplied ? {} : { origin: words.fieldValue(constant.name), isUse, isImplied: isFinal !== 0 && isUse };
    }
    if (constant && 'descriptor' in constant && mnemonic.startsWith('invoke')) return this.ofCall(step);
    if (mnemonic === 'aconst_null') return { origin: words.literal(null) };
    const number = intConstant(step) ?? (mnemonic.startsWith('lconst') ? Number(mnemonic.at(-1)) : Infinity);
    if (Math.abs(number) <= LARGEST_PLAIN_NUMBER) return { origin: words.literal(number) };
    if (mnemonic === 'new' && constant?.kind === 'class') {
      const origin = this.creationOf(constant.name);
      return { origin, isImplied: this.expectation.implied.has(origin) };
    }
    return COMPUTES.test(mnemonic) ? { origin: words.COMPUTED } : {};
  }

  private ofCall(step: Step): Partial<Point> {
    const { constant, operands } = step;
    // What a call site does is up to its bootstrap method, and decompilers know those that Java has syntax for.
    if (!constant || !('owner' in constant)) return {};
    let effect = words.callOf(constant.name);
    if (constant.name === '<init>') {
      const isNew = operands[0].some((it) => it.index !== undefined && it.mnemonic === 'new');
      effect = isNew ? this.creationOf(constant.owner) : words.OTHER_CONSTRUCTOR;
    }
    const isImplied =
      this.expectation.implied.has(effect) ||
      isBoxing(step) ||
      isUnboxing(step) ||
      authorOfNullCheck(step, this.traced.steps) === 'compiler' ||
      this.isInPattern(step) ||
      (constant.name !== '<init>' && this.madeUp(constant) !== undefined && !this.expectation.has(effect));
    return { effect, isImplied, origin: effect };
  }

  private creationOf(name: string): string {
    const nested = this.family.get(name);
    return words.creationOf(nested && ownInnerClass(nested) ? (ownInnerClass(nested)!.simpleName ?? '') : name);
  }

  /** A record pattern calls the accessors in a `try` that turns any exception into a MatchException. */
  private isInPattern({ offset }: Step): boolean {
    const handler = handlersAround(this.traced.code, offset).at(0);
    const made =
      handler &&
      this.traced.steps[bisect(this.traced.steps.length, (at) => this.traced.steps[at].offset > handler.target)]
        ?.constant;
    return made?.kind === 'class' && made.name === 'java/lang/MatchException';
  }

  /** The member of the family, if the compiler made it up. */
  madeUp(reference: MemberReference): Member | undefined {
    const member = this.memberOf(reference);
    return member && (isSynthetic(member) || /^(?:this|val)\$/.test(member.name)) ? member : undefined;
  }

  private memberOf({ kind, owner, name, descriptor }: MemberReference): Member | undefined {
    const classFile = this.family.get(owner);
    const members = kind === 'field' ? classFile?.fields : classFile?.methods;
    return members?.find((it) => it.name === name && it.descriptor === descriptor);
  }
}

function isMinusOne(store: Source): boolean {
  return store.index !== undefined && store.operands.at(0)?.map(intConstant).at(0) === -1;
}

function isCatch(store: Source): boolean {
  return store.index !== undefined && store.operands.at(0)?.[0].index === undefined;
}
