// `jardive refs`: the classes that use a class or one of its members.
import { escapeControls } from '../../archive/address';
import { JSON_OPTION, defineCommand } from '../../cli/command';
import { paintAddress } from '../../cli/output';
import { compileSymbolQuery } from '../../java/symbolQuery';
import { toggle } from '../../operation/option';
import { usagesOperation } from './operation';
import { describeUse } from './record';
import { wayLines } from './ways';

export const command = defineCommand({
  summary: 'List the classes that use a package, class, method or field',
  usage: ['refs [options] CLASS[#MEMBER] [PATH...]', 'refs --paths [options] CLASS[#MEMBER] [PATH...]'],
  description: `Prints the address of every class whose bytecode uses CLASS, or MEMBER in CLASS or in a subclass that inherits it.
MEMBER is a name, <init> for constructors, or one overload: 'add(int, Object)'.
'a.b.*' in place of CLASS gives the classes outside that package that use one in it or below it.
With --paths, the PATHs are one class path, as for check, and it exits with 1 if the program reaches no use.
Bytecode does not show reflection, or constants that the compiler has inlined.`,
  options: {
    ...usagesOperation.options,
    lines: toggle('print every use, with its method and source line', { excludes: ['paths'] }),
    ...JSON_OPTION,
  },
  examples: [
    ['refs org.apache.logging.log4j.Logger app.ear', 'the classes that depend on it'],
    ["refs 'javax.servlet.*' app.war", 'the classes that depend on a package'],
    ["refs --lines 'java.lang.System#exit' lib", 'every call of one method'],
    ["refs --paths 'Yaml#load' app.jar", 'does the program get there, and how?'],
  ],

  async run(invocation, options, paths) {
    // A mistyped symbol is told before standard input is read.
    compileSymbolQuery(options.target);
    const { paint } = invocation.output;
    const scope = await invocation.scope(paths, options.paths && !options.project ? { needsEverySource: true } : {});
    const isFound = await invocation.list(usagesOperation, scope, options, (found) => {
      const { match, className, uses } = found;
      invocation.noteDeleted(match);
      const address = paintAddress(match.address, paint);
      if ('steps' in found) return [address, ...wayLines(found).map((line) => `  ${escapeControls(line)}`)];
      if (!options.lines) return [address];
      return uses
        .map((use) => describeUse(className, use))
        .map(({ site, detail }) => `${address}: ${paint('position', escapeControls(site))}: ${escapeControls(detail)}`);
    });
    return options.paths && !isFound ? 'no' : 'done';
  },
});
