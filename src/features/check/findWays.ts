// The shortest ways from a program to a symbol, in a worker. It reads the program as a check does.
import { type Address, formatAddress } from '../../archive/address';
import { throughLinks } from '../../archive/confinement';
import { groupBy } from '../../archive/groupBy';
import type { ReadContext } from '../../archive/readContext';
import { writtenMethod } from '../../classes/methodLinks';
import { OpenFiles } from '../../classes/openFiles';
import { type Arrival, type ReachedClass } from '../../classes/reached';
import { type Site, Ways } from '../../classes/ways';
import type { Usage } from '../../java/classFile/findUses';
import { memberKey, parseMemberKey } from '../../java/classFile/symbolicReferences';
import type { JavaSymbol } from '../../java/source/token';
import { type SymbolQuery, compileSymbolQuery } from '../../java/symbolQuery';
import type { ResolvedClassPath } from '../../projects/resolution';
import { type Match, matchOf } from '../../search/findMatches';
import { ProgramReader } from './loadedProgram';
import { expectMainClasses, mainClassesIn, reachOf, startsAtApi } from './programReach';

interface User {
  readonly match: Match;
  readonly className: string;
  readonly uses: readonly Usage[];
}

export interface WaysRequest {
  readonly classPaths: readonly ResolvedClassPath[];
  /** As they were typed. */
  readonly main?: readonly string[];
  readonly symbol: string | JavaSymbol;
  /** The classes whose bytecode names the symbol. */
  readonly users: readonly User[];
  /** Leaves out a class path that has no program, instead of starting at its API. */
  readonly needsProgram?: boolean;
}

/** A class that comes to the symbol, with those of its uses that are reached. */
export interface Way extends User {
  /** From the start to the first of its uses, each at its call. A use outside of code has no step of its own. */
  readonly steps: readonly Site[];
  /** The class that was asked for. The use may name a subclass. */
  readonly owner: string;
}

export interface FoundWays {
  /** The shortest first. */
  readonly ways: readonly Way[];
  /** How many of the users have no way. */
  readonly unreached: number;
  /** The symbol is itself where the program starts. */
  readonly isStart: boolean;
  /** A class path has no program. */
  readonly startsAtApi: boolean;
  /** How many class paths were followed. */
  readonly followed: number;
}

export async function findWays(request: WaysRequest, context: ReadContext): Promise<FoundWays> {
  const query = compileSymbolQuery(request.symbol);
  const files = new OpenFiles(context);
  const reader = new ProgramReader(files);
  const byName = groupBy(request.users, ({ className }) => className);
  const placeOf = ({ file, steps }: Address): string => formatAddress({ file: throughLinks(file), steps });
  const best = new Map<string, Way>();
  const foundMains = new Set<string>();
  const facts = { isStart: false, startsAtApi: false, followed: 0 };
  try {
    for (const resolved of request.classPaths) {
      const reading = reader.read(resolved, undefined);
      let step = await reading.next();
      while (!step.done) step = await reading.next();
      const program = step.value;
      const named = mainClassesIn(program, request.main);
      for (const typed of named.keys()) foundMains.add(typed);
      const mains = [...named.values()];
      const isLibraries = startsAtApi(program, mains);
      // The API of a module that lacks the main class is not what was asked about.
      if (isLibraries && (request.needsProgram || request.main?.length)) continue;
      facts.startsAtApi ||= isLibraries;
      facts.followed++;
      const { classes } = await reachOf(program, files, { mains, isPlain: true });
      const finder = new WayFinder(query, files);
      const found: Way[] = [];
      for (const reached of classes.values()) {
        context.checkpoint();
        const { outline, copy } = reached.linked;
        const user = byName.get(outline.name)?.find(({ match }) => placeOf(match.address) === placeOf(copy.address!));
        const way = user && (await finder.through(user, reached));
        if (way) found.push(way);
      }
      // A call through an interface names no implementation, and nor does a service's file or Class.forName.
      const owners = [...classes.values()].filter(({ linked }) => query.isOwner(linked.outline.name));
      for (const owner of query.member !== undefined || found.length === 0 ? owners : []) {
        for (const { arrival, member } of arrivalsAt(owner, query)) {
          facts.isStart ||= !arrival.from;
          const way = await finder.unnamed(arrival, owner.linked.outline.name, member);
          if (way && !found.some(({ className }) => className === way.className)) found.push(way);
        }
      }
      for (const way of found) {
        const place = placeOf(way.match.address);
        if (way.steps.length < (best.get(place)?.steps.length ?? Infinity)) best.set(place, way);
      }
    }
  } finally {
    files.close();
  }
  expectMainClasses(request.main, foundMains);
  const ways = [...best.values()].sort((a, b) => a.steps.length - b.steps.length);
  return { ...facts, ways, unreached: request.users.filter(({ match }) => !best.has(placeOf(match.address))).length };
}

function arrivalsAt(owner: ReachedClass, query: SymbolQuery): { arrival: Arrival; member?: string }[] {
  if (query.member === undefined) return [{ arrival: owner.loaded }];
  return owner.linked.copy.code!.methods.flatMap((key, position) => {
    const { name, descriptor } = parseMemberKey(key);
    const arrival = name === query.member && query.isOverload(descriptor) && owner.methods[position]?.arrival;
    return arrival ? { arrival, member: name } : [];
  });
}

class WayFinder {
  private readonly ways: Ways;

  constructor(
    private readonly query: SymbolQuery,
    private readonly files: OpenFiles,
  ) {
    this.ways = new Ways(files);
  }

  /** Code that runs goes before a heading or a field, which count once their class is loaded. */
  async through(user: User, reached: ReachedClass): Promise<Way | undefined> {
    const found: { use: Usage; steps: Site[]; rank: number }[] = [];
    for (const use of user.uses) {
      const { site, line } = use;
      const from = site.kind === 'method' ? reached.methods[reached.positionOf(memberKey(site)) ?? -1] : undefined;
      if (from) {
        const steps = await this.stepsTo({ doubt: 0, from, act: 0 });
        found.push({ use, steps: steps.with(-1, { ...steps.at(-1)!, line }), rank: line === undefined ? 1 : 0 });
      } else if (site.kind !== 'method') found.push({ use, steps: await this.stepsTo(reached.loaded), rank: 2 });
    }
    const first = found
      .sort((a, b) => Number(a.rank > 1) - Number(b.rank > 1) || a.steps.length - b.steps.length || a.rank - b.rank)
      .at(0);
    if (!first) return undefined;
    const named = first.use.owner;
    const above = (await reached.loader.load(named))?.lineage.keys() ?? [];
    const owner = [named, ...above].find(this.query.isOwner) ?? named;
    return { ...user, uses: found.map(({ use }) => use), steps: first.steps, owner };
  }

  async unnamed(arrival: Arrival, owner: string, member?: string): Promise<Way | undefined> {
    const steps = await this.stepsTo(arrival);
    const last = steps.at(-1);
    if (!last || (member === undefined && this.query.isOwner(last.className))) return undefined;
    const { address, className, method, line } = last;
    const use: Usage = { kind: member ? 'call' : 'load', owner, member, site: { kind: 'method', ...method }, line };
    const match = { ...matchOf(await this.files.itemAt(address), false), address };
    return { match, className, uses: [use], steps, owner };
  }

  /** A start may be a method that the compiler added to one of the program's classes, with no name in the source. */
  private async stepsTo(arrival: Arrival): Promise<Site[]> {
    const steps = await this.ways.to(arrival);
    const first = steps.at(0);
    if (!first?.method.name.includes('$')) return steps;
    const method = writtenMethod(await this.files.classFileAt(first.address), first.method);
    return method ? steps.with(0, { ...first, method }) : steps;
  }
}
