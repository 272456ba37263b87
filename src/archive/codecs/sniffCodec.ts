// Tells a compressed file by its first bytes.

/** In hexadecimal. A zstd file may start with a skippable frame, as pzstd writes it. */
const MAGICS = [
  ['gzip', /^1f8b08/],
  ['bzip2', /^425a683[1-9](?:314159265359|177245385090)/],
  ['xz', /^fd377a585a00/],
  ['zstd', /^(?:28b52ffd|5.2a4d18)/],
  // It has no magic, but the usual properties, a size that is unknown or plausible, and a stream that starts with 0.
  ['.lzma', /^5d0000(?!0000).{4}(?:f{16}|(?!0{10}).{10}0{6})00/],
] as const;

export function sniffCodec(head: Buffer): (typeof MAGICS)[number][0] | undefined {
  const start = head.toString('hex', 0, 14);
  return MAGICS.find(([, magic]) => magic.test(start))?.[0];
}
