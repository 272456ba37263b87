// Divides one side of a comparison of APIs into the parts that have their own copies of classes, such as an ear's wars.
import { posix, relative } from 'node:path';
import {
  type Address,
  archiveOf,
  distinctAddresses,
  formatAddress,
  isSameAddress,
  pathOf,
} from '../../../archive/address';
import { groupBy } from '../../../archive/groupBy';
import { mayListImages } from '../../../archive/image/layout';
import { type Problem, ProblemError, toProblem } from '../../../archive/problem';
import type { ReadContext } from '../../../archive/readContext';
import { LIBRARY } from '../../../classes/classFiles';
import { type ModuleDescriptor, moduleDescriptor } from '../../../java/classFile/moduleDescriptor';
import { parseClassFile } from '../../../java/classFile/parseClassFile';
import { findManifest } from '../../../java/manifest';
import { type Contents, contentsAt } from '../../../projects/programs/contents';
import { manifestOf } from '../../../projects/programs/manifestClassPath';
import { programsIn } from '../../../projects/programs/programClassPaths';
import { type ResolveOptions, type ResolvedClassPath, isUnbuilt } from '../../../projects/resolution';
import { resolveClassPaths } from '../../../projects/resolveClassPaths';
import { startResolving } from '../../../projects/resolving';
import { versionless } from '../pairVersions';

/** Its classes hide each other, and none of another part. */
export interface Part {
  /** Where it lies in its side, without versions. */
  readonly key: string;
  readonly compared: readonly Address[];
  /** They only explain what the compared classes inherit. */
  readonly dependencies: readonly Address[];
  /** Some of its classes are not at hand. */
  readonly isUnread?: boolean;
}

/** Without a descriptor, the manifest names it, and it exports everything. */
export type Module = Pick<ModuleDescriptor, 'name'> & Partial<ModuleDescriptor> & { readonly address: Address };

export interface Parts {
  readonly parts: readonly Part[];
  /** By the address of a compared entry. */
  readonly modules: ReadonlyMap<string, Module>;
  readonly problems: readonly Problem[];
}

const OF_BUILD_FILE = ['maven', 'gradle', 'other-build'];
const APPLICATION = /\.[wea]ar$/i;
const DESCRIPTOR = /^(?:classes\/|META-INF\/versions\/\d+\/)?module-info\.class$/;
/** Far more than any program has, and far fewer than a bomb. */
const MAX_NESTED = 5000;

/** A jar or a project stands for its own classes. Anything else stands for all that it has. */
export async function partsOfSide(start: Address, options: ResolveOptions, context: ReadContext): Promise<Parts> {
  const { classPaths } = await resolveClassPaths(start, options, context);
  const reading = startResolving(options, context);
  const parts: Part[] = [];
  const modules = new Map<string, Module>();
  const problems: Problem[] = [];
  /** All that is covered. It may hold archives which no class path has. Each comes with the classes around those. */
  const holders = new Map<string, { address: Address; around: readonly Address[] }>();
  const keyOf = (address: Address): string => pathBelow(start, address).map(versionless).join('/');

  const cover = (address: Address, around: readonly Address[]): unknown =>
    holders.set(formatAddress(address), { address, around });
  function add(part: Part, origin?: Address): void {
    parts.push(part);
    const around = [...part.compared, ...part.dependencies];
    for (const address of [origin ?? [], part.compared].flat()) cover(address, around);
  }
  function addPrograms(programs: readonly ResolvedClassPath[], dependencies: readonly Address[] = []): void {
    for (const program of programs) {
      const { kind, origin, entries, gaps, passedOver = [] } = program;
      const compared = entries.flatMap(({ address, isAbsent }) => (isAbsent ? [] : address));
      const lacking = whyWithoutClasses(program);
      const isUnread = lacking.length > 0 || (compared.length === 0 && gaps.length > 0);
      add({ key: keyOf(origin), compared, dependencies, isUnread }, OF_BUILD_FILE.includes(kind) ? undefined : origin);
      const ear = kind === 'ear-module' ? (archiveOf(origin) ?? start) : undefined;
      if (ear) cover(ear, []);
      problems.push(...lacking, ...gaps, ...passedOver);
    }
  }

  // A folder or an image may hold nothing but a jar and the libraries that it names.
  const isStart = (address: Address): boolean => isSameAddress(address, start);
  if (
    classPaths.every(({ kind, origin }) =>
      kind === 'jar' ? isStart(origin) : ['library', 'maven', 'gradle'].includes(kind),
    )
  ) {
    const present = classPaths.flatMap(({ entries }) => entries).filter(({ isAbsent }) => !isAbsent);
    const addressesOf = (wanted: boolean): Address[] =>
      distinctAddresses(present.flatMap(({ address, isOwn }) => (isOwn === wanted ? address : [])));
    // A jar in a repository has been given an absolute path, which is not how the user has named it.
    const compared = classPaths[0].kind === 'library' ? [start] : addressesOf(true);
    problems.push(...classPaths.flatMap(whyWithoutClasses));
    add({ key: '', compared, dependencies: addressesOf(false), isUnread: problems.length > 0 });
  } else {
    addPrograms(classPaths);
  }

  let room = MAX_NESTED;
  for (const [text, { address, around }] of holders) {
    try {
      const contents = await contentsAt(address, reading);
      const module = await moduleOf(contents);
      if (module) modules.set(text, module);
      const nested = contents.names.filter(
        (name) =>
          (LIBRARY.test(name) || APPLICATION.test(name)) &&
          !posix.basename(name).startsWith('._') &&
          !holders.has(formatAddress(contents.find(name)!)),
      );
      if (
        nested.length > 0 &&
        ((room -= nested.length) < 0 || address.steps.length >= context.settings.limits.maxNesting)
      )
        throw new ProblemError('limit', 'the archives in it are too many, or lie too deep, to be compared');
      for (const [folder, names] of groupBy(nested, (name) => (LIBRARY.test(name) ? posix.dirname(name) : name))) {
        const compared = names.map((name) => contents.find(name)!);
        if (LIBRARY.test(names[0]))
          add({ key: `${keyOf(address)}#${versionless(`${folder}/a.jar`)}`, compared, dependencies: around });
        else addPrograms((await programsIn(await contentsAt(compared[0], reading), reading)).classPaths, around);
      }
    } catch (error) {
      context.checkpoint();
      problems.push(toProblem(error, address));
    }
  }
  return { parts, modules, problems };
}

/** Without a module's own classes, all of its API would seem to be gone, or to be as it was. */
function whyWithoutClasses(classPath: ResolvedClassPath): readonly Problem[] {
  const { kind, name, origin, entries, gaps, needsCompiling } = classPath;
  if (isUnbuilt(classPath))
    return [{ address: origin, kind: 'not-found', message: `${name} is not compiled yet, so its API is not known` }];
  const isUnknown = OF_BUILD_FILE.includes(kind) && needsCompiling !== false && !entries.some(({ isOwn }) => isOwn);
  return isUnknown ? gaps : [];
}

/** The path on disk and in each archive. */
export function pathBelow(start: Address, address: Address): string[] {
  const folder = pathOf(start).endsWith('/') && start.steps.length > 0 ? pathOf(start) : undefined;
  const names = address.steps.slice(start.steps.length - (folder ? 1 : 0)).map(({ name }) => name);
  if (folder) names[0] = names[0]?.slice(folder.length);
  const paths = [relative(start.file, address.file).replaceAll('\\', '/'), ...names];
  // An image is compared by the paths that a container has, whatever its format.
  const manifest = paths.findIndex((path, at) => mayListImages(path) && at < paths.length - 1);
  if (manifest >= 0) paths.splice(manifest, 2, paths[manifest + 1].replace(/^rootfs\//, ''));
  return paths.filter(Boolean).map((path) => path.replace(/\/$/, ''));
}

export async function moduleOf(contents: Contents): Promise<Module | undefined> {
  const releaseOf = (name: string): number => Number(/\d+/.exec(name) ?? 0);
  const [latest] = contents.names.filter((it) => DESCRIPTOR.test(it)).sort((a, b) => releaseOf(b) - releaseOf(a));
  const descriptor = latest && moduleDescriptor(parseClassFile((await contents.read(latest))!));
  if (descriptor) return { ...descriptor, address: contents.find(latest)! };
  const name = (await manifestOf(contents)).get('Automatic-Module-Name');
  return name ? { name, address: contents.find(findManifest(contents.metadata)!.name)! } : undefined;
}
