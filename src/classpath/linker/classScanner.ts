// Reads the outline and the references of many classes. It gives what `outlineOf` and `forEachReference` give, several
// times as fast: it makes no object for a member or an instruction, and one for each reference of the whole class path.
import { ACCESS } from '../../java/classFile/access';
import { readAttributes } from '../../java/classFile/attributes';
import { ByteReader } from '../../java/classFile/byteReader';
import { type ConstantPool, TAG } from '../../java/classFile/constantPool';
import { OPCODES } from '../../java/classFile/opcodes';
import { parseClassHeader } from '../../java/classFile/parseClassFile';
import {
  type MemberAction,
  type SymbolicReference,
  constantReferences,
  forEachConstantOperand,
  memberKey,
} from '../../java/classFile/symbolicReferences';
import { type Outline, outlineWith } from './outline';
import { PairTable, SymbolTable, viewOf } from './symbolTable';

export interface ScannedClass {
  readonly outline: Outline;
  /** Each once, more or less. Those to the class's own members are left out, unless a subtype may have to supply them. */
  readonly references: SymbolicReference[];
}

const opcodeOf = (mnemonic: string): number => OPCODES.findIndex((it) => it.mnemonic === mnemonic);
const [FIRST_ON_MEMBER, LAST_ON_MEMBER, NEW, LDC] = ['getstatic', 'invokeinterface', 'new', 'ldc'].map(opcodeOf);
const MAX_CONSTANTS = 1 << 16;

export class ClassScanner {
  private readonly symbols = new SymbolTable();
  /** From the symbols of a name and a descriptor to a position in `keys`. */
  private readonly keyNumbers = new PairTable();
  private readonly keys = [''];
  /** From a class's symbol, and a key's number with an action, to a position in `known`. */
  private readonly referenceNumbers = new PairTable();
  private readonly known: (SymbolicReference | undefined)[] = [undefined];

  // What follows is about the class that is being read, by the index of a constant.
  private readonly symbolAt = new Int32Array(MAX_CONSTANTS);
  private readonly lastOpcodeAt = new Uint8Array(MAX_CONSTANTS);
  private pool!: ConstantPool;
  private view!: DataView;
  private members!: Map<string, number>;
  private self = 0;
  private isInterface = false;
  private references!: SymbolicReference[];
  private otherConstants!: number[];

  scan(bytes: Buffer): ScannedClass {
    const header = parseClassHeader(bytes);
    const { pool } = header;
    this.pool = pool;
    this.view = viewOf(bytes);
    this.symbolAt.fill(0, 0, pool.count);
    this.lastOpcodeAt.fill(0, 0, pool.count);
    this.members = new Map();
    this.references = [];
    this.otherConstants = [];
    this.self = this.classSymbol(this.view.getUint16(pool.end + 2));
    this.isInterface = (header.access & ACCESS.interface) !== 0;

    const reader = new ByteReader(bytes, pool.end + 8 + 2 * header.interfaces.length, bytes.length, 'the class file');
    this.readMembers(reader);
    const codes = this.readMembers(reader);
    for (let at = 0; at < codes.length; at += 2)
      this.readCode(new ByteReader(bytes, codes[at], codes[at + 1], 'the Code attribute'));
    const attributed = { pool, attributes: readAttributes(reader, pool, 'class') };
    const { references } = this;
    if (this.otherConstants.length > 0) {
      const referencesOf = constantReferences(attributed);
      for (const index of this.otherConstants) referencesOf(index, (it) => references.push(it));
    }
    return {
      outline: outlineWith({ ...header, name: this.symbols.text(this.self) }, attributed, this.members),
      references: references.slice(),
    };
  }

  /** Returns where each Code attribute starts and ends. */
  private readMembers(reader: ByteReader): number[] {
    const codes: number[] = [];
    for (let count = reader.u2(); count > 0; count--) {
      const access = reader.u2();
      this.members.set(this.keys[this.keyNumber(reader.u2(), reader.u2())], access);
      for (let attributes = reader.u2(); attributes > 0; attributes--) {
        const name = this.symbols.text(this.symbol(reader.u2()));
        const start = reader.skip(reader.u4());
        if (name === 'Code') codes.push(start, reader.offset);
      }
    }
    return codes;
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

  private onClass(isNew: boolean, index: number): void {
    const symbol = this.classSymbol(index);
    const owner = this.symbols.text(symbol);
    if (owner.startsWith('[')) return void this.otherConstants.push(index);
    const number = this.referenceNumbers.get(symbol, Number(isNew));
    this.references.push(
      this.known[number] ??
        this.remember(symbol, Number(isNew), { action: isNew ? 'new' : 'load', owner, linksIn: undefined }),
    );
  }

  private onMember(opcode: number, index: number, tag: number): void {
    const { pool, view } = this;
    const inInterface = tag === TAG.InterfaceMethodref;
    const at = pool.locate(index, inInterface || tag === TAG.Fieldref ? tag : TAG.Methodref);
    const owner = this.classSymbol(view.getUint16(at));
    const pair = pool.locate(view.getUint16(at + 2), TAG.NameAndType);
    const keyNumber = this.keyNumber(view.getUint16(pair), view.getUint16(pair + 2));
    const key = this.keys[keyNumber];
    if (owner === this.self && !this.isInterface && !((this.members.get(key) ?? ACCESS.abstract) & ACCESS.abstract))
      return;
    const use = 16 * keyNumber + 2 * (opcode - FIRST_ON_MEMBER) + Number(inInterface);
    const known = this.known[this.referenceNumbers.get(owner, use)];
    const action = OPCODES[opcode].mnemonic as MemberAction;
    this.references.push(
      known ??
        this.remember(owner, use, { action, owner: this.symbols.text(owner), key, inInterface, linksIn: undefined }),
    );
  }

  private remember(owner: number, use: number, reference: SymbolicReference): SymbolicReference {
    this.referenceNumbers.add(owner, use, this.known.push(reference) - 1);
    return reference;
  }

  private keyNumber(nameIndex: number, descriptorIndex: number): number {
    const { symbols } = this;
    const name = this.symbol(nameIndex);
    const descriptor = this.symbol(descriptorIndex);
    let number = this.keyNumbers.get(name, descriptor);
    if (number === 0) {
      number = this.keys.push(memberKey({ name: symbols.text(name), descriptor: symbols.text(descriptor) })) - 1;
      this.keyNumbers.add(name, descriptor, number);
    }
    return number;
  }

  private classSymbol(index: number): number {
    return this.symbol(this.view.getUint16(this.pool.locate(index, TAG.Class)));
  }

  private symbol(index: number): number {
    const at = this.pool.locate(index, TAG.Utf8);
    return (this.symbolAt[index] ||= this.symbols.intern(this.view, at + 2, this.view.getUint16(at)));
  }
}
