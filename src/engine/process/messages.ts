// Everything that passes between the engine and the process that holds its workers. Each names one worker.
import type { Held } from '../../archive/readContext';
import type { Reply, Request, WorkerOptions } from '../protocol';

export type ToProcess = { readonly worker: number } & (
  | { readonly type: 'create'; readonly script: string; readonly options: WorkerOptions }
  /** Its environment has no held files: those of the last `hold` apply. */
  | { readonly type: 'post'; readonly request: Request; readonly isCancelled: boolean }
  /** All the held files, by name. One that the process has already is given by its version alone. */
  | { readonly type: 'hold'; readonly files: ReadonlyMap<string, Held | number> }
  | { readonly type: 'terminate' }
);

export type FromProcess = { readonly worker: number } & (
  | { readonly type: 'message'; readonly reply: Reply }
  | { readonly type: 'error'; readonly message: string }
  | { readonly type: 'exit'; readonly code: number }
);
