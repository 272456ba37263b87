// Whether a program needs a library that is absent: by what it reaches, by what the library that uses it declares, and
// by how the use is guarded.
import { groupBy } from '../../archive/groupBy';
import type { CallGraph } from '../../classes/callGraph';
import { DOUBT } from '../../classes/reached';
import { makerOf, packageOf } from '../../java/className';
import type { DeclaredNeeds } from './declaredNeeds';
import type { Failure } from './failures';
import type { Excuse } from './finding';
import { type Program, isOfServer } from './loadedProgram';

/** What was part of Java until 11 (JEP 320) and later, in packages that no JDK has any more. */
const LEFT_THE_JDK =
  /^(?:javax\/(?:activation|activity|jws|rmi\/CORBA|transaction|xml\/(?:bind|soap|ws))|org\/omg|jdk\/nashorn|com\/sun\/(?:javadoc|image\/codec))\/|^javax\/annotation\/(?:Generated|PostConstruct|PreDestroy|Resource)/;

/** Gives each failure what its library declares, and its excuse if it has one. They have their arrivals. */
export async function judgeAbsences(
  failures: readonly Failure[],
  program: Program,
  graph: CallGraph,
  needs: DeclaredNeeds,
): Promise<void> {
  if (failures.length === 0) return;
  const lookedFor = lookedForTest(program, graph);
  for (const [entry, same] of groupBy(failures, (it) => it.entry)) {
    const ofLibrary = same.filter(({ linked }) => !entry.isOwn(linked.outline));
    const declared =
      ofLibrary.length > 0
        ? await needs.of(entry, [...new Set(ofLibrary.map(({ blamed }) => blamed))], program)
        : undefined;
    // A library that is made to do without one is likely to have more such parts.
    const hasOptional = same.some(({ blamed }) => lookedFor(blamed));
    for (const failure of same) {
      const { blamed, linked, arrival } = failure;
      const isLookedFor = lookedFor(blamed);
      const isOwn = entry.isOwn(linked.outline);
      failure.declared =
        declared?.get(blamed) ?? (LEFT_THE_JDK.test(blamed) ? { isRequired: true, source: 'JDK' } : undefined);
      const excuse = isOwn
        ? isLookedFor && arrival?.doubt === DOUBT.guard
          ? 'optional'
          : undefined
        : excuseOf(failure, isLookedFor, hasOptional);
      failure.excuse = excuse === 'optional' ? excuse : (absenceExcuse(blamed, program) ?? excuse);
    }
  }
}

function excuseOf({ arrival, declared }: Failure, isLookedFor: boolean, hasOptional: boolean): Excuse | undefined {
  const doubt = arrival?.doubt ?? Infinity;
  if (doubt === DOUBT.none) return undefined;
  if (declared?.source === 'JDK') {
    if (doubt > DOUBT.unasked) return doubt === DOUBT.guard ? 'other-jdk' : 'unused';
    return doubt <= DOUBT.callback && !isLookedFor ? undefined : 'undecided';
  }
  if (declared?.isRequired) return doubt <= DOUBT.reflection ? undefined : 'undecided';
  if (declared || isLookedFor || doubt > DOUBT.unasked) return 'optional';
  return doubt <= (hasOptional ? DOUBT.condition : DOUBT.callback) ? undefined : 'undecided';
}

/** For a class that may well be there when the program runs. */
export function absenceExcuse(name: string, program: Program): Excuse | undefined {
  if (isOfServer(name, program)) return 'server';
  return program.resolved.gaps.length > 0 || program.entries.some(({ whole }) => !whole.isWhole)
    ? 'incomplete'
    : undefined;
}

/** Of a missing class: whether code names one of the same library in a string, and so knows that it may be missing. */
function lookedForTest({ entries, platform }: Program, { classes, guards }: CallGraph): (name: string) => boolean {
  const present = new Set([platform, ...entries].flatMap(({ packages }) => [...packages].map(makerOf)));
  // A maker of which something is there has several libraries, as a rule one for each package.
  const libraryOf = (name: string): string => {
    const maker = makerOf(name);
    return (present.has(maker) ? name.slice(0, name.indexOf('/', maker.length) + 1) : maker) || packageOf(name);
  };
  const named = new Set<string>();
  for (const { copy } of classes.keys())
    for (const name of copy.code!.names) if (guards.isMissing(name)) named.add(libraryOf(name));
  return (name) => named.has(libraryOf(name));
}
