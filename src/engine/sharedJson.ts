// Bulk data in shared memory, which a thread can receive and pass on without copying or parsing it.

/** `T` must survive JSON. */
export interface SharedJson<T> {
  readonly json: Uint8Array;
  /** Never set: it only carries the type. */
  readonly of?: T;
}

export function toSharedJson<T>(value: T): SharedJson<T> {
  const text = JSON.stringify(value);
  const memory = new SharedArrayBuffer(Buffer.byteLength(text));
  Buffer.from(memory).write(text);
  return { json: new Uint8Array(memory) };
}

export function fromSharedJson<T>({ json }: SharedJson<T>): T {
  return JSON.parse(Buffer.from(json.buffer, json.byteOffset, json.length).toString()) as T;
}
