// `find_usages` for coding agents.
import { escapeControls } from '../../archive/address';
import { defineTool, WITHIN } from '../../tool/tool';
import { usagesFor, usagesOperation } from './operation';
import { describeUse } from './record';

const USES_PER_CLASS = 6;

export const findUsagesTool = defineTool({
  title: 'Find usages in compiled code',
  description: `Lists the compiled classes that use a class, method or field, with the method and source line of each use. It \
sees neither reflection, nor inlined constants, nor source that has not been compiled.`,
  options: { ...usagesOperation.options, ...WITHIN },

  async *answer(call, options) {
    const { target, within } = options;
    const scope = await call.scope(within);
    let isFound = false;
    for await (const { match, className, uses } of usagesFor(call, scope, target, within ? call.classScope : scope)) {
      isFound = true;
      const described = uses.map((use) => describeUse(className, use)).map(({ site, detail }) => `${site}: ${detail}`);
      const lines = [...new Set(described)].map(escapeControls);
      const more = lines.length > USES_PER_CLASS ? [`and ${lines.length - USES_PER_CLASS} more`] : [];
      yield [call.show(match.address), ...lines.slice(0, USES_PER_CLASS), ...more].join('\n  ');
    }
    if (isFound || target.includes('*')) return;
    // A misspelled class is used by nothing either.
    await call.copiesOf(call.classScope, target.split(/#|::/)[0]);
  },
});
