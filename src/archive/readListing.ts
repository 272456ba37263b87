// Tells an uncompressed archive's format by its content, and lists it.
import type { Body } from './archiveBytes';
import { containerBehind } from './behindPrefix';
import type { ByteSource } from './byteSource';
import { NotEnteredError } from './containers';
import { DIAGNOSIS_SIZE, diagnose } from './diagnose';
import { readJimage } from './jimage/readJimage';
import type { Listing, ListingOptions } from './listing';
import { ProblemError } from './problem';
import { headOf, recognize } from './recognize';
import { read7z } from './sevenZip/read7z';
import { isTar, readTar } from './tar/readTar';
import { readAr } from './unix/readAr';
import { readCpio } from './unix/readCpio';
import { readRpm } from './unix/readRpm';
import { readZip } from './zip/readZip';
import { salvageZip } from './zip/salvageZip';

/** The file or entry that is being opened. What may be costly is given only when it is asked for. */
interface Own {
  /** The last component. */
  readonly name: string;
  readonly modified: () => number | undefined;
  readonly content: () => Promise<ByteSource>;
}

export function readListing(body: Body, own: Own, options: ListingOptions): Listing | Promise<Listing> {
  const { source, head, origin } = body;
  const { name } = own;
  const found = recognize(head, name);
  const format = found?.type === 'archive' ? found.format : undefined;
  if (origin === 'payload') return readRpm(source, own.content, options);
  // Everything else comes before zip, which is found from the end: the last thing in any container may be a jar.
  if (format === 'tar') return readTar(source, options);
  if (origin === 'stream') return listStream(body, name, own.modified(), options);
  if (format === 'jimage') return readJimage(source, options);
  if (format === 'ar') return readAr(source, options);
  if (format === 'cpio') return readCpio(source, options);
  if (format === '7z') return read7z(source, name, options);
  const container =
    found?.type === 'prefix' ? containerBehind(found, source) : found?.type === 'container' && found.container;
  if (container) throw new NotEnteredError(container, name);
  return listZip(body, name, options);
}

function listZip({ source, head, partStarts }: Body, name: string, options: ListingOptions): Listing {
  try {
    const zip = readZip(source, options, partStarts);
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

/** A compressed file that is no tar holds one file, with its name and date, as `gunzip` and the like give it. */
function listStream(
  { source, head }: Body,
  name: string,
  modified: number | undefined,
  options: ListingOptions,
): Listing {
  const inner = name.replace(/(?<=[^.])\.(gz|bz2|xz|zst|lzma)$|\.(tgz|tbz2?|txz|tzst)$/i, (_, plain) =>
    plain ? '' : '.tar',
  );
  if (/\.tar$/i.test(inner) && isTar(head)) return readTar(source, options);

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
