// Goes through a method's instructions and handlers (JVMS 4.7.3), as `forEachConstantOperand` does.
import { endOfBlock, expect, u1, u2, u4 } from './input';
import { Action } from './model';
import { addInstruction } from './references';

const IINC = 132;
const TABLE_SWITCH = 170;
const LOOKUP_SWITCH = 171;
const WIDE = 196;

/** By opcode: its length, or 0 if that varies, and whether it names a constant. */
const LENGTHS = memory.data(256);
const HAS_CONSTANT = memory.data(256);

/** JavaScript has the table of opcodes. */
export function describeOpcode(opcode: u8, length: u8, hasConstant: bool): void {
  store<u8>(LENGTHS + opcode, length);
  store<bool>(HAS_CONSTANT + opcode, hasConstant);
}

/** The content of a Code attribute. */
export function scanCode(start: usize, end: usize): void {
  const code = start + 8;
  const handlers = endOfBlock(start + 4);
  const handlersEnd = handlers + 2 + 8 * u2(handlers);
  expect(handlersEnd <= end);
  for (let at = code; at < handlers;) {
    const opcode = u32(load<u8>(at));
    let length = i64(load<u8>(LENGTHS + opcode));
    if (length === 0) length = variableLength(opcode, at, code);
    expect(length > 0 && length <= i64(handlers - at));
    if (load<bool>(HAS_CONSTANT + opcode)) addInstruction(opcode, length === 2 ? u1(at + 1) : u2(at + 1));
    at += usize(length);
  }
  for (let at = handlers + 8; at < handlersEnd; at += 8) if (u2(at) !== 0) addInstruction(Action.load, u2(at));
}

function variableLength(opcode: u32, at: usize, code: usize): i64 {
  if (opcode === WIDE) return u1(at + 1) === IINC ? 6 : 4;
  const table = at + 4 - ((at - code) % 4);
  if (opcode === LOOKUP_SWITCH) return i64(table - at) + 8 + 8 * i64(u4(table + 4));
  expect(opcode === TABLE_SWITCH);
  return i64(table - at) + 12 + 4 * (i64(i32(u4(table + 8))) - i32(u4(table + 4)) + 1);
}
