// Reads the outline and the references of many classes. It gives what `outlineOf` and `forEachReference` give, several
// times as fast: it makes no object for a member or an instruction, and one for each reference of the whole class path.
import { ACCESS } from '../../java/classFile/access';
import { readAttributes } from '../../java/classFile/attributes';
import { ByteReader } from '../../java/classFile/byteReader';
import { ConstantPool, TAG } from '../../java/classFile/constantPool';
import { OPCODES } from '../../java/classFile/opcodes';
import { type ClassHeader, openClassFile } from '../../java/classFile/parseClassFile';
import {
  type MemberAction,
  type SymbolicReference,
  constantReferences,
  forEachConstantOperand,
} from '../../java/classFile/symbolicReferences';
import { MemberTable } from './memberTable';
import { type Outline, outlineWith } from './outline';
import { PairTable } from './pairTable';
import { ScannedReference } from './scannedReference';
import { SymbolTable, viewOf } from './symbolTable';

export interface ScannedClass {
  readonly outline: Outline;
  /** Each once, more or less. Those to the class's own members are left out, unless a subtype may have to supply them. */
  readonly references: SymbolicReference[];
}

const OPCODE_OF = new Map(OPCODES.map(({ mnemonic }, opcode) => [mnemonic, opcode]));
const [FIRST_ON_MEMBER, LAST_ON_MEMBER, NEW, LDC] = ['getstatic', 'invokeinterface', 'new', 'ldc'].map((it) =>
  OPCODE_OF.get(it)!,
);
const MAX_CONSTANTS = 1 << 16;
const SHARED_CELLS = 1 << 16;

export class ClassScanner {
  private readonly symbols = new SymbolTable();
  /** The member tables of many classes lie in one array. */
  private cells = new Int32Array(0);
  private usedCells = 0;
  /** From a class's symbol, and a key's symbol with an action, to a position in `known`. */
  private readonly referenceNumbers = new PairTable();
  private readonly known: (SymbolicReference | undefined)[] = [undefined];

  // What follows is about the class that is being read, by the index of a constant.
  private readonly symbolAt = new Int32Array(MAX_CONSTANTS);
  private readonly lastOpcodeAt = new Uint8Array(MAX_CONSTANTS);
  private pool!: ConstantPool;
  private view!: DataView;
  private members!: MemberTable;
  /** The index of the constant that spells `Code`, once it is known. */
  private codeName = -1;
  private self = 0;
  private isInterface = false;
  private otherConstants!: number[];
  // These are filled again for each class, so that they need not grow again.
  private readonly references: SymbolicReference[] = [];
  private referenceCount = 0;
  /** The symbol and the flags of each member. */
  private readonly declared = new Int32Array(4 * MAX_CONSTANTS);
  private memberCount = 0;

  scan(bytes: Buffer): ScannedClass {
    const reader = openClassFile(bytes);
    const header = this.readHeader(reader);
    const { pool } = header;
    this.readMembers(reader);
    const codes = this.readMembers(reader);
    this.members = this.memberTable();
    for (let at = 0; at < codes.length; at += 2)
      this.readCode(new ByteReader(bytes, codes[at], codes[at + 1], 'the Code attribute'));
    const attributed = { pool, attributes: readAttributes(reader, pool, 'class') };
    if (this.otherConstants.length > 0) {
      const referencesOf = constantReferences(attributed);
      for (const index of this.otherConstants) referencesOf(index, this.onOtherReference);
    }
    return {
      outline: outlineWith(header, attributed, this.members),
      references: this.references.slice(0, this.referenceCount),
    };
  }

  /** Starts on a new class. */
  private readHeader(reader: ByteReader): ClassHeader {
    const minorVersion = reader.u2();
    const majorVersion = reader.u2();
    const pool = (this.pool = new ConstantPool(reader, majorVersion));
    this.view = viewOf(reader.bytes);
    this.symbolAt.fill(0, 0, pool.count);
    this.lastOpcodeAt.fill(0, 0, pool.count);
    this.otherConstants = [];
    this.codeName = -1;
    this.referenceCount = this.memberCount = 0;
    const access = reader.u2();
    const [self, superclass] = [reader.u2(), reader.u2()];
    const interfaces = reader.list(() => reader.u2()).map((index) => this.className(index));
    this.self = this.classSymbol(self);
    this.isInterface = (access & ACCESS.interface) !== 0;
    const superName = superclass === 0 ? undefined : this.className(superclass);
    return { majorVersion, minorVersion, access, name: this.className(self), superName, interfaces, pool };
  }

  /** Returns where each Code attribute starts and ends. */
  private readMembers(reader: ByteReader): number[] {
    const codes: number[] = [];
    for (let count = reader.u2(); count > 0; count--) {
      const at = 2 * this.memberCount++;
      this.declared[at + 1] = reader.u2();
      this.declared[at] = this.keySymbol(reader.u2(), reader.u2());
      for (let attributes = reader.u2(); attributes > 0; attributes--) {
        const name = reader.u2();
        if (name !== this.codeName && this.spellsCode(name)) this.codeName = name;
        const start = reader.skip(reader.u4());
        if (name === this.codeName) codes.push(start, reader.offset);
      }
    }
    return codes;
  }

  private spellsCode(index: number): boolean {
    return this.view.getUint16(this.pool.locate(index, TAG.Utf8)) === 'Code'.length && this.pool.utf8(index) === 'Code';
  }

  private memberTable(): MemberTable {
    const { declared, memberCount: count } = this;
    const needed = MemberTable.cellsFor(count);
    if (this.usedCells + needed > this.cells.length) {
      this.cells = new Int32Array(Math.max(needed, SHARED_CELLS));
      this.usedCells = 0;
    }
    const table = new MemberTable(this.symbols, this.cells, this.usedCells, count);
    this.usedCells += needed;
    for (let at = 0; at < 2 * count; at += 2) table.set(declared[at], declared[at + 1]);
    return table;
  }

  private readCode(reader: ByteReader): void {
    reader.skip(4); // max_stack, max_locals
    const start = reader.skip(reader.u4());
    forEachConstantOperand(reader.bytes, start, reader.offset, this.onInstruction);
    for (let handlers = reader.u2(); handlers > 0; handlers--) {
      reader.skip(6); // from, to, target
      const caught = reader.u2();
      if (caught !== 0) this.onInstruction(LDC, caught);
    }
  }

  private readonly onInstruction = (opcode: number, index: number): void => {
    if (this.lastOpcodeAt[index] === opcode) return;
    this.lastOpcodeAt[index] = opcode;
    const tag = this.pool.tag(index);
    if (opcode >= FIRST_ON_MEMBER && opcode <= LAST_ON_MEMBER) this.onMember(opcode, index, tag);
    else if (tag === TAG.Class) this.onClass(opcode === NEW, index);
    else if (tag === 0 || tag > TAG.String) this.otherConstants.push(index);
  };

  private readonly onOtherReference = (reference: SymbolicReference): void => {
    const { symbols } = this;
    const owner = symbols.symbolOf(reference.owner);
    if (reference.action === 'load' || reference.action === 'new') this.addClass(reference.action === 'new', owner);
    else if ('key' in reference)
      this.addMember(OPCODE_OF.get(reference.action)!, owner, symbols.symbolOf(reference.key), reference.inInterface);
    else this.references[this.referenceCount++] = reference;
  };

  private onClass(isNew: boolean, index: number): void {
    if (this.className(index).startsWith('[')) this.otherConstants.push(index);
    else this.addClass(isNew, this.classSymbol(index));
  }

  private onMember(opcode: number, index: number, tag: number): void {
    const { pool, view } = this;
    const inInterface = tag === TAG.InterfaceMethodref;
    const at = pool.locate(index, inInterface || tag === TAG.Fieldref ? tag : TAG.Methodref);
    const owner = this.classSymbol(view.getUint16(at));
    const pairIndex = view.getUint16(at + 2);
    const pair = pool.locate(pairIndex, TAG.NameAndType);
    const key = (this.symbolAt[pairIndex] ||= this.keySymbol(view.getUint16(pair), view.getUint16(pair + 2)));
    if (
      owner === this.self &&
      !this.isInterface &&
      !((this.members.accessOf(key) ?? ACCESS.abstract) & ACCESS.abstract)
    )
      return;
    this.addMember(opcode, owner, key, inInterface);
  }

  private addClass(isNew: boolean, owner: number): void {
    const use = Number(isNew);
    this.references[this.referenceCount++] =
      this.known[this.referenceNumbers.get(owner, use)] ??
      this.remember(owner, use, {
        action: isNew ? 'new' : 'load',
        owner: this.symbols.text(owner),
        linksIn: undefined,
      });
  }

  private addMember(opcode: number, owner: number, key: number, inInterface: boolean): void {
    const { symbols } = this;
    const use = 16 * key + 2 * (opcode - FIRST_ON_MEMBER) + Number(inInterface);
    const action = OPCODES[opcode].mnemonic as MemberAction;
    this.references[this.referenceCount++] =
      this.known[this.referenceNumbers.get(owner, use)] ??
      this.remember(owner, use, new ScannedReference(action, symbols.text(owner), inInterface, symbols, key));
  }

  private remember(owner: number, use: number, reference: SymbolicReference): SymbolicReference {
    this.referenceNumbers.add(owner, use, this.known.push(reference) - 1);
    return reference;
  }

  private keySymbol(name: number, descriptor: number): number {
    const { pool } = this;
    return this.symbols.internKey(this.view, pool.locate(name, TAG.Utf8), pool.locate(descriptor, TAG.Utf8));
  }

  private className(index: number): string {
    return this.symbols.text(this.classSymbol(index));
  }

  private classSymbol(index: number): number {
    const { pool, view } = this;
    const at = pool.locate(index, TAG.Class);
    return (this.symbolAt[index] ||= this.symbols.intern(view, pool.locate(view.getUint16(at), TAG.Utf8)));
  }
}
