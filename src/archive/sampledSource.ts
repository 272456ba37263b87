// Remembers a little of what was read from a file, to tell later whether the file still holds it.
import type { ByteSource } from './byteSource';
import { crc32 } from './crc32';

/** The first reads of an archive are its header and its directory, which a rebuild changes. */
const SAMPLES = { count: 6, size: 16 * 1024 };

export interface SampledSource extends ByteSource {
  /** Reads the samples again. */
  hasChanged(): boolean;
}

export function sampledSource(source: ByteSource): SampledSource {
  const samples: { offset: number; length: number; crc: number }[] = [];
  return {
    size: source.size,
    read(offset, length, into) {
      const bytes = source.read(offset, length, into);
      if (samples.length < SAMPLES.count) {
        const sample = bytes.subarray(0, SAMPLES.size);
        samples.push({ offset, length: sample.length, crc: crc32(sample) });
      }
      return bytes;
    },
    hasChanged: () => samples.some(({ offset, length, crc }) => crc32(source.read(offset, length)) !== crc),
  };
}
