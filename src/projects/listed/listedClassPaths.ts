// The class paths that the user lists, or that a file lists, in place of a project that Jardive can read.
import { statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { type Address, fileAddress, formatAddress, parseAddress } from '../../archive/address';
import { isInside, throughLinks } from '../../archive/confinement';
import { fileText } from '../../archive/fileText';
import { distinctBy, groupBy } from '../../archive/groupBy';
import { isFile, isFolder } from '../../archive/onDisk';
import { type PassedOver, passedOver } from '../../archive/passedOver';
import { ProblemError } from '../../archive/problem';
import { holdsClasses } from '../compiled';
import { coursierCache } from '../dependencyRoots';
import type { Machine } from '../machine';
import { withNamedJars } from '../programs/manifestClassPath';
import { ProjectFiles, foldersUpFrom, readSmallFile } from '../projectFiles';
import { repositoryIdentity } from '../repositoryIdentity';
import { type Gap, type ResolvedClassPath, type ResolvedEntry, gapIn } from '../resolution';
import type { Resolving } from '../resolving';
import { otherBuildFileIn } from './otherBuilds';
import { type ListedEntry, parseClassPaths } from './parseClassPath';

/** What a list without a file is called in messages. */
const TYPED = '--class-path';
const WILDCARD = /(?<=^|[\\/])\*$/;
/** Where Bazel and sbt put the jars that they make of the project's own code. */
const OWN_JAR = /\/bazel-out\/[^/]+\/bin\/(?!external\/)|\/target\/(?:out|scala-[^/]+)\/(?!.*\/lib\/)/;
/** Enough to tell one tool's cache from another's, as in `/home/name/.cache/coursier`. */
const CACHE_DEPTH = 5;
const MAX_QUOTED = 200;
/** A checkout writes a build file and a list in any order, within so many milliseconds. */
const SAME_TIME = 2000;

interface Place {
  /** The file that has the list, or what stands for it. */
  readonly origin: string;
  /** The folder from which relative paths start. */
  readonly base: string;
  readonly machine: Machine;
  readonly files: ProjectFiles;
}

/** `given` is a list, or `@` and a file. `folder` is where the build tool ran. Throws if there is no entry at all. */
export async function listedClassPaths(
  given: string,
  folder: string,
  resolving: Resolving,
): Promise<ResolvedClassPath[]> {
  const { files, machine } = resolving;
  const file = given.startsWith('@') ? resolve(withHome(given.slice(1), machine)) : undefined;
  const origin = file ?? TYPED;
  const { lists, failure } = parseClassPaths(file ? textOf(file, files) : given, machine.platform);
  const failed = failure && `the build tool has failed (${failure.slice(0, MAX_QUOTED)})`;
  if (lists.length === 0)
    throw new ProblemError('invalid', failed ?? 'expected a class path, but it has no entry', fileAddress(origin));

  // A tool prints paths from the folder that it runs in, and its output is usually saved there.
  const places = [folder, ...(file ? [dirname(file)] : [])].map((base) => ({ origin, base, machine, files }));
  const relative = lists.flatMap(({ entries }) => entries).filter(({ path }) => path !== '' && !isAbsolute(path));
  const found = places.map((place) => relative.filter(({ path }) => isThere(pathOf(path, place), files)).length);
  const place = places[found.indexOf(Math.max(...found))];

  const doubts = [
    ...(failed ? [gapIn(origin, 'failed', `${failed}, so this may be only a part`)] : []),
    ...(file ? stalenessOf(file, place) : []),
  ];
  const classPaths: ResolvedClassPath[] = [];
  for (const { name = basename(place.base), entries } of lists) {
    const { gaps, ...listed } = await entriesOf(entries, place, resolving);
    classPaths.push({
      ...listed,
      name,
      kind: 'listed',
      origin: fileAddress(origin),
      dependencies: [],
      gaps: [...doubts, ...gaps],
    });
  }
  return classPaths;
}

/** The files and folders that a user has typed, and so has chosen to have read. */
export function typedPaths(list: string, folder: string, machine: Machine): string[] {
  const place = { origin: TYPED, base: folder, machine, files: new ProjectFiles() };
  const entries = parseClassPaths(list, machine.platform).lists.flatMap(({ entries }) => entries);
  return entries.flatMap(({ path }) => (path === '' ? [] : addressesOf(path, place).map(({ file }) => file)));
}

function textOf(file: string, files: ProjectFiles): string {
  if (!files.mayRead(file))
    throw new ProblemError('unreadable', files.refusal(file, 'it', file).message, fileAddress(file));
  files.watched.add(file);
  const text = fileText(readSmallFile(file));
  if (!text.includes('\0')) return text;
  const cause = 'expected a class path as text, but it is binary, or UTF-16 without a byte-order mark';
  throw new ProblemError('invalid', cause, fileAddress(file));
}

/** One gap if the list is older than the build file that it was printed from. */
function stalenessOf(file: string, { base, files }: Place): Gap[] {
  const build = otherBuildFileIn(base, files) ?? otherBuildFileIn(dirname(file), files);
  if (build === undefined || statSync(build).mtimeMs <= statSync(file).mtimeMs + SAME_TIME) return [];
  const message = `the class path may be out of date, since ${basename(build)} has changed; write this file again`;
  return [gapIn(file, 'changed', message)];
}

async function entriesOf(
  listed: readonly ListedEntry[],
  place: Place,
  resolving: Resolving,
): Promise<Pick<ResolvedClassPath, 'entries' | 'gaps' | 'passedOver'>> {
  const { origin, files } = place;
  const gaps: Gap[] = [];
  const skipped: PassedOver[] = [];
  const skip = (message: string): unknown => skipped.push(passedOver(fileAddress(origin), 'class-path', message));
  const refused: string[] = [];
  const named: Address[] = [];
  const empty: string[] = [];
  for (const { path, mayBeAbsent } of distinctBy(listed, (it) => it.path)) {
    resolving.context.checkpoint();
    const whole = pathOf(path, place);
    if (path === '') {
      skip('an empty entry, which Java takes for the current folder; write . to have that read');
    } else if (origin === TYPED && WILDCARD.test(path) && !files.mayRead(whole)) {
      // The user has chosen the jars of this folder, and nothing else in it.
      const jars = addressesOf(path, { ...place, files: new ProjectFiles() });
      if (jars.length === 0) refused.push(whole);
      for (const jar of jars) {
        if (files.mayRead(jar.file)) named.push(jar);
        else refused.push(jar.file);
      }
    } else if (!files.mayRead(whole)) {
      refused.push(whole);
    } else if (files.hasFile(whole) || files.hasFolder(whole)) {
      const addresses = addressesOf(path, place);
      if (addresses.length === 0) empty.push(path);
      for (const address of addresses) named.push(address);
    } else if (mayBeAbsent) {
      skip(`${path}, a folder that the module does not have`);
    } else {
      const advice =
        path.includes('*') && !WILDCARD.test(path) ? "; Java's only wildcard is a lone *, as in lib/*" : '';
      gaps.push(
        gapIn(origin, 'not-found', `${path.slice(0, 5 * MAX_QUOTED)} is on the class path, but is not there${advice}`),
      );
    }
  }
  // A launcher often has a folder for plugins that stays empty.
  for (const path of empty) {
    if (named.length > 0) skip(`${path}, which matches no jar`);
    else gaps.push(gapIn(origin, 'not-found', `${path} matches no jar, so the class path is empty`));
  }
  for (const paths of groupBy(refused, (path) => path.split(sep, CACHE_DEPTH).join(sep)).values()) {
    const shared = foldersUpFrom(paths[0]).find((folder) => paths.every((path) => isInside(path, folder))) ?? paths[0];
    gaps.push(files.refusal(origin, paths.length > 1 ? `${shared}, with ${paths.length} entries,` : shared, shared));
  }

  const entries = (await withNamedJars(named, undefined, gaps, resolving)).map(entryAt);
  // As for `java -cp app.jar:lib/*`, where no folder has the program.
  const first = entries.find(({ isOwn }) => !isOwn);
  const hasProgram = entries.some(
    ({ isOwn, address }) => isOwn && (!isFolder(address.file) || holdsClasses(address.file, files)),
  );
  const isProgram = (entry: ResolvedEntry): boolean =>
    entry === first &&
    !hasProgram &&
    !entry.artifact &&
    listed.some(({ path }) => !WILDCARD.test(path) && pathOf(path, place) === entry.address.file);
  return { entries: entries.map((it) => (isProgram(it) ? { ...it, isOwn: true } : it)), gaps, passedOver: skipped };
}

/** A folder has the project's own classes, and a jar is a library unless it lies where a build puts its own. */
function entryAt(address: Address): ResolvedEntry {
  const { file, steps } = address;
  const isOwn =
    steps.length > 0 ? formatAddress(address).endsWith('/') : isFolder(file) || OWN_JAR.test(file.replaceAll(sep, '/'));
  const { group, artifact, version, classifier, isGuess } = (!isOwn && repositoryIdentity(address)) || {};
  return { address, isOwn, via: [], ...(version && !isGuess && { group, artifact, version, classifier }) };
}

/** `lib/*` stands for the jars of that folder, and not for those below it. An entry may also be an address. */
function addressesOf(listed: string, place: Place): Address[] {
  const file = pathOf(listed, place);
  if (!WILDCARD.test(listed)) return [{ file, steps: file.includes('#') ? [] : parseAddress(listed).steps }];
  return place.files
    .childrenOf(file)
    .filter((path) => /\.(?:jar|JAR)$/.test(path) && !isFolder(path))
    .map(fileAddress);
}

/** The file or the folder on disk that an entry names. Of several readings the one that exists, or else the first. */
function pathOf(listed: string, { base, machine, files }: Place): string {
  // sbt 2 prints these in place of folders.
  const variables: Partial<Record<string, () => string>> = {
    BASE: () => base,
    OUT: () => join(base, 'target/out'),
    CSR_CACHE: () => coursierCache(machine),
    IVY_HOME: () => join(machine.home, '.ivy2'),
  };
  const path = withHome(listed, machine)
    .replace(WILDCARD, '')
    .replace(/^\$\{(\w+)\}/, (text, name: string) => variables[name]?.() ?? text);
  const readings = [path, path.replaceAll('\\', '/'), parseAddress(path).file].map((it) => resolve(base, it));
  // Bazel's downloads are beside the folder in which it builds, and only `bazel-out` leads there.
  const output = join(base, 'bazel-out');
  if (path.startsWith('external/')) readings.push(resolve(throughLinks(output), '../../..', path));
  const isOfBazel = readings.length > 3 && isFolder(output);
  return readings.find((it) => isThere(it, files)) ?? (isOfBazel ? readings[3] : readings[0]);
}

function isThere(path: string, files: ProjectFiles): boolean {
  return files.mayRead(path) && (isFile(path) || isFolder(path));
}

/** A shell expands only the `~` that starts a word. */
function withHome(path: string, { home }: Machine): string {
  return path.replace(/^~(?=[\\/])/, () => home);
}
