// Undoes the x86 BCJ filter, which makes the targets of calls and jumps absolute so that they repeat.

const INSTRUCTION_SIZE = 5;

/** Only near targets are converted: those whose high byte is all zeros or all ones. */
function isNear(highByte: number): boolean {
  return highByte === 0 || highByte === 0xff;
}

export function x86(): (bytes: Buffer, offset: number) => number {
  let lastOpcode = -Infinity;
  /** Bits 1 to 3: an opcode that many bytes back was left alone. Bits 5 to 7: its target was near. */
  let history = 0;

  return (bytes, offset) => {
    let at = 0;
    for (; at + INSTRUCTION_SIZE <= bytes.length; at++) {
      if ((bytes[at] & 0xfe) !== 0xe8) continue;
      for (let gap = offset + at - lastOpcode; gap > 0 && history !== 0; gap--) history = (history & 0x77) << 1;
      lastOpcode = offset + at;
      if (!isNear(bytes[at + 4]) || ![0, 2, 4, 8].includes(history)) {
        history |= isNear(bytes[at + 4]) ? 0x11 : 0x01;
        continue;
      }
      const next = offset + at + INSTRUCTION_SIZE;
      let target = bytes.readInt32LE(at + 1) - next;
      // The high byte of the overlapping instruction must not come to look near.
      const shift = 24 - 8 * (31 - Math.clz32(history));
      if (history !== 0 && isNear((target >> shift) & 0xff)) target = (target ^ ((1 << (shift + 8)) - 1)) - next;
      bytes.writeInt32LE((target << 7) >> 7, at + 1);
      history = 0;
      at += INSTRUCTION_SIZE - 1;
    }
    return at;
  };
}
