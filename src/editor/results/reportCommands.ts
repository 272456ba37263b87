// Runs a search or a report in a scope, so that it can be run again in another one.
import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import type { ResolvedClassPath } from '../../projects/resolution';
import { registerCommands } from '../commands';
import { chooseScope, scopeForReport } from '../pickers/chooseScope';
import type { NamedScope } from '../roots/namedScope';
import { isSameModule } from '../roots/projects';
import type { Selectable } from '../selection';
import type { Services } from '../services';
import type { ResultSource } from './resultNode';

type SourceIn = (where: NamedScope) => ResultSource;

const OUT_OF_DATE = 'out of date, since the class path has changed (Run Again renews it)';

const makers = new WeakMap<ResultSource, SourceIn>();

export async function runIn(
  { roots, results }: Services,
  where: NamedScope,
  sourceIn: SourceIn,
  how?: { isPreview: boolean },
): Promise<void> {
  // The scope's label depends on whether there is a project.
  await roots.projects.all();
  const plain = sourceIn(where);
  const source: ResultSource = {
    ...plain,
    where,
    async run(sink) {
      // Run Again may come after a download or a build.
      await roots.projects.all();
      sink.coversClassPaths(where.classPaths ?? []);
      await plain.run(sink);
    },
  };
  makers.set(source, sourceIn);
  await results.run(source, how);
}

/** Registers `name`, for the palette, and `nameHere`, for the menus of rows. */
export function registerReport(services: Services, name: string, title: string, sourceIn: SourceIn): void {
  const run = async (clicked?: Selectable, selection?: unknown): Promise<void> => {
    const where = await scopeForReport(services.roots, title, clicked, selection);
    if (where) await runIn(services, where, sourceIn);
  };
  registerCommands(services, {
    // A view's title menu passes the row that has the focus, although the user has not pointed at it.
    [name]: (given?: unknown) => run(given instanceof vscode.Uri ? given : undefined),
    [`${name}Here`]: run,
  });
}

/** Has each run, the earlier ones too, say when a class path that it is about has changed or is gone. */
function followClassPaths({ roots: { projects }, results }: Services): vscode.Disposable {
  let before = projects.known;
  const partsOf = ({ entries, dependencies, gaps }: ResolvedClassPath): unknown => [entries, dependencies, gaps];
  const hasChanged = (old: ResolvedClassPath): boolean => {
    const now = projects.known.find((it) => isSameModule(it, old));
    return now ? !isDeepStrictEqual(partsOf(now), partsOf(old)) : before.some((it) => isSameModule(it, old));
  };
  return projects.onDidChange(() => {
    for (const run of [results.current, ...results.earlier])
      if (run?.classPaths.some(hasChanged)) run.incomplete(OUT_OF_DATE);
    before = projects.known;
  });
}

export function registerScopeCommands(services: Services): void {
  services.context.subscriptions.push(followClassPaths(services));
  const runAgainIn = async (
    choose: (last?: NamedScope) => Promise<NamedScope | undefined> | NamedScope | undefined,
  ): Promise<void> => {
    const { source } = services.results;
    const sourceIn = source && makers.get(source);
    const where = sourceIn && (await choose(source.where));
    if (where) await runIn(services, where, sourceIn);
  };
  registerCommands(services, {
    runInRepository: () => runAgainIn((last) => last?.wider),
    runElsewhere: () => runAgainIn(() => chooseScope(services.roots, 'Run Again In')),
  });
}
