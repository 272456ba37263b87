// A 7z's listing: its files, each with the block that holds its content and the place in that block.
import { type ByteSource, bufferSource, sliceSource } from '../byteSource';
import type { Entry, Listing, Packed, SolidPlace } from '../listing';
import { UNNAMED, normalizeName } from '../names';
import { type Access, NO_ACCESS } from '../passwords';
import { damaged7z } from './headerReader';
import type { Blocks } from './readBlocks';
import type { Files } from './readFiles';
import { isEncrypted, packedBlock } from './unpackBlock';

/** Unix builds keep the mode in the high half of the attributes, and say so with this bit. */
const HAS_UNIX_MODE = 0x8000;
const UNIX_TYPE = { mask: 0o170000, link: 0o120000 } as const;
/** The columns of a row. Without content, the stream is one of the next two values. */
const [FILE, STREAM, BLOCK, OFFSET, WIDTH] = [0, 1, 2, 3, 4];
const [EMPTY_FILE, DIRECTORY] = [-1, -2];

export class SevenZipListing implements Listing {
  readonly count: number = 0;
  readonly memory: number;
  private readonly rows: Float64Array;

  constructor(
    private readonly blocks: Blocks,
    private readonly files: Files,
    private readonly defaultName: string,
    readonly passedOver?: string,
  ) {
    this.rows = new Float64Array(files.count * WIDTH);
    this.memory = files.names.length + 70 * files.count + 250 * blocks.blocks.length;
    let [stream, block, offset, empty] = [0, 0, 0, 0];
    for (let file = 0; file < files.count; file++) {
      if (files.isEmpty[file]) {
        this.rows.set([file, files.isEmptyFile?.[empty++] ? EMPTY_FILE : DIRECTORY], this.count * WIDTH);
      } else {
        if (stream === blocks.sizes.length) throw damaged7z('it has fewer streams than files');
        for (; stream === blocks.blocks[block].first + blocks.blocks[block].count; block++) offset = 0;
        this.rows.set([file, stream, block, offset], this.count * WIDTH);
        offset += blocks.sizes[stream++];
      }
      if (this.get(this.count, STREAM) !== DIRECTORY || this.name(this.count) !== '') this.count++;
    }
    if (stream < blocks.sizes.length) throw damaged7z('it has more streams than files');
  }

  name(index: number): string {
    const { names, nameStarts } = this.files;
    const file = this.get(index, FILE);
    // Through UTF-8, so that half of a surrogate pair becomes a character that an address can hold.
    const name = Buffer.from(names.toString('utf16le', nameStarts[file], nameStarts[file + 1] - 2)).toString();
    if (this.get(index, STREAM) === DIRECTORY) return normalizeName(name, true);
    return normalizeName(name || this.defaultName, false) || UNNAMED;
  }

  size(index: number): number {
    return this.blocks.sizes[this.get(index, STREAM)] ?? 0;
  }

  /** In a solid block, a file counts for its share of the packed bytes. */
  packedSize(index: number): number {
    if (this.size(index) === 0) return 0;
    const { bounds, sizes, recipe } = this.blocks.blocks[this.get(index, BLOCK)];
    return Math.ceil((bounds.at(-1)! - bounds[0]) * (this.size(index) / sizes[recipe.last]));
  }

  entry(index: number): Entry {
    const file = this.get(index, FILE);
    const attributes = this.files.attributes[file];
    const mode = attributes & HAS_UNIX_MODE ? attributes >>> 16 : 0;
    const size = this.size(index);
    return {
      size,
      packedSize: this.solidPlace(index) ? undefined : this.packedSize(index),
      modified: present(this.files.modified[file]),
      crc: size === 0 ? 0 : present(this.blocks.crcs[this.get(index, STREAM)]),
      mode: mode & 0o777 || undefined,
      encrypted: size > 0 && isEncrypted(this.blocks.blocks[this.get(index, BLOCK)]),
      link: (mode & UNIX_TYPE.mask) === UNIX_TYPE.link,
    };
  }

  solidPlace(index: number): SolidPlace | undefined {
    const block = this.get(index, BLOCK);
    if (this.size(index) === 0 || this.blocks.blocks[block].count === 1) return undefined;
    return {
      block,
      end: this.get(index, OFFSET) + this.size(index),
      locate: (source, access) => packedBlock(this.blocks, block, source, access),
    };
  }

  locate(index: number, source: ByteSource, access: Access = NO_ACCESS): Packed {
    const size = this.size(index);
    if (size === 0) return { data: bufferSource(Buffer.alloc(0)), codec: 'store', size };
    if (!this.solidPlace(index)) return packedBlock(this.blocks, this.get(index, BLOCK), source, access);
    const crc = present(this.blocks.crcs[this.get(index, STREAM)]);
    return { data: sliceSource(source, this.get(index, OFFSET), size), codec: 'store', size, crc };
  }

  private get(index: number, column: number): number {
    return this.rows[index * WIDTH + column];
  }
}

function present(value: number): number | undefined {
  return Number.isNaN(value) ? undefined : value;
}
