// Bulk data in shared memory, which a thread can receive and pass on without copying or parsing it.

/** `T` must survive JSON. */
export interface Shared<T> {
  readonly json: Uint8Array;
  /** Never set: it only carries the type. */
  readonly of?: T;
}

export function share<T>(value: T): Shared<T> {
  const text = JSON.stringify(value);
  const memory = new SharedArrayBuffer(Buffer.byteLength(text));
  Buffer.from(memory).write(text);
  return { json: new Uint8Array(memory) };
}

export function unshare<T>({ json }: Shared<T>): T {
  return JSON.parse(Buffer.from(json.buffer).toString()) as T;
}
