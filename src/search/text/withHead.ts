// Regroups a stream so that its first chunk is long enough to judge it by.

/**
 * The first chunk has at least `size` bytes, or is the whole stream, even an empty one.
 * A function gives the size from the stream's own first chunk.
 */
export async function* withHead(
  chunks: AsyncIterable<Buffer>,
  size: number | ((first: Buffer) => number),
): AsyncGenerator<Buffer> {
  let held: Buffer[] | undefined = [];
  let length = 0;
  for await (const chunk of chunks) {
    if (typeof size === 'function') size = size(chunk);
    if (held === undefined) {
      yield chunk;
    } else if ((length += chunk.length) < size) {
      // The source may fill the same buffer again.
      held.push(Buffer.from(chunk));
    } else {
      const head = held.length === 0 ? chunk : Buffer.concat([...held, chunk]);
      held = undefined;
      yield head;
    }
  }
  if (held) yield Buffer.concat(held);
}
