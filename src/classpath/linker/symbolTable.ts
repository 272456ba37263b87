// Numbers for the names in class files, as the JVM has them. A class path spells the same names millions of times, and
// making a string of each, only to look it up and drop it, would take most of the time of a check.
import { decodeModifiedUtf8, encodeModifiedUtf8 } from '../../java/classFile/modifiedUtf8';

const FIRST_SLOTS = 1 << 12;
const FIRST_BYTES = 1 << 20;
/** The longest name and descriptor with the dot between them, were each byte to be replaced by U+FFFD. */
const MAX_LENGTH = 2 * 3 * 0xffff + 1;
/** Texts are copied and compared four bytes at a time, so each is filled up with zeros to a whole word. */
const WORD = 4;
const PLAIN_ASCII = /^[ -~]*$/;
const DOT = 0x2e;
const MIX = 0x9e3779b1;

/** Symbols are numbered from 1. A text is spelled out behind the last symbol, and stays there if it is new. */
export class SymbolTable {
  /** Open addressing; a slot is a hash and a symbol. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  /** For each symbol, where its bytes start and how many they are. */
  private places = new Int32Array(FIRST_SLOTS);
  private count = 1;
  private bytes = Buffer.allocUnsafeSlow(FIRST_BYTES);
  private view = viewOf(this.bytes);
  private used = 0;
  private readonly texts: (string | undefined)[] = [undefined];
  private readonly symbols = new Map<string, number>();
  private lastText = '';
  private lastSymbol = 0;

  /** The symbol for the Utf8 constant whose length is at this offset. */
  intern(source: DataView, constant: number): number {
    return this.settle(this.spell(source, constant, this.used));
  }

  /** The symbol for the `memberKey` of two such constants. */
  internKey(source: DataView, name: number, descriptor: number): number {
    const dot = this.spell(source, name, this.used);
    this.view.setUint8(dot, DOT);
    return this.settle(this.spell(source, descriptor, dot + 1));
  }

  /** Always the same string object, which maps compare at once. */
  text(symbol: number): string {
    let text = this.texts[symbol];
    if (text === undefined) {
      const start = this.places[2 * symbol];
      text = this.texts[symbol] = decodeModifiedUtf8(this.bytes, start, start + this.places[2 * symbol + 1]);
      this.symbols.set(text, symbol);
    }
    return text;
  }

  /** A member is looked for in one class after another, so the last answer is kept. */
  symbolOf(text: string): number {
    if (text !== this.lastText || this.lastSymbol === 0) {
      this.lastText = text;
      this.lastSymbol = this.symbols.get(text) ?? this.internText(text);
    }
    return this.lastSymbol;
  }

  private internText(text: string): number {
    const bytes = PLAIN_ASCII.test(text) ? Buffer.from(text, 'latin1') : encodeModifiedUtf8(text);
    if (bytes.length > MAX_LENGTH) return 0;
    const symbol = this.settle(this.used + bytes.copy(this.bytes, this.used));
    this.symbols.set(text, symbol);
    return symbol;
  }

  /** Returns where the copy ends. */
  private spell(source: DataView, constant: number, to: number): number {
    const { view } = this;
    const length = source.getUint16(constant);
    const from = constant + 2;
    // Whoever has read a class's header knows that more than a word follows its constants.
    for (let at = 0; at < length; at += WORD) view.setInt32(to + at, source.getInt32(from + at, true), true);
    return to + length;
  }

  /** The symbol of what was just spelled out. */
  private settle(end: number): number {
    const { view, used, slots, places } = this;
    const length = end - used;
    view.setInt32(end, 0);
    let hash = length;
    for (let at = used; at < end; at += WORD) {
      hash = Math.imul(hash ^ view.getInt32(at, true), MIX);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const symbol = slots[slot + 1];
      if (symbol === 0) return this.add(slot, hash, length);
      if (slots[slot] !== hash || places[2 * symbol + 1] !== length) continue;
      const start = places[2 * symbol];
      let at = 0;
      while (at < length && view.getInt32(start + at, true) === view.getInt32(used + at, true)) at += WORD;
      if (at >= length) return symbol;
    }
  }

  private add(slot: number, hash: number, length: number): number {
    const symbol = this.count++;
    this.slots[slot] = hash;
    this.slots[slot + 1] = symbol;
    this.places[2 * symbol] = this.used;
    this.places[2 * symbol + 1] = length;
    this.texts.push(undefined);
    this.used += (length + WORD - 1) & -WORD;
    if (2 * this.count === this.places.length) this.growSlots();
    if (this.used + MAX_LENGTH + WORD > this.bytes.length) this.growBytes();
    return symbol;
  }

  private growSlots(): void {
    const { slots: old, places } = this;
    const slots = (this.slots = new Int32Array(4 * old.length));
    const mask = slots.length - 2;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = old[at] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
    this.places = new Int32Array(4 * places.length);
    this.places.set(places);
  }

  /** Memory that is never written costs nothing, and copying does, so the steps are large. */
  private growBytes(): void {
    const bytes = Buffer.allocUnsafeSlow(Math.min(6 * this.bytes.length, this.bytes.length + (1 << 27)));
    this.bytes.copy(bytes, 0, 0, this.used);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
