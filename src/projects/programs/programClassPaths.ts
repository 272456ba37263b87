// The class paths of what is already built: a war, an ear, a Spring Boot archive, a jar, or a folder of them.
import { posix } from 'node:path';
import { type Address, distinctAddresses, formatAddress, nameOf, pathOf } from '../../archive/address';
import { fileAt, withFile } from '../../archive/openAddress';
import { type PassedOver, isPassedOver, passedOver } from '../../archive/passedOver';
import { type Problem, toProblem } from '../../archive/problem';
import { recognizeItem } from '../../archive/recognizeItem';
import { isPlainName, suffixTest } from '../../archive/suffixes';
import { LIBRARY } from '../../classes/classFiles';
import { parseClassHeader } from '../../java/classFile/parseClassFile';
import { isReleased, launchOf } from '../../java/launch';
import { type Gap, type ResolvedClassPath, unresolved } from '../resolution';
import { type Contents, type Reading, contentsAt } from './contents';
import { EAR_DESCRIPTOR, earClassPaths } from './earClassPaths';
import { imagesAmong } from './imagesAmong';
import { offClassPath } from './listProgramFolder';
import { manifestOf, withNamedJars } from './manifestClassPath';
import { isWebApplication, packagedIn } from './webApplication';

const WAR_CAVEAT = "Servers differ in the order of a war's libraries, and add classes of their own.";
const FOLDER_CAVEAT =
  'A folder does not say in which order its jars are loaded. They are in the order of their names, before those of subfolders.';
const APPLICATION = /\.[we]ar$/i;
const UNPACKED = /^(.+?\/)(?:BOOT|WEB)-INF\/(?:classes|lib)\//;
/** macOS keeps a file's attributes beside it under such a name, on disks that have no place for them. */
const ATTRIBUTES = /(?:^|\/)\._[^/]*$/;

export interface Programs {
  /** None if there are neither classes nor libraries. */
  readonly classPaths: readonly ResolvedClassPath[];
  /** What could not be listed, and what is passed over. They belong to no one class path. */
  readonly problems: readonly Problem[];
}

export async function programsIn(contents: Contents, reading: Reading): Promise<Programs> {
  const { address, problems } = contents;
  const name = nameOf(address);
  if (/\.ear$/i.test(name) || contents.find(EAR_DESCRIPTOR)) {
    return { classPaths: await earClassPaths(contents, reading), problems };
  }
  const isJar = LIBRARY.test(name) && !pathOf(address).endsWith('/');
  if (isJar ? await startsApplication(contents) : isWebApplication(contents) || /\.war$/i.test(name)) {
    const { kind, classes, libraries, gaps } = await packagedIn(contents);
    const classPath = classPathAt(address, kind, classes ? [classes] : [], libraries, gaps);
    const more = kind === 'war' ? { caveat: WAR_CAVEAT } : { launch: launchOf(await manifestOf(contents)) };
    return { classPaths: [{ ...classPath, ...more }], problems };
  }
  if (!isJar) return programsInFolder(contents, reading);
  const gaps: Gap[] = [];
  const named = (await withNamedJars([address], contents, gaps, reading)).slice(1);
  return { classPaths: [classPathAt(address, 'jar', [address], named, gaps)], problems };
}

/** The problems go to the first, so that they are told once. */
export function withProblems({ classPaths, problems }: Programs): ResolvedClassPath[] {
  const [first, ...others] = classPaths;
  const gaps = [...first.gaps, ...problems.filter((it) => !isPassedOver(it))];
  return [{ ...first, gaps, passedOver: [...(first.passedOver ?? []), ...problems.filter(isPassedOver)] }, ...others];
}

/** A plain jar may carry a web application among its resources, but it does not start one. */
async function startsApplication(jar: Contents): Promise<boolean> {
  return isWebApplication(jar) && Boolean(jar.find('BOOT-INF/') ?? (await manifestOf(jar)).get('Start-Class'));
}

/** It is made for `java -jar`. A published library may have a main class too, and names jars that nobody has. */
async function namesItsLibraries(jar: Contents): Promise<boolean> {
  const manifest = await manifestOf(jar);
  return !!manifest.get('Main-Class') && !!manifest.get('Class-Path') && !isReleased(manifest, jar.metadata);
}

function classPathAt(
  origin: Address,
  kind: ResolvedClassPath['kind'],
  own: readonly Address[],
  libraries: readonly Address[],
  gaps: readonly Gap[],
): ResolvedClassPath {
  const entries = [...own, ...libraries].map((address, at) => ({ address, isOwn: at < own.length, via: [] }));
  return { name: nameOf(origin), kind, origin, entries, dependencies: [], gaps };
}

/** One class path for its class folders and jars, unless its programs take them all, and then those of each program. */
async function programsInFolder(contents: Contents, reading: Reading): Promise<Programs> {
  const images = await imagesAmong(contents, reading);
  // An image has its programs below its top, and an unpacked one sees no other's libraries.
  const unpacked = contents.isInImage
    ? [...new Set(images.otherNames.flatMap((it) => UNPACKED.exec(it)?.[1] ?? []))]
    : [];
  const names = images.otherNames.filter(
    (name) => !ATTRIBUTES.test(name) && !unpacked.some((it) => name.startsWith(it)),
  );
  // `java -cp 'lib/*'` takes no subfolder, so their jars must hide nothing of the folder's own.
  const byDepth = (a: string, b: string): number => a.split('/').length - b.split('/').length;
  const addressesOf = (kind: RegExp): Address[] =>
    distinctAddresses(
      names
        .filter((it) => kind.test(it))
        .sort(byDepth)
        .map((it) => contents.find(it)!),
    );
  const gaps: Gap[] = [];
  const own = await classRootsIn(contents, names);
  const jars = addressesOf(LIBRARY);
  const applications: ResolvedClassPath[] = [];
  const all = await withNamedJars([...own, ...jars], undefined, gaps, reading, async (jar) => {
    const isApplication = await startsApplication(jar);
    if (isApplication || (await namesItsLibraries(jar)))
      applications.push(...(await programsIn(jar, reading)).classPaths);
    return isApplication;
  });
  for (const address of [...addressesOf(APPLICATION), ...unpacked.map((it) => contents.find(it)!)])
    applications.push(...(await applicationAt(address, reading)));

  const taken = new Set(all.map(formatAddress));
  const others = names.filter((it) => !LIBRARY.test(it) && !APPLICATION.test(it));
  const left = (await archivesAmong(others, contents, reading)).filter((it) => !taken.has(formatAddress(it.address)));
  const caveat = jars.length > 1 ? FOLDER_CAVEAT : undefined;
  const ofPrograms = new Set(
    applications.flatMap(({ entries }) => entries.map(({ address }) => formatAddress(address))),
  );
  const roots = new Set(own);
  const libraries = all.filter((it) => !roots.has(it));
  const problems = [...contents.problems, ...images.problems, ...left];
  for (const { address, name } of images.tops) {
    const inImage = await programsIn(await contentsAt(address, reading), reading);
    applications.push(...inImage.classPaths.map((it) => (it.origin === address ? { ...it, name } : it)));
    problems.push(...inImage.problems);
  }
  const loose = { ...classPathAt(contents.address, 'folder', own, libraries, gaps), caveat };
  return {
    classPaths: [...(all.some((it) => !ofPrograms.has(formatAddress(it))) ? [loose] : []), ...applications],
    problems,
  };
}

/** The folders in which packages start. Only a class itself can tell `classes/p/A.class` from a class `classes.p.A`. */
async function classRootsIn(contents: Contents, names: readonly string[]): Promise<Address[]> {
  const classes = names.filter((name) => name.endsWith('.class') && !name.includes('META-INF/'));
  const rootOfFolder = new Map<string, string | undefined>();
  for (const name of classes) {
    const folder = posix.dirname(name);
    if (rootOfFolder.get(folder) !== undefined) continue;
    const path = await contents
      .read(name)
      .then((bytes) => `${parseClassHeader(bytes!).name}.class`)
      .catch(() => undefined);
    rootOfFolder.set(folder, path && `/${name}`.endsWith(`/${path}`) ? name.slice(0, -path.length) : undefined);
  }
  const roots = new Set([...rootOfFolder.values()].filter((root) => root !== undefined));
  // A class that is damaged or misplaced must lie in some root, or nothing would tell of it.
  const isInRoot = (folder: string): boolean =>
    roots.has(`${folder}/`) || (posix.dirname(folder) !== folder && isInRoot(posix.dirname(folder)));
  if (![...rootOfFolder.keys()].every(isInRoot)) roots.add('');
  return [...roots].map((root) => (root === '' ? contents.address : contents.find(root)!));
}

/** One that cannot be read does not take the others of its folder with it. */
async function applicationAt(address: Address, reading: Reading): Promise<readonly ResolvedClassPath[]> {
  try {
    return (await programsIn(await contentsAt(address, reading), reading)).classPaths;
  } catch (error) {
    reading.context.checkpoint();
    return [unresolved('war', nameOf(address), address, toProblem(error, address))];
  }
}

/** Java loads nothing from these by itself, but they may be just what the user meant. */
async function archivesAmong(names: readonly string[], contents: Contents, reading: Reading): Promise<PassedOver[]> {
  const { context } = reading;
  const isNamedAsArchive = suffixTest(context.settings.suffixes);
  const isArchive = async (name: string, address: Address): Promise<boolean> => {
    // A library's sources or Javadoc have no classes, but a library may be called `data-sources`.
    if (/\.jar$/i.test(name)) return (await contentsAt(address, reading)).names.some((it) => it.endsWith('.class'));
    if (isNamedAsArchive(name)) return true;
    return withFile(address, context, async (file) => !!(await recognizeItem(await fileAt(file, address.steps))));
  };
  const found: PassedOver[] = [];
  for (const name of names.filter((it) => context.settings.strict || !isPlainName(it))) {
    const address = contents.find(name)!;
    try {
      if (await isArchive(name, address))
        found.push(offClassPath(address, 'an archive that is not named as a library'));
    } catch (error) {
      context.checkpoint();
      found.push(passedOver(address, 'unread', toProblem(error, address).message));
    }
  }
  return found;
}
