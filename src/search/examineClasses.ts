// Gives the bytes of each class of a walk to a function, and turns whatever goes wrong into a problem.
import type { Item } from '../archive/item';
import type { ProblemValue } from '../archive/problem';
import { WHOLE_SIZE } from '../archive/unpack';
import type { NameQuery } from './nameMatcher';
import type { Screen, Visit } from './walk';

/** Spares a sweep most loose files. */
export const CLASS_FILES: readonly NameQuery[] = [
  { term: '.class', mode: 'contains', ignoreCase: false, wholePath: false },
];

let scratch: Buffer | undefined;

/**
 * Ends most classes without a promise or a buffer of their own. `isWanted` must keep none of the bytes. A class that
 * it is not asked about, or throws for, is visited too.
 */
export function classScreen(isWanted: (bytes: Buffer) => boolean): Screen {
  return (item) => {
    try {
      const bytes = item.bytesAtOnce((scratch ??= Buffer.allocUnsafeSlow(WHOLE_SIZE)));
      return !bytes || isWanted(bytes);
    } catch {
      return true;
    }
  };
}

export async function* examineClasses<Value>(
  visits: AsyncIterable<Visit>,
  examine: (bytes: Buffer, item: Item) => Value | Promise<Value> | undefined,
): AsyncGenerator<Value | ProblemValue> {
  for await (const visit of visits) {
    if (visit.type === 'problem') yield visit;
    if (visit.type !== 'item' || visit.isArchive) continue;
    const { item } = visit;
    let value: Value | undefined;
    try {
      value = await examine(await item.bytes(), item);
    } catch (error) {
      const problem = item.problemFrom(error);
      if (problem) yield { type: 'problem', problem };
    }
    if (value !== undefined) yield value;
  }
}
