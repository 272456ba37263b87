// What the code of a class does to other classes, in little memory: each reference once, and which method makes it how.
import { ACCESS } from './access';
import { type Code, readCode } from './code';
import { forEachConstantOperand, givesUp } from './codeScan';
import { type ConstantPool, TAG } from './constantPool';
import { OPCODES } from './opcodes';
import type { RawClassFile } from './parseClassFile';
import { type SymbolicReference, instructionReferences } from './symbolicReferences';

export interface CodeSummary {
  /** Most references to the class's own members cannot fail, and are left out. Those to abstract methods are kept. */
  readonly references: readonly SymbolicReference[];
  /** The strings of its code that may be the names of classes, as internal names. */
  readonly names: readonly string[];
  /** The `memberKey` of each method. */
  readonly methods: readonly string[];
  /** One number for each instruction that matters, method by method, and last for each class that a handler catches. */
  readonly acts: readonly number[];
  /** For each method, where its acts end. */
  readonly ends: readonly number[];
}

/** An act is one of these kinds, any of the `CIRCUMSTANCE` bits, and above `TARGET_SHIFT` a position in a list. */
export const ACT = {
  /** In `references`. A literal is `C.class`. */
  reference: 0,
  literal: 1,
  /** In `methods`. */
  ownCall: 2,
  ownVirtualCall: 3,
  /** It reads one of its own static fields for which `isFlag` holds, and has no position. */
  ownFlag: 4,
  /** In `names`: a string, and one that `Class.forName` or `loadClass` is given. */
  name: 5,
  forName: 6,
} as const;
export const ACT_KIND = 7;
export const CIRCUMSTANCE = {
  conditional: 8,
  /** A handler takes a class that is missing, and goes on. */
  expectsMissing: 16,
  /** A handler takes any `Error`, and goes on. */
  catchesAll: 32,
  /** It loads a class by its name in a `try` that takes a failure to, or follows such an act in that `try`. */
  triesName: 64,
  /** A handler takes a member that is missing or has changed, and goes on. */
  expectsChange: 128,
  /** It loads a class by its name only to see whether that is there, and runs none of its code. */
  onlyAsks: 256,
} as const;
export const TARGET_SHIFT = 9;

const HANDLED = new Map<string | undefined, number>([
  ['java/lang/NoClassDefFoundError', CIRCUMSTANCE.expectsMissing],
  ['java/lang/LinkageError', CIRCUMSTANCE.expectsMissing | CIRCUMSTANCE.expectsChange],
  ...['IncompatibleClassChange', 'NoSuchMethod', 'NoSuchField', 'AbstractMethod', 'IllegalAccess'].map(
    (name) => [`java/lang/${name}Error`, CIRCUMSTANCE.expectsChange] as const,
  ),
  ['java/lang/Error', CIRCUMSTANCE.catchesAll],
  ['java/lang/Throwable', CIRCUMSTANCE.catchesAll],
]);
const [ICONST_0, LDC, LDC_W, POP, GETSTATIC, INVOKEVIRTUAL] = 'iconst_0 ldc ldc_w pop getstatic invokevirtual'
  .split(' ')
  .map((name) => OPCODES.findIndex(({ mnemonic }) => mnemonic === name));
export const TAKES_NOT_FOUND = /^java\/lang\/(?:(?:ClassNotFound|ReflectiveOperation)?Exception|Throwable)$/;
const LOADS_BY_NAME = /^(?:forName|loadClass)\.\(Ljava\/lang\/String;.*Class;$/;
const CLASS_NAME = /^(?:[a-z][\w$]*\.)+[A-Z][\w$]*$/;
const DOT = 0x2e;
/** Real methods have a few, and each instruction is compared with all. */
const MAX_HANDLERS = 64;
/** One instance serves for the many classes that have none. */
const NO_NAMES: readonly string[] = [];

/** `offsets` gets that of the instruction behind each act. */
export function summarizeCode(classFile: RawClassFile, offsets?: number[]): CodeSummary {
  const { pool } = classFile;
  const ownActOf = ownActs(classFile);
  const referencesOf = instructionReferences(classFile, new Set());
  const references: SymbolicReference[] = [];
  const found = (reference: SymbolicReference): void => void references.push(reference);
  const [names, acts, ends, caught]: [string[], number[], number[], number[]] = [[], [], [], []];
  // Nearly every constant is named by one opcode only, so the act of the first is kept without a map.
  const [opcodes, firstActs] = [new Array<number>(pool.count), new Array<number | undefined>(pool.count)];
  const laterActs = new Map<number, number | undefined>();
  const nameAct = (kind: number, text: string): number =>
    kind | ((names.push(text.replaceAll('.', '/')) - 1) << TARGET_SHIFT);

  const newAct = (opcode: number, index: number, offset: number, isConditional: boolean): number | undefined => {
    const tag = pool.tag(index);
    if (tag === TAG.String) return isClassName(pool, index) ? nameAct(ACT.name, pool.text(index, tag)) : undefined;
    const own = ownActOf(opcode, index);
    if (own !== undefined) return own < 0 ? undefined : own;
    const before = references.length;
    referencesOf(opcode, index, found);
    if (references.length === before) return undefined;
    // A lambda is the last of its call site's references, and stands for the others.
    const isLambda = references[references.length - 1].action === 'lambda';
    for (let at = before; !isLambda && at < references.length - 1; at++) add(at << TARGET_SHIFT, offset, isConditional);
    const kind = tag === TAG.Class && opcode <= LDC_W ? ACT.literal : ACT.reference;
    return kind | ((references.length - 1) << TARGET_SHIFT);
  };

  let handlers: Code['handlers'] = [];
  const mayLoadByName = pool.bytes.includes('forName') || pool.bytes.includes('loadClass');
  let lastString = 0;
  let isFalseNext = false;
  let code: Code | undefined;
  /** Where the `try` ends in which a class was last loaded by its name. */
  let triedUntil = 0;
  const add = (act: number, offset: number, isConditional: boolean): void => {
    for (const { from, to, type } of handlers) if (from <= offset && offset < to) act |= HANDLED.get(type)!;
    if (offset < triedUntil) act |= CIRCUMSTANCE.triesName;
    acts.push(isConditional ? act | CIRCUMSTANCE.conditional : act);
    offsets?.push(offset);
  };
  const visit = (opcode: number, index: number, offset: number, isConditional: boolean): void => {
    let act: number | undefined;
    if (opcodes[index] === opcode) act = firstActs[index];
    else if (!opcodes[index])
      [opcodes[index], act] = [opcode, (firstActs[index] = newAct(opcode, index, offset, isConditional))];
    else if (laterActs.has((index << 8) | opcode)) act = laterActs.get((index << 8) | opcode);
    else laterActs.set((index << 8) | opcode, (act = newAct(opcode, index, offset, isConditional)));
    if (act !== undefined) add(act, offset, isConditional);
    if (!mayLoadByName) return;
    if (pool.tag(index) === TAG.String) {
      lastString = index;
      isFalseNext = pool.bytes[code!.start + offset + (opcode === LDC ? 2 : 3)] === ICONST_0;
    } else if (lastString > 0 && act !== undefined && pool.tag(index) !== TAG.Class) {
      const key = pool.ownerOf(index) === undefined ? '' : pool.keyOf(index);
      if (LOADS_BY_NAME.test(key) && (act & ACT_KIND) === ACT.reference) {
        triedUntil = Math.max(triedUntil, endOfTry(code!, offset));
        const onlyAsks = (isFalseNext || key[0] === 'l') && pool.bytes[code!.start + offset + 3] === POP;
        const kind = ACT.forName | (onlyAsks ? CIRCUMSTANCE.onlyAsks : 0);
        add(nameAct(kind, pool.text(lastString, TAG.String)), offset, isConditional);
      }
      // Between the name and the call that it is given to, only a flag or a class loader is fetched.
      const isOnTheWay = (act & ACT_KIND) === ACT.ownFlag || /(?:ClassLoader|Thread|Class);$/.test(key);
      if (!isOnTheWay || key.includes('String')) lastString = 0;
    }
  };

  for (const method of classFile.methods) {
    code = readCode(method, false);
    if (code) {
      handlers = code.handlers.length > 0 ? goingOn(code) : code.handlers;
      lastString = triedUntil = 0;
      forEachConstantOperand(pool.bytes, code.start, code.end, visit);
      for (const { type } of code.handlers) if (type) caught.push(references.push({ action: 'load', owner: type }) - 1);
    }
    ends.push(acts.length);
  }
  for (const position of caught) acts.push(position << TARGET_SHIFT);
  const methods = classFile.methods.map((it) => pool.key(it.name, it.descriptor));
  return { references, names: names.length > 0 ? names : NO_NAMES, methods, acts: acts.slice(), ends };
}

/** The handlers that take a linkage error, without those that only throw again. */
function goingOn(code: Code): Code['handlers'] {
  return code.handlers
    .filter(({ type }) => HANDLED.has(type))
    .slice(0, MAX_HANDLERS)
    .filter((handler) => !givesUp(code, handler));
}

/** Of the nearest `try` around the offset that goes on if a class is not found. 0 if there is none. */
function endOfTry(code: Code, offset: number): number {
  const handler = code.handlers
    .slice(0, MAX_HANDLERS)
    .find(({ from, to, type = '' }) => from <= offset && offset < to && TAKES_NOT_FOUND.test(type));
  return handler && !givesUp(code, handler) ? handler.to : 0;
}

/** Most strings are told from a name by their first bytes, and are never decoded. */
function isClassName(pool: ConstantPool, index: number): boolean {
  const at = pool.locate(pool.u2(pool.locate(index, TAG.String)), TAG.Utf8) + 2;
  const end = at + pool.u2(at - 2);
  const { bytes } = pool;
  let dot = at;
  while (dot < end && bytes[dot] >= 0x61 && bytes[dot] <= 0x7a) dot++;
  if (dot === at || dot === end || bytes[dot] !== DOT) return false;
  for (dot = end - 1; bytes[dot] !== DOT;) dot--;
  return bytes[dot + 1] <= 0x5a && CLASS_NAME.test(bytes.toString('latin1', at, end));
}

/**
 * For a constant that names a member of the class itself, the act, or -1 if it is of no interest. It goes by the
 * indexes of names, and of overloads knows only the last, which is enough to save work.
 */
function ownActs({
  header,
  pool,
  fields,
  methods,
}: RawClassFile): (opcode: number, index: number) => number | undefined {
  const members = header.access & ACCESS.interface ? [] : fields.concat(methods);
  const positions = new Array<number | undefined>(pool.count);
  members.forEach(({ access, name }, position) => access & ACCESS.abstract || (positions[name] = position));
  return (opcode, index) => {
    const at = pool.ownerOf(index) === header.name ? pool.nameAndTypeOf(index) : 0;
    const position = at > 0 ? positions[pool.u2(at)] : undefined;
    if (position === undefined || members[position].descriptor !== pool.u2(at + 2)) return undefined;
    if (position < fields.length)
      return opcode === GETSTATIC && isFlag(pool.utf8(members[position].descriptor)) ? ACT.ownFlag : -1;
    return (opcode === INVOKEVIRTUAL ? ACT.ownVirtualCall : ACT.ownCall) | ((position - fields.length) << TARGET_SHIFT);
  };
}

/** Of the method at this position. Its acts end where those of the next position start. */
export function firstAct({ acts, ends }: CodeSummary, position: number): number {
  return position === 0 ? 0 : position > ends.length ? acts.length : ends[position - 1];
}

/** By the end of its descriptor: whether a field or a method could tell that a class was found. */
export function isFlag(descriptor: string): boolean {
  return descriptor.endsWith('Z') || descriptor.endsWith('Ljava/lang/Class;');
}

/** Roughly, in bytes. */
export function memoryOfCode({ references, names, methods, acts }: CodeSummary): number {
  return 200 + 70 * (references.length + names.length) + 16 * methods.length + 8 * acts.length;
}
