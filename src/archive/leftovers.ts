// Says which bytes around an archive may hold something that its listing does not show.
import { type ByteSource, chunksOf, sliceSource } from './byteSource';
import { headOf, recognize } from './recognize';
import { hasDirectory } from './zip/findDirectory';

/** Fewer bytes than this are a signature, a stamp or junk, unless they start like an archive. */
const TRIFLE = 512;
/** No writer pads with more zeros than this, so looking further only costs time. */
const MAX_PADDING = 16 * 1024 * 1024;

/** Padding of zeros does not count. */
export function holdsData(source: ByteSource, start: number, end = source.size): boolean {
  if (start >= end) return false;
  let offset = start;
  for (const chunk of chunksOf(sliceSource(source, start, Math.min(end - start, MAX_PADDING)))) {
    if (chunk[0] !== 0 || chunk.compare(chunk, 1, chunk.length, 0, chunk.length - 1) !== 0) {
      offset += chunk.findIndex((byte) => byte !== 0);
      const rest = sliceSource(source, offset, end - offset);
      return rest.size >= TRIFLE || recognize(headOf(rest)) !== undefined;
    }
    offset += chunk.length;
  }
  return offset < end;
}

/** The zip takes the bytes from `start` to `end`. A launcher before it is expected, and so is a program's signature. */
export function aroundZip(source: ByteSource, start: number, end: number): string | undefined {
  if (start === 0 && end >= source.size) return undefined;
  const before = sliceSource(source, 0, start);
  const first = recognize(headOf(source));
  const launcher = first?.type === 'prefix' && first.prefix !== 'disk' ? first.prefix : undefined;
  if (hasDirectory(before)) return 'another zip before the last one';
  const isChromeExtension = headOf(before, 4).toString('latin1') === 'Cr24';
  if (!launcher && !isChromeExtension && holdsData(before, 0)) return 'data before the start of a zip';
  return launcher !== 'program' && holdsData(source, end) ? 'data after the end of a zip' : undefined;
}
