// Reads one side of a comparison of APIs: its classes, linked to those of its dependencies and of the JDK.
import { type Address, formatAddress } from '../../../archive/address';
import { type Problem, distinctProblems } from '../../../archive/problem';
import { ClassLoader } from '../../../classes/classLoader';
import { LazyEntry } from '../../../classes/lazyEntry';
import type { Copy, LinkedClass } from '../../../classes/linkedClass';
import type { OpenFiles } from '../../../classes/openFiles';
import type { Platform } from '../../../classes/platform';
import { WholeEntry } from '../../../classes/summary';
import type { ResolveOptions } from '../../../projects/resolution';
import { exclusionBelow } from '../../../search/scope';
import { type Module, partsOfSide } from './partsOfSide';
import { type SourceView, outOfReach, sourceViewOf } from './sourceView';

export interface LinkedPart {
  readonly key: string;
  /** Those that are compared. */
  readonly classes: ReadonlyMap<string, LinkedClass>;
  /** It has the part's own classes first, then the JDK's and its dependencies'. */
  readonly loader: ClassLoader;
  /** Whether a class that it seems to lack is excluded, or may be in what could not be read. */
  readonly mayHave: (name: string) => boolean;
  readonly unreachable: ReadonlySet<Copy>;
}

export interface Side {
  readonly parts: readonly LinkedPart[];
  /** Only the side's own classes have one. */
  readonly sourceViews: ReadonlyMap<Copy, SourceView>;
  readonly moduleOf: (linked: LinkedClass) => Module | undefined;
  /** There may be parts that are not known. */
  readonly mayHaveMore: boolean;
  readonly problems: readonly Problem[];
}

export async function readSide(
  start: Address,
  { options, exclude = [] }: { readonly options: ResolveOptions; readonly exclude?: readonly string[] },
  platform: Platform,
  files: OpenFiles,
): Promise<Side> {
  const { context } = files;
  const release = platform.jdk?.release;
  const found = await partsOfSide(start, options, context);
  const isExcluded = exclusionBelow([start], exclude);
  const problems = [...found.problems];
  const sourceViews = new Map<Copy, SourceView>();
  const entries = new Map<string, WholeEntry>();
  const parts: LinkedPart[] = [];
  for (const { key, compared, dependencies, isUnread = false } of found.parts) {
    const own: WholeEntry[] = [];
    for (const address of compared) {
      const text = formatAddress(address);
      if (!entries.has(text)) entries.set(text, await WholeEntry.read(address, { context, release }));
      own.push(entries.get(text)!);
    }
    const lazy = dependencies.map((it) => entries.get(formatAddress(it)) ?? new LazyEntry(it, files, release));
    const loader = new ClassLoader(lazy, { first: own, platform });
    const loaded = new Map<string, LinkedClass>();
    for (const copy of own.flatMap((it) => [...it.classes.values()])) {
      context.checkpoint();
      const { address, outline } = copy;
      const linked = await loader.load(outline.name);
      if (linked?.copy !== copy) continue;
      const view =
        sourceViews.get(copy) ??
        (await files.attempt(address, problems, async () => sourceViewOf(await files.classFileAt(address))));
      if (view) sourceViews.set(copy, view);
      loaded.set(outline.name, linked);
    }
    problems.push(...loader.circles);
    const counted = own.filter(({ address }) => !isExcluded(address));
    parts.push({
      key,
      classes: new Map([...loaded].filter(([, { copy }]) => !isExcluded(copy.address!))),
      loader,
      mayHave: (name) =>
        isUnread ||
        own.some((it) => it.classes.has(name)) ||
        counted.some(({ isWhole, unreadable }) => !isWhole || unreadable.has(name)),
      unreachable: outOfReach(loaded, sourceViews),
    });
  }

  const all = [...[...entries.values()].flatMap((it) => it.problems), ...problems];
  const counted = distinctProblems(all).filter(({ address }) => !isExcluded(address));
  return {
    parts,
    sourceViews,
    moduleOf: ({ copy }) => found.modules.get(formatAddress(copy.entry!)),
    mayHaveMore: counted.some((it) => it.kind !== 'passed-over' && found.problems.includes(it)),
    problems: counted,
  };
}
