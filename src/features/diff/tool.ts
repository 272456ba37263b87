// `compare` for coding agents.
import { dottedName } from '../../java/className';
import { text } from '../../operation/option';
import { scopeOf } from '../../search/scope';
import { defineTool } from '../../tool/tool';
import { printable, sentence } from '../../tool/page';
import type { ApiChange } from './api/apiChange';
import { describeRebuilt } from './ignoreRebuild';
import { DIFF_OPTIONS, changesToList, compareApiOperation, compareOperation } from './operation';
import { describeApiChange } from './record';
import { changedPath, verbOf } from './verbOf';

const SIDE = text('', 'an address, or group:artifact:version', { isRequired: true });
const NAMED_USERS = 3;

export const compareTool = defineTool({
  title: 'Compare two jars or builds',
  description: `Lists the entries that were added, removed or changed between two jars, folders or files, at any depth. With \
patch it gives the changed lines, with classes as source; that is slow for many classes, so give two classes' addresses then. With api it gives the changes to public classes and members, and which of them break callers.`,
  options: { old: SIDE, new: SIDE, ...DIFF_OPTIONS },

  async *answer(call, options) {
    const [old, fresh] = [await call.resolve(options.old), await call.resolve(options.new)];
    const scope = scopeOf([old, fresh]);
    for await (const comparison of options.api ? compareApiOperation.run(call, scope, options) : []) {
      const { changes } = comparison;
      const used = changes.filter(({ users }) => users?.length);
      const uses = options.usedBy ? describeUsed(used.length, comparison.areUsesUnknown) : '';
      yield `Changes to the public API: ${changes.length}${uses}`;
      yield* compareApiOperation.notes(comparison, options);
      yield* changesToList(comparison).map(apiChangeLine);
    }
    for await (const result of options.api ? [] : compareOperation.run(call, scope, options)) {
      if (result.type === 'count') {
        yield `Changes from ${call.show(old)} to ${call.show(fresh)}: ${result.changes}`;
        if (options.ignoreRebuild) yield sentence(describeRebuilt(result.rebuilt));
      } else {
        yield `${verbOf(result.change)} ${changedPath(result.change)}`;
        if (result.patch) yield* result.patch.slice(0, -1).split(/\r?\n/).map(printable);
      }
    }
  },
});

function describeUsed(count: number, isUnsure: boolean): string {
  if (count === 0) return isUnsure ? '; it is not known whether any is used' : '; none is used';
  return `; used, and listed${isUnsure ? ' first: at least' : ':'} ${count}`;
}

function apiChangeLine(apiChange: ApiChange): string {
  const { change, error, users = [] } = apiChange;
  const what = describeApiChange(apiChange);
  const named = users.slice(0, NAMED_USERS).map((user) => dottedName(user.className));
  const more = users.length > named.length ? ` and ${users.length - named.length} more` : '';
  const used = users.length > 0 ? `, used by ${named.join(', ')}${more}` : '';
  return printable(`${change} ${what}${error ? ` (breaks: ${error})` : ''}${used}`);
}
