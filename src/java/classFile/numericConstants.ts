// The numbers that a programmer wrote in a class: constants, annotation values, operands and the keys of switches.
// A search for a number and the index run this over every class, so it builds nothing that it does not need.
import { formatDecimal } from '../bytecode/formatConstant';
import { ByteReader, damaged } from './byteReader';
import { TAG } from './constantPool';
import { type Opcode, OPCODES } from './opcodes';
import { openClassFile } from './parseClassFile';

/** An integer of up to 32 bits comes as a number; any other as Java prints it, such as `86400000000` or `0.75`. */
type Visitor = (value: number | string, offset: number) => void;

const CODE = Buffer.from('Code').readUInt32BE();

const OPERAND_SIZES: Readonly<Record<Opcode['operands'], number>> = {
  ...{ none: 0, byte: 1, local: 1, narrowConstant: 1, primitiveArray: 1, multiArray: 3 },
  ...{ short: 2, increment: 2, constant: 2, type: 2, field: 2, method: 2, branch: 2 },
  ...{ interfaceMethod: 4, callSite: 4, wideBranch: 4, tableSwitch: 0, lookupSwitch: 0, wide: 0 },
};

const HOLDS_NUMBER: readonly Opcode['operands'][] = [
  'byte',
  'short',
  'increment',
  'tableSwitch',
  'lookupSwitch',
  'wide',
];
/** The values that the opcodes from `iconst_m1` (2) to `dconst_1` push. */
const PUSHED = [undefined, undefined, -1, 0, 1, 2, 3, 4, 5, 0, 1, '0.0', '1.0', '2.0', '0.0', '1.0'];

/** By opcode, the length of an instruction that holds no number; 0 for any other. */
const PLAIN_LENGTHS = Uint8Array.from({ length: 256 }, (_, opcode) => {
  const operands = OPCODES.at(opcode)?.operands;
  return !operands || PUSHED[opcode] !== undefined || HOLDS_NUMBER.includes(operands) ? 0 : 1 + OPERAND_SIZES[operands];
});

/** In the order of the file, and as often as they occur. Throws at damage, after visiting what comes before it. */
export function visitNumbers(bytes: Uint8Array, visit: Visitor): void {
  const reader = openClassFile(bytes);
  reader.skip(4); // minor_version, major_version
  const namesOfCode = visitPool(reader, visit);
  reader.skip(6); // access_flags, this_class, super_class
  reader.skip(2 * reader.u2()); // interfaces
  for (const areMethods of [false, true]) {
    for (let members = reader.u2(); members > 0; members--) {
      reader.skip(6); // access_flags, name_index, descriptor_index
      for (let attributes = reader.u2(); attributes > 0; attributes--) {
        const name = reader.u2();
        const start = reader.skip(reader.u4());
        if (!areMethods || !namesOfCode.includes(name)) continue;
        const body = new ByteReader(reader.bytes, start, reader.offset, 'the Code attribute');
        body.skip(4); // max_stack, max_locals
        const code = body.skip(body.u4());
        visitCode(new ByteReader(reader.bytes, code, body.offset, 'the last instruction'), visit);
      }
    }
  }
}

/** Returns the indexes of the text `Code`. */
function visitPool(reader: ByteReader, visit: Visitor): number[] {
  const { bytes } = reader;
  const namesOfCode: number[] = [];
  for (let index = 1, count = reader.u2(); index < count; index++) {
    const tag = reader.u1();
    const at = reader.skip(tag === TAG.Utf8 ? reader.u2() : sizeOf(tag));
    if (tag === TAG.Utf8) {
      if (reader.offset === at + 4 && bytes.readUInt32BE(at) === CODE) namesOfCode.push(index);
    } else if (tag === TAG.Integer) visit(bytes.readInt32BE(at), at);
    else if (tag === TAG.Float) visit(formatDecimal(bytes.readFloatBE(at), Math.fround), at);
    else if (tag === TAG.Long) visit(String(bytes.readBigInt64BE(at)), at);
    else if (tag === TAG.Double) visit(formatDecimal(bytes.readDoubleBE(at), Number), at);
    if (tag === TAG.Long || tag === TAG.Double) index++;
  }
  return namesOfCode;
}

function sizeOf(tag: number): number {
  if (tag === TAG.Long || tag === TAG.Double) return 8;
  if (tag === TAG.Class || tag === TAG.String || tag === TAG.MethodType || tag >= TAG.Module) return 2;
  return tag === TAG.MethodHandle ? 3 : 4;
}

function visitCode(code: ByteReader, visit: Visitor): void {
  const { bytes, offset: start, end } = code;
  for (let at = start; at < end;) {
    const opcode = bytes[at];
    const length = PLAIN_LENGTHS[opcode];
    if (length > 0) {
      at += length;
      continue;
    }
    code.offset = at + 1;
    const operands = OPCODES.at(opcode)?.operands;
    if (operands === 'none') visit(PUSHED[opcode]!, at);
    else if (operands === 'byte') visit(code.s1(), at);
    else if (operands === 'short') visit(code.s2(), at);
    else if (operands === 'increment') visit((code.s2() << 24) >> 24, at);
    else if (operands === 'wide') {
      const isIncrement = OPCODES.at(code.u1())?.operands === 'increment';
      code.skip(2);
      if (isIncrement) visit(code.s2(), at);
    } else if (operands) {
      code.skip(3 - ((at - start) % 4));
      visitSwitch(code, operands === 'tableSwitch', visit);
    } else throw damaged(`unknown opcode ${opcode} at ${at - start}`);
    at = code.offset;
  }
}

function visitSwitch(code: ByteReader, isTable: boolean, visit: Visitor): void {
  const defaultTarget = code.s4();
  const low = isTable ? code.s4() : 0;
  const count = isTable ? code.s4() - low + 1 : code.s4();
  for (let row = 0; row < count; row++) {
    const { offset } = code;
    const key = isTable ? low + row : code.s4();
    // A table has a row for each gap between the keys that were written.
    if (code.s4() !== defaultTarget || !isTable) visit(key, offset);
  }
}
