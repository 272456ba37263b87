// `find_symbol` for coding agents.
import { z } from 'zod';
import { escapeControls } from '../../archive/address';
import { quickQuery } from '../../search/quick/rankRows';
import { WITHIN, defineTool } from '../../tool/tool';
import { symbolRecord } from './record';
import type { SymbolRow } from './symbolCatalog';
import { symbols } from './symbols';

/** More pages than anyone reads. */
const LIMIT = 2000;

export const findSymbolTool = defineTool({
  title: 'Find classes, methods and fields',
  description: `Finds classes, methods and fields by a part of their name, best match first. Use it when you do not know the \
exact name, or which class has a method. Pass a result to read as it is: com.x.A#method.`,
  input: {
    name: z
      .string()
      .min(1)
      .describe('Such as readTree, Mapper.read or *Retry*Policy. Case counts if it has a capital.'),
    ...WITHIN,
  },
  // The best come first, so the rest is seldom wanted.
  pageSize: 5000,

  async *answer(call, { name, within }) {
    const query = quickQuery(name, /[*?]/.test(name) ? 'glob' : 'contains');
    const options = { signal: call.signal, limit: LIMIT };
    const { rows, problems } = await symbols(call.engine, await call.scope(within), query, options);
    problems.forEach(call.report);
    const rank = ({ address, className }: SymbolRow): number => Number(call.isJdkInternal(address, className));
    for (const row of rows.toSorted((a, b) => rank(a) - rank(b))) {
      const { class: className, member, kind } = symbolRecord(row);
      const symbol = escapeControls(member === null ? className : `${className}#${member}`);
      yield `${kind} ${symbol} in ${call.holderOf(row.address)}`;
    }
    if (rows.length === LIMIT) yield `Incomplete: these are only the best ${LIMIT}. Give more of the name.`;
    if (rows.length === 0) yield `No class, method or field matches ${name}. Try a shorter part of it, in lower case.`;
  },
});
