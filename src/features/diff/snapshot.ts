// What one side of a comparison holds: every file at every depth, with a digest of its content.
import type { Address } from '../../archive/address';
import { MergedArchive } from '../../archive/image/mergedArchive';
import { attempt, type Item } from '../../archive/item';
import { crc32 } from '../../archive/crc32';
import { loadCrypto } from '../../archive/loadCrypto';
import type { Problem } from '../../archive/problem';
import type { Visit } from '../../search/walk';

export interface Content {
  readonly size: number;
  /** Absent only if the content could not be read, and its archive lists no CRC. */
  readonly crc?: number;
  /** Absent for an archive, which its entries speak for, and for what could not be read. */
  readonly digest?: string;
}

export type SnapshotRow =
  /** `relative` is the path of its file on disk below the side's folder. */
  | ({ readonly type: 'file'; readonly address: Address; readonly relative: string } & Content)
  /** The file at this address opened as an archive, and its entries follow. */
  | { readonly type: 'entered'; readonly address: Address }
  /** The files of the container images that this manifest lists follow. `top` is the folder of the only one. */
  | { readonly type: 'images'; readonly address: Address; readonly relative: string; readonly top?: string };

/** Directory entries are left out: some tools write them and some do not. */
export async function* snapshot(
  visits: AsyncIterable<Visit>,
  relative: string,
  problems: Problem[],
): AsyncGenerator<SnapshotRow> {
  for await (const visit of visits) {
    if (visit.type === 'problem') problems.push(visit.problem);
    else if (visit.type === 'archive' && visit.archive instanceof MergedArchive && visit.prefix === '') {
      const { address, layout } = visit.archive;
      yield {
        type: 'images',
        address,
        relative,
        top: layout.images.length === 1 ? `${layout.images[0].name}/` : undefined,
      };
    } else if (visit.type === 'archive') yield { type: 'entered', address: visit.archive.address };
    else if (!visit.item.isDirectory) {
      const { item, isArchive } = visit;
      const { size, crc } = item.entry;
      const isListed = isArchive && crc !== undefined;
      const read = isListed ? undefined : await attempt(item, problems, () => readContent(item, crc, !isArchive));
      // An AES-encrypted entry lists 0 for any content.
      const listed = item.entry.encrypted && crc === 0 ? undefined : crc;
      yield { type: 'file', address: item.address, relative, size, crc: listed, ...read };
    }
  }
}

export function isSameContent(a: Content, b: Content): boolean {
  if (a.size !== b.size || a.crc === undefined || a.crc !== b.crc) return false;
  return !a.digest || !b.digest || a.digest === b.digest;
}

/** A CRC alone would do for accidents, but it is easy to change a class and keep its CRC. */
async function readContent(item: Item, listed: number | undefined, wantsDigest: boolean): Promise<Partial<Content>> {
  const hash = wantsDigest ? loadCrypto().createHash('sha256') : undefined;
  let crc = listed ?? 0;
  for await (const chunk of item.chunks()) {
    hash?.update(chunk);
    if (listed === undefined) crc = crc32(chunk, crc);
  }
  return { crc, digest: hash?.digest('base64') };
}
