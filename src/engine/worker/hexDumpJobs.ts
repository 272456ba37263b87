// The bytes around a hit in binary data, as `hexdump -C` prints them. An entry may be too large to be shown whole.
import type { Address } from '../../archive/address';
import type { Item } from '../../archive/item';
import { fileAt, withFile } from '../../archive/openAddress';
import { formatCount } from '../../search/records/counts';
import type { Span } from './documentJobs';
import type { JobContext } from './jobContext';

const ROW = 16;
/** How many bytes are shown on each side. */
const REACH = 512 * ROW;
/** Where the characters of a row start: after its offset and its numbers. */
const TEXT_COLUMN = 10 + 3 * ROW + 2;
const [LF, CR] = [0x0a, 0x0d];

function startFor(offset: number): number {
  return Math.max(0, offset - (offset % ROW) - REACH);
}

/** A hit is placed by line and byte, and lines end as in text. */
async function startOfLine(item: Item, line: number): Promise<number> {
  let [reached, offset, last] = [1, 0, 0];
  for await (const chunk of item.chunks()) {
    for (let at = 0; at < chunk.length; last = chunk[at++], offset++) {
      if (chunk[at] === LF && last === CR) continue;
      if (reached === line) return offset;
      if (chunk[at] === LF || chunk[at] === CR) reached++;
    }
  }
  return offset;
}

export const hexDumpJobs = {
  placeInHexDump(
    { address, hit }: { address: Address; hit: Span },
    context: JobContext,
  ): Promise<{ offset: number; span: Span }> {
    return withFile(address, context, async (file) => {
      const offset = (await startOfLine(await fileAt(file, address.steps), hit.line)) + hit.column;
      const first = offset - startFor(offset);
      const end = first + Math.min(Math.max(hit.endColumn - hit.column, 1), REACH) - 1;
      // The heading is the first line.
      const [[row, column], [endRow, endColumn]] = [first, end].map((it) => [
        2 + Math.floor(it / ROW),
        TEXT_COLUMN + (it % ROW),
      ]);
      return { offset, span: { line: row, column, endLine: endRow, endColumn: endColumn + 1 } };
    });
  },

  hexDump({ address, around }: { address: Address; around: number }, context: JobContext): Promise<Uint8Array> {
    return withFile(address, context, async (file) => {
      const item = await fileAt(file, address.steps);
      const start = startFor(around);
      const bytes = Buffer.alloc(Math.max(0, Math.min(item.size - start, 2 * REACH + ROW)));
      let passed = 0;
      for await (const chunk of item.chunks()) {
        if (passed + chunk.length > start) chunk.copy(bytes, Math.max(0, passed - start), Math.max(0, start - passed));
        if ((passed += chunk.length) >= start + bytes.length) break;
      }
      const [from, to, all] = [start, start + bytes.length, item.size].map(formatCount);
      const rows = [bytes.length < item.size ? `Bytes ${from} to ${to} of ${all}` : `All ${all} bytes`];
      for (let at = 0; at < bytes.length; at += ROW) {
        const row = bytes.subarray(at, at + ROW);
        const numbers = row
          .toString('hex')
          .replace(/../g, '$& ')
          .padEnd(3 * ROW);
        const place = (start + at).toString(16).padStart(8, '0').padEnd(10);
        rows.push(`${place}${numbers} |${row.toString('latin1').replace(/[^ -~]/g, '.')}|`);
      }
      return Buffer.from(`${rows.join('\n')}\n`);
    });
  },
};
