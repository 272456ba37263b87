// Which classes of a scope use a class or one of its members.
import type { ProblemValue } from '../../archive/problem';
import type { JavaSymbol } from '../../java/source/token';
import { compileSymbolQuery } from '../../java/symbolQuery';
import { CLASS_FILES } from '../../search/examineClasses';
import type { ClassUsages } from './findUsages';
import { type Inheritors, Hierarchy } from './hierarchy';
import { type Scope, forClasses } from '../../search/scope';
import type { Engine } from '../../engine/engine';
import { type Progress, type SweepBatch, type SweepOptions, sweep } from '../../engine/sweep';

/**
 * `symbol` as text is `CLASS` or `CLASS#MEMBER`; anything else throws an `invalid` problem.
 * A member takes two passes, each half of the progress: the first finds the subclasses that inherit it.
 */
export async function* usages(
  engine: Engine,
  scope: Scope,
  symbol: string | JavaSymbol,
  signal?: AbortSignal,
): AsyncGenerator<SweepBatch<ClassUsages | ProblemValue>> {
  const query = compileSymbolQuery(symbol);
  const options: SweepOptions = { scope: forClasses(scope), effort: 'content', names: CLASS_FILES, signal };
  let inheritors: Inheritors | undefined;
  if (query.member !== undefined && query.member !== '<init>') {
    const hierarchy = new Hierarchy(query);
    // The second pass meets the same problems, and tells them.
    for await (const { values, progress } of sweep(engine, 'typeDeclarations', { symbol }, options)) {
      for (const value of values) if (value.type === 'declaration') hierarchy.add(value);
      yield { values: [], progress: halfOf(progress, 0) };
    }
    inheritors = hierarchy.inheritors();
  }
  for await (const { values, progress } of sweep(engine, 'usages', { symbol, inheritors }, options)) {
    yield { values, progress: inheritors ? halfOf(progress, 1) : progress };
  }
}

function halfOf(progress: Progress, pass: 0 | 1): Progress {
  const { filesDone, files, bytesDone, bytes } = progress;
  return {
    ...progress,
    filesDone: (pass * files + filesDone) >>> 1,
    bytesDone: Math.floor((pass * bytes + bytesDone) / 2),
  };
}
