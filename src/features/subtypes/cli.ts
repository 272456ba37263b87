// `jardive subtypes`: the classes that extend or implement one.
import { JSON_OPTION, defineCommand } from '../../cli/command';
import { paintAddress } from '../../cli/output';
import { subtypesOperation } from './operation';

export const command = defineCommand({
  summary: 'List the classes that extend or implement a class',
  usage: ['subtypes [options] CLASS [PATH...]'],
  description: `Prints the address of every class and interface below CLASS, also through classes of other jars or of the JDK.
It exits with 1 if there is none. Lambdas have no class file, so they are not listed.`,
  options: { ...subtypesOperation.options, ...JSON_OPTION },
  examples: [
    ['subtypes org.slf4j.spi.SLF4JServiceProvider app.war', 'every implementation of the interface'],
    ['subtypes java.lang.ClassLoader lib', 'every class loader'],
  ],

  async run(invocation, options, paths) {
    const isFound = await invocation.list(subtypesOperation, await invocation.scope(paths), options, (subtype) => {
      invocation.noteDeleted(subtype);
      return [paintAddress(subtype.address, invocation.output.paint)];
    });
    if (!isFound) invocation.conclude(subtypesOperation.nothing(options));
    return isFound ? 'done' : 'no';
  },
});
