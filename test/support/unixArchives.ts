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

/** `payload` is a cpio archive, compressed or not. The signature has one entry and five bytes of data. */
export function buildRpm(payload: Buffer): Buffer {
  return rpmWith([], payload);
}

/** As rpm 6 writes it. All members are in the folder `/usr/`. */
export function buildStrippedRpm(members: readonly UnixMember[]): Buffer {
  const contents = members.map(({ content = '' }) => Buffer.from(content));
  const numbers = (width: number, values: number[]): Buffer[] => values.map((value) => bigEndian(width, value));
  const tags: RpmTag[] = [
    [
      1030,
      3,
      numbers(
        2,
        members.map(({ mode = 0o100644 }) => mode),
      ),
    ],
    [
      1034,
      4,
      numbers(
        4,
        members.map(() => UNIX_SECONDS),
      ),
    ],
    [
      1096,
      4,
      numbers(
        4,
        members.map(({ inode }, index) => inode ?? 100 + index),
      ),
    ],
    [
      1116,
      4,
      numbers(
        4,
        members.map(() => 0),
      ),
    ],
    [1117, 8, members.map(({ name }) => Buffer.from(`${name}\0`))],
    [1118, 8, [Buffer.from('/usr/\0')]],
    [
      5008,
      5,
      numbers(
        8,
        contents.map(({ length }) => length),
      ),
    ],
  ];
  const files = contents.map((content, index) =>
    aligned(4, `07070X${bigEndian(4, index).toString('hex')}\0\0`, content),
  );
  return rpmWith(tags, aligned(1, ...files, buildCpio([])));
}

type RpmTag = readonly [tag: number, type: number, values: readonly Buffer[]];

const bigEndian = (width: number, value: number): Buffer =>
  Buffer.from(value.toString(16).padStart(2 * width, '0'), 'hex');

function rpmWith(tags: readonly RpmTag[], payload: Buffer): Buffer {
  function header(entries: readonly RpmTag[]): Buffer {
    const data: Buffer[] = [];
    const index = entries.flatMap(([tag, type, values]) => {
      const offset = Buffer.concat(data).length;
      data.push(...values);
      return [tag, type, offset, values.length];
    });
    const start = [0x8eade801, 0, entries.length, Buffer.concat(data).length];
    return Buffer.concat([...[...start, ...index].map((value) => bigEndian(4, value)), ...data]);
  }
  const lead = Buffer.concat([Buffer.from('edabeedb0300', 'hex')], 96);
  return Buffer.concat([lead, aligned(8, header([[273, 6, [Buffer.from('hash\0')]]])), header(tags), payload]);
}
