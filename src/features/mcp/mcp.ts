// What the command hands to the server. The server is a bundle of its own, so this is plain data.
import type { ResolveOptions } from '../../projects/resolution';
import type { EngineOptions } from '../../engine/engine';

export interface ServerOptions {
  /** Files and folders on disk. */
  readonly paths: readonly string[];
  /** It stands for the first of them. The others only say where its entries may lie. */
  readonly classPath?: string;
  readonly engine: EngineOptions;
  readonly resolve: ResolveOptions;
}

/** Serves standard input and output until the client has gone. */
export type Serve = (options: ServerOptions) => Promise<void>;
