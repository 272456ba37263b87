// The ways to read one address.
import { Readable } from 'node:stream';
import type { Address } from '../../archive/address';
import type { Engine } from '../../engine/engine';
import { readContent, readWhole } from './read';
import { decodeLines } from '../../search/text/decodeLines';
import { publicError } from '../../library/problems';
import type { SharedEngine } from '../../library/sharedEngine';
import type { Content, ReadOptions } from '../../library/types';

export type Locate = (engine: Engine, signal?: AbortSignal) => Address | Promise<Address>;

export class EngineContent implements Content {
  /** What `console.log` calls it, in place of the name that the build shortens. */
  static readonly name = 'Content';
  // Truly private, so that they stay out of a match's JSON and its printed form.
  readonly #engines: SharedEngine;
  readonly #locate: Locate;

  constructor(engines: SharedEngine, locate: Locate) {
    this.#engines = engines;
    this.#locate = locate;
  }

  async bytes({ form = 'bytes', signal }: ReadOptions = {}): Promise<Buffer> {
    const engine = this.#engines.acquire();
    try {
      return await readWhole(engine, await this.#locate(engine, signal), form, signal);
    } catch (error) {
      throw publicError(error);
    } finally {
      this.#engines.releaseSoon();
    }
  }

  stream(options: ReadOptions = {}): Readable {
    return Readable.from(this.#chunks(options), { objectMode: false, signal: options.signal });
  }

  async *lines(options: ReadOptions & { readonly encoding?: string } = {}): AsyncGenerator<string, void> {
    try {
      yield* decodeLines(this.#chunks(options), options.encoding);
    } catch (error) {
      throw publicError(error);
    }
  }

  async *#chunks({ form = 'bytes', signal }: ReadOptions): AsyncGenerator<Buffer> {
    const engine = this.#engines.acquire();
    try {
      yield* readContent(engine, await this.#locate(engine, signal), form, signal);
    } catch (error) {
      throw publicError(error);
    } finally {
      this.#engines.releaseSoon();
    }
  }
}
