// `find_symbol` for coding agents.
import { escapeControls } from '../../archive/address';
import { deletedRemark } from '../../search/records/matchRecord';
import { defineTool, WITHIN } from '../../tool/tool';
import { sentence } from '../../tool/page';
import { symbolsOperation } from './operation';
import { symbolName } from './record';
import type { SymbolRow } from './symbolCatalog';

/** More pages than anyone reads. */
const LIMIT = 2000;

export const findSymbolTool = defineTool({
  title: 'Find classes, methods and fields',
  description: `Finds classes, methods and fields by a part of their name, best match first. Use it when you do not know the \
exact name, or which class has a method. Pass a result to read as it is: com.x.A#method.`,
  options: { ...symbolsOperation.options, ...WITHIN },
  // The best come first, so the rest is seldom wanted.
  pageSize: 5000,

  async *answer(call, given) {
    const options = { ...given, match: /[*?]/.test(given.term) ? ('glob' as const) : given.match, limit: LIMIT };
    const rows: SymbolRow[] = [];
    for await (const row of symbolsOperation.run(call, await call.scope(given.within), options)) rows.push(row);
    if (rows.length === LIMIT) call.note(`incomplete: these are only the best ${LIMIT}. Give more of the name`);
    if (rows.length === 0)
      yield `${sentence(symbolsOperation.nothing(options))} Try a shorter part of it, in lower case.`;
    const rank = ({ address, className }: SymbolRow): number => Number(call.isJdkInternal(address, className));
    for (const row of rows.sort((a, b) => rank(a) - rank(b))) {
      yield `${row.kind} ${escapeControls(symbolName(row))} in ${call.holderOf(row.address)}${deletedRemark(row)}`;
    }
  },
});
