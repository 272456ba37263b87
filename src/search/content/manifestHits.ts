// Hits in a manifest: found in its unfolded lines, and placed in the lines as stored.
import { storedPosition, unfoldedLines } from '../text/unfoldedLines';
import type { Hit } from './hit';
import type { LineSearch } from './lineSearch';
import { linePreview } from './preview';

export function manifestHits(bytes: Buffer, search: LineSearch, maxHits: number, encoding: string | undefined): Hit[] {
  const hits: Hit[] = [];
  for (const line of unfoldedLines(bytes, encoding)) {
    for (const span of search(line.text, 0)) {
      const start = storedPosition(line, span[0], 'start');
      const end = span[0] === span[1] ? start : storedPosition(line, span[1], 'end');
      hits.push({ kind: 'text', ...start, endLine: end.line, endColumn: end.column, ...linePreview(line.text, span) });
      if (hits.length >= maxHits) return hits;
    }
  }
  return hits;
}
