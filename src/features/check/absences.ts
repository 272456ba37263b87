// Whether a program needs a library that is absent: by what it reaches, by what the library that uses it declares, and
// by how the use is guarded.
import { groupBy } from '../../archive/groupBy';
import type { CallGraph } from '../../classes/callGraph';
import type { LinkedClass } from '../../classes/linkedClass';
import { DOUBT, isUnder, sourceOfDoubt, wayBackFrom } from '../../classes/reached';
import { ACT, ACT_KIND, CIRCUMSTANCE, TARGET_SHIFT } from '../../java/classFile/codeSummary';
import { makerOf, packageOf } from '../../java/className';
import type { DeclaredNeeds } from './declaredNeeds';
import type { Failure } from './failures';
import type { Excuse } from './finding';
import { type Program, isOfServer } from './loadedProgram';

/** What was part of Java until 11 (JEP 320) and later, in packages that no JDK has any more. */
const LEFT_THE_JDK =
  /^(?:javax\/(?:activation|activity|jws|rmi\/CORBA|transaction|xml\/(?:bind|soap|ws))|org\/omg|jdk\/nashorn|com\/sun\/(?:javadoc|image\/codec))\/|^javax\/annotation\/(?:Generated|PostConstruct|PreDestroy|Resource)/;

/** What speaks for and against a library's being optional, apart from what is declared. */
interface Signs {
  /** Some code names one of its classes in a string, and so knows that it may be missing. */
  readonly isLookedFor: boolean;
  /** The library that uses it looks for another one so, and is likely to have more such parts. */
  readonly hasOptional: boolean;
  /** The class that uses it has tried before whether it is there. */
  readonly isTried: boolean;
  /** It is behind a guard that is not shown to be for this library. */
  readonly isLooselyGuarded: boolean;
  /** It is used by more than the classes of one feature. */
  readonly isWidespread: boolean;
}

/** Gives each failure what its library declares, and its excuse if it has one. They have their arrivals. */
export async function judgeAbsences(
  failures: readonly Failure[],
  program: Program,
  graph: CallGraph,
  needs: DeclaredNeeds,
): Promise<void> {
  const missing = failures.filter(
    ({ lacker, entry, fault }) => !lacker || (lacker === entry && fault.error === 'NoClassDefFoundError'),
  );
  if (missing.length === 0) return;
  const libraryOf = libraryNaming(program);
  const tried = new Map([...new Set(missing.map(({ linked }) => linked))].map((it) => [it, triedBy(it)]));
  const named = new Set<string>();
  for (const { copy } of graph.classes.keys())
    for (const name of copy.code!.names) if (graph.guards.isMissing(name)) named.add(libraryOf(name));

  for (const [entry, all] of groupBy(missing, (it) => it.entry)) {
    const names = new Set(all.flatMap(({ linked, blamed }) => (entry.isOwn(linked.outline) ? [] : blamed)));
    const declared = names.size > 0 ? await needs.of(entry, [...names], program) : undefined;
    for (const failure of all) {
      const { blamed } = failure;
      failure.declared =
        declared?.get(blamed) ?? (LEFT_THE_JDK.test(blamed) ? { isRequired: true, source: 'JDK' } : undefined);
      // A library may share a package with one that it requires.
      if (failure.declared?.library && failure.declared.isRequired) failure.lacker = undefined;
    }
    const byLibrary = groupBy(
      all.filter(({ lacker }) => !lacker),
      ({ blamed }) => libraryOf(blamed),
    );
    const hasOptional = [...byLibrary.keys()].some((library) => named.has(library));
    for (const [library, same] of byLibrary) {
      const signs = { isLookedFor: named.has(library), hasOptional, isWidespread: isWidespread(same) };
      const loose = looselyGuarded(same);
      for (const failure of same) {
        const { blamed, linked, arrival } = failure;
        const ownExcuse = signs.isLookedFor && arrival?.doubt === DOUBT.guard ? 'optional' : undefined;
        const excuse = entry.isOwn(linked.outline)
          ? ownExcuse
          : excuseOf(failure, {
              ...signs,
              isTried: tried.get(linked)!.has(blamed),
              isLooselyGuarded: loose.has(failure),
            });
        failure.excuse = excuse === 'optional' ? excuse : (absenceExcuse(blamed, program) ?? excuse);
      }
    }
  }
}

function excuseOf(failure: Failure, signs: Signs): Excuse | undefined {
  const { arrival, declared } = failure;
  const doubt = arrival?.doubt ?? Infinity;
  const failsUpTo = (most: number): Excuse | undefined =>
    doubt <= most && !failure.isRemote ? undefined : 'undecided';
  if (doubt === DOUBT.none) return undefined;
  if (signs.isTried) return 'optional';
  if (declared?.source === 'JDK') {
    if (doubt > DOUBT.unasked) return doubt === DOUBT.guard ? 'other-jdk' : 'unused';
    return signs.isLookedFor ? 'undecided' : failsUpTo(DOUBT.callback);
  }
  // People write a POM or a `Class-Path`. A bundle's imports are written by a tool, which lists whatever any class names.
  if (declared?.isRequired)
    return failsUpTo(
      ['POM', 'manifest'].includes(declared.source) || signs.isWidespread ? DOUBT.reflection : DOUBT.callback,
    );
  if (signs.isLookedFor) return 'optional';
  if (declared) return doubt === DOUBT.condition ? 'undecided' : 'optional';
  if (doubt > DOUBT.unasked) return signs.isLooselyGuarded ? 'undecided' : 'optional';
  return failsUpTo(signs.hasOptional ? DOUBT.condition : DOUBT.callback);
}

/**
 * The failures whose guard may not keep the program from them. A look for one class says nothing of another library.
 * And a handler takes what is thrown in its `try`, but not what an object that is made there throws later, unless that
 * `try` fails already.
 */
function looselyGuarded(failures: readonly Failure[]): Set<Failure> {
  const guarded = failures.flatMap((failure) => {
    if (failure.arrival?.doubt !== DOUBT.guard) return [];
    const guard = sourceOfDoubt(failure.arrival);
    const isDirect = wayBackFrom(failure.arrival).includes(guard);
    return { failure, guard, isDirect, isHandler: isUnder(guard, CIRCUMSTANCE.expectsMissing) };
  });
  const failing = new Set(guarded.flatMap(({ guard, isDirect }) => (isDirect ? guard.from : [])));
  return new Set(
    guarded.flatMap(({ failure, guard: { from }, isHandler }) =>
      from?.owner.isRefused || (isHandler && failing.has(from)) ? [] : failure,
    ),
  );
}

/** The classes that its code uses where it is ready for them to be missing. */
function triedBy({ copy }: LinkedClass): Set<string> {
  const { acts, references } = copy.code!;
  const tries = acts.filter((act) => act & CIRCUMSTANCE.expectsMissing && (act & ACT_KIND) <= ACT.literal);
  return new Set(tries.map((act) => references[act >> TARGET_SHIFT].owner));
}

function isWidespread(failures: readonly Failure[]): boolean {
  const users = new Set(failures.map(({ linked }) => linked.outline.name.replace(/\$.*/, '')));
  const packages = new Set([...users].map(packageOf));
  return (users.size > 2 && packages.size > 1) || 4 * users.size >= failures[0].entry.classes.size;
}

/** For a class that may well be there when the program runs. */
export function absenceExcuse(name: string, program: Program): Excuse | undefined {
  if (isOfServer(name, program)) return 'server';
  return program.resolved.gaps.length > 0 || program.entries.some(({ whole }) => !whole.isWhole)
    ? 'incomplete'
    : undefined;
}

/**
 * Names the library of a missing class by its maker, such as `org/slf4j/`. If other classes of that maker are there, it
 * has several libraries, and the next part of the package tells them apart.
 */
function libraryNaming({ entries, platform }: Program): (name: string) => string {
  const present = new Set([platform, ...entries].flatMap(({ packages }) => [...packages].map(makerOf)));
  return (name) => {
    const maker = makerOf(name);
    return (present.has(maker) ? name.slice(0, name.indexOf('/', maker.length) + 1) : maker) || packageOf(name);
  };
}
