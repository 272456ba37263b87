// A decoder's place in its input. Reading past the end is a problem that names the codec.
import { type ByteSource, CHUNK_SIZE } from '../byteSource';
import { ProblemError } from '../problem';

export class PackedInput {
  private held: Buffer = Buffer.alloc(0);
  private heldOffset = 0;
  private next = 0;

  constructor(
    private readonly codec: string,
    private readonly source: ByteSource,
  ) {}

  get position(): number {
    return this.heldOffset + this.next;
  }

  get remaining(): number {
    return this.source.size - this.position;
  }

  byte(): number {
    if (this.next >= this.held.length) this.hold(1);
    return this.held[this.next++];
  }

  bytes(length: number): Buffer {
    if (this.next + length > this.held.length) this.hold(length);
    return this.held.subarray(this.next, (this.next += length));
  }

  /** The next `length` bytes, or all that remain, without moving on. */
  peek(length: number): Buffer {
    const bytes = this.bytes(Math.min(length, this.remaining));
    this.next -= bytes.length;
    return bytes;
  }

  /** Whether another stream follows, if only the start of its magic. Anything else is trailing bytes. */
  nextIs(magic: Buffer): boolean {
    const bytes = this.peek(magic.length);
    return bytes.length > 0 && bytes.equals(magic.subarray(0, bytes.length));
  }

  skip(length: number): void {
    if (length > this.remaining) throw this.truncated();
    this.next += length;
  }

  /** Steps back over bytes that were read ahead. */
  unread(length: number): void {
    this.next -= length;
    if (this.next < 0) this.hold(0);
  }

  damaged(reason: string): ProblemError {
    return new ProblemError('damaged', `damaged ${this.codec} data: ${reason}`);
  }

  truncated(): ProblemError {
    return new ProblemError('damaged', `truncated ${this.codec} data: it ends early, after ${this.source.size} bytes`);
  }

  unsupported(feature: string): ProblemError {
    return new ProblemError('unsupported', `${this.codec} data with ${feature} is not supported`);
  }

  private hold(length: number): void {
    const { position, remaining } = this;
    if (length > remaining) throw this.truncated();
    this.held = this.source.read(position, Math.min(remaining, Math.max(length, CHUNK_SIZE)));
    this.heldOffset = position;
    this.next = 0;
  }
}
