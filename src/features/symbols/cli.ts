// `jardive symbols`: the classes, methods and fields of a name.
import { escapeControls } from '../../archive/address';
import { JSON_OPTION, defineCommand } from '../../cli/command';
import { paintAddress } from '../../cli/output';
import { symbolsOperation } from './operation';
import { symbolName } from './record';

export const command = defineCommand({
  summary: 'Find classes, methods and fields by name',
  usage: ['symbols [options] TERM [PATH...]'],
  description: `Prints the classes, methods and fields whose name has TERM in it, best first, and exits with 1 if there are none.
TERM may start with a class or a package (Cart.total), or be the starts of words (NPE).
Case counts only if TERM has a capital.`,
  options: { ...symbolsOperation.options, ...JSON_OPTION },
  examples: [
    ['symbols getLogger app.war', 'every method or field with that in its name'],
    ['symbols --exact ImmutableList.of lib', 'one member of one class'],
  ],

  async run(invocation, options, paths) {
    const { paint } = invocation.output;
    const isFound = await invocation.list(symbolsOperation, await invocation.scope(paths), options, (row) => {
      invocation.noteDeleted(row);
      return [`${paintAddress(row.address, paint)}: ${paint('dim', row.kind)} ${escapeControls(symbolName(row))}`];
    });
    if (!isFound) invocation.conclude(symbolsOperation.nothing(options));
    return isFound ? 'done' : 'no';
  },
});
