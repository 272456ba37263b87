// `find_usages` for coding agents.
import { escapeControls, fileAddress } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import { isLooseJars } from '../../projects/resolution';
import { deletedRemark } from '../../search/records/matchRecord';
import { scopeOf } from '../../search/scope';
import { defineTool, WITHIN } from '../../tool/tool';
import { usagesFor, usagesOperation } from './operation';
import { describeUse } from './record';
import { wayLines } from './ways';

const USES_PER_CLASS = 6;

export const findUsagesTool = defineTool({
  title: 'Find usages in compiled code',
  description: `Lists the compiled classes that use a class, method or field, with the method and source line of each use. It \
sees neither reflection, nor inlined constants, nor source that has not been compiled.`,
  options: { ...usagesOperation.options, within: { ...WITHIN.within, excludes: ['paths'] } },

  async *answer(call, options) {
    const { target, within } = options;
    if (options.paths) {
      const { roots, classPaths, problems } = call.reach;
      if (classPaths.length === 0) throw new ProblemError('invalid', call.describe(problems[0]));
      problems.forEach(call.report);
      const areOneClassPath = roots.length > 1 && classPaths.every(isLooseJars);
      if (!areOneClassPath) call.reportGaps();
      for await (const found of usagesOperation.run(
        call,
        scopeOf(areOneClassPath ? roots.map(fileAddress) : []),
        options,
      ))
        if ('steps' in found)
          yield [call.show(found.match.address), ...wayLines(found).map(escapeControls)].join('\n  ');
      return;
    }
    const scope = await call.scope(within);
    let isFound = false;
    for await (const { match, className, uses } of usagesFor(call, scope, target, within ? call.classScope : scope)) {
      isFound = true;
      const described = uses.map((use) => describeUse(className, use)).map(({ site, detail }) => `${site}: ${detail}`);
      const lines = [...new Set(described)].map(escapeControls);
      const more = lines.length > USES_PER_CLASS ? [`and ${lines.length - USES_PER_CLASS} more`] : [];
      yield [call.show(match.address) + deletedRemark(match), ...lines.slice(0, USES_PER_CLASS), ...more].join('\n  ');
    }
    if (isFound || target.includes('*')) return;
    // A misspelled class is used by nothing either.
    await call.copiesOf(call.classScope, target.split(/#|::/)[0]);
  },
});
