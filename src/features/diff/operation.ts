// `diff`: what changed between two builds, as entries or as their public API.
import type { Address } from '../../archive/address';
import { defineOperation } from '../../operation/operation';
import { either, text, toggle } from '../../operation/option';
import { ASK_BUILD, CLASS_PATH, OPEN, STRICT, WALK, listedStart } from '../../operation/sharedOptions';
import { isUnbuilt } from '../../projects/resolution';
import type { Change } from './compareTrees';
import { counted, formatCount } from '../../search/records/counts';
import type { ApiChange, ApiComparison } from './api/apiChange';
import { compare, compareApi } from './diff';
import { patches } from './patches';
import { apiChangeRecord, changeRecord } from './record';
import { isMereContainer } from './verbOf';

type Compared =
  /** It comes first. `rebuilt` is how many entries `ignoreRebuild` has left out. */
  | { readonly type: 'count'; readonly changes: number; readonly rebuilt: number }
  | { readonly type: 'change'; readonly change: Change; readonly patch?: string };

/** One class path cannot stand for two sides. */
const { classPath: LIST, ...WHERE } = WALK;

export const compareOperation = defineOperation({
  options: {
    patch: toggle('give each change as a unified diff, with classes as source and manifests unfolded', {
      flag: '-p -u --patch',
      cli: 'print unified diffs, with classes as source and manifests unfolded',
    }),
    ignoreRebuild: toggle('leave out what only a rebuild changes: dates, debug information, constant order'),
    ...WHERE,
  },
  needsEverySource: true,
  async *run(session, { starts: [old, fresh], ...scope }, options): AsyncGenerator<Compared> {
    const { engine, signal, report } = session;
    const { project, ignoreRebuild } = options;
    const entriesOf = async (side: Address): Promise<readonly Address[]> =>
      (await session.scopeOver([side], options)).starts;
    const classPaths = project ? [await entriesOf(old), await entriesOf(fresh)] : undefined;
    const comparison = await session.runReport((how) =>
      compare(engine, old, fresh, { ...how, scope, classPaths, ignoreRebuild }),
    );
    const changes = comparison.changes.filter((change) => !isMereContainer(change));
    yield { type: 'count', changes: changes.length, rebuilt: comparison.rebuilt };
    if (!options.patch) return yield* changes.map((change) => ({ type: 'change' as const, change }));
    for await (const { change, text } of patches(engine, changes, report, signal))
      yield { type: 'change', change, patch: text };
  },
  records(result) {
    if (result.type === 'count') return [];
    const { change, patch } = result;
    return [{ ...changeRecord(change), ...(patch !== undefined && { patch }) }];
  },
  nothing: () => 'no differences',
});

export const compareApiOperation = defineOperation({
  options: {
    usedBy: text('PROJECT', 'the path of a project or a built program; each change then has its `usedBy`', {
      cli: 'with --api: list the changes that this project or program uses, and sum up the rest',
      agents: 'With api: list only the changes that this uses. "project", or the address of a module or a program.',
    }),
    usedByClassPath: {
      ...LIST,
      help: "in place of `usedBy`: a class path in Java's syntax or as a build tool prints it, or `@FILE`",
      cli: 'with --api, in place of --used-by: list the changes that this class path uses; @FILE reads it',
      properties: ['classPath'],
      implies: undefined,
      excludes: ['usedBy', 'scope', 'askBuild'],
    },
    exclude: WALK.exclude,
    ...CLASS_PATH,
    ...ASK_BUILD,
    ...STRICT,
    ...OPEN,
  },
  needsEverySource: true,
  async *run(session, { starts: [old, fresh] }, { usedBy: project, usedByClassPath: list, exclude }) {
    const { engine, resolving } = session;
    const listed = list === undefined ? undefined : await session.classPaths([listedStart(list)]);
    const usedBy = project === undefined ? listed : await session.classPathsAt(project);
    // Otherwise no change would be marked, which reads as "this upgrade is safe".
    for (const { name, origin } of usedBy?.filter(isUnbuilt) ?? []) {
      session.report({
        address: origin,
        kind: 'not-found',
        message: `${name} is not compiled yet, so its own uses are not known`,
      });
    }
    const comparison = await session.runReport(({ signal }) =>
      compareApi(engine, old, fresh, { ...resolving, usedBy, exclude, signal }),
    );
    const isPartial = session.isIncomplete || usedBy?.some(({ passedOver }) => passedOver?.length);
    yield { ...comparison, areUsesUnknown: usedBy !== undefined && !!isPartial };
  },
  records: ({ changes, areUsesUnknown }) =>
    changes.map(apiChangeRecord).map((it) => (areUsesUnknown && !it.usedBy?.length ? { ...it, usedBy: null } : it)),
  notes: (comparison) => [...comparison.notes, ...comparison.limits, ...describeUnused(comparison)],
  nothing: () => 'no changes to the public API',
});

type Uses = Pick<ApiComparison, 'changes'> & { readonly areUsesUnknown: boolean };

/** With a project, those that it uses. If not all its uses are known, any change may be one of them. */
export function changesToList({ changes, areUsesUnknown }: Uses): readonly ApiChange[] {
  return areUsesUnknown ? changes : changes.filter(({ users }) => users?.length !== 0);
}

function describeUnused({ changes, areUsesUnknown }: Uses): string[] {
  const unused = areUsesUnknown ? [] : changes.filter(({ users }) => users?.length === 0);
  const constants = unused.filter(({ isConstant }) => isConstant).length;
  const breaking = unused.filter(({ error }) => error).length;
  const rest = unused.length - constants;
  return [
    ...(rest > 0
      ? [`not used by its bytecode: ${counted(rest, 'change')}, of which ${formatCount(breaking)} can break other code`]
      : []),
    ...(constants > 0
      ? [`not known, since compilers copy their values: the uses of ${counted(constants, 'changed constant')}`]
      : []),
  ];
}

/** The command and the agents' tool offer both. */
export const DIFF_OPTIONS = {
  api: toggle('the changes to the public API, and which of them can break compiled code', {
    cli: 'print the changes to the public API, and mark those that can break compiled code',
  }),
  ...either(compareOperation.options, 'api', compareApiOperation.options),
};
