// Lists a JDK's `lib/modules`. The format has no specification but the JDK's own reader, `jdk.internal.jimage`.
// A header is followed by a hash table, the attributes of each resource, the strings that they refer to, and the data.
import { endianness } from 'node:os';
import { type ByteSource, ownedBytes, sliceSource } from '../byteSource';
import { groupBy } from '../groupBy';
import { tooManyEntries } from '../limits';
import type { Entry, Listing, ListingOptions, Packed } from '../listing';
import { UNNAMED, normalizeName } from '../names';
import { type Access, NO_ACCESS } from '../passwords';
import { ProblemError } from '../problem';
import { ImageStrings, damagedImage } from './imageStrings';
import { packedResource } from './packedResource';

const HEADER_SIZE = 28;
/** The index of a whole JDK takes under 2 MiB. */
const MAX_INDEX_SIZE = 512 * 1024 * 1024;
/** The kinds of attribute. Each resource has a row with a column for each. */
const [MODULE, FOLDER, BASE, EXTENSION, OFFSET, PACKED_SIZE, SIZE, WIDTH] = [1, 2, 3, 4, 5, 6, 7, 8];
/** These hold the folders of Java's `jrt:` file system, not files. */
const NOT_MODULES = ['', 'modules', 'packages'];

export function readJimage(source: ByteSource, { maxEntries }: ListingOptions): Listing {
  if (source.size < HEADER_SIZE) throw truncated(source, HEADER_SIZE);
  const header = source.read(0, HEADER_SIZE);
  const isLittleEndian = header[0] === 0xda;
  const uint32 = (bytes: Buffer, at: number): number =>
    isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  const [version, , , slots, attributesSize, stringsSize] = [4, 8, 12, 16, 20, 24].map((at) => uint32(header, at));
  if (version >>> 16 !== 1) throw new ProblemError('unsupported', `a JDK image of version ${version >>> 16}`);
  const dataStart = HEADER_SIZE + 8 * slots + attributesSize + stringsSize;
  if (dataStart > source.size) throw truncated(source, dataStart);
  if (dataStart > MAX_INDEX_SIZE) throw damagedImage(`an index of ${dataStart} bytes`);
  if (slots > maxEntries) throw tooManyEntries(maxEntries);

  // The first half of the hash table only redirects. The second says where each resource's attributes are.
  const table = source.read(HEADER_SIZE + 4 * slots, 4 * slots);
  const attributes = source.read(HEADER_SIZE + 8 * slots, attributesSize);
  const strings = new ImageStrings(ownedBytes(source.read(dataStart - stringsSize, stringsSize)));
  // The attributes lie in the order of the data, so this is also the order that reads the file from start to end.
  const starts = new Uint32Array(slots);
  const ordered = Buffer.from(starts.buffer);
  ordered.set(table);
  if (isLittleEndian !== (endianness() === 'LE')) ordered.swap32();
  starts.sort();
  const rows = new Float64Array(slots * WIDTH);
  const mayHaveLongNames = strings.mayHaveLongerThan(MAX_INDEX_SIZE / EXTENSION / slots);
  let [count, claimed, nameBytes, module, isModule] = [0, 0, 0, -1, false];
  for (let slot = 0; slot < slots; slot++) {
    const row = count * WIDTH;
    readAttributes(attributes, starts[slot], rows, row);
    if (rows[row + MODULE] !== module) isModule = !NOT_MODULES.includes(strings.shared((module = rows[row + MODULE])));
    if (!isModule) {
      rows.fill(0, row, row + WIDTH);
      continue;
    }
    const end = (rows[row + OFFSET] += dataStart) + (rows[row + PACKED_SIZE] || rows[row + SIZE]);
    if (end > source.size) throw truncated(source, end);
    // Resources may share neither their data nor endless names, or a small image could take any time to search.
    if ((claimed += end - rows[row + OFFSET]) > source.size) throw damagedImage('its resources overlap');
    for (let part = MODULE; mayHaveLongNames && part <= EXTENSION; part++)
      nameBytes += strings.lengthAt(rows[row + part]);
    if (nameBytes > MAX_INDEX_SIZE) throw damagedImage(`more than ${MAX_INDEX_SIZE} bytes of names`);
    count++;
  }
  return new JimageListing(rows.subarray(0, count * WIDTH), strings, isLittleEndian);
}

function truncated(source: ByteSource, needed: number): ProblemError {
  return new ProblemError('damaged', `truncated JDK image: it needs ${needed} bytes, but has ${source.size}`);
}

/** An attribute is a byte with its kind and its length, then its value. Kind 0 ends them. */
function readAttributes(bytes: Buffer, start: number, rows: Float64Array, row: number): void {
  for (let at = start, count = 0; at >= bytes.length || bytes[at] > 7; count++) {
    const kind = bytes[at] >> 3;
    const end = at + 2 + (bytes[at] & 7);
    if (!(end <= bytes.length) || count === 32) throw damagedImage(`the attributes at ${start} have no end`);
    let value = 0;
    for (at++; at < end; at++) value = value * 256 + bytes[at];
    if (kind < WIDTH) rows[row + kind] = value;
  }
}

class JimageListing implements Listing {
  readonly count: number;
  readonly memory: number;
  private byFolder?: Map<string, number[]>;
  /** For the folders that were looked into. */
  private readonly byName = new Map<string, Map<string, number[]>>();

  constructor(
    private readonly rows: Float64Array,
    private readonly strings: ImageStrings,
    private readonly isLittleEndian: boolean,
  ) {
    this.count = rows.length / WIDTH;
    this.memory = rows.buffer.byteLength + strings.size;
  }

  name(index: number): string {
    const module = this.strings.shared(this.get(index, MODULE));
    const folder = this.strings.shared(this.get(index, FOLDER));
    return normalizeName(`${module}/${folder && `${folder}/`}${this.baseName(index)}`, false) || UNNAMED;
  }

  findInModules(path: string, module?: string): number | undefined {
    const slash = path.lastIndexOf('/');
    const folder = path.slice(0, Math.max(0, slash));
    const neighbours = (this.byFolder ??= this.groupByFolder()).get(folder);
    if (!neighbours) return undefined;
    if (!this.byName.has(folder))
      this.byName.set(
        folder,
        groupBy(neighbours, (index) => this.baseName(index)),
      );
    const copies = this.byName.get(folder)!.get(path.slice(slash + 1));
    return copies?.find((index) => module === undefined || this.strings.shared(this.get(index, MODULE)) === module);
  }

  foldersInModules(): Iterable<string> {
    return (this.byFolder ??= this.groupByFolder()).keys();
  }

  size(index: number): number {
    return this.get(index, SIZE);
  }

  packedSize(index: number): number {
    return this.get(index, PACKED_SIZE) || this.size(index);
  }

  entry(index: number): Entry {
    return { size: this.size(index), packedSize: this.packedSize(index) };
  }

  locate(index: number, source: ByteSource, access: Access = NO_ACCESS): Packed {
    const data = sliceSource(source, this.get(index, OFFSET), this.packedSize(index));
    const size = this.size(index);
    if (this.get(index, PACKED_SIZE) === 0) return { data, codec: 'store', size };
    return packedResource(data, size, this.strings, this.isLittleEndian, access);
  }

  private baseName(index: number): string {
    const extension = this.strings.shared(this.get(index, EXTENSION));
    return this.strings.text(this.get(index, BASE)) + (extension && `.${extension}`);
  }

  private groupByFolder(): Map<string, number[]> {
    const groups = new Map<string, number[]>();
    // The resources of a folder mostly follow one another.
    for (let index = 0, last = -1, group: number[] = []; index < this.count; index++) {
      if (this.get(index, FOLDER) !== last) {
        const folder = this.strings.shared((last = this.get(index, FOLDER)));
        groups.set(folder, (group = groups.get(folder) ?? []));
      }
      group.push(index);
    }
    return groups;
  }

  private get(index: number, column: number): number {
    return this.rows[index * WIDTH + column];
  }
}
