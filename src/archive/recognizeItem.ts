// Tells whether a file or an entry is worth opening as an archive, reading as little of it as possible.
import { containerBehind } from './behindPrefix';
import { type ByteSource, bufferSource } from './byteSource';
import { inflateHead } from './codecs/inflateWhole';
import type { Item } from './item';
import type { Packed } from './listing';
import { baseName } from './names';
import { HEAD_SIZE, type Recognition, headOf, recognize } from './recognize';
import { unpackChunks } from './unpack';
import { endsWithZip } from './zip/findDirectory';

const ZIP: Recognition = { type: 'archive', format: 'zip' };
/** A compressed script up to this size is unpacked to see what it is. A larger one is worth opening. */
const SMALL_SIZE = 64 * 1024;

/** For bytes that can be read in place. `name` is the last component. */
export function recognizeSource(source: ByteSource, name: string): Recognition | undefined {
  const found = recognize(headOf(source), name);
  if (found?.type !== 'prefix') return found ?? (endsWithZip(source, 'exactly') ? ZIP : undefined);
  const container = containerBehind(found, source);
  if (container) return { type: 'container', container };
  return endsWithZip(source, 'nearly') ? ZIP : undefined;
}

/**
 * `archive` means that it is worth opening. That may still fail: with `NotEnteredError`, or as `not-an-archive` for a
 * compressed program, whose end cannot be seen from here. Throws the problem of an entry that cannot be read.
 */
export async function recognizeItem(item: Item): Promise<Recognition | undefined> {
  if (item.size === 0 || item.isDirectory) return undefined;
  const name = baseName(item.name);
  const packed = await item.packed();
  if (packed.codec === 'store') return recognizeSource(packed.data, name);
  const found = recognize(await unpackHead(packed), name);
  if (found?.type !== 'prefix') return found;
  return item.size > SMALL_SIZE ? ZIP : recognizeSource(bufferSource(await item.bytes()), name);
}

/** True only where `recognizeItem` would find nothing. It never waits, so it gives false where that would have to. */
export function isSurelyPlain(packed: Packed, path: string): boolean {
  if (packed.codec === 'store') return recognizeSource(packed.data, baseName(path)) === undefined;
  const head = inflatedHead(packed);
  return head !== undefined && recognize(head, baseName(path)) === undefined;
}

function inflatedHead({ codec, data, size }: Packed): Buffer | undefined {
  return codec === 'deflate' ? inflateHead(headOf(data, 2 * HEAD_SIZE), Math.min(HEAD_SIZE, size)) : undefined;
}

export async function headOfItem(item: Item): Promise<Buffer> {
  return unpackHead(await item.packed());
}

async function unpackHead(packed: Packed): Promise<Buffer> {
  const wanted = Math.min(HEAD_SIZE, packed.size);
  if (packed.codec === 'store') return headOf(packed.data);
  const quick = inflatedHead(packed);
  if (quick) return quick;
  let head = Buffer.alloc(0);
  for await (const chunk of unpackChunks(packed)) {
    head = Buffer.concat([head, chunk.subarray(0, wanted - head.length)]);
    if (head.length === wanted) break;
  }
  return head;
}
