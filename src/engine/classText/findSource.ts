// Finds the real source of a class, where a build or a repository has left it.
import type { Item } from '../../archive/item';
import { baseName } from '../../archive/names';
import { enter } from '../../archive/openAddress';
import { packageRootOf } from '../../classes/nearestFirst';
import { type Directory, type OpenFiles, directoryOf, namesOnDisk } from '../../classes/openFiles';
import { FOLDERS_OF_SOURCES, GRADLE_FOLDER, SUFFIXES_OF_SOURCES } from '../../classes/sourceArchives';
import type { ClassFile } from '../../java/classFile/parseClassFile';
import { packageOf } from '../../java/className';
import type { OpenClass } from '../../projects/openClass';

const JAVA_8_FOLDER = /(?<=^|\/)jre\/lib\/$/;
const VERSIONED = /META-INF\/versions\/\d+\/$/;

/** Throws if an archive of sources is there, and cannot be read. */
export async function findSource({ origin, source, files }: OpenClass, top: ClassFile): Promise<Item | undefined> {
  if (source) return source;
  const fileName = top.sourceFile ?? `${baseName(top.name)}.java`;
  if (!/^[^/\\]+\.java$/.test(fileName)) return undefined;
  const directory = directoryOf(origin.item);
  const adjacent = directory && files.find(directory, fileName);
  const { archive } = origin.item;
  if (adjacent || !archive) return adjacent;

  // A class for a later Java release was not compiled from the source of the base class.
  const relative = (VERSIONED.exec(packageRootOf(origin)?.path ?? '')?.[0] ?? '') + packageOf(top.name) + fileName;
  const own = FOLDERS_OF_SOURCES.map((folder) => archive.find({ name: folder + relative })).find(Boolean);
  if (own) return own;
  for (const { item, folders } of archivesOfSources(archive.item, origin.item.name, files)) {
    const sources = item && (await enter(item));
    const found = folders.map((folder) => sources?.find({ name: folder + relative })).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

function* archivesOfSources(jar: Item, entry: string, files: OpenFiles): Generator<{ item?: Item; folders: string[] }> {
  // The sources of an Android library lie beside its .aar.
  if (jar.archive?.item.name.endsWith('.aar')) yield* archivesOfSources(jar.archive.item, entry, files);
  const directory = directoryOf(jar);
  if (!directory) return;
  const stem = baseName(jar.name).replace(/\.\w+$/, '');
  const above = (folder: RegExp): Directory => ({ ...directory, path: directory.path.replace(folder, '') });
  if (jar.name.endsWith('.jmod')) {
    yield { item: files.find(above(/jmods\/$/), 'lib/src.zip'), folders: [`${stem}/`] };
  } else if (jar.name === 'modules') {
    yield { item: files.find(directory, 'src.zip'), folders: [entry.slice(0, entry.indexOf('/') + 1)] };
  } else if (JAVA_8_FOLDER.test(directory.path)) {
    yield { item: files.find(above(JAVA_8_FOLDER), 'src.zip'), folders: [''] };
  }
  for (const suffix of SUFFIXES_OF_SOURCES) {
    const name = stem.replace(/-tests$/, '-test') + suffix;
    yield { item: files.find(directory, name), folders: FOLDERS_OF_SOURCES };
  }
  if (directory.archive || !GRADLE_FOLDER.test(directory.path)) return;
  const version = above(GRADLE_FOLDER);
  for (const folder of namesOnDisk(version.path)) {
    yield { item: files.find(version, `${folder}/${stem}-sources.jar`), folders: FOLDERS_OF_SOURCES };
  }
}
