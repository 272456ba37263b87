// The part of scanning a class that finds its references. It follows `forEachReference`, which gives the reasons.
import { ACCESS } from '../../java/classFile/access';
import { TAG } from '../../java/classFile/constantPool';
import { METAFACTORY, forEachConstantOperand } from '../../java/classFile/symbolicReferences';
import { joined } from './fingerprint';
import type { MemberTable } from './memberTable';
import { type ScannedPool, malformed } from './scannedPool';
import { OP, ROW, ScannedReferences, USE } from './scannedReferences';

const SHARED_CELLS = 1 << 17;
/** The instruction that a method handle stands for, by its kind (JVMS 5.4.3.5). */
const HANDLE_OPCODES = [
  ...[0, OP.getfield, OP.getstatic, OP.putfield, OP.putstatic],
  ...[OP.invokevirtual, OP.invokestatic, OP.invokespecial, OP.invokespecial, OP.invokeinterface],
];
const [INVOKE_STATIC, NEW_INVOKE_SPECIAL] = [6, 8];
/** Any other mark on a constant is the opcode that named it last. */
const FOLLOWED = -1;
const [BRACKET, LESS_THAN, LETTER_L, SEMICOLON, CLOSING] = Buffer.from('[<L;)');

export class ReferenceScanner {
  /** The rows of many classes lie in one array. */
  private cells = new Int32Array(SHARED_CELLS);
  private start = 0;
  private used = 0;
  private self = 0;
  private members: MemberTable | undefined = undefined;
  /** The constants that stand for any number of references, and may need the class's bootstrap methods. */
  private deferred: number[] = [];
  private bootstraps: number[] = [];
  /** The deferred constant that is being followed, or 0. */
  private origin = 0;

  constructor(private readonly pool: ScannedPool) {}

  get hasDeferred(): boolean {
    return this.deferred.length > 0;
  }

  /** References to those `members` of the class numbered `self` that have a body are left out. */
  begin(self: number, members: MemberTable): void {
    this.self = self;
    this.members = members;
    this.start = this.used;
    this.origin = 0;
    if (this.hasDeferred) this.deferred = [];
  }

  end(bootstraps: number): ScannedReferences {
    return new ScannedReferences(this.pool.bytes, bootstraps, this.pool.names, this.cells, this.start, this.used);
  }

  /** The content of a Code attribute. */
  readCode(start: number, end: number): void {
    const { bytes, view } = this.pool;
    const table = start + 8 + view.getUint32(start + 4);
    const tableEnd = table + 2 + 8 * view.getUint16(table);
    if (tableEnd > end) throw malformed();
    forEachConstantOperand(bytes, start + 8, table, this.onInstruction);
    for (let at = table + 8; at < tableEnd; at += 8) {
      if (view.getUint16(at) !== 0) this.onInstruction(OP.ldc, view.getUint16(at));
    }
  }

  /** `table` is the content of the BootstrapMethods attribute, or 0. */
  readDeferred(table: number): void {
    const { view } = this.pool;
    this.bootstraps = [];
    for (let count = table && view.getUint16(table), at = table + 2; count > 0; count--) {
      this.bootstraps.push(at);
      at += 4 + 2 * view.getUint16(at + 2);
      if (at > table + view.getUint32(table - 4)) throw malformed();
    }
    for (const index of this.deferred) this.follow((this.origin = index));
  }

  private readonly onInstruction = (opcode: number, index: number): void => {
    const { pool } = this;
    const at = pool.offset(index);
    if (!pool.mark(index, opcode)) return;
    const tag = pool.bytes[at];
    if (opcode >= OP.getstatic && opcode <= OP.invokeinterface) {
      if (!isMember(tag)) throw malformed();
      this.onMember(opcode, index, at);
    } else if (tag === TAG.Class && !this.isArray(index)) {
      this.add(pool.classNumber(index), opcode === OP.new ? opcode : OP.ldc, index, 0, 0);
    } else if (tag === TAG.Class || tag > TAG.String) this.deferred.push(index);
  };

  private onMember(opcode: number, index: number, at: number): void {
    const { pool } = this;
    const { bytes, view } = pool;
    const ownerIndex = view.getUint16(at + 1);
    const owner = pool.classNumber(ownerIndex);
    const pair = this.pairOf(at);
    // An array has the methods of Object, so only the class of its elements can fail.
    if (this.isArray(ownerIndex)) return this.loadAll(this.textOf(ownerIndex), index, opcode);
    const name = view.getUint16(pair + 1);
    pool.fingerprint(name, view.getUint16(pair + 3));
    // `ABSENT` has every flag.
    if (owner === this.self && !(this.members!.find(pool.high, pool.low) & ACCESS.abstract)) return;
    const inInterface = bytes[at] === TAG.InterfaceMethodref ? USE.inInterface : 0;
    const initializer = bytes[pool.offset(name) + 3] === LESS_THAN ? USE.initializer : 0;
    this.add(owner, opcode | inInterface | initializer, index, pool.high, pool.low);
  }

  private follow(index: number): void {
    const { pool } = this;
    const { bytes, view } = pool;
    const at = pool.offset(index);
    const tag = bytes[at];
    if (tag === TAG.Class && !this.isArray(index)) return this.onInstruction(OP.ldc, index);
    if (!pool.mark(index, FOLLOWED)) return;
    if (tag === TAG.Class || tag === TAG.MethodType) this.loadAll(this.textOf(index));
    else if (tag === TAG.MethodHandle) {
      const member = this.memberOf(at);
      if (bytes[at + 1] === NEW_INVOKE_SPECIAL) this.onInstruction(OP.new, view.getUint16(member + 1));
      this.onInstruction(HANDLE_OPCODES[bytes[at + 1]], view.getUint16(at + 2));
      this.loadAll(view.getUint16(this.pairOf(member) + 3));
    } else if (tag === TAG.Dynamic || tag === TAG.InvokeDynamic) this.followDynamic(at);
    else this.checkValue(at);
  }

  /** What passes here must not fail when it is spelled out. */
  private checkValue(at: number): void {
    const { pool } = this;
    const tag = pool.bytes[at];
    if (tag < TAG.Integer || tag > TAG.String) throw malformed();
    if (tag === TAG.String) pool.locate(pool.view.getUint16(at + 1), TAG.Utf8);
  }

  /** Where the handle's member is. */
  private memberOf(handle: number): number {
    const { pool } = this;
    const at = pool.offset(pool.view.getUint16(handle + 2));
    if (!HANDLE_OPCODES.at(pool.bytes[handle + 1]) || !isMember(pool.bytes[at])) throw malformed();
    this.pairOf(at);
    return at;
  }

  private followDynamic(at: number): void {
    const { pool } = this;
    const { bytes, view } = pool;
    const bootstrap = this.bootstraps.at(view.getUint16(at + 1));
    if (bootstrap === undefined) throw malformed();
    const handle = pool.offset(view.getUint16(bootstrap));
    if (bytes[handle] !== TAG.MethodHandle) throw malformed();
    const factory = this.memberOf(handle);
    if (bytes[handle + 1] === INVOKE_STATIC) this.onInstruction(OP.invokestatic, view.getUint16(handle + 2));
    const pair = this.pairOf(at);
    let [high, low] = [0, 0];
    for (let position = 0; position < view.getUint16(bootstrap + 2); position++) {
      const argument = view.getUint16(bootstrap + 4 + 2 * position);
      this.follow(argument);
      if (bytes[pool.offset(argument)] !== TAG.MethodType || position === 1 || position === 2) continue;
      pool.fingerprint(view.getUint16(pair + 1), this.textOf(argument));
      high = joined(high, pool.high);
      low = joined(low, pool.low);
    }
    this.loadAll(view.getUint16(pair + 3));
    if (pool.names[pool.classNumber(view.getUint16(factory + 1))] !== METAFACTORY) return;
    const descriptor = pool.offset(view.getUint16(pair + 3));
    const end = descriptor + 2 + view.getUint16(descriptor + 1);
    let start = end;
    while (start > descriptor + 3 && bytes[start - 2] !== CLOSING) start--;
    this.add(pool.numberOf(start, end), OP.invokedynamic, 0, high, low);
  }

  /** The classes in a descriptor. */
  private loadAll(text: number, index = 0, opcode = 0): void {
    const { pool } = this;
    const { bytes } = pool;
    const start = pool.locate(text, TAG.Utf8) + 3;
    const end = start + pool.view.getUint16(start - 2);
    for (let at = start, name = 0; at < end; at++) {
      if (name === 0 && bytes[at] === LETTER_L) name = at + 1;
      else if (name !== 0 && bytes[at] === SEMICOLON) {
        this.add(pool.numberOf(name, at), opcode ? opcode | USE.ofArray : OP.ldc, index, 0, 0);
        name = 0;
      }
    }
  }

  private isArray(classIndex: number): boolean {
    const { pool } = this;
    return pool.bytes[pool.offset(this.textOf(classIndex)) + 3] === BRACKET;
  }

  /** The index of the Utf8 constant of a class or a method type. */
  private textOf(index: number): number {
    return this.pool.view.getUint16(this.pool.offset(index) + 1);
  }

  /** Where the name and type of a member or a call site is. */
  private pairOf(at: number): number {
    const { pool } = this;
    const pair = pool.locate(pool.view.getUint16(at + 3), TAG.NameAndType);
    pool.locate(pool.view.getUint16(pair + 1), TAG.Utf8);
    pool.locate(pool.view.getUint16(pair + 3), TAG.Utf8);
    return pair;
  }

  private add(owner: number, use: number, index: number, high: number, low: number): void {
    if (this.used === this.cells.length) this.moveOn();
    const { cells, used } = this;
    cells[used] = owner;
    cells[used + 1] = use | ((this.origin || index) << 16);
    cells[used + 2] = high;
    cells[used + 3] = low;
    this.used = used + ROW;
  }

  /** The rows of one class stay together. */
  private moveOn(): void {
    const begun = this.cells.subarray(this.start);
    this.cells = new Int32Array(SHARED_CELLS + 2 * begun.length);
    this.cells.set(begun);
    this.start = 0;
    this.used = begun.length;
  }
}

function isMember(tag: number): boolean {
  return tag >= TAG.Fieldref && tag <= TAG.InterfaceMethodref;
}
