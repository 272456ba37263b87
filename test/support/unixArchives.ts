// ar, cpio and rpm archives for tests.

export interface UnixMember {
  readonly name: string;
  readonly content?: Buffer | string;
  /** With the type bits. */
  readonly mode?: number;
  /** Members with the same inode are hard links. */
  readonly inode?: number;
}

export const UNIX_SECONDS = 1_367_144_494;
export const CPIO_FORMS = ['newc', 'crc', 'odc', 'little-endian', 'big-endian'] as const;

const aligned = (alignment: number, ...parts: (Buffer | string)[]): Buffer => {
  const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([bytes], Math.ceil(bytes.length / alignment) * alignment);
};

/** Both forms start with a table of symbols. */
export function buildAr(members: readonly UnixMember[], form: 'gnu' | 'bsd' = 'gnu'): Buffer {
  function member(name: string, ...parts: (Buffer | string)[]): Buffer {
    const content = aligned(1, ...parts);
    const header = `${name.padEnd(16)}${`${UNIX_SECONDS}`.padEnd(12)}0     0     100644  ${`${content.length}`.padEnd(10)}\`\n`;
    return aligned(1, header, content, content.length % 2 ? '\n' : '');
  }
  let longNames = '';
  const files = members.map(({ name, content = '' }) => {
    if (name.length < 16) return member(form === 'gnu' ? `${name}/` : name, content);
    if (form === 'bsd') return member(`#1/${Buffer.byteLength(name)}`, name, content);
    const offset = Buffer.byteLength(longNames);
    longNames += `${name}/\n`;
    return member(`/${offset}`, content);
  });
  const tables = form === 'gnu' ? [member('/', '\0\0\0\0'), member('//', longNames)] : [member('__.SYMDEF', '')];
  return aligned(1, '!<arch>\n', ...tables, ...files);
}

export function buildCpio(members: readonly UnixMember[], form: (typeof CPIO_FORMS)[number] = 'newc'): Buffer {
  const all = [...members, { name: 'TRAILER!!!' }].map(
    ({ name, content = '', mode = 0o100644, inode }: UnixMember, index) => {
      const data = Buffer.from(content);
      const [number, links, nameSize] = [inode ?? 100 + index, inode ? 2 : 1, Buffer.byteLength(name) + 1];
      if (form === 'newc' || form === 'crc') {
        const sum = form === 'crc' ? data.reduce((total, byte) => total + byte, 0) : 0;
        const values = [number, mode, 0, 0, links, UNIX_SECONDS, data.length, 0, 0, 0, 0, nameSize, sum];
        const header =
          (form === 'crc' ? '070702' : '070701') + values.map((value) => value.toString(16).padStart(8, '0')).join('');
        return aligned(4, aligned(4, header, name, '\0'), data);
      }
      const first = [0o070707, 0, number, mode, 0, 0, links, 0];
      if (form === 'odc') {
        const octal = (value: number, width = 6): string => value.toString(8).padStart(width, '0');
        const header =
          first.map((value) => octal(value)).join('') +
          octal(UNIX_SECONDS, 11) +
          octal(nameSize) +
          octal(data.length, 11);
        return aligned(1, header, name, '\0', data);
      }
      const halves = Uint16Array.of(
        ...first,
        UNIX_SECONDS >> 16,
        UNIX_SECONDS,
        nameSize,
        data.length >> 16,
        data.length,
      );
      const header = Buffer.from(halves.buffer);
      return aligned(2, aligned(2, form === 'big-endian' ? header.swap16() : header, name, '\0'), data);
    },
  );
  return aligned(512, ...all);
}

/** `payload` is a cpio archive, compressed or not. Each header has one entry and five bytes of data. */
export function buildRpm(payload: Buffer): Buffer {
  const lead = Buffer.concat([Buffer.from('edabeedb0300', 'hex')], 96);
  const header = Buffer.concat([Buffer.from('8eade801000000000000000100000005', 'hex')], 16 + 16 + 5);
  return Buffer.concat([lead, aligned(8, header), header, payload]);
}
