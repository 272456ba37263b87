// Runs work a bounded way ahead of whoever takes its results.

/** At most `window` results are under way or waiting. A failure is thrown when its turn comes. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item>,
  window: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result, void> {
  const started: Promise<Result>[] = [];
  for (const item of items) {
    const result = work(item);
    // Its turn may never come.
    result.catch(() => {});
    if (started.push(result) >= window) yield await started.shift()!;
  }
  for (const result of started) yield await result;
}
