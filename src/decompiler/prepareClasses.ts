// Changes the classes that a decompiler is to read, so that it cannot leave out what matters.
//
// A conversion that must stay becomes a call of a method with a made-up name, which `restoreConversions` turns back.
// Each instruction that does something gets a line number of its own, which shows where in the text it went.
import { authorOfNullCheck, concatenatedParts, isLocal } from '../java/behaviour/implied';
import { isDamage } from '../java/classFile/byteReader';
import { type Code, handlersAround, lineFinder, readCode } from '../java/classFile/code';
import { type ConstantPool, TAG } from '../java/classFile/constantPool';
import type { ClassFile, Member } from '../java/classFile/parseClassFile';
import { type Family, nestedCandidates, outerNameOf } from '../java/family';
import { OBJECT } from '../java/flow/stackEffect';
import { type Source, type Step, type Traced, isStore, traceValues } from '../java/flow/traceValues';
import { isPrimitive } from '../java/flow/valueTypes';
import { type Cast, type Conversions, stepsOf } from './conversions';
import { findConversions } from './findConversions';
import { firstToStay } from './initializers';
import { KnownClasses } from './overloads';
import type { Request } from './protocol';
import { ClassRewriter, type CodeChanges, type Insertion, type MethodName } from './rewriteClass';

/** Ends the name of a call that must stay. Followed by a number, it is the name of the call that stands for that cast. */
export const MARK = 'ʘ';

export interface PreparedMethod {
  readonly classFile: ClassFile;
  readonly member: Member;
  /** The line number that each instruction was given, and its true one. Empty if the method could not be changed. */
  readonly numbered: readonly { readonly step: Step; readonly number: number; readonly line?: number }[];
  /** Missing if it could not be changed, so that conversions that matter may be lost. */
  readonly traced?: Traced;
}

export interface Prepared {
  readonly classes: ReadonlyMap<string, Uint8Array>;
  readonly family: Family;
  readonly methods: readonly PreparedMethod[];
  readonly casts: readonly Cast[];
  readonly missing: ReadonlySet<string>;
  /** The top-level classes that the family names, and that have a `$` in their names. */
  readonly dollarNames: readonly string[];
}

/**
 * Ways to have a method decompiled anew. `unfold` shows each `finally` as the copies that the compiler made of it, and
 * `keepInPlace` keeps its code from being hidden or moved to the fields.
 */
export type Remedy = 'unfold' | 'keepVariables' | 'forgetVariables' | 'keepInPlace';

/** By `keyOf` a method. */
export type Remedies = ReadonlyMap<string, readonly Remedy[]>;

/** Other synthetic fields, such as Kotlin's, stand for no construct of Java. Hidden, they take their initializers along. */
const MADE_UP_FOR_JAVA = /^(?:this|val|class|array)\$|\$(?:VALUES|assertionsDisabled|SwitchMap|SWITCH_TABLE)/;
const LAST_LINE_NUMBER = 0xffff;
/** These only fetch a value for another instruction, or fill in a table. */
const MINOR = /const|push|^ldc|^.load|^dup|^pop|^goto|^nop|^[bcsilfd]astore/;

export function prepareClasses(request: Request, remedies: Remedies): Prepared {
  const preparation = new Preparation(request, remedies);
  const rewriters = [...preparation.family.values()].map((it) => [it, preparation.prepare(it)] as const);
  for (const [classFile, rewriter] of rewriters) {
    const creator = preparation.creatorOf(classFile);
    if (creator) rewriter.encloseIn(creator);
    preparation.classes.set(classFile.name, rewriter.bytes());
  }
  return preparation;
}

export function isLeftToDecompiler({ type, isWritten }: Cast): boolean {
  return isWritten && !isPrimitive(type) && type !== OBJECT;
}

export function keyOf({ classFile, member }: Pick<PreparedMethod, 'classFile' | 'member'>): string {
  return `${classFile.name}.${member.name}${member.descriptor}`;
}

class Preparation implements Prepared {
  readonly classes: Map<string, Uint8Array>;
  readonly family: Family;
  readonly methods: PreparedMethod[] = [];
  readonly casts: Cast[] = [];
  readonly missing = new Set<string>();
  private readonly known: KnownClasses;
  private lastNumber = 0;

  constructor(
    private readonly request: Request,
    private readonly remedies: Remedies,
  ) {
    this.classes = new Map(request.classes);
    this.known = new KnownClasses(request);
    this.family = familyOf(request.name, this.known);
  }

  get dollarNames(): string[] {
    const members = [...this.family.values()];
    const nested = new Set(members.flatMap(({ innerClasses }) => innerClasses.map(({ name }) => name)));
    const isTopLevel = (name: string): boolean => {
      const classFile = this.known.get(name);
      return classFile ? !outerNameOf(classFile) : /(?:^|[/$])\$|\$$/.test(name);
    };
    return [...new Set(members.flatMap(({ pool }) => classNamesIn(pool)))].filter(
      (name) => /^[\w/$]*\$[\w$]*$/.test(name) && !nested.has(name) && !this.family.has(name) && isTopLevel(name),
    );
  }

  prepare(classFile: ClassFile): ClassRewriter {
    const rewriter = new ClassRewriter(classFile);
    for (const member of classFile.methods) {
      try {
        const code = readCode(member);
        if (code) this.methods.push(this.prepareMethod(classFile, member, code, rewriter));
      } catch (error) {
        if (!isDamage(error) && !(error instanceof RangeError)) throw error;
        this.methods.push({ classFile, member, numbered: [] });
      }
    }
    for (const field of isLocal(classFile) ? [] : classFile.fields)
      if (!MADE_UP_FOR_JAVA.test(field.name)) rewriter.reveal(field);
    return rewriter;
  }

  /** Before Java 5 a local or anonymous class did not say which method it is in, and Vineflower needs to know. */
  creatorOf(classFile: ClassFile): MethodName | undefined {
    if (!isLocal(classFile) || classFile.enclosingMethod) return undefined;
    const creates = ({ mnemonic, constant }: Step): boolean =>
      mnemonic === 'new' && constant?.kind === 'class' && constant.name === classFile.name;
    const creator = this.methods.find((it) => it.classFile !== classFile && it.traced?.steps.some(creates));
    return creator && { ...creator.member, owner: creator.classFile.name };
  }

  private prepareMethod(classFile: ClassFile, member: Member, whole: Code, rewriter: ClassRewriter): PreparedMethod {
    const remedies = this.remedies.get(keyOf({ classFile, member })) ?? [];
    const attributes = whole.attributes.filter(({ name }) => !name.startsWith('LocalVariable'));
    const code = remedies.includes('forgetVariables') ? { ...whole, attributes } : whole;
    const steps = traceValues(classFile.name, member, code);
    const isVineflower = this.request.decompiler === 'vineflower';
    const handlers = isVineflower ? finallyHandlers({ code, steps }) : new Set<number>();
    const unfolded = new Set([...handlers].filter((at) => remedies.includes('unfold') || !throwsAgain(at, steps)));
    const conversions = findConversions(member, code, steps, this.known);
    for (const step of steps) if (authorOfNullCheck(step, steps) === 'programmer') conversions.calls.add(step);
    if (isVineflower)
      keepVariables(
        { code, steps },
        conversions,
        remedies.includes('keepVariables'),
        remedies.includes('unfold') ? new Set() : handlers,
      );
    const fence = isVineflower ? firstToStay(classFile, member, steps, remedies.includes('keepInPlace')) : undefined;
    for (const { constant } of steps) {
      const parts = concatenatedParts(classFile, constant) ?? [];
      if (constant?.kind === 'callSite' && parts.some((part) => withoutMarkers(part) !== part))
        rewriter.setRecipe(constant.bootstrap, parts.map(withoutMarkers).join('\u0001'));
    }
    for (const name of conversions.missing) this.missing.add(name);

    const lineAt = lineFinder(code);
    const numbered = steps
      .filter(({ mnemonic, index }) => index === 0 || !MINOR.test(mnemonic) || !MINOR.test(steps[index - 1].mnemonic))
      .slice(0, LAST_LINE_NUMBER - this.lastNumber)
      .map((step) => ({ step, number: ++this.lastNumber, line: lineAt(step.offset) }));
    const lines = new Map(numbered.map(({ step, number }) => [step, number]));
    const marks = this.markConversions(conversions, classFile.name);
    const barrier = fence && { before: fence, owner: classFile.name, name: MARK };
    rewriter.change(member, code, steps, { ...marks, barrier, unfolded, lines });
    return { classFile, member, numbered, traced: { code, steps } };
  }

  private markConversions({ calls, casts }: Conversions, owner: string): Pick<CodeChanges, 'inserted' | 'redirected'> {
    const inserted = new Map<Step, Insertion>();
    for (const cast of casts) {
      // Equal casts get equal names, or the copies of a `finally` block would no longer be alike.
      const isSame = ({ type, isWritten }: Cast): boolean => type === cast.type && isWritten === cast.isWritten;
      if (!this.casts.some(isSame)) this.casts.push(cast);
      const name = MARK + String(this.casts.findIndex(isSame));
      // The decompiler writes a cast to a class itself, with its import, once it takes the value for an Object.
      const castTo = isLeftToDecompiler(cast) ? cast.type.replace(/^L|(?<=^L.*);$/g, '') : undefined;
      const type = castTo ? OBJECT : cast.type;
      inserted.set(cast.before, { owner, name, descriptor: `(${type})${type}`, castTo });
    }
    const redirected = new Map<Step, MethodName>();
    for (const step of calls) {
      const { constant } = step;
      if (constant && 'owner' in constant) redirected.set(step, { ...constant, name: constant.name + MARK });
    }
    return { inserted, redirected };
  }
}

/** The offsets of the handlers of `finally` blocks. `synchronized` has a handler of the same kind. */
export function finallyHandlers({ code, steps }: Traced): Set<number> {
  const targets = new Set(code.handlers.filter(({ type }) => type === undefined).map(({ target }) => target));
  const unlocks = ({ index }: Step): boolean =>
    steps.slice(index, index + 3).some((it) => it.mnemonic === 'monitorexit');
  return new Set(steps.filter((step) => targets.has(step.offset) && !unlocks(step)).map(({ offset }) => offset));
}

/** A `finally` that always returns does not. Vineflower drops the returns that it overrules, or moves it into a `catch`. */
function throwsAgain(handler: number, steps: readonly Step[]): boolean {
  return steps.some(({ stores }) => stepsOf(stores).some(({ offset }) => offset === handler));
}

/** The decompilers lose the constants of a recipe, which is where text with one of its two markers has to go. */
function withoutMarkers(text: string): string {
  return text.replaceAll('\u0001', `${MARK}u0001`).replaceAll('\u0002', `${MARK}u0002`);
}

/**
 * Vineflower makes `return f()` of `x = f(); return x` although a handler reads `x`, and feels free to drop an
 * assignment of one variable to another, above all around a `finally`.
 */
function keepVariables(
  { code, steps }: Traced,
  conversions: Conversions,
  isInDoubt: boolean,
  handlers: ReadonlySet<number>,
): void {
  if (isInDoubt || handlers.size > 0) for (const store of copiesAtRisk(steps, handlers)) conversions.keepOperand(store);
  if (!isInDoubt && code.handlers.length === 0) return;
  const readers = new Map<Source, number>();
  for (const { stores } of steps) for (const store of stores) readers.set(store, (readers.get(store) ?? 0) + 1);
  for (const step of steps.slice(2)) {
    const [store, load] = [steps[step.index - 2], steps[step.index - 1]];
    // Compilers put the result aside while a `finally` runs.
    const isGuarded = (): boolean => handlersAround(code, store.offset).length > 0;
    const passesOn = isInDoubt ? isStore(step) || /^.return/.test(step.mnemonic) : isStore(step) && isGuarded();
    if (passesOn && isStore(store) && load.stores.includes(store) && readers.get(store)! > 1)
      conversions.keepOperand(step);
  }
}

/** Those whose values meet others, and those by which a `finally` assigns a variable from outside it. */
function copiesAtRisk(steps: readonly Step[], handlers: ReadonlySet<number>): Step[] {
  const merged = new Set(steps.flatMap(({ stores }) => (stores.length > 1 ? stores : [])));
  // Compilers keep the exception in a slot above those of the variables around the block.
  for (const first of steps.filter(({ offset }) => handlers.has(offset))) {
    const rethrow = steps.findLast(({ stores }) => stores.includes(first));
    for (const step of steps.slice(first.index, rethrow?.index ?? 0)) if (step.slot! < first.slot!) merged.add(step);
  }
  const copiedBy = ({ operands }: Step): number | undefined =>
    operands.at(0)?.length === 1 ? stepsOf(operands[0]).at(0)?.slot : undefined;
  // Before Java 11, `try` with resources kept its exception in a variable, which is rightly not shown.
  const suppressing = steps.filter(
    ({ constant }) => constant?.kind === 'method' && /^(?:addSuppressed|\$closeResource)$/.test(constant.name),
  );
  for (const { stores } of stepsOf(suppressing.flatMap(({ operands }) => operands.at(0) ?? [])))
    for (const store of stores) merged.delete(store);
  // The copies of a `finally` must stay alike, also the one after which nothing reads the variable.
  const keyOf = (step: Step): string => `${step.slot} ${copiedBy(step)}`;
  const copies = steps.filter((step) => isStore(step) && copiedBy(step) !== undefined);
  const keys = new Set(copies.filter((step) => merged.has(step)).map(keyOf));
  return copies.filter((step) => keys.has(keyOf(step)));
}

function classNamesIn(pool: ConstantPool): string[] {
  const indexes = Array.from({ length: pool.count }, (_, index) => index).filter(
    (index) => pool.tag(index) === TAG.Class,
  );
  return indexes.map((index) => pool.className(index));
}

function familyOf(top: string, known: KnownClasses): Family {
  const family = new Map<string, ClassFile>();
  const add = (classFile?: ClassFile): void => void (classFile && family.set(classFile.name, classFile));
  add(known.get(top));
  for (const outer of family.values()) {
    for (const nested of nestedCandidates(outer).map((name) => known.get(name))) {
      if (nested && family.has(outerNameOf(nested) ?? '')) add(nested);
    }
  }
  return family;
}
