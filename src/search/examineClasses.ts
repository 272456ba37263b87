// Gives the bytes of each class of a walk to a function, and turns whatever goes wrong into a problem.
import type { Item } from '../archive/item';
import type { ProblemValue } from '../archive/problem';
import type { NameQuery } from './nameMatcher';
import type { Visit } from './walk';

/** Spares a sweep most loose files. */
export const CLASS_FILES: readonly NameQuery[] = [
  { term: '.class', mode: 'contains', ignoreCase: false, wholePath: false },
];

export async function* examineClasses<Value>(
  visits: AsyncIterable<Visit>,
  examine: (bytes: Buffer, item: Item) => Value | undefined,
): AsyncGenerator<Value | ProblemValue> {
  for await (const visit of visits) {
    if (visit.type === 'problem') yield visit;
    if (visit.type !== 'item' || visit.isArchive) continue;
    const { item } = visit;
    let value: Value | undefined;
    try {
      value = examine(await item.bytes(), item);
    } catch (error) {
      const problem = item.problemFrom(error);
      if (problem) yield { type: 'problem', problem };
    }
    if (value !== undefined) yield value;
  }
}
