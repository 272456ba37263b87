// A resource that `jlink --compress` has packed: in layers, each with a header that names its method.
import { inflateSync } from 'node:zlib';
import { type ByteSource, bufferSource, sliceSource } from '../byteSource';
import type { Packed } from '../listing';
import type { Access } from '../passwords';
import { ProblemError } from '../problem';
import { type ImageStrings, damagedImage } from './imageStrings';
import { unshareStrings } from './unshareStrings';

const LAYER = { magic: 0xcafefafa, size: 29 };
/** The two bytes before the deflate stream of a zlib stream. */
const ZLIB_HEADER_SIZE = 2;
const MAX_LAYERS = 4;
/** Only classes get more than the one layer of zip, and they are unpacked in memory. */
const MAX_CLASS_SIZE = 64 * 1024 * 1024;

interface Layer {
  readonly method: string;
  readonly size: number;
  /** No further layer lies inside it. */
  readonly isLast: boolean;
  readonly data: ByteSource;
}

export function packedResource(
  data: ByteSource,
  size: number,
  strings: ImageStrings,
  isLittleEndian: boolean,
  access: Access,
): Packed {
  function layerIn(source: ByteSource): Layer {
    const header = new DataView(Uint8Array.from(source.read(0, LAYER.size)).buffer);
    if (header.getUint32(0, isLittleEndian) !== LAYER.magic) throw damagedImage('a packed resource has no header');
    return {
      size: Number(header.getBigUint64(12, isLittleEndian)),
      method: strings.shared(header.getUint32(20, isLittleEndian)),
      isLast: header.getUint8(28) === 1,
      data: sliceSource(source, LAYER.size, source.size - LAYER.size),
    };
  }

  let layer = layerIn(data);
  if (layer.method === 'zip' && layer.isLast) {
    return {
      data: sliceSource(layer.data, ZLIB_HEADER_SIZE, layer.data.size - ZLIB_HEADER_SIZE),
      codec: 'deflate',
      size,
    };
  }
  for (let depth = 0; depth < MAX_LAYERS; depth++) {
    const inner = bufferSource(unpackLayer(layer, strings));
    access.spend(inner.size);
    if (layer.isLast && inner.size === size) return { data: inner, codec: 'store', size };
    if (layer.isLast) break;
    layer = layerIn(inner);
  }
  throw damagedImage(`a packed resource does not unpack to its ${size} bytes`);
}

function unpackLayer({ method, size, data }: Layer, strings: ImageStrings): Buffer {
  if (method !== 'zip' && method !== 'compact-cp') {
    throw new ProblemError('unsupported', `jlink's compression method "${method}" is not supported`);
  }
  if (Math.max(size, data.size) > MAX_CLASS_SIZE) throw damagedImage(`a packed class of ${size} bytes`);
  const bytes = data.read(0, data.size);
  if (method === 'compact-cp') return unshareStrings(bytes, size, strings);
  try {
    return inflateSync(bytes, { maxOutputLength: size + 1 });
  } catch (error) {
    throw damagedImage(`a packed resource does not inflate: ${(error as Error).message}`);
  }
}
