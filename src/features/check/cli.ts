// `jardive check`: the errors that the JVM would raise as it links a class path.
import { existsSync } from 'node:fs';
import { delimiter } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { escapeControls } from '../../archive/address';
import { fileText } from '../../archive/fileText';
import { JSON_OPTION, defineCommand } from '../../cli/command';
import { toggle } from '../../operation/option';
import { checkOperation } from './operation';
import { placesOf } from './places';
import { reportLines } from './reportLines';
import { sarifLog } from './sarif';
import { describeReport } from './wording';

const STYLES = { error: 'hit', excused: 'changed', site: 'dim' } as const;

export const command = defineCommand({
  summary: 'Find the NoSuchMethodError before the JVM does',
  usage: ['check [options] [PATH...]', 'check --error TEXT [options] [PATH...]'],
  description: `Resolves every reference of a class path as the JVM does, and exits with 1 if one fails.
PATH is a project, a war, an ear, a jar or a folder. Several are one class path in that order, with the program first.
What a working program has too, such as a library's references to an optional one that is absent, is only summed up.`,
  options: {
    ...checkOperation.options,
    sarif: toggle('print SARIF 2.1.0, with paths from the current folder', { excludes: ['json', 'error'] }),
    ...JSON_OPTION,
  },
  examples: [
    ['check', "this folder's project, with its dependencies"],
    ['check app.jar lib/*.jar', 'jars in the order of the class path'],
    ['check --baseline jardive.baseline', 'fail only for what is new since --write-baseline'],
    ['check --error - app.war < crash.log', 'which copy is loaded, and which would do'],
  ],

  async run(invocation, given, paths) {
    const { output } = invocation;
    const error = given.error === '-' ? fileText(await buffer(process.stdin)) : given.error;
    const options = { ...given, error };
    const scope = await invocation.scope(paths.flatMap(pathsIn), checkOperation);
    let fails = false;
    for await (const report of invocation.results(checkOperation, scope, options)) {
      const { groups, warnings, explanations, classPaths } = report;
      for (const { text, role } of options.json || options.sarif ? [] : reportLines(report)) {
        output.line(role ? output.paint(STYLES[role], escapeControls(text)) : escapeControls(text));
      }
      const notes = checkOperation.notes(report, options);
      const isIncomplete = invocation.isIncomplete || classPaths.some(({ isUnbuilt }) => isUnbuilt);
      if (options.sarif) {
        const { engine, resolving, resolved, signal, problems } = invocation;
        const checked =
          scope.starts.length > 0 ? { starts: scope.starts, options: resolving } : { classPaths: resolved };
        const places = await placesOf(engine, [...groups, ...warnings], checked, { ...resolving, signal });
        const said = [...notes, describeReport(report)];
        output.json(sarifLog(report, places, { root: process.cwd(), isIncomplete, problems, notes: said }));
      }
      for (const note of notes) output.note(note);
      const more =
        !options.all && [...groups, ...warnings].some(({ findings }) => findings.length === 0)
          ? '; --all lists the rest'
          : '';
      if (error === undefined) invocation.conclude(describeReport(report) + more, isIncomplete);
      else if (explanations.length === 0) invocation.conclude(checkOperation.nothing(options), isIncomplete);
      fails = groups.some(({ excuse }) => !excuse) || explanations.some((it) => it.fails);
    }
    return fails && options.writeBaseline === undefined ? 'no' : 'done';
  },
});

/** An operand may be a whole class path, joined as for `java -cp`. */
function pathsIn(operand: string): string[] {
  const parts = operand.split(delimiter);
  return !existsSync(operand) && parts.every((part) => existsSync(part)) ? parts : [operand];
}
