// The tree of contexts in Shkarin's PPMd, variant H, and how it learns from each symbol.
// Every constant here is part of the format: the encoder made the same changes to the same tree.
import { Heap } from './heap';

// A context: how many states it has, the sum of their frequencies, where they are, and the context one byte shorter.
// A context with one state holds that state in place of the two fields in the middle.
export const [COUNT, TOTAL, STATES, SUFFIX, ONLY_STATE] = [0, 2, 4, 8, 2];
// A state: a symbol, its frequency, and the context that it leads to, or else a place in the text.
export const [FREQUENCY, SUCCESSOR, STATE_SIZE] = [1, 2, 6];
export const MAX_FREQUENCY = 124;

export class Model {
  readonly heap: Heap;
  /** The context that is being tried. Escapes lead from `longest` down to it. */
  context = 0;
  longest = 0;
  /** The state of the last symbol. */
  found = 0;
  orderFall = 0;
  /** The share of escapes that a context starts with when it gets its second state. */
  firstEscape = 0;

  constructor(
    readonly maxOrder: number,
    memory: number,
    private readonly onRestart: () => void,
  ) {
    this.heap = new Heap(memory);
  }

  restart(): void {
    const { heap } = this;
    heap.reset();
    this.orderFall = this.maxOrder;
    this.context = this.longest = heap.allocateContext();
    this.found = heap.allocate(128);
    heap.set16(this.context + COUNT, 256);
    heap.set16(this.context + TOTAL, 257);
    heap.set32(this.context + STATES, this.found);
    heap.set32(this.context + SUFFIX, 0);
    for (let symbol = 0; symbol < 256; symbol++) this.setState(this.found + symbol * STATE_SIZE, symbol, 1, 0);
    this.onRestart();
  }

  /** Moves on past the symbol that was found. */
  advance(): void {
    const successor = this.heap.get32(this.found + SUCCESSOR);
    if (this.orderFall === 0 && successor > this.heap.text) this.context = this.longest = successor;
    else this.learn();
  }

  learn(): void {
    if (!this.tryToLearn()) this.restart();
  }

  /** Swaps a state with the one before it, and returns its new place. */
  promote(state: number): number {
    const { heap } = this;
    for (let at = state; at < state + STATE_SIZE; at += 2) {
      const held = heap.get16(at);
      heap.set16(at, heap.get16(at - STATE_SIZE));
      heap.set16(at - STATE_SIZE, held);
    }
    return state - STATE_SIZE;
  }

  /** Halves the frequencies of the present context, sorts them, and drops the states that fall to 0. */
  rescale(): void {
    const { heap, context } = this;
    const { bytes } = heap;
    const first = heap.get32(context + STATES);
    const count = heap.get16(context + COUNT);
    while (this.found !== first) this.found = this.promote(this.found);
    let escapes = heap.get16(context + TOTAL) + 4;
    bytes[first + FREQUENCY] += 4;
    let total = 0;
    for (let state = first; state < first + count * STATE_SIZE; state += STATE_SIZE) {
      escapes -= bytes[state + FREQUENCY];
      const halved = (bytes[state + FREQUENCY] + (this.orderFall === 0 ? 0 : 1)) >> 1;
      total += bytes[state + FREQUENCY] = halved;
      for (let at = state; at > first && halved > bytes[at - STATE_SIZE + FREQUENCY];) at = this.promote(at);
    }
    let kept = count;
    while (bytes[first + (kept - 1) * STATE_SIZE + FREQUENCY] === 0) kept--;
    escapes += count - kept;
    heap.set16(context + COUNT, kept);
    if (kept === 1) {
      let frequency = bytes[first + FREQUENCY];
      do frequency -= frequency >> 1;
      while ((escapes >>= 1) > 1);
      this.setState((this.found = context + ONLY_STATE), bytes[first], frequency, heap.get32(first + SUCCESSOR));
      heap.release(first, (count + 1) >> 1);
      return;
    }
    heap.set32(context + STATES, (this.found = heap.shrink(first, (count + 1) >> 1, (kept + 1) >> 1)));
    heap.set16(context + TOTAL, total + escapes - (escapes >> 1));
  }

  /** False if the memory is used up. */
  private tryToLearn(): boolean {
    const { heap, found } = this;
    let next = heap.get32(found + SUCCESSOR);
    if (heap.bytes[found + FREQUENCY] < MAX_FREQUENCY / 4) this.countInSuffix();
    if (this.orderFall === 0) {
      this.context = this.longest = this.createSuccessors(true);
      heap.set32(found + SUCCESSOR, this.context);
      return this.context !== 0;
    }
    heap.bytes[heap.text++] = heap.bytes[found];
    let successor = heap.text;
    if (heap.text >= heap.unitsStart) return false;
    if (next === 0) {
      heap.set32(found + SUCCESSOR, successor);
      next = this.context;
    } else {
      if (next <= successor && (next = this.createSuccessors(false)) === 0) return false;
      if (--this.orderFall === 0) {
        successor = next;
        if (this.longest !== this.context) heap.text--;
      }
    }
    for (let escaped = this.longest; escaped !== this.context; escaped = heap.get32(escaped + SUFFIX)) {
      if (!this.addState(escaped, successor)) return false;
    }
    this.context = this.longest = next;
    return true;
  }

  private countInSuffix(): void {
    const { heap } = this;
    const { bytes } = heap;
    const suffix = heap.get32(this.context + SUFFIX);
    if (suffix === 0) return;
    let state = this.stateIn(suffix);
    if (heap.get16(suffix + COUNT) === 1) {
      if (bytes[state + FREQUENCY] < 32) bytes[state + FREQUENCY]++;
      return;
    }
    const isFirst = state === heap.get32(suffix + STATES);
    if (!isFirst && bytes[state + FREQUENCY] >= bytes[state - STATE_SIZE + FREQUENCY]) state = this.promote(state);
    if (bytes[state + FREQUENCY] >= MAX_FREQUENCY - 9) return;
    bytes[state + FREQUENCY] += 2;
    heap.set16(suffix + TOTAL, heap.get16(suffix + TOTAL) + 2);
  }

  /** Adds the found symbol to a context that lacked it. */
  private addState(context: number, successor: number): boolean {
    const { heap } = this;
    const { bytes } = heap;
    const count = heap.get16(context + COUNT);
    const knownCount = heap.get16(this.context + COUNT);
    let total = heap.get16(context + TOTAL);
    let states = heap.get32(context + STATES);
    if (count === 1) {
      if ((states = heap.allocate(1)) === 0) return false;
      const only = context + ONLY_STATE;
      const doubled = bytes[only + FREQUENCY] < MAX_FREQUENCY / 4 - 1 ? 2 * bytes[only + FREQUENCY] : MAX_FREQUENCY - 4;
      this.setState(states, bytes[only], doubled, heap.get32(only + SUCCESSOR));
      total = doubled + this.firstEscape + (knownCount > 3 ? 1 : 0);
    } else {
      if (count % 2 === 0 && (states = heap.grow(states, count >> 1)) === 0) return false;
      total += (2 * count < knownCount ? 1 : 0) + (4 * count <= knownCount && total <= 8 * count ? 2 : 0);
    }
    // The new frequency follows the symbol's share in the context that knew it.
    const known = bytes[this.found + FREQUENCY];
    const share = 2 * known * (total + 6);
    const whole = heap.get16(this.context + TOTAL) - knownCount - (known - 1) + total;
    const isRare = share < 6 * whole;
    const frequency = isRare
      ? 1 + Number(share > whole) + Number(share >= 4 * whole)
      : 4 + Number(share >= 9 * whole) + Number(share >= 12 * whole) + Number(share >= 15 * whole);
    this.setState(states + count * STATE_SIZE, bytes[this.found], frequency, successor);
    heap.set16(context + COUNT, count + 1);
    heap.set16(context + TOTAL, total + (isRare ? 3 : frequency));
    heap.set32(context + STATES, states);
    return true;
  }

  /** Makes contexts for the states that still point into the text, and returns the longest, or 0. */
  private createSuccessors(skipsFound: boolean): number {
    const { heap } = this;
    const place = heap.get32(this.found + SUCCESSOR);
    const waiting = skipsFound ? [] : [this.found];
    let context = this.context;
    while (heap.get32(context + SUFFIX) !== 0) {
      context = heap.get32(context + SUFFIX);
      const state = this.stateIn(context);
      const successor = heap.get32(state + SUCCESSOR);
      if (successor !== place) {
        context = successor;
        break;
      }
      waiting.push(state);
    }
    if (waiting.length === 0) return context;

    const symbol = heap.bytes[place];
    let frequency = heap.bytes[this.stateIn(context, symbol) + FREQUENCY];
    if (heap.get16(context + COUNT) !== 1) {
      const own = frequency - 1;
      const others = heap.get16(context + TOTAL) - heap.get16(context + COUNT) - own;
      frequency = 1 + (2 * own <= others ? Number(5 * own > others) : ((2 * own + 3 * others - 1) / (2 * others)) | 0);
    }
    while (waiting.length > 0) {
      const child = heap.allocateContext();
      if (child === 0) return 0;
      heap.set16(child + COUNT, 1);
      this.setState(child + ONLY_STATE, symbol, frequency, place + 1);
      heap.set32(child + SUFFIX, context);
      heap.set32(waiting.pop()! + SUCCESSOR, (context = child));
    }
    return context;
  }

  /** A shorter context has every symbol of a longer one. */
  private stateIn(context: number, symbol = this.heap.bytes[this.found]): number {
    const { heap } = this;
    const count = heap.get16(context + COUNT);
    if (count === 1) return context + ONLY_STATE;
    let state = heap.get32(context + STATES);
    for (let left = count; left > 1 && heap.bytes[state] !== symbol; left--) state += STATE_SIZE;
    return state;
  }

  private setState(state: number, symbol: number, frequency: number, successor: number): void {
    this.heap.bytes[state] = symbol;
    this.heap.bytes[state + FREQUENCY] = frequency;
    this.heap.set32(state + SUCCESSOR, successor);
  }
}
