// Where builds, repositories and JDKs put an archive of sources, relative to the archive of its classes, and back.
import type { Item } from '../archive/item';
import { baseName } from '../archive/names';
import { enter } from '../archive/openAddress';
import { declaredPackage } from '../java/source/declaredPackage';
import { languageOf } from '../java/source/language';
import { classesOfFile, sourceText } from '../java/source/sourceText';
import { decodeText } from '../search/text/decodeText';
import { type Directory, type OpenFiles, directoryOf, namesOnDisk } from './openFiles';

export const FOLDERS_OF_SOURCES = ['', 'OSGI-OPT/src/', 'src/', 'src/main/java/', 'main/', 'jvmMain/', 'androidMain/'];
const SUFFIXES_OF_SOURCES = ['-sources.jar', '-src.jar', '-sources.zip', '-src.zip'];
const JAVA_8_FOLDER = /(?<=^|\/)jre\/lib\/$/;
/** Gradle keeps each file of a module in a folder named by its SHA-1, without leading zeros. */
const GRADLE_FOLDER = /(?<=(?:^|\/))[\da-f]{32,40}\/$/;

/** A class file that an entry of source was compiled to, if that is where a build or a JDK would have left it. */
export async function compiledFrom(source: Item, files: OpenFiles): Promise<Item | undefined> {
  const { archive } = source;
  if (!archive) return undefined;
  const paths = await pathsOfClasses(source);
  const own = paths.map((name) => archive.find({ name })).find(Boolean);
  if (own) return own;
  for (const { item, names } of archivesOfClasses(archive.item, paths, files)) {
    const classes = item && (await enter(item));
    const found = names.map((name) => classes?.find({ name })).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

/** Only Java ties a file's path to its class. */
async function pathsOfClasses(source: Item): Promise<string[]> {
  if (languageOf(source.name) === 'java') {
    const path = source.name.replace(/\.java$/, '.class');
    return FOLDERS_OF_SOURCES.filter((folder) => path.startsWith(folder)).map(({ length }) => path.slice(length));
  }
  const text = sourceText(source.name, decodeText(await source.bytes()), new Map());
  const folder = declaredPackage(text.text);
  return classesOfFile(source.name, text).map((name) => `${folder && `${folder}/`}${name}.class`);
}

function* archivesOfClasses(
  sources: Item,
  names: readonly string[],
  files: OpenFiles,
): Generator<{ item?: Item; names: readonly string[] }> {
  const directory = directoryOf(sources);
  if (!directory) return;
  const name = baseName(sources.name);
  if (name === 'src.zip') {
    const [, module, inModule] = /^([^/]*)\/?(.*)$/s.exec(names[0])!;
    yield { item: files.find(directory, 'modules'), names };
    yield { item: files.find(above(directory, /lib\/$/), `jmods/${module}.jmod`), names: [`classes/${inModule}`] };
    yield { item: files.find(directory, 'jre/lib/rt.jar'), names };
  }
  const suffix = SUFFIXES_OF_SOURCES.find((it) => name.endsWith(it));
  if (!suffix) return;
  const jar = `${name.slice(0, -suffix.length).replace(/-test$/, '-tests')}.jar`;
  yield { item: files.find(directory, jar), names };
  for (const item of inGradleFolders(directory, jar, files)) yield { item, names };
}

export function* archivesOfSources(
  jar: Item,
  entry: string,
  files: OpenFiles,
): Generator<{ item?: Item; folders: string[] }> {
  // The sources of an Android library lie beside its .aar.
  if (jar.archive?.item.name.endsWith('.aar')) yield* archivesOfSources(jar.archive.item, entry, files);
  const directory = directoryOf(jar);
  if (!directory) return;
  const stem = baseName(jar.name).replace(/\.\w+$/, '');
  if (jar.name.endsWith('.jmod')) {
    yield { item: files.find(above(directory, /jmods\/$/), 'lib/src.zip'), folders: [`${stem}/`] };
  } else if (jar.name === 'modules') {
    yield { item: files.find(directory, 'src.zip'), folders: [entry.slice(0, entry.indexOf('/') + 1)] };
  } else if (JAVA_8_FOLDER.test(directory.path)) {
    yield { item: files.find(above(directory, JAVA_8_FOLDER), 'src.zip'), folders: [''] };
  }
  for (const suffix of SUFFIXES_OF_SOURCES) {
    const name = stem.replace(/-tests$/, '-test') + suffix;
    yield { item: files.find(directory, name), folders: FOLDERS_OF_SOURCES };
  }
  for (const item of inGradleFolders(directory, `${stem}-sources.jar`, files))
    yield { item, folders: FOLDERS_OF_SOURCES };
}

function* inGradleFolders(directory: Directory, name: string, files: OpenFiles): Generator<Item | undefined> {
  if (directory.archive || !GRADLE_FOLDER.test(directory.path)) return;
  const version = above(directory, GRADLE_FOLDER);
  for (const folder of namesOnDisk(version.path)) yield files.find(version, `${folder}/${name}`);
}

function above(directory: Directory, folder: RegExp): Directory {
  return { ...directory, path: directory.path.replace(folder, '') };
}
