// Memory is handed out from the bottom up, zeroed, and never given back: the module lives as long as one job.
import { outOfMemory } from './host';

const PAGE_BITS = 16;
const PAGES_AT_ONCE = 256;
/** Below 2 GiB, an address is the same number in JavaScript. */
const MAX_SIZE: u64 = 0x7f000000;

let top = (__heap_base + 7) & ~7;
let limit: usize = 0;

export function allocate(size: usize): usize {
  const start = top;
  const end = u64(start) + ((u64(size) + 3) & ~3);
  if (end > limit) growTo(end);
  top = usize(end);
  return start;
}

/** An instance of an `@unmanaged` class, with every field 0 or null. */
export function create<T>(): T {
  return changetype<T>(allocate(offsetof<T>()));
}

function growTo(end: u64): void {
  const pages = i32(end >> PAGE_BITS) + PAGES_AT_ONCE - memory.size();
  if (end > MAX_SIZE || memory.grow(pages) < 0) outOfMemory();
  limit = usize(memory.size()) << PAGE_BITS;
}
