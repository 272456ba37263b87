// Compression methods by number (APPNOTE 4.4.5).
import type { PlainPacked } from '../listing';
import { ProblemError } from '../problem';

export const STORE = 0;
export const AES = 99;

const CODECS: Readonly<Partial<Record<number, PlainPacked['codec']>>> = {
  [STORE]: 'store',
  1: 'shrink',
  6: 'implode',
  8: 'deflate',
  9: 'deflate64',
  12: 'bzip2',
  14: 'lzma',
  20: 'zstd',
  93: 'zstd',
  95: 'xz',
};

const UNSUPPORTED: Readonly<Partial<Record<number, string>>> = {
  2: 'Reduce',
  3: 'Reduce',
  4: 'Reduce',
  5: 'Reduce',
  10: 'PKWARE DCL',
  16: 'IBM CMPSC',
  18: 'IBM TERSE',
  19: 'IBM LZ77',
  94: 'MP3',
  96: 'JPEG',
  97: 'WavPack',
  98: 'PPMd',
  [AES]: 'AES',
};

export function isKnownMethod(method: number): boolean {
  return method in CODECS || method in UNSUPPORTED;
}

export function codecOf(method: number): PlainPacked['codec'] {
  const codec = CODECS[method];
  if (codec) return codec;
  const name = UNSUPPORTED[method] ?? 'unknown';
  throw new ProblemError('unsupported', `compression method ${method} (${name}) is not supported`);
}
