// The worker's part of a search for usages.
import type { ProblemValue } from '../../archive/problem';
import type { JobContext } from '../../engine/worker/jobContext';
import { type Sweep, type Swept, sweepPieces } from '../../engine/worker/sweepPieces';
import { isClassName } from '../../java/className';
import type { JavaSymbol } from '../../java/source/token';
import { compileSymbolQuery } from '../../java/symbolQuery';
import { examineClasses } from '../../search/examineClasses';
import { type ClassUsages, createUsageFinder } from './findUsages';
import { type Inheritors, type TypeDeclaration, typeDeclarationOf } from './hierarchy';

type SymbolSweep = Sweep & { readonly symbol: string | JavaSymbol };

export const usagesJobs = {
  typeDeclarations(params: SymbolSweep, context: JobContext): AsyncGenerator<Swept<TypeDeclaration | ProblemValue>> {
    const query = compileSymbolQuery(params.symbol);
    return sweepPieces(
      params,
      isClassName,
      (visits) => examineClasses(visits, (it) => typeDeclarationOf(it, query)),
      context,
    );
  },

  usages(
    params: SymbolSweep & { inheritors?: Inheritors },
    context: JobContext,
  ): AsyncGenerator<Swept<ClassUsages | ProblemValue>> {
    const finder = createUsageFinder(compileSymbolQuery(params.symbol), params.inheritors);
    return sweepPieces(params, isClassName, (visits) => examineClasses(visits, finder), context);
  },
};
