// Names as two 32-bit numbers. A class path spells names millions of times, and making a string of each, or keeping a
// table of them all, would take most of the time of a check. Equal fingerprints are taken for equal names: of 2^64,
// a lookup meets a few dozen.
import { encodeModifiedUtf8 } from '../../java/classFile/modifiedUtf8';
import { parseMemberKey } from '../../java/classFile/symbolicReferences';

export interface Fingerprint {
  readonly high: number;
  readonly low: number;
}

/** Random, so that no jar can be made to crowd a table. */
const SEEDS = Int32Array.of(Math.random() * 2 ** 32, Math.random() * 2 ** 32);
const PLAIN_ASCII = /^[ -~]*$/;

/** Writes `high`, which is never 0, and `low` from `to` on. It reads whole words, so four bytes must follow the text. */
export function fingerprintInto(cells: Int32Array, to: number, view: DataView, start: number, end: number): void {
  let high = SEEDS[0] ^ (end - start);
  let low = SEEDS[1];
  for (let at = start; at <= end; at += 4) {
    let word = view.getInt32(at, true);
    if (end - at < 4) word &= (1 << (8 * (end - at))) - 1;
    high = Math.imul(high ^ word, 0x2c1b3c6d);
    high ^= high >>> 15;
    low = Math.imul((low + word) | 0, 0x297a2d39);
    low ^= low >>> 13;
  }
  cells[to] = high || 1;
  cells[to + 1] = low;
}

/** Either half of a member's fingerprint, from that half of its name's and of its descriptor's. */
export function joined(name: number, descriptor: number): number {
  return (Math.imul(name, 0x5bd1e995) + descriptor) | 0;
}

const halves = new Int32Array(4);
let spelled = Buffer.alloc(0);
let spelledView = viewOf(spelled);
let lastKey: string | undefined;
let last: Fingerprint;

/** Of a `memberKey`. A member is looked for in one class after another, so the last answer is kept. */
export function fingerprintOf(key: string): Fingerprint {
  if (key === lastKey) return last;
  if (spelled.length < 3 * key.length + 4) spelledView = viewOf((spelled = Buffer.alloc(6 * key.length + 4)));
  const { name, descriptor } = parseMemberKey(key);
  fingerprintInto(halves, 0, spelledView, 0, spell(name));
  fingerprintInto(halves, 2, spelledView, 0, spell(descriptor));
  lastKey = key;
  return (last = { high: joined(halves[0], halves[2]), low: joined(halves[1], halves[3]) });
}

function spell(text: string): number {
  return PLAIN_ASCII.test(text) ? spelled.write(text, 'latin1') : encodeModifiedUtf8(text).copy(spelled);
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
