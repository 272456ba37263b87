// Writes a copy of a class file in which the code of some methods is changed. Only a decompiler ever reads the copy.
import { ACCESS } from '../java/classFile/access';
import { type Attribute, bootstrapMethods } from '../java/classFile/attributes';
import { type Code, localVariables } from '../java/classFile/code';
import { type ConstantPool, TAG } from '../java/classFile/constantPool';
import { encodeModifiedUtf8 } from '../java/classFile/modifiedUtf8';
import { type ClassFile, type Member, parseClassFile } from '../java/classFile/parseClassFile';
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
  /** An `if` that calls static methods of this name, to put before an instruction. Jumps lead past it. */
  readonly barrier?: { readonly before: Step; readonly owner: string; readonly name: string };
  /** Calls that get another target. */
  readonly redirected: ReadonlyMap<Step, MethodName>;
  /** The offsets of `finally` handlers that become handlers of Throwable. */
  readonly unfolded: ReadonlySet<number>;
  /** The new line table. */
  readonly lines: ReadonlyMap<Step, number>;
}

const INVOKESTATIC = 0xb8;
const IFEQ = 0x99;
const CHECKCAST = 0xc0;
const INSTRUCTION_BYTES = 3;
/** An attribute's name and length come before its body. */
export const ATTRIBUTE_HEAD = 6;

export class ClassRewriter {
  private readonly pool: ConstantPool;
  private readonly added = new Map<string, { index: number; bytes: Buffer }>();
  private readonly replaced = new Map<Attribute, Buffer>();
  private readonly recipes = new Map<number, number>();
  private readonly revealed = new Set<number>();
  private enclosingMethod?: Buffer;

  constructor(private readonly classFile: ClassFile) {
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
        const barrier = step === changes.barrier?.before ? [this.barrier(changes.barrier)] : [];
        if (!call) return [...barrier, own];
        const cast = call.castTo ? [CHECKCAST, ...u2(this.class(call.castTo))] : [];
        return [...barrier, Buffer.of(INVOKESTATIC, ...u2(this.method(call)), ...cast), own];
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

  /** Gives a concatenation another recipe, which needs no constants. */
  setRecipe(bootstrap: number, recipe: string): void {
    this.recipes.set(bootstrap, this.constant(TAG.String, u2(this.utf8(recipe))));
  }

  /** Takes the synthetic flag from a field. */
  reveal(field: Member): void {
    this.revealed.add(this.classFile.fields.indexOf(field));
  }

  encloseIn({ owner, name, descriptor }: MethodName): void {
    const method = name.startsWith('<cl')
      ? 0
      : this.constant(TAG.NameAndType, u2(this.utf8(name), this.utf8(descriptor)));
    this.enclosingMethod = Buffer.concat([u2(this.utf8('EnclosingMethod')), sized(u2(this.class(owner), method))]);
  }

  bytes(): Buffer {
    const { attributes } = this.classFile;
    if (this.recipes.size > 0) {
      const rows = bootstrapMethods(this.classFile).map(({ handle, arguments: own }, at) => {
        const given = this.recipes.has(at) ? [this.recipes.get(at)!] : own;
        return u2(handle, given.length, ...given);
      });
      this.replaced.set(
        attributes.find(({ name }) => name === 'BootstrapMethods')!,
        sized(table(rows)),
      );
    }
    const { bytes, count, end } = this.pool;
    const added = [...this.added.values()].map((entry) => entry.bytes);
    const parts = [bytes.subarray(0, 8), u2(count + added.length), bytes.subarray(10, end), ...added];
    // The fields follow the flags, the names of the class and of its superclass, and the interfaces.
    let from = end + 10 + 2 * this.classFile.interfaces.length;
    parts.push(bytes.subarray(end, from));
    for (const [at, { access }] of this.classFile.fields.entries()) {
      const start = from;
      from += 8;
      for (let left = bytes.readUInt16BE(start + 6); left > 0; left--)
        from += ATTRIBUTE_HEAD + bytes.readUInt32BE(from + 2);
      parts.push(u2(this.revealed.has(at) ? access & ~ACCESS.synthetic : access), bytes.subarray(start + 2, from));
    }
    for (const [attribute, body] of [...this.replaced].sort(([a], [b]) => a.start - b.start)) {
      parts.push(bytes.subarray(from, attribute.start - ATTRIBUTE_HEAD + 2), body);
      from = attribute.end;
    }
    const whole = Buffer.concat([...parts, bytes.subarray(from)]);
    return this.enclosingMethod ? withAttribute(whole, this.enclosingMethod) : whole;
  }

  private barrier(name: Omit<MethodName, 'descriptor'>): Buffer {
    const call = (descriptor: string): number[] => [INVOKESTATIC, ...u2(this.method({ ...name, descriptor }))];
    return Buffer.of(...call('()Z'), IFEQ, ...u2(2 * INSTRUCTION_BYTES), ...call('()V'));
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
    if (redirected)
      return Buffer.of(original[0], ...u2(this.method(redirected)), ...original.subarray(INSTRUCTION_BYTES));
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

/** A class's own attributes end its file, and their count comes before the first. */
function withAttribute(bytes: Buffer, attribute: Buffer): Buffer {
  const { attributes } = parseClassFile(bytes);
  const count = attributes[0].start - ATTRIBUTE_HEAD - 2;
  if (bytes.readUInt16BE(count) !== attributes.length) return bytes;
  return Buffer.concat([bytes.subarray(0, count), u2(attributes.length + 1), attribute, bytes.subarray(count + 2)]);
}

/** Where jumps to each old offset now lead, and where each instruction itself now starts. */
function layOut(
  steps: readonly Step[],
  code: Code,
  { inserted, barrier }: CodeChanges,
): { moved: Map<number, number>; starts: number[] } {
  const moved = new Map<number, number>();
  let shift = 0;
  const starts = steps.map((step) => {
    if (step === barrier?.before) shift += 3 * INSTRUCTION_BYTES;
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
