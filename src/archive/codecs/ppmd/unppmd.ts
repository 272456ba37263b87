// PPMd as 7z has it: variant H behind a range coder. It is ours because npm has it only inside whole builds of 7-Zip.
import { CHUNK_SIZE } from '../../byteSource';
import type { PackedInput } from '../packedInput';
import { COUNT, FREQUENCY, MAX_FREQUENCY, Model, ONLY_STATE, STATES, STATE_SIZE, SUFFIX, TOTAL } from './model';

/** 7-Zip's highest level asks for 256 MiB. Only the part that gets used takes memory. */
const MAX_MEMORY_MIB = 512;
const BINARY_SCALE = 1 << 14;
const FIRST_BINARY_ESCAPES = [0x3cdd, 0x1f3f, 0x59bf, 0x48f3, 0x64a1, 0x5abc, 0x6632, 0x6051];
const FIRST_ESCAPES = [25, 14, 9, 7, 5, 5, 4, 4, 4, 3, 3, 3, 2, 2, 2, 2];
/** By the number of states that are left, less one: 0 to 3 once, then 4 twice, 5 three times, and so on. */
const ESCAPE_ROWS = Array.from({ length: 25 }, (_, row) => new Array<number>(Math.max(1, row - 2)).fill(row)).flat();

/** `properties` is the order and the size of the memory. */
export function* unppmd(input: PackedInput, properties: Buffer, size: number): Generator<Buffer> {
  const [order, memory] = properties.length < 5 ? [0, 0] : [properties[0], properties.readUInt32LE(1)];
  if (order < 2 || order > 64 || memory < 2048) throw input.damaged('wrong properties');
  if (memory > MAX_MEMORY_MIB * 1024 * 1024) throw input.unsupported(`a model over ${MAX_MEMORY_MIB} MiB`);
  const decoder = new PpmdDecoder(input, order, memory);
  for (let left = size; left > 0; left -= CHUNK_SIZE) {
    const chunk = Buffer.allocUnsafe(Math.min(left, CHUNK_SIZE));
    for (let at = 0; at < chunk.length; at++) chunk[at] = decoder.symbol();
    yield chunk;
  }
}

function highBit(symbol: number): number {
  return symbol < 0x40 ? 0 : 8;
}

class PpmdDecoder {
  private readonly model: Model;
  private range = 0xffffffff;
  private code: number;
  /** The odds of the only symbol of a context. */
  private readonly binaryOdds = new Uint16Array(128 * 64);
  /** Running means of the escapes from contexts in which some symbols are ruled out. */
  private readonly escapeSums = new Uint16Array(25 * 16);
  private readonly escapeShifts = new Uint8Array(25 * 16);
  private readonly escapeCounts = new Uint8Array(25 * 16);
  /** The symbols of the contexts that were escaped from. */
  private readonly ruledOut = new Uint8Array(256);
  private runLength = 0;
  private wasSuccess = 0;

  constructor(
    private readonly input: PackedInput,
    order: number,
    memory: number,
  ) {
    if (input.byte() !== 0) throw input.damaged('a wrong first byte in the range coder');
    this.code = input.bytes(4).readUInt32BE();
    this.model = new Model(order, memory, () => this.forget());
    this.model.restart();
  }

  symbol(): number {
    const { model } = this;
    const previous = model.heap.bytes[model.found];
    let symbol = model.heap.get16(model.context + COUNT) === 1 ? this.amongOne(previous) : this.amongAll();
    if (symbol < 0) this.ruledOut.fill(0);
    while (symbol < 0) symbol = this.afterEscape(previous);
    return symbol;
  }

  private forget(): void {
    this.endRun();
    this.wasSuccess = 0;
    for (let at = 0; at < this.binaryOdds.length; at++) {
      this.binaryOdds[at] = BINARY_SCALE - Math.floor(FIRST_BINARY_ESCAPES[at & 7] / ((at >> 6) + 2));
    }
    for (let at = 0; at < this.escapeSums.length; at++) this.escapeSums[at] = (5 * (at >> 4) + 10) << 3;
    this.escapeShifts.fill(3);
    this.escapeCounts.fill(4);
  }

  private endRun(): void {
    this.runLength = -Math.min(this.model.maxOrder, 12) - 1;
  }

  /** This and the next two give -1 for an escape. */
  private amongOne(previous: number): number {
    const { model } = this;
    const { heap, context } = model;
    const state = context + ONLY_STATE;
    const symbol = heap.bytes[state];
    const inSuffix = heap.get16(heap.get32(context + SUFFIX) + COUNT);
    const kind = this.wasSuccess + (inSuffix === 1 ? 0 : inSuffix === 2 ? 2 : inSuffix < 12 ? 4 : 6);
    const column = kind + highBit(previous) + 2 * highBit(symbol) + (this.runLength < 0 ? 32 : 0);
    const at = 64 * (heap.bytes[state + FREQUENCY] - 1) + column;
    const odds = this.binaryOdds[at];
    const bound = (this.range >>> 14) * odds;
    this.wasSuccess = this.code < bound ? 1 : 0;
    this.binaryOdds[at] = odds + 128 * this.wasSuccess - ((odds + 32) >> 7);
    if (!this.wasSuccess) {
      this.narrow(bound, this.range - bound);
      model.firstEscape = FIRST_ESCAPES[this.binaryOdds[at] >> 10];
      return -1;
    }
    this.narrow(0, bound);
    if (heap.bytes[state + FREQUENCY] < 128) heap.bytes[state + FREQUENCY]++;
    this.runLength++;
    model.found = state;
    model.advance();
    return symbol;
  }

  private amongAll(): number {
    const { model } = this;
    const { heap, context } = model;
    const { bytes } = heap;
    const total = heap.get16(context + TOTAL);
    const first = heap.get32(context + STATES);
    const end = first + heap.get16(context + COUNT) * STATE_SIZE;
    const unit = this.unitOf(total);
    const threshold = Math.floor(this.code / unit);
    let below = 0;
    let state = first;
    for (; state < end && below + bytes[state + FREQUENCY] <= threshold; state += STATE_SIZE) {
      below += bytes[state + FREQUENCY];
    }
    this.wasSuccess = state === first && 2 * bytes[state + FREQUENCY] > total ? 1 : 0;
    this.narrow(below * unit, (state === end ? total - below : bytes[state + FREQUENCY]) * unit);
    if (state === end) return -1;

    const symbol = bytes[state];
    this.runLength += this.wasSuccess;
    const frequency = this.count(state);
    if (state !== first && frequency > bytes[state - STATE_SIZE + FREQUENCY]) model.found = model.promote(state);
    if (frequency > MAX_FREQUENCY && (state === first || model.found !== state)) model.rescale();
    model.advance();
    return symbol;
  }

  private afterEscape(previous: number): number {
    const { model, ruledOut } = this;
    const { heap } = model;
    const { bytes } = heap;
    const tried = heap.get16(model.context + COUNT);
    const triedStates = tried === 1 ? model.context + ONLY_STATE : heap.get32(model.context + STATES);
    for (let index = 0; index < tried; index++) ruledOut[bytes[triedStates + index * STATE_SIZE]] = 1;
    do {
      model.orderFall++;
      model.context = heap.get32(model.context + SUFFIX);
      if (model.context === 0) throw this.input.damaged('it ends before its declared size');
    } while (heap.get16(model.context + COUNT) === tried);

    const first = heap.get32(model.context + STATES);
    const end = first + heap.get16(model.context + COUNT) * STATE_SIZE;
    let sum = 0;
    for (let at = first; at < end; at += STATE_SIZE) if (!ruledOut[bytes[at]]) sum += bytes[at + FREQUENCY];
    const mean = this.escapeMeanFor(tried, previous);
    const escapes = mean < 0 ? 0 : this.escapeSums[mean] >> this.escapeShifts[mean];
    const total = sum + Math.max(1, escapes);
    const unit = this.unitOf(total);
    const threshold = Math.floor(this.code / unit);
    if (mean >= 0) this.updateEscapeMean(mean, threshold < sum ? -escapes : total - escapes, threshold < sum);
    if (threshold >= sum) {
      this.narrow(sum * unit, (total - sum) * unit);
      return -1;
    }
    let below = 0;
    let state = first;
    for (; ruledOut[bytes[state]] || below + bytes[state + FREQUENCY] <= threshold; state += STATE_SIZE) {
      if (!ruledOut[bytes[state]]) below += bytes[state + FREQUENCY];
    }
    this.narrow(below * unit, bytes[state + FREQUENCY] * unit);
    const symbol = bytes[state];
    if (this.count(state) > MAX_FREQUENCY) model.rescale();
    this.endRun();
    model.learn();
    return symbol;
  }

  /** Which running mean fits the present context; -1 for one that has every symbol. */
  private escapeMeanFor(tried: number, previous: number): number {
    const { heap, context } = this.model;
    const count = heap.get16(context + COUNT);
    if (count === 256) return -1;
    const left = count - tried;
    const isSuffixRicher = left < heap.get16(heap.get32(context + SUFFIX) + COUNT) - count;
    const isSparse = heap.get16(context + TOTAL) < 11 * count;
    const column = Number(isSuffixRicher) + 2 * Number(isSparse) + 4 * Number(tried > left) + highBit(previous);
    return 16 * ESCAPE_ROWS[left - 1] + column;
  }

  private updateEscapeMean(mean: number, change: number, isFound: boolean): void {
    this.escapeSums[mean] += change;
    if (!isFound || this.escapeShifts[mean] >= 7 || --this.escapeCounts[mean] !== 0) return;
    this.escapeSums[mean] <<= 1;
    this.escapeCounts[mean] = 3 << this.escapeShifts[mean]++;
  }

  /** Makes it the found state, and returns its new frequency. */
  private count(state: number): number {
    const { heap, context } = this.model;
    this.model.found = state;
    heap.set16(context + TOTAL, heap.get16(context + TOTAL) + 4);
    return (heap.bytes[state + FREQUENCY] += 4);
  }

  private unitOf(total: number): number {
    const unit = Math.floor(this.range / total);
    if (this.code >= unit * total) throw this.input.damaged('a symbol that the model does not have');
    return unit;
  }

  private narrow(start: number, size: number): void {
    this.code -= start;
    for (this.range = size; this.range < 1 << 24; this.range *= 256) {
      this.code = this.code * 256 + this.input.byte();
    }
  }
}
