// `extract` in the library.
import { expectString } from '../../library/checkOptions';
import { openSources } from '../../library/openSources';
import { problemChannel, publicError, publicNotice } from '../../library/problems';
import { SharedEngine } from '../../library/sharedEngine';
import type { Problem, Source, WalkOptions } from '../../library/types';
import { extract as extractScope } from './extract';

export interface ExtractOptions extends WalkOptions {
  /** Overwrite existing files. Without it they are kept, and each is a problem. */
  readonly force?: boolean;
  /** Write classes as Java source. */
  readonly decompile?: boolean;
  /** Hears of what is written under another name, and of links, which are written as plain files. */
  readonly onNotice?: (notice: Omit<Problem, 'kind'>) => void;
}

/** `target` is a folder, or a file that ends in `.zip`. Gives the number of files written. */
export async function extract(
  sources: Source | readonly Source[],
  target: string,
  options: ExtractOptions = {},
): Promise<number> {
  const { force, decompile, signal, onProgress, onNotice } = options;
  const { report, finish } = problemChannel(options);
  let engines: SharedEngine | undefined;
  try {
    expectString('target', target);
    engines = new SharedEngine(options);
    const engine = engines.acquire();
    const { scope } = await openSources(engine, sources, options, report);
    const files = await extractScope(engine, scope, target, {
      decompile,
      existing: force ? 'overwrite' : 'report',
      signal,
      onProgress,
      onProblem: report,
      onNotice: (notice) => onNotice?.(publicNotice(notice)),
    });
    finish();
    return files;
  } catch (error) {
    throw publicError(error);
  } finally {
    await engines?.release();
  }
}
