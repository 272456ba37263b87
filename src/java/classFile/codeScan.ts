// Steps over a method's instructions without decoding them. `instructions` makes objects for each, which is too slow
// for all the code of a class path.
import { damaged } from './byteReader';
import type { Code } from './code';
import { OPCODES, type Opcode } from './opcodes';

/** The length of an instruction by its operands. Those that are left out have no fixed length. */
const LENGTHS: Partial<Record<Opcode['operands'], number>> = {
  ...{ none: 1, byte: 2, local: 2, primitiveArray: 2, narrowConstant: 2, short: 3, increment: 3, branch: 3 },
  ...{ constant: 3, type: 3, field: 3, method: 3, multiArray: 4, interfaceMethod: 5, callSite: 5, wideBranch: 5 },
};
const LENGTH_OF = Uint8Array.from(OPCODES, ({ operands }) => LENGTHS[operands] ?? 0);

const [OTHER, CONSTANT, JUMP, RETURN, THROW] = [0, 1, 2, 3, 4];
const ROLE_OF = Uint8Array.from(OPCODES, ({ mnemonic, operands }) => {
  if (/onstant$|^type$|^field$|ethod$|^multiArray$|^callSite$/.test(operands)) return CONSTANT;
  if (/ranch$|Switch$/.test(operands)) return JUMP;
  return mnemonic.endsWith('return') ? RETURN : mnemonic === 'athrow' ? THROW : OTHER;
});

const INVOKESTATIC = OPCODES.findIndex(({ mnemonic }) => mnemonic === 'invokestatic');
/** The instructions that push a small number other than 0. */
const ERROR_STATUSES = new Set(
  OPCODES.flatMap(({ mnemonic }, opcode) => (/^iconst_[^0]|^bipush/.test(mnemonic) ? opcode : [])),
);

/** `isConditional` is whether the method may return without coming to the instruction. */
export function forEachConstantOperand(
  bytes: Buffer,
  start: number,
  end: number,
  visit: (opcode: number, index: number, offset: number, isConditional: boolean) => void,
): void {
  let skippedUntil = start;
  for (let at = start; at < end;) {
    const opcode = bytes[at];
    const length = lengthAt(bytes, at, start, end);
    const role = ROLE_OF[opcode];
    if (role === CONSTANT) {
      visit(opcode, length === 2 ? bytes[at + 1] : (bytes[at + 1] << 8) | bytes[at + 2], at - start, at < skippedUntil);
    } else if (role === JUMP) skippedUntil = Math.max(skippedUntil, targetAt(bytes, at, length, start));
    else if (role === RETURN) skippedUntil = end;
    at += length;
  }
}

/**
 * Whether a handler ends in a throw, as those of `try` with resources do, or ends the program with an error status.
 * A launcher exits so for every error, which says nothing about linking, so that counts only for narrower handlers.
 */
export function givesUp({ pool, start, end }: Code, { target: offset, type }: Code['handlers'][number]): boolean {
  const { bytes } = pool;
  const isExit = (at: number): boolean =>
    bytes[at] === INVOKESTATIC &&
    pool.ownerOf(pool.u2(at + 1)) === 'java/lang/System' &&
    pool.keyOf(pool.u2(at + 1)) === 'exit.(I)V';
  const mayExit = type !== 'java/lang/Throwable' && type !== 'java/lang/Error';
  let skippedUntil = 0;
  let isAfterErrorStatus = false;
  for (let at = start + offset; at < end;) {
    const length = lengthAt(bytes, at, start, end);
    const role = ROLE_OF[bytes[at]];
    const target = role === JUMP ? targetAt(bytes, at, length, start) : at;
    if (role === RETURN || target < start + offset) return false;
    if ((role === THROW || (isAfterErrorStatus && isExit(at))) && at >= skippedUntil) return true;
    isAfterErrorStatus = mayExit && ERROR_STATUSES.has(bytes[at]);
    skippedUntil = Math.max(skippedUntil, target);
    at += length;
  }
  return false;
}

/** Where a jump leads. For a switch that is its default, which compilers put last. */
function targetAt(bytes: Buffer, at: number, length: number, start: number): number {
  if (length === 3) return at + (((bytes[at + 1] << 24) >> 16) | bytes[at + 2]);
  return at + bytes.readInt32BE(length === 5 ? at + 1 : tableAt(at, start));
}

function lengthAt(bytes: Buffer, at: number, start: number, end: number): number {
  const length = LENGTH_OF[bytes[at]] || variableLength(bytes, at, start, end);
  if (length < 1 || at + length > end) throw damaged(`the instruction at ${at - start} is malformed`);
  return length;
}

/** 0 for what is no instruction. */
function variableLength(bytes: Buffer, at: number, start: number, end: number): number {
  const operands = OPCODES.at(bytes[at])?.operands;
  if (operands === 'wide') return OPCODES.at(bytes[at + 1])?.operands === 'increment' ? 6 : 4;
  const table = tableAt(at, start);
  if (operands === 'lookupSwitch' && table + 8 <= end) return table + 8 + 8 * bytes.readUInt32BE(table + 4) - at;
  if (operands !== 'tableSwitch' || table + 12 > end) return 0;
  const cases = bytes.readInt32BE(table + 8) - bytes.readInt32BE(table + 4) + 1;
  return cases < 0 ? 0 : table + 12 + 4 * cases - at;
}

function tableAt(at: number, start: number): number {
  return at + 4 - ((at - start) % 4);
}
