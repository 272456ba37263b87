// `jardive which`: where a class is.
import { formatAddress } from '../../archive/address';
import { JSON_OPTION, defineCommand } from '../../cli/command';
import { paintAddress } from '../../cli/output';
import { nearClassNames } from '../../engine/which';
import { whichOperation } from './operation';

export const command = defineCommand({
  summary: 'Say which archives hold a class',
  usage: ['which [options] CLASS [PATH...]'],
  description: `Prints the address of every copy of CLASS: a.b.C, a/b/C.class, a.b.C.Inner, a.b.C$Inner or a simple name.
Copies that were relocated to another package are named on standard error.
If there is no plain copy, it suggests near names and exits with 1.`,
  options: { ...whichOperation.options, ...JSON_OPTION },
  examples: [
    ['which org.slf4j.Logger app.ear', 'every copy of the class, at any depth'],
    ['which StringUtils ~/.m2/repository', 'the classes of that name in any package'],
  ],

  async run(invocation, options, paths) {
    const { engine, output, signal } = invocation;
    const scope = await invocation.scope(paths);
    let isFound = false;
    for await (const found of invocation.results(whichOperation, scope, options)) {
      for (const note of whichOperation.notes(found, options)) output.note(note);
      if (found.type === 'relocated') continue;
      isFound = true;
      const { address, ignored } = found.match;
      if (!options.json) {
        output.line(paintAddress(address, output.paint));
        invocation.noteDeleted(found.match);
      }
      if (ignored && output.isInteractive) output.note(`${formatAddress(address)}: Java ignores this copy: ${ignored}`);
    }
    if (isFound) return 'done';
    const { className } = options;
    output.note(invocation.missingClass(className, await nearClassNames(engine, scope, className, signal)));
    return 'no';
  },
});
