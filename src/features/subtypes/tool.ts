// `find_subtypes` for coding agents.
import { escapeControls } from '../../archive/address';
import { ACCESS } from '../../java/classFile/access';
import { DELETED } from '../../search/records/matchRecord';
import { WITHIN, defineTool } from '../../tool/tool';
import { subtypesOperation } from './operation';
import type { Subtype } from './subtypes';

export const findSubtypesTool = defineTool({
  title: 'Find implementations and subclasses',
  description: `Lists the classes that implement an interface or extend a class, directly or not. Lambdas have no class, so \
they are not listed.`,
  options: { ...subtypesOperation.options, ...WITHIN },

  async *answer(call, options) {
    const found: Subtype[] = [];
    for await (const subtype of subtypesOperation.run(call, await call.scope(options.within), options))
      found.push(subtype);
    // A misspelled class has no subtypes either.
    if (found.length === 0) await call.copiesOf(call.classScope, options.className);
    yield `Subtypes of ${options.className}: ${found.length}`;
    for (const { className, address, access, isDirect, deleted } of found) {
      const remarks = [
        access & ACCESS.interface ? 'interface' : access & ACCESS.abstract && 'abstract',
        !(access & ACCESS.public) && 'not public',
        !isDirect && 'indirect',
        deleted && DELETED,
      ].filter(Boolean);
      const place = call.holderOf(address);
      yield `${escapeControls(className)} in ${place}${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`;
    }
  },
});
