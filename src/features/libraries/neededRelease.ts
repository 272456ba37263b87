// The Java release that an archive's classes need: that of the newest one which every JVM would load.
import { constants, inflateRawSync } from 'node:zlib';
import { nameOf } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { Item } from '../../archive/item';
import type { Packed } from '../../archive/listing';
import type { Problem } from '../../archive/problem';
import { javaRelease } from '../../java/classFile/javaRelease';
import { classAt } from '../../java/className';
import { attempt } from '../../archive/attempt';

/** The magic number, the minor version and the major version (JVMS 4.1). */
const HEADER_SIZE = 8;
const MAGIC = 0xcafebabe;
/** Enough for the code tables that open a deflate block, and the first few bytes after them. */
const PACKED_HEAD_SIZE = 192;

/** `module-info` and a multi-release jar's variants do not count, because an older JVM ignores them. */
export async function neededRelease(archive: Archive, problems: Problem[]): Promise<string | undefined> {
  const archiveName = nameOf(archive.address);
  let newest = 0;
  for (let index = 0; index < archive.listing.count; index++) {
    const name = archive.listing.name(index);
    const location = classAt(name, archiveName);
    if (!location || location.release || location.name.endsWith('module-info')) continue;
    const item = Item.ofEntry(archive, index, name);
    const head = await attempt(item, problems, async () => quickHead(await item.locate()) ?? item.bytes());
    if (head && head.length >= HEADER_SIZE && head.readUInt32BE(0) === MAGIC) {
      newest = Math.max(newest, head.readUInt16BE(6));
    }
  }
  return newest === 0 ? undefined : javaRelease(newest);
}

/** The first bytes without unpacking the rest; nothing if that takes the whole reader, which also explains damage. */
function quickHead({ data, codec }: Packed): Buffer | undefined {
  const packed = data.read(0, Math.min(data.size, PACKED_HEAD_SIZE));
  if (codec !== 'deflate') return codec === 'store' ? packed : undefined;
  try {
    const head = inflateRawSync(packed, { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 1024 });
    return head.length >= HEADER_SIZE ? head : undefined;
  } catch {
    return undefined;
  }
}
