// The text encoding of class files (JVMS 4.4.7): UTF-8, but NUL takes two bytes and each surrogate three.

const REPLACEMENT = 0xfffd;

/** A malformed sequence becomes U+FFFD: one bad string is no reason to lose a class. */
export function decodeModifiedUtf8(bytes: Buffer, start: number, end: number): string {
  let at = start;
  while (at < end && bytes[at] < 0x80) at++;
  if (at === end) return bytes.toString('latin1', start, end);

  const continues = (offset: number): boolean => offset < end && (bytes[offset] & 0xc0) === 0x80;
  const units = Buffer.allocUnsafe(2 * (end - start));
  let length = 0;
  for (at = start; at < end;) {
    const lead = bytes[at++];
    let unit = lead < 0x80 ? lead : REPLACEMENT;
    if ((lead & 0xe0) === 0xc0 && continues(at)) {
      unit = ((lead & 0x1f) << 6) | (bytes[at++] & 0x3f);
    } else if ((lead & 0xf0) === 0xe0 && continues(at) && continues(at + 1)) {
      unit = ((lead & 0x0f) << 12) | ((bytes[at++] & 0x3f) << 6) | (bytes[at++] & 0x3f);
    }
    length = units.writeUInt16LE(unit, length);
  }
  return units.toString('utf16le', 0, length);
}

export function encodeModifiedUtf8(text: string): Buffer {
  const bytes: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > 0 && unit < 0x80) bytes.push(unit);
    else if (unit < 0x800) bytes.push(0xc0 | (unit >> 6), 0x80 | (unit & 0x3f));
    else bytes.push(0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
  }
  return Buffer.from(bytes);
}

/** The whole entry of a constant pool that holds this text: its tag, its length and its bytes. */
export function utf8Entry(text: string): Buffer {
  const bytes = encodeModifiedUtf8(text);
  return Buffer.concat([Buffer.of(1, bytes.length >> 8, bytes.length & 0xff), bytes]);
}
