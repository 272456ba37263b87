// The public types that the library's functions have in common. They refer to nothing else in the project, so that no change inside can leak out.
import type { Readable } from 'node:stream';

/** A path, an address or coordinates; an archive's bytes; or a stream of them. */
export type Source = string | Uint8Array | AsyncIterable<Uint8Array>;

/** More kinds may be added. */
export type ProblemKind =
  | 'not-found'
  | 'unreadable'
  | 'not-an-archive'
  | 'other-format'
  | 'damaged'
  | 'unsupported'
  | 'encrypted'
  | 'limit'
  | 'changed'
  | 'unwritable'
  | 'invalid'
  | 'failed';

export interface Problem {
  readonly address: string;
  readonly chain: readonly string[];
  readonly kind: ProblemKind;
  /** The cause, without the address. */
  readonly message: string;
}

/** Something that may hold entries or classes, and that was not looked into. It is a problem only with `strict`. */
export interface PassedOver {
  readonly address: string;
  readonly chain: readonly string[];
  /**
   * A symbolic `link`; a `format` that is not read; a `dex` file, in a question about classes; `data` that an archive's
   * listing does not cover; or a file that may be an archive and stays `unread`. More may be added.
   */
  readonly reason: 'link' | 'format' | 'dex' | 'data' | 'unread' | 'class-path';
  /** Such as `an ISO image`. */
  readonly message: string;
}

/** Files on disk for a search, files to write for an extraction. The totals grow until `isTotalKnown`. */
export interface Progress {
  readonly filesDone: number;
  readonly files: number;
  readonly bytesDone: number;
  readonly bytes: number;
  readonly isTotalKnown: boolean;
}

/** What the caller gives beside the options that the command line has too. */
export interface RunOptions {
  /** What the addresses in a buffer or a stream start with. Default: `-`. */
  readonly sourceName?: string;
  /** Aborting stops the workers and closes every file. */
  readonly signal?: AbortSignal;
  /** Is told how far a search, a report or an extraction has come. */
  readonly onProgress?: (progress: Progress) => void;
  /** Without it, the problems are thrown as one `JardiveError` when all else is done. */
  readonly onProblem?: (problem: Problem) => void;
  /** Where nothing is passed over and there is no problem, what was not found is not there. */
  readonly onPassedOver?: (passedOver: PassedOver) => void;
  /** Is told a sentence about the answer as a whole, such as what was left out of it, or could not be decided. */
  readonly onNote?: (note: string) => void;
}

export type ChecksumAlgorithm = 'md5' | 'sha1' | 'sha256';

export interface Hit {
  /** From 1. */
  readonly line: number;
  /** From 0. */
  readonly column: number;
  /** The line, or a part of a very long one. */
  readonly text: string;
  /** With `context`, the lines next to it that neither have a hit nor come with an earlier one. */
  readonly before?: readonly Pick<Hit, 'line' | 'text'>[];
  readonly after?: readonly Pick<Hit, 'line' | 'text'>[];
}

export interface ReadOptions {
  /** A manifest `unfolded`, or a class as `source` or `bytecode`. Default: `bytes`, the content as it is. */
  readonly form?: 'bytes' | 'unfolded' | 'source' | 'bytecode';
  readonly signal?: AbortSignal;
}

/** Holds nothing open: each method reads anew. */
export interface Content {
  /** Up to the limit `maxOpenSize`. */
  bytes(options?: ReadOptions): Promise<Buffer>;
  /** Of any size. A wrong checksum is an error at the end of the stream. */
  stream(options?: ReadOptions): Readable;
  /** Without their line ends. A byte-order mark wins over `encoding`. Default: as in a search. */
  lines(options?: ReadOptions & { readonly encoding?: string }): AsyncGenerator<string, void>;
}

export interface Match extends Content {
  /** Counts from 0 the names that matched, also those that `content` or `filter` turned down. */
  readonly index: number;
  readonly address: string;
  /** The file on disk, then the path inside each archive. */
  readonly chain: readonly string[];
  /** An archive is a `file`. */
  readonly kind: 'file' | 'directory';
  readonly size: number;
  /** Absent where the archive gives no valid date. */
  readonly modified?: Date;
  readonly encrypted: boolean;
  /** A later layer of its container image removes or replaces it. */
  readonly deleted?: true;
  /** In a content search. */
  readonly hits?: readonly Hit[];
  /** Those asked for, in hexadecimal. Absent if the content could not be read. */
  readonly checksums?: Readonly<Partial<Record<ChecksumAlgorithm, string>>>;
}

/** What is known of one copy of a class. */
export interface ClassRecord {
  /** Dotted: `a.b.C$Inner`. */
  readonly class: string;
  /** N for a class in `META-INF/versions/N/`. */
  readonly release?: number;
  /** Why Java does not load it from there. */
  readonly ignored?: string;
}
