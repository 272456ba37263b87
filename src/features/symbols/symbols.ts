// The classes, methods and fields whose name matches a term, best first.
import type { Problem } from '../../archive/problem';
import type { Engine } from '../../engine/engine';
import { QuickSearch } from '../../engine/quickSearch';
import type { ReportOptions } from '../../engine/report';
import { CLASS_FILES } from '../../search/examineClasses';
import { type QuickQuery, compileRowRanker } from '../../search/quick/rankRows';
import { type Scope, forClasses } from '../../search/scope';
import type { SymbolRow } from './symbolCatalog';

export interface SymbolsReport {
  readonly rows: readonly SymbolRow[];
  readonly problems: readonly Problem[];
}

/** For asking many times, as on every keystroke. */
export function symbolSearch(engine: Engine, scope: Scope): QuickSearch<'symbols'> {
  return new QuickSearch(engine, 'symbols', forClasses(scope), CLASS_FILES);
}

/** A term is a name, or a name after its class or package: `total`, `Cart.total`, `com.acme.Cart`. */
export async function symbols(
  engine: Engine,
  scope: Scope,
  query: QuickQuery,
  { signal, onProgress, limit = Infinity }: ReportOptions & { readonly limit?: number } = {},
): Promise<SymbolsReport> {
  // A bad regex is told before every class is read.
  compileRowRanker(query);
  const search = symbolSearch(engine, scope);
  await search.prepare(signal, onProgress);
  return { rows: (await search.ask(query, limit, signal)).rows, problems: search.problems };
}
