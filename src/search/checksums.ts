// Hashes content of any size, with several algorithms in one pass.
import type { Item } from '../archive/item';
import { loadCrypto } from '../archive/loadCrypto';
import { scratchBuffer } from '../archive/unpack';

export type Algorithm = 'md5' | 'sha1' | 'sha256';

/** Lower-case hexadecimal. */
export type Checksums = Readonly<Partial<Record<Algorithm, string>>>;

export async function checksumsOf(chunks: AsyncIterable<Buffer>, algorithms: readonly Algorithm[]): Promise<Checksums> {
  const hashes = algorithms.map((algorithm) => loadCrypto().createHash(algorithm));
  for await (const chunk of chunks) {
    for (const hash of hashes) hash.update(chunk);
  }
  return Object.fromEntries(algorithms.map((algorithm, position) => [algorithm, hashes[position].digest('hex')]));
}

/** Tells contents apart. A CRC-32 does not: anyone can change a file and keep its size and CRC. */
export function digestOf(bytes: Uint8Array): string {
  return loadCrypto().createHash('sha256').update(bytes).digest('hex');
}

export async function digestOfItem(item: Item): Promise<string> {
  const bytes = item.bytesAtOnce(scratchBuffer());
  return bytes ? digestOf(bytes) : (await checksumsOf(item.chunks(), ['sha256'])).sha256!;
}
