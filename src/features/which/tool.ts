// `which_class` for coding agents.
import { archiveOf, escapeControls } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import { isPassedOver } from '../../archive/passedOver';
import { ProblemError } from '../../archive/problem';
import { allCopiesOf, nearClassNames } from '../../engine/which';
import { DELETED } from '../../search/records/matchRecord';
import { defineTool } from '../../tool/tool';
import { remarkOn, whichOperation } from './operation';

export const whichClassTool = defineTool({
  title: 'Which jar has a class',
  description: `Says which jars have a class, in class path order, with each one's Maven coordinates. Give a simple name to \
learn the package to import. To see the code, call read with the name instead.`,
  options: whichOperation.options,

  async *answer(call, options) {
    const { engine, classScope, signal } = call;
    const { copies, relocated, problems } = await allCopiesOf(engine, classScope, options.className, { signal });
    for (const problem of problems) if (copies.length === 0 || !isPassedOver(problem)) call.report(problem);
    if (copies.length + relocated.length === 0) {
      const near = await nearClassNames(engine, classScope, options.className, signal);
      throw new ProblemError('not-found', call.missingClass(options.className, near));
    }
    call.reportGaps();
    const entries = call.reach.classPaths.flatMap(({ entries }) => entries);
    for (const [className, alike] of groupBy(copies, (copy) => copy.className)) {
      const order =
        alike.filter(({ deleted }) => !deleted).length > 1
          ? ` has ${alike.length} copies; on one class path, the first is loaded`
          : '';
      yield escapeControls(className) + order;
      for (const { address, release, ignored, deleted } of alike) {
        const entry = entries.find((it) => it.group && it.address.file === archiveOf(address)?.file);
        const remarks = [
          entry && `${entry.group}:${entry.artifact}:${entry.version}`,
          entry?.scope !== 'compile' && entry?.scope,
          release && `for Java ${release}`,
          ignored && `Java ignores it: ${ignored}`,
          deleted && DELETED,
        ].filter(Boolean);
        yield `  ${call.spelling.full(address)}${remarks.length > 0 ? ` (${escapeControls(remarks.join(', '))})` : ''}`;
      }
    }
    if (relocated.length > 0) yield copies.length > 0 ? 'In other packages:' : 'It is only in other packages:';
    for (const copy of relocated) yield `  ${call.spelling.full(copy.address)} (${remarkOn(copy)})`;
  },
});
