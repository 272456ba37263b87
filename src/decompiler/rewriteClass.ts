// Writes a copy of a class file in which the code of some methods is changed. Only a decompiler ever reads the copy.
import type { Attribute } from '../java/classFile/attributes';
import { type Code, localVariables } from '../java/classFile/code';
import { type ConstantPool, TAG } from '../java/classFile/constantPool';
import { encodeModifiedUtf8 } from '../java/classFile/modifiedUtf8';
import type { ClassFile, Member } from '../java/classFile/parseClassFile';
import { type Step, targetsOf } from '../java/flow/traceValues';

export interface MethodName {
  readonly owner: string;
  readonly name: string;
  readonly descriptor: string;
}

export interface Insertion extends MethodName {
  /** The class that the result is then cast to. */
  readonly castTo?: string;
}

export interface CodeChanges {
  /** A static method to call just before an instruction. Jumps to the instruction lead to the call. */
  readonly inserted: ReadonlyMap<Step, Insertion>;
  /** Calls that get another target. */
  readonly redirected: ReadonlyMap<Step, MethodName>;
  /** The offsets of `finally` handlers that become handlers of Throwable. */
  readonly unfolded: ReadonlySet<number>;
  /** The new line table. */
  readonly lines: ReadonlyMap<Step, number>;
}

const INVOKESTATIC = 0xb8;
const CHECKCAST = 0xc0;
const INSTRUCTION_BYTES = 3;
/** An attribute's name and length come before its body. */
const ATTRIBUTE_HEAD = 6;

export class ClassRewriter {
  private readonly pool: ConstantPool;
  private readonly added = new Map<string, { index: number; bytes: Buffer }>();
  private readonly replaced = new Map<Attribute, Buffer>();

  constructor(classFile: ClassFile) {
    this.pool = classFile.pool;
  }

  /** Throws a RangeError, and changes nothing, if a jump or the constant pool outgrows its two bytes. */
  change(method: Member, code: Code, steps: readonly Step[], changes: CodeChanges): void {
    const attribute = method.attributes.find(({ name }) => name === 'Code')!;
    const { moved, starts } = layOut(steps, code, changes);
    const at = (offset: number): number => moved.get(offset) ?? moved.get(code.end - code.start)!;
    const body = Buffer.concat(
      steps.flatMap((step) => {
        const call = changes.inserted.get(step);
        const own = this.encode(step, this.original(step, steps, code), starts[step.index], at, changes);
        if (!call) return [own];
        const cast = call.castTo ? [CHECKCAST, ...u2(this.class(call.castTo))] : [];
        return [Buffer.of(INVOKESTATIC, ...u2(this.method(call)), ...cast), own];
      }),
    );
    const handlers = code.handlers.map(({ from, to, target, type }) => {
      const caught = type ?? (changes.unfolded.has(target) ? 'java/lang/Throwable' : undefined);
      return u2(at(from), at(to), at(target), caught === undefined ? 0 : this.class(caught));
    });
    const variables = (['LocalVariableTable', 'LocalVariableTypeTable'] as const).map((name) => ({
      name,
      rows: localVariables(code, name).map(({ start, length, name, type, slot }) =>
        u2(at(start), at(start + length) - at(start), this.utf8(name), this.utf8(type), slot),
      ),
    }));
    const lines = [...changes.lines].map(([{ index }, line]) => u2(starts[index], line));
    // The other attributes hold offsets that no longer apply, and the decompilers do without them.
    const attributes = [{ name: 'LineNumberTable', rows: lines }, ...variables]
      .filter(({ rows }) => rows.length > 0)
      .map(({ name, rows }) => Buffer.concat([u2(this.utf8(name)), sized(table(rows))]));
    const maxima = this.pool.bytes.subarray(attribute.start, attribute.start + 4);
    this.replaced.set(attribute, sized(Buffer.concat([maxima, sized(body), table(handlers), table(attributes)])));
  }

  bytes(): Buffer {
    const { bytes, count, end } = this.pool;
    const added = [...this.added.values()].map((entry) => entry.bytes);
    const parts = [bytes.subarray(0, 8), u2(count + added.length), bytes.subarray(10, end), ...added];
    let from = end;
    for (const [attribute, body] of [...this.replaced].sort(([a], [b]) => a.start - b.start)) {
      parts.push(bytes.subarray(from, attribute.start - ATTRIBUTE_HEAD + 2), body);
      from = attribute.end;
    }
    return Buffer.concat([...parts, bytes.subarray(from)]);
  }

  private original({ offset, index }: Step, steps: readonly Step[], { start, end }: Code): Buffer {
    return this.pool.bytes.subarray(start + offset, start + (steps.at(index + 1)?.offset ?? end - start));
  }

  private encode(
    step: Step,
    original: Buffer,
    start: number,
    at: (offset: number) => number,
    changes: CodeChanges,
  ): Buffer {
    const { operation, mnemonic } = step;
    const redirected = changes.redirected.get(step);
    if (redirected) return Buffer.of(original[0], ...u2(this.method(redirected)));
    const jumps = targetsOf(step).map((target) => at(target) - start);
    if (jumps.length === 0) return original;
    if (operation.kind !== 'switch') {
      const bytes = Buffer.from(original);
      bytes.writeIntBE(jumps[0], 1, original.length - 1);
      return bytes;
    }
    const keys = operation.cases.map(({ key }) => key);
    const rows =
      mnemonic === 'tableswitch'
        ? [keys[0], keys.at(-1)!, ...jumps.slice(1)]
        : [keys.length, ...keys.flatMap((key, row) => [key, jumps[row + 1]])];
    const words = Buffer.from(Int32Array.from([jumps[0], ...rows]).buffer).swap32();
    return Buffer.concat([original.subarray(0, 1), Buffer.alloc(padding(start)), words]);
  }

  private method({ owner, name, descriptor }: MethodName): number {
    const nameAndType = this.constant(TAG.NameAndType, u2(this.utf8(name), this.utf8(descriptor)));
    return this.constant(TAG.Methodref, u2(this.class(owner), nameAndType));
  }

  private class(name: string): number {
    return this.constant(TAG.Class, u2(this.utf8(name)));
  }

  private utf8(text: string): number {
    const bytes = encodeModifiedUtf8(text);
    return this.constant(TAG.Utf8, Buffer.concat([u2(bytes.length), bytes]));
  }

  private constant(tag: number, content: Buffer): number {
    const bytes = Buffer.concat([Buffer.of(tag), content]);
    const key = bytes.toString('latin1');
    const index = this.added.get(key)?.index ?? this.pool.count + this.added.size;
    if (index >= 0xffff) throw new RangeError('the constant pool is full');
    this.added.set(key, { index, bytes });
    return index;
  }
}

/** Where jumps to each old offset now lead, and where each instruction itself now starts. */
function layOut(
  steps: readonly Step[],
  code: Code,
  { inserted }: CodeChanges,
): { moved: Map<number, number>; starts: number[] } {
  const moved = new Map<number, number>();
  let shift = 0;
  const starts = steps.map((step) => {
    moved.set(step.offset, step.offset + shift);
    if (inserted.has(step)) shift += INSTRUCTION_BYTES * (inserted.get(step)!.castTo ? 2 : 1);
    const start = step.offset + shift;
    if (step.operation.kind === 'switch') shift += padding(start) - padding(step.offset);
    return start;
  });
  moved.set(code.end - code.start, code.end - code.start + shift);
  return { moved, starts };
}

const padding = (switchOffset: number): number => 3 - (switchOffset % 4);

export function u2(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(2 * values.length);
  values.forEach((value, at) => bytes.writeUInt16BE(value, 2 * at));
  return bytes;
}

const table = (rows: readonly Buffer[]): Buffer => Buffer.concat([u2(rows.length), ...rows]);

const sized = (body: Buffer): Buffer => Buffer.concat([u2(body.length >>> 16, body.length & 0xffff), body]);
