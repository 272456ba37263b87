// The behaviour of a method's bytecode, with that of the lambdas and accessors that belong to it.
import { ACCESS } from '../classFile/access';
import { type Code, handlersAround, readCode } from '../classFile/code';
import type { MemberReference } from '../classFile/constantPool';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import type { Family } from '../family';
import { parametersOf, wordsOf } from '../flow/stackEffect';
import { type Source, type Step, type Traced, fallsThrough, targetsOf, traceValues } from '../flow/traceValues';
import * as words from './behaviour';
import { Behaviour, type Point } from './behaviour';
import { addedParameters, argumentsOf, concatenatedParts } from './implied';
import { type Expectation, StepMeanings, passesOn } from './stepMeanings';

export interface CompiledBehaviour {
  readonly behaviour: Behaviour;
  /** The method, and the bodies of its lambdas. */
  readonly methods: ReadonlySet<Member>;
}

interface Whole extends CompiledBehaviour, Expectation {
  readonly methods: Set<Member>;
  readonly family: Family;
  readonly traced?: ReadonlyMap<Member, Traced>;
}

/** `traced` spares the work for methods that were traced before. Throws for code that the JVM would refuse. */
export function compiledBehaviour(
  family: Family,
  classFile: ClassFile,
  method: Member,
  expectation: Expectation,
  traced?: ReadonlyMap<Member, Traced>,
): CompiledBehaviour {
  const whole = { ...expectation, family, traced, behaviour: new Behaviour(), methods: new Set<Member>() };
  const added = method.name === '<init>' ? addedParameters(classFile) : 0;
  whole.behaviour.start.next.push(new Body(whole, classFile, method).read(added));
  return whole;
}

/** The points of a method's steps. A subroutine, which is a `finally` before Java 6, gets its own for each call. */
interface Copy {
  readonly points: Map<Step, Point>;
  readonly entries: Map<Step, Point>;
  readonly exceptions: Map<string, Point>;
  readonly subroutines: Map<Step, Copy>;
  readonly caller?: { readonly step: Step; readonly copy: Copy };
}

const newCopy = (caller?: Copy['caller']): Copy => ({
  points: new Map(),
  entries: new Map(),
  exceptions: new Map(),
  subroutines: new Map(),
  caller,
});

class Body {
  private readonly code: Code;
  private readonly steps: readonly Step[];
  private readonly byOffset: ReadonlyMap<number, Step>;
  private readonly meanings: StepMeanings;
  private readonly unlinked: (readonly [Step, Copy])[] = [];
  private readonly scope: number;

  constructor(
    private readonly whole: Whole,
    private readonly classFile: ClassFile,
    private readonly method: Member,
    private readonly outer: readonly Member[] = [],
  ) {
    this.code = whole.traced?.get(method)?.code ?? readCode(method)!;
    this.steps = whole.traced?.get(method)?.steps ?? traceValues(classFile.name, method, this.code);
    this.byOffset = new Map(this.steps.map((step) => [step.offset, step]));
    this.meanings = new StepMeanings(whole.family, classFile, { code: this.code, steps: this.steps }, whole);
    this.scope = this.add().id;
  }

  /** Gives the first point. The first parameters are not written in source, and have no origin. */
  read(added: number): Point {
    this.whole.methods.add(this.method);
    let slot = this.method.access & ACCESS.static ? 0 : 1;
    const parameters = parametersOf(this.method.descriptor).map((type, at) => {
      const origin = at < added ? undefined : words.parameterValue(at - added);
      return this.add({ writes: this.variable((slot += wordsOf(type)) - wordsOf(type)), origin });
    });
    const lock = this.method.access & ACCESS.synchronized ? [this.add({ effect: words.LOCK })] : [];
    const whole = newCopy();
    const first = chain([...lock, ...parameters, this.pointOf(this.steps[0], whole)]);
    // Also a handler that no call leads to has effects that must be there.
    for (const handler of this.code.handlers.map(({ target }) => this.byOffset.get(target)))
      if (handler?.height !== undefined) this.pointOf(handler, whole);
    for (const [step, copy] of this.unlinked) this.link(step, copy);
    return first;
  }

  private pointOf(step: Step, copy: Copy): Point {
    if (!copy.points.has(step)) {
      copy.points.set(step, this.add({ parts: [], ...this.meaningOf(step, copy) }));
      this.unlinked.push([step, copy]);
    }
    return copy.points.get(step)!;
  }

  /** Where the code goes to run a step. At least what it takes from variables must be used on the other side too. */
  private enter(step: Step, copy: Copy): Point {
    if (copy.entries.has(step)) return copy.entries.get(step)!;
    let first = this.pointOf(step, copy);
    const values = this.meanings.showsOperands(step)
      ? step.operands.flatMap((sources) => this.valuesOf(sources, copy))
      : [];
    const isNeeded = this.meanings.showsValues(step, this.method);
    for (const isImplied of [false, true]) {
      const parts = values.filter(({ reads }) => (isNeeded || reads !== undefined) !== isImplied);
      if (parts.length > 0) first = this.add({ parts, isUse: true, isImplied, next: [first] });
    }
    copy.entries.set(step, first);
    return first;
  }

  private meaningOf(step: Step, copy: Copy): Partial<Point> {
    const { mnemonic, slot } = step;
    if (slot !== undefined) return { [mnemonic.includes('store') ? 'writes' : 'reads']: this.variable(slot) };
    const meaning = this.meanings.of(step);
    return meaning.effect && mnemonic.startsWith('invoke')
      ? { ...meaning, thrown: this.exceptionAt(step, copy) }
      : meaning;
  }

  private link(step: Step, copy: Copy): void {
    const { mnemonic, operands, slot } = step;
    const point = copy.points.get(step)!;
    if (passesOn(step)) (point.parts as Point[]).push(...operands.flatMap((sources) => this.valuesOf(sources, copy)));
    const more = mnemonic.startsWith('iinc')
      ? [this.add({ writes: this.variable(slot!), origin: words.COMPUTED, parts: [point] })]
      : this.standsFor(step, copy);
    chain([point, ...more]);
    (more.at(-1) ?? point).next.push(...this.successorsOf(step, copy));
  }

  private valuesOf(sources: readonly Source[], copy: Copy): Point[] {
    return sources.map((source) => {
      if (source.index === undefined) return this.add({ origin: words.CAUGHT });
      // A condition has the values 0 and 1 only in bytecode.
      const point = this.pointOf(source, copy);
      const mayBeTruth = sources.length > 1 && /^iconst_[01]/.test(source.mnemonic);
      return mayBeTruth ? this.add({ origin: point.origin, isImplied: true }) : point;
    });
  }

  /** What source shows in the place of a call: a concatenation's text, a lambda, or what an accessor does. */
  private standsFor(step: Step, copy: Copy): Point[] {
    const { constant, takes, mnemonic } = step;
    if (constant?.kind === 'callSite') {
      const parts = concatenatedParts(this.classFile, constant)?.filter(Boolean);
      if (parts) return parts.map((part) => this.add({ origin: words.literal(part), isUse: true }));
      const handle = argumentsOf(this.classFile, constant.bootstrap).at(1);
      const body = handle?.kind === 'methodHandle' ? this.bodyOf(handle.target) : undefined;
      if (!body) return [];
      const first = body.read(takes.length - Number(!(body.method.access & ACCESS.static)));
      return [this.add({ next: [this.add({ effect: words.LAMBDA, next: [first] })] })];
    }
    const body = mnemonic === 'invokestatic' && constant && 'owner' in constant ? this.bodyOf(constant) : undefined;
    // Those that branch are the workings of a construct, such as `class$` for a class literal.
    if (!body || body.code.handlers.length > 0 || body.steps.some((it) => targetsOf(it).length > 0)) return [];
    return body.steps.flatMap((inner) => {
      const { effect, thrown, isImplied } = body.meaningOf(inner, newCopy());
      return effect ? this.add({ effect, isImplied, thrown: thrown && this.exceptionAt(step, copy) }) : [];
    });
  }

  private bodyOf(target: MemberReference): Body | undefined {
    const [method, outer] = [this.meanings.madeUp(target), [...this.outer, this.method]];
    const isInlined =
      method && readCode(method, false) && !outer.includes(method) && !this.whole.has(words.callOf(method.name));
    return isInlined ? new Body(this.whole, this.whole.family.get(target.owner)!, method, outer) : undefined;
  }

  private successorsOf(step: Step, copy: Copy): Point[] {
    const { mnemonic, index } = step;
    const at = (offset: number, within = copy): Point => this.enter(this.byOffset.get(offset)!, within);
    if (mnemonic.endsWith('return')) return [this.whole.behaviour.returns];
    if (mnemonic === 'athrow') return this.exceptionAt(step, copy).next;
    if (mnemonic.startsWith('jsr')) return [at(targetsOf(step)[0], subroutineOf(step, copy))];
    if (mnemonic.startsWith('ret'))
      return copy.caller ? [this.pointOf(this.steps[copy.caller.step.index + 1], copy.caller.copy)] : [];
    const following = fallsThrough(step) ? [this.enter(this.steps[index + 1], copy)] : [];
    const decided = this.branchDecidedBy(step);
    if (decided !== undefined) return [at(decided), this.add({ isOptional: true, next: following })];
    return [...following, ...targetsOf(step).map((offset) => at(offset))];
  }

  /** Where a constant that is tested at once leads. Decompilers may drop the test. */
  private branchDecidedBy({ mnemonic, index }: Step): number | undefined {
    if (!/^iconst_[01]/.test(mnemonic)) return undefined;
    const following = this.steps[index + 1];
    const test = following.mnemonic === 'goto' ? this.byOffset.get(targetsOf(following)[0])! : following;
    if (!/^if(?:eq|ne)/.test(test.mnemonic)) return undefined;
    const jumps = (test.mnemonic === 'ifeq') === (mnemonic === 'iconst_0');
    return jumps ? targetsOf(test)[0] : this.steps[test.index + 1].offset;
  }

  private exceptionAt({ offset }: Step, copy: Copy): Point {
    const around = handlersAround(this.code, offset);
    const last = around.findIndex(({ type = 'java/lang/Throwable' }) => type === 'java/lang/Throwable');
    const targets = (last < 0 ? around : around.slice(0, last + 1)).map(({ target }) => target);
    const key = `${last < 0} ${targets.join()}`;
    if (!copy.exceptions.has(key)) {
      const { behaviour } = this.whole;
      const next = targets.map((target) => this.pointOf(this.byOffset.get(target)!, copy));
      copy.exceptions.set(
        key,
        behaviour.exceptionTo(this.add({ next: last < 0 ? [...next, behaviour.throws] : next })),
      );
    }
    return copy.exceptions.get(key)!;
  }

  private variable(slot: number): string {
    return `${this.scope} ${slot}`;
  }

  private add(point?: Partial<Point>): Point {
    return this.whole.behaviour.add(point);
  }
}

/** A jump may leave a subroutine and come to its call again. */
function subroutineOf(step: Step, copy: Copy): Copy {
  for (let around: Copy | undefined = copy; around; around = around.caller?.copy)
    if (around.caller?.step === step) return around;
  if (!copy.subroutines.has(step)) copy.subroutines.set(step, newCopy({ step, copy }));
  return copy.subroutines.get(step)!;
}

function chain(points: readonly Point[]): Point {
  points.slice(1).forEach((point, at) => points[at].next.push(point));
  return points[0];
}
