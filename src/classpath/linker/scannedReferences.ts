// The references of one scanned class, as rows of numbers. Few are ever spelled out, which reads the class again.
import type { Attributed } from '../../java/classFile/attributes';
import { ByteReader } from '../../java/classFile/byteReader';
import { ConstantPool } from '../../java/classFile/constantPool';
import { OPCODES } from '../../java/classFile/opcodes';
import { type SymbolicReference, instructionReferences } from '../../java/classFile/symbolicReferences';

/** A row has the number of the class that is named, its use, and the fingerprint of the member or the lambda. */
export const ROW = 4;

/**
 * A use is an opcode, these flags, and in its upper half the index of the constant that an instruction names.
 * `ldc` stands for whatever only loads a class, and `invokedynamic` for a lambda that implements one.
 */
export const USE = { opcode: 0xff, inInterface: 0x100, initializer: 0x200, ofArray: 0x400 } as const;

function opcodeOf(name: string): number {
  return OPCODES.findIndex(({ mnemonic }) => mnemonic === name);
}

export const OP = {
  ldc: opcodeOf('ldc'),
  getstatic: opcodeOf('getstatic'),
  putstatic: opcodeOf('putstatic'),
  getfield: opcodeOf('getfield'),
  putfield: opcodeOf('putfield'),
  invokevirtual: opcodeOf('invokevirtual'),
  invokespecial: opcodeOf('invokespecial'),
  invokestatic: opcodeOf('invokestatic'),
  invokeinterface: opcodeOf('invokeinterface'),
  invokedynamic: opcodeOf('invokedynamic'),
  new: opcodeOf('new'),
} as const;

/** Each once, more or less. Those to the class's own members are left out, unless a subtype may have to supply them. */
export class ScannedReferences {
  constructor(
    readonly bytes: Buffer,
    /** Where the content of the BootstrapMethods attribute starts, or 0. */
    private readonly bootstraps: number,
    /** The names of classes by their numbers, which all classes of one scanner share. */
    readonly names: readonly string[],
    readonly cells: Int32Array,
    readonly start: number,
    readonly end: number,
  ) {}

  /** Those that the references make the JVM load. */
  classes(): string[] {
    const classes: string[] = [];
    for (let row = this.start; row < this.end; row += ROW) classes.push(this.names[this.cells[row]]);
    return classes;
  }

  /** Those that are wanted, by the class that they name, their opcode, and the fingerprint of their member. */
  rows(isWanted: (owner: string, opcode: number, high: number, low: number) => boolean): number[] {
    const { cells, names, end } = this;
    const rows: number[] = [];
    for (let row = this.start; row < end; row += ROW) {
      if (isWanted(names[cells[row]], cells[row + 1] & USE.opcode, cells[row + 2], cells[row + 3])) rows.push(row);
    }
    return rows;
  }

  /** The references of these rows, with the others that the same instructions make. */
  spell(rows: readonly number[]): SymbolicReference[] {
    const references: SymbolicReference[] = [];
    if (rows.length === 0) return references;
    const referencesOf = instructionReferences(this.parse());
    const found = (reference: SymbolicReference): number => references.push(reference);
    for (const row of rows) {
      const use = this.cells[row + 1];
      referencesOf(use & USE.opcode, use >>> 16, found);
    }
    return references;
  }

  private parse(): Attributed {
    const { bytes, bootstraps: start } = this;
    const pool = new ConstantPool(new ByteReader(bytes, 8, bytes.length, 'the class file'), bytes.readUInt16BE(6));
    const end = start && start + bytes.readUInt32BE(start - 4);
    return { pool, attributes: start ? [{ name: 'BootstrapMethods', start, end }] : [] };
  }
}
