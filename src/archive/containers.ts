// The formats that may hold entries or classes, and that Jardive names but does not enter.
import { ProblemError, type ProblemKind } from './problem';

export interface Container {
  /** With its article, to follow "it is": `an ISO image`. */
  readonly description: string;
  /** It holds compiled classes and nothing else, so it matters only to a question about classes. */
  readonly holdsOnlyClasses?: boolean;
  /** One compressed stream, as a tar is often wrapped in. */
  readonly isStream?: boolean;
}

interface KnownContainer extends Container {
  /** Tested on the first bytes, read as Latin-1. */
  readonly magic: RegExp;
  /** The format also serves for things that hold no files, so it counts only under these names. */
  readonly onlyIfNamed?: RegExp;
  /** Names that this format has by right, though they are an archive's too. */
  readonly ownNames?: RegExp;
}

/* eslint-disable no-control-regex -- these are magic numbers */
const CONTAINERS: readonly KnownContainer[] = [
  { magic: /^Rar!\x1a\x07/, description: 'a WinRAR archive', ownNames: /\.rar$/i },
  { magic: /^!<thin>\n/, description: 'a thin ar archive, which only refers to its members' },
  { magic: /^<bigaf>\n/, description: 'an AIX big archive' },
  { magic: /^(MSCF\0{4}|ISc\()/, description: 'a cabinet (.cab)' },
  { magic: /^(hsqs|sqsh)[^]{24}(\0[\x01-\x04]|[\x01-\x04]\0)/, description: 'a SquashFS image' },
  { magic: /^[^]{16}Compressed ROMFS/, description: 'a cramfs image' },
  { magic: /^xar!\0/, description: 'a xar archive (.pkg)' },
  { magic: /^MSWIM\0\0\0/, description: 'a Windows image (.wim)' },
  { magic: /^\xd0\xcf\x11\xe0/, description: 'a Windows Installer package', onlyIfNamed: /\.ms[imp]$/i },
  { magic: /^(QFI\xfb|KDMV[^]\0|conectix\0|vhdxfile[^]\0|<<< [^]{60}\x7f\x10\xda\xbe)/, description: 'a virtual disk' },
  { magic: /^\xeb[^]\x90(NTFS {4}|EXFAT {3}|[^]{51}FAT1[26]|[^]{79}FAT32)/, description: 'a disk image' },
  { magic: /^\x04\0\0\0[^]{12}\{"files":/, description: 'an Electron archive (.asar)' },
  { magic: /^\x60\xea[^][\0-\x0a][^]{6}\x02/, description: 'an ARJ archive' },
  { magic: /^[^]{2}-l(h[0-7d]|z[45s])-[^]{13}[\0-\x03]/, description: 'an LHA archive' },
  { magic: /^\x0d\0{7}nix-archive-1/, description: 'a Nix archive', ownNames: /\.nar$/i },
  { magic: /^CAR 2\.0[01]/, description: 'a SAPCAR archive', ownNames: /\.sar$/i },
  { magic: /^(AA01[^][\0-\x1f]|pbz[exz]\0)/, description: 'an Apple Archive', ownNames: /\.aar$/i },
  { magic: /^[^]{4}\xef\xbe\xad\xdeNullsoftInst/, description: 'an NSIS installer' },
  { magic: /^(zlb|idska32)\x1a/, description: 'an Inno Setup installer' },
  { magic: /^(de[xy]\n0\d\d|cdex0\d\d|vdex0\d\d)\0/, description: 'a dex file', holdsOnlyClasses: true },
  { magic: /^\x1f\x9d[\x09-\x10\x89-\x90]/, description: 'a Unix compress (.Z) file', isStream: true },
  { magic: /^((\x04\x22\x4d|\x02\x21\x4c)\x18|LZ4Block[\x10-\x2f])/, description: 'an LZ4 file', isStream: true },
  { magic: /^LZIP[\0\x01]/, description: 'an lzip file', isStream: true },
  { magic: /^\x89LZO\0/, description: 'an lzop file', isStream: true },
  { magic: /^(\xff\x06\0\0sNaPpY|\x82SNAPPY\0)/, description: 'a Snappy file', isStream: true },
  { magic: /^\xca\xfe\xd0\x0d/, description: 'a Pack200 file', isStream: true },
];
/* eslint-enable no-control-regex */

/** One test turns down nearly every file. */
const ANY_MAGIC = new RegExp(`^(?:${CONTAINERS.map(({ magic }) => magic.source.slice(1)).join('|')})`);

/** `head` is the first bytes as Latin-1, and `name` the last component. */
export function containerStarting(head: string, name: string): Container | undefined {
  if (!ANY_MAGIC.test(head)) return undefined;
  return CONTAINERS.find(({ magic, onlyIfNamed }) => magic.test(head) && (onlyIfNamed?.test(name) ?? true));
}

/** A container was to be opened as an archive. A walk passes it over; whoever asked for an entry of it gets a problem. */
export class NotEnteredError extends ProblemError {
  constructor(
    readonly container: Container,
    name: string,
  ) {
    super(kindOf(container, name), `it is ${container.description}, and that format is not supported`);
  }
}

function kindOf(container: Container, name: string): ProblemKind {
  if (container.isStream) return 'unsupported';
  return CONTAINERS.find((known) => known === container)?.ownNames?.test(name) ? 'other-format' : 'not-an-archive';
}
