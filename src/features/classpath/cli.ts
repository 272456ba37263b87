// `jardive classpath`: the class path of a project or a built program.
import { JSON_OPTION, defineCommand } from '../../cli/command';
import { toggle, usageError } from '../../operation/option';
import { printTree } from './cliTree';
import { classPathOperation } from './operation';

export const command = defineCommand({
  summary: "Print a project's class path",
  usage: ['classpath [options] [PATH]'],
  description: `PATH is a Maven project, a Gradle project, a jar in a repository, a war, an ear, a Spring Boot jar, a
jar with a Class-Path, or a folder of jars. A terminal gets a tree; a pipe gets one address a line, in class path order.
What is missing is named with the command that mends it, and makes the exit status 2. Gradle has to be asked once,
and again when its build has changed.`,
  options: {
    tree: toggle('print the tree, also into a pipe', { excludes: ['json'] }),
    ...classPathOperation.options,
    ...JSON_OPTION,
  },
  examples: [
    ['classpath', "the libraries of this folder's project, and the versions that lost"],
    ['classpath --ask-build', 'run Gradle, whose answer all commands then use'],
    ['classpath --class-path @classpath.txt', 'as sbt, Bazel, Mill, Ant or Clojure has printed it'],
    ['classpath --why guava', 'what brings Guava in'],
    ['classpath --scope runtime --json app', 'each jar with its coordinates'],
  ],

  async run(invocation, options, paths) {
    const { output } = invocation;
    const { json, tree, why } = options;
    const scope = await invocation.scope(paths, classPathOperation);
    if (scope.starts.length > 1) throw usageError(`expected one PATH, but got ${scope.starts.length}`);
    const isTree = !json && (tree || why !== undefined || output.isTerminal);
    invocation.problemLines.comeLast = isTree;
    const addresses = new Set<string>();
    let isFound = why === undefined;
    for await (const resolved of invocation.results(classPathOperation, scope, options)) {
      if (isTree) isFound = printTree(resolved, output, options) || isFound;
      else for (const { address } of classPathOperation.records(resolved, options)) addresses.add(address);
    }
    if (!json) for (const address of addresses) output.line(address);
    if (isFound || addresses.size > 0) return 'done';
    invocation.conclude(classPathOperation.nothing(options));
    return 'no';
  },
});
