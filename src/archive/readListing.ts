// Tells an uncompressed archive's format by its content, and lists it.
import { containerBehind } from './behindPrefix';
import type { ByteSource } from './byteSource';
import { NotEnteredError } from './containers';
import { DIAGNOSIS_SIZE, diagnose } from './diagnose';
import { readJimage } from './jimage/readJimage';
import type { Listing, ListingOptions } from './listing';
import { ProblemError } from './problem';
import { headOf, recognize } from './recognize';
import { isTar, readTar } from './tar/readTar';
import { readZip } from './zip/readZip';
import { salvageZip } from './zip/salvageZip';

/** `name` is the last component; it only serves to explain a failure. */
export function readListing(source: ByteSource, head: Buffer, name: string, options: ListingOptions): Listing {
  // Everything else comes before zip, which is found from the end: the last thing in any container may be a jar.
  const found = recognize(head, name);
  if (found?.type === 'archive' && found.format === 'tar') return readTar(source, options);
  if (found?.type === 'archive' && found.format === 'jimage') return readJimage(source, options);
  const container =
    found?.type === 'prefix' ? containerBehind(found, source) : found?.type === 'container' && found.container;
  if (container) throw new NotEnteredError(container, name);
  try {
    const zip = readZip(source, options);
    if (zip) return zip;
    // A block of zeros is an empty tar, but may as well be a zip's prefix.
    if (/\.tar$/i.test(name) && isTar(head)) return readTar(source, options);
    throw diagnose(headOf(source, DIAGNOSIS_SIZE), name);
  } catch (error) {
    if (!options.salvage || !(error instanceof ProblemError)) throw error;
    const isWorthTrying = ['damaged', 'unsupported', 'not-an-archive'].includes(error.kind);
    const salvaged = isWorthTrying ? salvageZip(source, error.message, options) : undefined;
    if (!salvaged) throw error;
    return salvaged;
  }
}

/** What a compressed file holds: a tar, or else one file that has its name and date, as `gunzip` and the like give it. */
export function readUnpackedListing(
  source: ByteSource,
  name: string,
  modified: number | undefined,
  options: ListingOptions,
): Listing {
  const head = headOf(source);
  const inner = name.replace(/(?<=[^.])\.(gz|bz2|xz|zst)$|\.(tgz|tbz2?|txz|tzst)$/i, (_, plain) =>
    plain ? '' : '.tar',
  );
  const found = recognize(head);
  if ((found?.type === 'archive' && found.format === 'tar') || (/\.tar$/i.test(inner) && isTar(head)))
    return readTar(source, options);

  const { size } = source;
  return {
    count: 1,
    memory: 0,
    name: () => inner,
    size: () => size,
    packedSize: () => size,
    entry: () => ({ size, modified }),
    locate: (_, data) => ({ data, codec: 'store', size }),
  };
}
