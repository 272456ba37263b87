// Compares the public APIs of two libraries, in a worker.
import type { Address } from '../../../archive/address';
import { groupBy } from '../../../archive/groupBy';
import type { ReadContext } from '../../../archive/readContext';
import { ClassLoader } from '../../../classes/classLoader';
import { type LinkedClass, isInterface } from '../../../classes/linkedClass';
import { OpenFiles } from '../../../classes/openFiles';
import { Platform } from '../../../classes/platform';
import { isVirtual } from '../../../classes/resolveMember';
import { ACCESS } from '../../../java/classFile/access';
import { findJdk } from '../../../projects/jdk';
import type { ResolveOptions, ResolvedClassPath } from '../../../projects/resolution';
import type { ApiChange, ApiComparison } from './apiChange';
import { type Candidate, Project } from './apiUsers';
import { type Difference, classChanges } from './classChanges';
import { exportChanges, isExported, moduleChanges } from './moduleChanges';
import { type Module, pathBelow } from './partsOfSide';
import { type LinkedPart, type Side, readSide } from './readSide';
import { type SourceView, isOpen, isPublicClass } from './sourceView';

export interface ApiRequest {
  readonly old: Address;
  readonly fresh: Address;
  readonly options: ResolveOptions;
  /** Globs for the files and entries whose classes are not compared. */
  readonly exclude?: readonly string[];
  /** The class paths of the project whose uses are wanted. */
  readonly usedBy?: readonly ResolvedClassPath[];
}

type Pair = readonly [old: LinkedPart, fresh: LinkedPart];

export async function compareApis(
  { usedBy = [], ...request }: ApiRequest,
  context: ReadContext,
): Promise<ApiComparison> {
  const files = new OpenFiles(context);
  try {
    const platform = await Platform.open(usedBy.at(0)?.jdk ?? findJdk(context.settings), files);
    const old = await readSide(request.old, request, platform, files);
    const fresh = await readSide(request.fresh, request, platform, files);
    const project = usedBy.length > 0 ? await Project.read(usedBy, request.options, context) : undefined;
    const hasParts = old.parts.length > 1 || fresh.parts.length > 1;
    const changes = new Map<string, ApiChange>();
    for (const pair of pairParts(old, fresh, platform)) {
      const candidates = changesBetween(pair, old, fresh, platform.jdk?.release);
      const users = await project?.usersOf(candidates, pair[0].loader, pair[1].loader);
      for (const candidate of candidates) {
        const { change, className, member, detail, isConstant, ifUsed, entry } = candidate;
        const own = users?.get(candidate);
        if (candidate.isUnreachable && !own?.length) continue;
        const place = pathBelow(change === 'removed' && !member ? request.old : request.fresh, entry).join('#');
        const found: ApiChange = {
          ...{ change, className, member, detail, isConstant, old: candidate.old, new: candidate.new },
          error: candidate.error,
          ...(own?.length && ifUsed),
          place: (hasParts && place) || undefined,
          users: own,
        };
        // The modules of an ear share its libraries.
        const key = JSON.stringify([className, member, detail, found.old, found.new]);
        if (!changes.get(key)?.users?.length) changes.set(key, found);
      }
    }
    const [before, after] = [old, fresh].map(usualRelease);
    const notes =
      after > before ? [`the new side is compiled for Java ${after}, and the old one for Java ${before}`] : [];
    const limits = platform.jdk ? [] : ['there is no JDK, so what is inherited from its classes is not known'];
    const rank = ({ users, error }: ApiChange): number => (users?.length ? (error ? 0 : 1) : 2);
    const byName = (a: ApiChange, b: ApiChange): number =>
      Number(a.className > b.className) - Number(a.className < b.className);
    const sorted = [...changes.values()].sort((a, b) => rank(a) - rank(b) || byName(a, b));
    return {
      changes: sorted,
      notes,
      limits,
      problems: [...old.problems, ...fresh.problems, ...(project?.problems ?? [])],
    };
  } finally {
    files.close();
  }
}

/** By their places, and else by the classes that they share. One that is left over is compared with nothing. */
function pairParts(old: Side, fresh: Side, platform: Platform): Pair[] {
  const pairs: Pair[] = [];
  const [olds, news] = [new Set(old.parts), new Set(fresh.parts)];
  const shared = ([a, b]: Pair): number => [...a.classes.keys()].filter((name) => b.classes.has(name)).length;
  const take = (all: readonly Pair[]): void => {
    const ranked = all.map((pair) => ({ pair, count: all.length > 1 ? shared(pair) : 0 }));
    for (const { pair } of ranked.sort((a, b) => b.count - a.count)) {
      if (olds.has(pair[0]) && news.delete(pair[1]) && olds.delete(pair[0])) pairs.push(pair);
    }
  };
  const byKey = groupBy(fresh.parts, ({ key }) => key);
  take(old.parts.flatMap((a) => byKey.get(a.key)?.map((b): Pair => [a, b]) ?? []));
  const isLast = olds.size === 1 && news.size === 1;
  take([...olds].flatMap((a) => [...news].map((b): Pair => [a, b])).filter((pair) => isLast || shared(pair) > 0));

  // What a war that comes or goes shares with the others is compared there.
  const paired = new Set(pairs.flat().flatMap(({ classes }) => [...classes.values()].map(({ copy }) => copy)));
  const alone = (part: LinkedPart): LinkedPart => ({
    ...part,
    classes: new Map([...part.classes].filter(([, { copy }]) => !paired.has(copy))),
  });
  const nothing = ({ mayHaveMore }: Side): LinkedPart => ({
    key: '',
    classes: new Map(),
    loader: new ClassLoader([], { platform }),
    mayHave: () => mayHaveMore,
    unreachable: new Set(),
  });
  return [
    ...pairs,
    ...[...olds].map((it): Pair => [alone(it), nothing(fresh)]),
    ...[...news].map((it): Pair => [nothing(old), alone(it)]),
  ];
}

function changesBetween([old, fresh]: Pair, oldSide: Side, newSide: Side, jdkRelease: number | undefined): Candidate[] {
  const isApi = (linked: LinkedClass): boolean =>
    isPublicClass(linked) && !old.unreachable.has(linked.copy) && !fresh.unreachable.has(linked.copy);
  const extensible = new Set([...old.classes.values()].filter(isOpen).flatMap((it) => [...it.ancestry]));
  const defaults = groupBy(
    [...fresh.classes.values()]
      .filter((it) => isInterface(it) && isApi(it))
      .flatMap((holder) =>
        [...holder.outline.members].flatMap(([key, access]) =>
          isVirtual(access) && !(access & ACCESS.abstract) ? { key, holder } : [],
        ),
      ),
    ({ key }) => key,
  );
  const viewOf = ({ copy }: LinkedClass): SourceView | undefined =>
    oldSide.sourceViews.get(copy) ?? newSide.sourceViews.get(copy);
  const differences = (name: string, before?: LinkedClass, after?: LinkedClass): Difference[] => {
    if (!before || !isPublicClass(before) || (!isApi(before) && after && isApi(after)))
      return after && isApi(after) && (before ?? !old.mayHave(name)) ? [{ change: 'added', concerns: 'use' }] : [];
    if (!after)
      return fresh.mayHave(name) ? [] : [{ change: 'removed', error: 'NoClassDefFoundError', concerns: 'use' }];
    if (!isPublicClass(after))
      return [{ change: 'changed', detail: 'is no longer public', error: 'IllegalAccessError', concerns: 'use' }];
    const pair = { old: before, fresh: after, isExtensible: extensible.has(before), isApi, viewOf, defaults };
    return [
      ...exportChanges(name, oldSide.moduleOf(before), newSide.moduleOf(after)),
      ...classChanges(pair, jdkRelease),
    ];
  };

  const modules = new Set<Module | undefined>([undefined]);
  return [...new Set([...old.classes.keys(), ...fresh.classes.keys()])].sort().flatMap((className) => {
    const [before, after] = [old.classes.get(className), fresh.classes.get(className)];
    const where = {
      className,
      old: before?.copy.address,
      new: after?.copy.address,
      entry: (after ?? before)!.copy.entry!,
    };
    const module = before && oldSide.moduleOf(before);
    const isUnreachable = before && old.unreachable.has(before.copy) && !(after && isApi(after));
    const inside = !isExported(className, module) && 'its package is not exported, so only the class path can use it';
    const own = differences(className, before, after).map((it): Candidate => {
      const detail = [it.detail ?? [], (it.error && !it.breaksModule && inside) || []].flat().join('; ') || undefined;
      return { ...it, ...where, detail, isUnreachable };
    });
    // A module is known by the first of its classes that has stayed.
    if (!after || modules.size === modules.add(module).size) return own;
    const successor = newSide.moduleOf(after);
    const whole = moduleChanges(module!, successor);
    return [
      ...own,
      ...whole.map((it) => ({
        ...it,
        ...where,
        className: 'module-info',
        old: module!.address,
        new: successor?.address,
      })),
    ];
  });
}

/** That of most of its classes, since a few may be for a later Java. */
function usualRelease({ sourceViews }: Side): number {
  return [...sourceViews.keys()].map(({ outline }) => outline.release).sort((a, b) => a - b)[sourceViews.size >> 1];
}
