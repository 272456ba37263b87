// Finds the container that lies behind a script, a program, or the first sectors of a disk.
import type { ByteSource } from './byteSource';
import type { Container } from './containers';
import { type Format, HEAD_SIZE, type Prefix, recognize } from './recognize';

/** Installers put their licence into the script, which makes it long, but not this long. */
const MAX_SCRIPT_SIZE = 1024 * 1024;
/** The starts of gzip, bzip2 and xz in base64, and of anything in uuencode. */
const ENCODED_PAYLOAD = /^(H4sI|QlpoO[A-Za-z]|\/Td6WFoA)[\w+/]{50}|^begin(-base64)? [0-7]{3} .+\n.{60}/m;

const DISK_MAGICS: readonly (readonly [offset: number, magic: string, description: string])[] = [
  [0x8001, 'CD001', 'an ISO image'],
  [0x8001, 'BEA01', 'an ISO image'],
  [0x200, 'EFI PART', 'a disk image'],
  [0x438, '\x53\xef', 'an ext file system image'],
  [0x400, '\xe2\xe1\xf5\xe0', 'an EROFS image'],
  [0x400, 'H+\0\x04', 'an HFS+ image'],
];

const PAYLOADS: Readonly<Record<Exclude<Format, 'zip'>, string>> = {
  tar: 'a tarball',
  compressed: 'a tarball',
  '7z': 'a 7z archive',
  ar: 'an ar archive',
  cpio: 'a cpio archive',
  rpm: 'an rpm package',
  jimage: 'a JDK image',
};

export function containerBehind({ prefix }: Prefix, source: ByteSource): Container | undefined {
  if (prefix === 'disk') return diskImage(source);
  const payload = prefix === 'script' ? scriptPayload(source) : payloadAt(source, programEnd(source));
  return payload === undefined ? undefined : { description: `a ${prefix} with ${payload} behind it` };
}

function peek(source: ByteSource, offset: number, length: number): Buffer {
  return offset < source.size ? source.read(offset, Math.min(length, source.size - offset)) : Buffer.alloc(0);
}

function diskImage(source: ByteSource): Container | undefined {
  const found = DISK_MAGICS.find(([offset, magic]) => peek(source, offset, magic.length).toString('latin1') === magic);
  if (found) return { description: found[2] };
  // The first partition of a boot sector has a type, and lies within the file.
  const sector = peek(source, 0, HEAD_SIZE);
  if (sector.length < HEAD_SIZE || sector.readUInt16BE(510) !== 0x55aa || sector[450] === 0) return undefined;
  const sectors = sector.readUInt32LE(454) + sector.readUInt32LE(458);
  return sectors > 0 && sectors * 512 <= source.size ? { description: 'a disk image' } : undefined;
}

/** A zip is left out: it is found from its end, and opens. */
function payloadAt(source: ByteSource, offset: number): string | undefined {
  const found = offset > 0 ? recognize(peek(source, offset, HEAD_SIZE)) : undefined;
  if (found?.type === 'container') return found.container.description;
  return found?.type === 'archive' && found.format !== 'zip' ? PAYLOADS[found.format] : undefined;
}

/** A payload starts a line, and every one has a NUL in its first bytes, or soon after them. */
function scriptPayload(source: ByteSource): string | undefined {
  const script = peek(source, 0, MAX_SCRIPT_SIZE);
  const binary = script.indexOf(0);
  if (binary < 0) return ENCODED_PAYLOAD.test(script.toString('latin1')) ? 'an encoded archive' : undefined;
  const zip = script.indexOf('PK\x03\x04', Math.max(0, binary - 8), 'latin1');
  if (zip >= 0 && zip < binary) return undefined;
  for (
    let end = script.lastIndexOf(10, binary);
    end > 0 && binary - end < 4096;
    end = script.lastIndexOf(10, end - 1)
  ) {
    const payload = payloadAt(source, end + 1);
    if (payload) return payload;
  }
  return undefined;
}

/** Where the sections of a Windows or Linux program end, or 0. */
function programEnd(source: ByteSource): number {
  const head = peek(source, 0, 4096);
  if (head.length < 64) return 0;
  if (head[0] === 0x7f) {
    // The table of sections comes last. Only little-endian programs are measured.
    if (head[5] !== 1) return 0;
    const [table, entrySize] = head[4] === 2 ? [0x28, 0x3a] : [0x20, 0x2e];
    return head.readUInt32LE(table) + head.readUInt16LE(entrySize) * head.readUInt16LE(entrySize + 2);
  }
  const header = head.readUInt32LE(0x3c);
  if (header + 24 > head.length || head.toString('latin1', header, header + 4) !== 'PE\0\0') return 0;
  let end = 0;
  let section = header + 24 + head.readUInt16LE(header + 20); // size of the optional header
  for (let left = head.readUInt16LE(header + 6); left > 0 && section + 40 <= head.length; left--, section += 40) {
    end = Math.max(end, head.readUInt32LE(section + 20) + head.readUInt32LE(section + 16)); // raw data, and its size
  }
  // 7-Zip's installers keep their settings between the program and the archive.
  const settings = peek(source, end, 64 * 1024);
  const archive = settings.subarray(0, 32).includes(';!@Install@!') ? settings.indexOf('7z\xbc\xaf', 0, 'latin1') : 0;
  return end + Math.max(0, archive);
}
