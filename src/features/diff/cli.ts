// `jardive diff`: what changed between two builds.
import { escapeControls } from '../../archive/address';
import { JSON_OPTION, defineCommand } from '../../cli/command';
import type { Output, Style } from '../../cli/output';
import { dottedName } from '../../java/className';
import { usageError } from '../../operation/option';
import type { ApiChange } from './api/apiChange';
import type { Change } from './compareTrees';
import { describeRebuilt } from './ignoreRebuild';
import { DIFF_OPTIONS, changesToList, compareApiOperation, compareOperation } from './operation';
import { describeApiChange } from './record';
import { changedPath, verbOf } from './verbOf';

const LINE_STYLES: Readonly<Record<string, Style>> = { '+': 'added', '-': 'removed', '@': 'archive' };

export const command = defineCommand({
  summary: 'Compare two archives or folders, at any depth',
  usage: ['diff [options] OLD NEW'],
  description: `Prints the entries that were added, removed and changed, and exits with 1 if there are any. Dates, order and
compression are no changes. foo-1.2.jar pairs with foo-1.3.jar. Either side may be a folder or an address.`,
  options: { ...DIFF_OPTIONS, json: { ...JSON_OPTION.json, excludes: ['patch'] } },
  examples: [
    ['diff old/app.war new/app.war', 'what changed, also inside the libraries'],
    ["diff --patch 'app.war#WEB-INF/lib/a.jar' a-2.0.jar", 'the changed lines'],
    ['diff --api --used-by . guava-31.1-jre.jar guava-33.0.0-jre.jar', 'will this upgrade break the project?'],
    ['diff app.war webapps/app', 'an archive against its unpacked folder'],
  ],

  async run(invocation, options, sides) {
    const { output } = invocation;
    const scope = sides.length === 2 ? await invocation.scope(sides, compareOperation) : undefined;
    const given = scope?.starts.length ?? sides.length;
    if (!scope || given !== 2) throw usageError(`expected OLD and NEW, but got ${given} operand(s)`);
    let count = { changes: 0, rebuilt: 0 };
    for await (const comparison of options.api ? invocation.results(compareApiOperation, scope, options) : []) {
      count.changes = comparison.changes.length;
      if (!options.json) for (const change of changesToList(comparison)) output.line(apiChangeLine(change, output));
      for (const note of compareApiOperation.notes(comparison, options)) output.note(note);
    }
    for await (const result of options.api ? [] : invocation.results(compareOperation, scope, options)) {
      if (result.type === 'count') count = result;
      else if (!options.json) output.line(changeLine(result.change, output));
      if (result.type === 'change' && result.patch) await printPatch(result.patch, output);
    }
    if (options.ignoreRebuild) output.note(describeRebuilt(count.rebuilt));
    // Printing nothing would say that the two are alike.
    const operation = options.api ? compareApiOperation : compareOperation;
    if (count.changes === 0 && invocation.isIncomplete) invocation.conclude(operation.nothing({}));
    return count.changes > 0 ? 'no' : 'done';
  },
});

function apiChangeLine(apiChange: ApiChange, { paint }: Output): string {
  const { change, error, users = [] } = apiChange;
  const what = escapeControls(describeApiChange(apiChange));
  const more = users.length > 1 ? ` and ${users.length - 1} more` : '';
  const used = users.length > 0 ? `, used by ${escapeControls(dottedName(users[0].className))}${more}` : '';
  const breaks = error ? paint('hit', ` (breaks: ${error})`) : '';
  return `${paint(change, change.padEnd('removed'.length))} ${what}${breaks}${used}`;
}

function changeLine(change: Change, { paint }: Output): string {
  return `${paint(change.change, verbOf(change).padEnd('downgraded'.length))} ${changedPath(change)}`;
}

/** The next patch may take seconds, so this one is not kept waiting. */
function printPatch(text: string, output: Output): Promise<void> {
  for (const line of output.shown(text).slice(0, -1).split('\n')) {
    const style = LINE_STYLES[line.charAt(0)] as Style | undefined;
    output.line(style ? output.paint(style, line) : line);
  }
  return output.flush();
}
