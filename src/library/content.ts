// The library's ways to read one address, which its matches have too.
import { Readable } from 'node:stream';
import { type Address, chainOf, formatAddress } from '../archive/address';
import { ProblemError } from '../archive/problem';
import type { Engine } from '../engine/engine';
import { choice } from '../operation/option';
import { publicError } from './problems';
import { optionsOf } from './runOperation';
import type { Walk } from './walk';
import type { SharedEngine } from './sharedEngine';
import type { Content, Match, ReadOptions } from './types';
import type { Match as EngineMatch } from '../search/findMatches';
import { hitRecord } from '../search/records/matchRecord';
import { decodeLines } from '../search/text/decodeLines';
import { type Form, readContent, readWhole } from '../engine/readContent';

type Locate = (engine: Engine, signal?: AbortSignal) => Address | Promise<Address>;

const READ_OPTIONS = {
  form: choice(['bytes', 'unfolded', 'source', 'bytecode'], 'the form of the content', { default: 'bytes' }),
};

function checked({ signal, ...rest }: ReadOptions): { form: Form; signal?: AbortSignal } {
  return { ...optionsOf(READ_OPTIONS, rest), signal };
}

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

  async bytes(options: ReadOptions = {}): Promise<Buffer> {
    const engine = this.#engines.acquire();
    try {
      const { form, signal } = checked(options);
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

  async *lines({ encoding, ...options }: ReadOptions & { readonly encoding?: string } = {}): AsyncGenerator<
    string,
    void
  > {
    try {
      yield* decodeLines(this.#chunks(options), encoding);
    } catch (error) {
      throw publicError(error);
    }
  }

  async *#chunks(options: ReadOptions): AsyncGenerator<Buffer> {
    const engine = this.#engines.acquire();
    try {
      const { form, signal } = checked(options);
      yield* readContent(engine, await this.#locate(engine, signal), form, signal);
    } catch (error) {
      throw publicError(error);
    } finally {
      this.#engines.releaseSoon();
    }
  }
}

/** The content at an address that a walk has found. It can be read after the walk too, unless it was in a stream. */
export function contentAt({ engines, held }: Walk, address: Address): Content {
  return new EngineContent(engines, (engine) => {
    if (!held.has(address.file) || engine.held.files.has(address.file)) return address;
    const bytes = held.get(address.file);
    if (!bytes) throw new ProblemError('invalid', 'a match in a stream can be read only during its search', address);
    engine.held.holdBytes(address.file, bytes);
    return address;
  });
}

export function publicMatch(walk: Walk, match: EngineMatch, index: number): Match {
  const { address, size, modified, hits, checksums } = match;
  return Object.assign(contentAt(walk, address), {
    index,
    address: formatAddress(address),
    chain: chainOf(address),
    kind: match.kind === 'directory' ? match.kind : ('file' as const),
    size,
    modified: modified === undefined ? undefined : new Date(modified),
    encrypted: match.encrypted ?? false,
    ...(match.deleted && { deleted: true as const }),
    hits: hits?.map(hitRecord),
    checksums,
  });
}
