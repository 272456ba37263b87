// Reads something from one entry, so that a bad entry is reported and the report goes on.
import type { Item } from './item';
import type { Problem } from './problem';

/** Nothing if `read` fails; the cause is then added to `problems`. */
export async function attempt<T>(item: Item, problems: Problem[], read: () => Promise<T>): Promise<T | undefined> {
  item.file.context.checkpoint();
  try {
    return await read();
  } catch (error) {
    const problem = item.problemFrom(error);
    if (problem) problems.push(problem);
    return undefined;
  }
}
