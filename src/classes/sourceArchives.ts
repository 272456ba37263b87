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
export const SUFFIXES_OF_SOURCES = ['-sources.jar', '-src.jar', '-sources.zip', '-src.zip'];
/** Gradle keeps each file of a module in a folder named by its SHA-1, without leading zeros. */
export const GRADLE_FOLDER = /(?<=(?:^|\/))[\da-f]{32,40}\/$/;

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
  const above = (folder: RegExp): Directory => ({ ...directory, path: directory.path.replace(folder, '') });
  const name = baseName(sources.name);
  if (name === 'src.zip') {
    const [, module, inModule] = /^([^/]*)\/?(.*)$/s.exec(names[0])!;
    yield { item: files.find(directory, 'modules'), names };
    yield { item: files.find(above(/lib\/$/), `jmods/${module}.jmod`), names: [`classes/${inModule}`] };
    yield { item: files.find(directory, 'jre/lib/rt.jar'), names };
  }
  const suffix = SUFFIXES_OF_SOURCES.find((it) => name.endsWith(it));
  if (!suffix) return;
  const jar = `${name.slice(0, -suffix.length).replace(/-test$/, '-tests')}.jar`;
  yield { item: files.find(directory, jar), names };
  if (directory.archive || !GRADLE_FOLDER.test(directory.path)) return;
  const version = above(GRADLE_FOLDER);
  for (const folder of namesOnDisk(version.path)) yield { item: files.find(version, `${folder}/${jar}`), names };
}
