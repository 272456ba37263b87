// The header of a cpio member, in any of its forms (the cpio(5) page of libarchive).

export interface CpioHeader {
  readonly length: number;
  /** The name and the data are each padded to a multiple of this. */
  readonly alignment: number;
  /** The device and the inode, which hard links share. */
  readonly inode: string;
  readonly mode: number;
  readonly links: number;
  readonly seconds: number;
  /** With its NUL. */
  readonly nameSize: number;
  readonly size: number;
}

const BINARY_MAGIC = 0o070707;

/** Nothing unless the bytes start with a whole header. */
export function cpioHeader(bytes: Buffer): CpioHeader | undefined {
  const text = bytes.toString('latin1', 0, 110);
  if (/^07070[12][\dA-Fa-f]{104}/.test(text)) {
    const field = (index: number): number => parseInt(text.slice(6 + 8 * index, 14 + 8 * index), 16);
    const [mode, links, seconds, size, nameSize] = [1, 4, 5, 6, 11].map(field);
    return { length: 110, alignment: 4, inode: [0, 7, 8].map(field).join(), mode, links, seconds, nameSize, size };
  }
  if (/^070707[0-7]{70}/.test(text)) {
    const field = (start: number, length: number): number => parseInt(text.slice(start, start + length), 8);
    const [mode, links, seconds, nameSize, size] = [
      field(18, 6),
      field(36, 6),
      field(48, 11),
      field(59, 6),
      field(65, 11),
    ];
    return { length: 76, alignment: 1, inode: text.slice(6, 18), mode, links, seconds, nameSize, size };
  }
  if (bytes.length < 26) return undefined;
  const isLittleEndian = bytes.readUInt16LE(0) === BINARY_MAGIC;
  const field = (at: number): number => (isLittleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at));
  if (field(0) !== BINARY_MAGIC) return undefined;
  // In either byte order, the high half of a long number comes first.
  const [seconds, size] = [16, 22].map((at) => field(at) * 0x10000 + field(at + 2));
  const [mode, links, nameSize] = [6, 12, 20].map(field);
  return { length: 26, alignment: 2, inode: text.slice(2, 6), mode, links, seconds, nameSize, size };
}

/** The binary magic is only two bytes, so the first name has to end where the header says. */
export function startsWithCpio(head: Buffer): boolean {
  const header = cpioHeader(head);
  if (!header) return false;
  const nameEnd = header.length + header.nameSize - 1;
  return header.length > 26 || (header.nameSize > 1 && head.indexOf(0, header.length) === nameEnd);
}
