// Unpacks any codec as a stream of bounded chunks.
import type { ByteSource } from '../byteSource';
import type { Codec } from '../listing';
import { bunzip2 } from './bunzip2';
import { explode } from './explode';
import { gunzip } from './gunzip';
import { inflate } from './inflate';
import { inflate64 } from './inflate64';
import { PackedInput } from './packedInput';
import { unlzma, unlzmaFile } from './unlzma';
import { unshrink } from './unshrink';
import { unxz } from './unxz';
import { unzstd } from './unzstd';

type Decoder = (input: PackedInput, size?: number, flags?: number) => Iterable<Buffer> | AsyncIterable<Buffer>;

const DECODERS: Readonly<Record<Codec, Decoder>> = {
  deflate: inflate,
  gzip: gunzip,
  deflate64: inflate64,
  bzip2: bunzip2,
  lzma: unlzma,
  '.lzma': unlzmaFile,
  xz: unxz,
  zstd: unzstd,
  shrink: unshrink,
  implode: explode,
};

/**
 * The chunks are never empty, and are the consumer's to keep. Bytes after the last stream are ignored.
 * `size` matters only to the codecs whose streams need not mark their own end, and zip's `flags` only to Implode.
 */
export async function* decompress(
  codec: Codec,
  data: ByteSource,
  size?: number,
  flags?: number,
): AsyncGenerator<Buffer> {
  for await (const chunk of DECODERS[codec](new PackedInput(codec, data), size, flags)) {
    if (chunk.length > 0) yield chunk;
  }
}
