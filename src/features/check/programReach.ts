// Where a program starts, and what it reaches from there.
import { addTo } from '../../archive/groupBy';
import { type Problem, ProblemError } from '../../archive/problem';
import { CallGraph, type Start, type Surroundings } from '../../classes/callGraph';
import { MAIN_METHOD } from '../../classes/entrances';
import { triggersOf } from '../../classes/jdkServices';
import type { OpenFiles } from '../../classes/openFiles';
import type { Outline } from '../../classes/outline';
import { DOUBT } from '../../classes/reached';
import { configurationsFrom } from '../../classes/springConfiguration';
import { ACCESS } from '../../java/classFile/access';
import { dottedName, makerOf, packageOf, parseClassQuery } from '../../java/className';
import { type Program, type ProgramEntry, isOfServer } from './loadedProgram';
import { unusedAmong } from './ownCode';

export interface ReachOptions {
  /** Internal names, as `mainClassesIn` gives them. */
  readonly mains?: readonly string[];
  /** For shortest ways, with no guess at reflection. */
  readonly isPlain?: boolean;
  /** Where all API is a start, it saves time to know that only these packages will be asked about. */
  readonly inQuestion?: ReadonlySet<string>;
  /** The missing classes that some code uses. */
  readonly missing?: readonly string[];
}

/** Those of the typed names that this class path has. */
export function mainClassesIn({ entries }: Program, typed: readonly string[] = []): Map<string, string> {
  const found = new Map<string, string>();
  for (const text of typed) {
    const { tail, matches } = parseClassQuery(text);
    const all = new Set(
      entries.flatMap(({ classes }) => [...classes.keys()].filter((it) => it.endsWith(tail) && matches(it))),
    );
    const [first, second] = all.has(text) ? [text] : ([...all] as (string | undefined)[]);
    if (second !== undefined)
      throw new ProblemError(
        'invalid',
        `the main class ${text} may be ${dottedName(first!)} or ${dottedName(second)}; give its whole name`,
      );
    if (first !== undefined) found.set(text, first);
  }
  return found;
}

/** `found` has the typed names that any of the class paths had. */
export function expectMainClasses(typed: readonly string[] = [], found: ReadonlySet<string>): void {
  const lacking = typed.find((it) => !found.has(it));
  if (lacking !== undefined) throw new ProblemError('not-found', `the main class ${lacking} is not on the class path`);
}

export async function reachOf(program: Program, files: OpenFiles, options: ReachOptions): Promise<CallGraph> {
  const { mains = [], isPlain, inQuestion, missing = [] } = options;
  const { loader, entries, resolved } = program;
  const doubted = (doubt: number): number => (isPlain ? DOUBT.none : doubt);
  const atMain = (name: string): Start => {
    const hasMain = entries.some(({ classes }) => classes.get(name)?.code.methods.some((key) => MAIN_METHOD.test(key)));
    return { name, loader, entrance: hasMain ? 'main' : 'api', doubt: DOUBT.none };
  };
  const isPublic = ({ access }: Outline): boolean => (access & ACCESS.public) !== 0;
  const apiOf = (some: Iterable<ProgramEntry>, doubt: number): Start[] =>
    [...some].flatMap((entry) => classesOf(entry, isPublic, 'api', doubted(doubt)));

  const own = entries.flatMap((entry) => classesOf(entry, entry.isOwn, 'all', DOUBT.none));
  const registrations = entries.flatMap(({ whole }) => whole.registrations);
  const ofSpring = registrations.filter(({ kind }) => kind === 'spring').map(({ provider }) => provider);
  const ownNames = new Set(own.map(({ name }) => name));
  const configured = [...(await configurationsFrom([...ownNames, ...ofSpring], loader, files))]
    .filter(([name]) => !ownNames.has(name))
    .map(([name, { isConditional, isAnnotated }]): Start => {
      // Spring calls the methods that make beans, whatever their access.
      const entrance = isAnnotated ? 'all' : 'api';
      return { name, loader, entrance, doubt: doubted(isConditional ? DOUBT.framework : DOUBT.callback) };
    });
  // A server or the JDK may look up a service that no code of the class path names.
  const registered = (isPlain ? [] : registrations)
    .filter(({ kind }) => kind !== 'spring')
    .map(({ service, provider }): Start => {
      const isCertain = service.endsWith('/servlet/ServletContainerInitializer') && isOfServer(service, program);
      return { name: provider, loader, entrance: 'constructors', doubt: isCertain ? DOUBT.callback : DOUBT.framework };
    });
  const launched = [...(mains.length > 0 ? mains : program.otherMains), ...program.launch.mains].map(atMain);

  const isFromApi = startsAtApi(program, mains);
  // A folder does not say which jars belong to its programs, so the others may be what the user cares about.
  const isMixed = mains.length === 0 && resolved.kind === 'folder' && !resolved.entries.some(({ isOwn }) => isOwn);
  const isDirect = ({ library, isProgram }: ProgramEntry): boolean => isProgram || library.via?.length === 0;
  const tops = isFromApi || isMixed ? [...unusedAmong(entries, entries), ...entries.filter(isDirect)] : [];
  const api = apiOf(new Set(isFromApi ? tops : tops.filter(({ isProgram }) => !isProgram)), DOUBT.framework);

  const grown = async (earlier?: CallGraph): Promise<CallGraph> => {
    const graph = new CallGraph({
      ...surroundingsOf(program, mains, missing),
      isPlain,
      checkpoint: files.context.checkpoint,
    });
    if (earlier) graph.assumeInstancesOf(earlier);
    // A way is to begin at the class that the user has named, even if another start is nearer.
    if (isPlain) await graph.grow(mains.map(atMain));
    await graph.grow([
      ...launched,
      ...own,
      ...configured,
      ...registered,
      ...api,
      ...(isFromApi
        ? apiOf(entries, DOUBT.unasked).filter(({ name }) => inQuestion?.has(packageOf(name)) ?? true)
        : []),
    ]);
    return graph;
  };
  return isPlain ? grown(await grown()) : grown();
}

/** With nothing else to start from, all the public API of its libraries is a start. */
export function startsAtApi({ entries, launch }: Program, mains: readonly string[]): boolean {
  const hasOwn = ({ classes, isOwn, isProgram }: ProgramEntry): boolean =>
    isProgram && [...classes.values()].some(({ outline }) => isOwn(outline));
  return mains.length + launch.mains.length === 0 && !entries.some(hasOwn);
}

function classesOf(
  entry: ProgramEntry,
  isWanted: ProgramEntry['isOwn'],
  entrance: Start['entrance'],
  doubt: number,
): Start[] {
  const starts: Start[] = [];
  for (const [name, { outline }] of entry.classes)
    if (isWanted(outline)) starts.push({ name, loader: entry.loader, entrance, doubt });
  return starts;
}

function surroundingsOf(
  program: Program,
  mains: readonly string[],
  missing: readonly string[],
): Omit<Surroundings, 'checkpoint'> {
  const absentMakers = new Set(missing.map(makerOf));
  const { platform, entries } = program;
  const providers = new Map<string, string[]>();
  for (const { kind, service, provider } of entries.flatMap(({ whole }) => whole.registrations)) {
    const isOfJdk =
      service.startsWith('java/') ||
      (service.startsWith('javax/') && program.entriesWith(packageOf(service)).length === 0);
    if (kind !== 'service') continue;
    for (const trigger of isOfJdk ? triggersOf(service) : [service]) addTo(providers, trigger, provider);
  }
  return {
    providers,
    isOfAbsentLibrary: (name) => absentMakers.has(makerOf(name)),
    placeOf(copy) {
      const { loader, isOwn } = program.entryOf(copy)!;
      return { loader, isOwn: isOwn(copy.outline) || mains.includes(copy.outline.name) };
    },
    isMissing(name) {
      const folder = packageOf(name);
      if (name[0] === '[' || platform.packages.has(folder) || platform.cannotTell(name) || isOfServer(name, program))
        return false;
      return !program.entriesWith(folder).some(({ classes }) => classes.has(name));
    },
  };
}

/** The JVM refuses to start such a jar. */
export async function lackingMains({ launch, loader, resolved, unreadable }: Program): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const name of resolved.gaps.length > 0 ? [] : launch.mains) {
    const message = `its manifest starts ${dottedName(name)}, which is not on the class path`;
    if (!unreadable.has(name) && !(await loader.load(name)))
      problems.push({ address: resolved.origin, kind: 'not-found', message });
  }
  return problems;
}
