// Finds the real source of a class, where a build or a repository has left it.
import type { Item } from '../../archive/item';
import { baseName } from '../../archive/names';
import { enter } from '../../archive/openAddress';
import type { ClassFile } from '../../java/classFile/parseClassFile';
import { type ClassPath, packageOf } from '../../classpath/classLoader';
import { type Neighbours, type Shelf, namesOnDisk, shelfOf } from '../../classpath/openFiles';

const FOLDERS_OF_SOURCES = ['', 'OSGI-OPT/src/', 'src/', 'src/main/java/'];
const SUFFIXES_OF_SOURCES = ['-sources.jar', '-src.jar', '-sources.zip', '-src.zip'];
/** Gradle keeps each file of a module in a folder named by its SHA-1, without leading zeros. */
const GRADLE_FOLDER = /(?<=(?:^|\/))[\da-f]{32,40}\/$/;
const VERSIONED = /META-INF\/versions\/\d+\/$/;

/** Throws if an archive of sources is there, and cannot be read. */
export async function findSource(path: ClassPath, top: ClassFile): Promise<Item | undefined> {
  const { neighbours, origin } = path;
  const fileName = top.sourceFile ?? `${baseName(top.name)}.java`;
  if (!/^[^/\\]+\.java$/.test(fileName)) return undefined;
  const shelf = shelfOf(origin.item);
  const adjacent = shelf && neighbours.find(shelf, fileName);
  const { archive } = origin.item;
  if (adjacent || !archive) return adjacent;

  // A class for a later Java release was not compiled from the source of the base class.
  const relative = (VERSIONED.exec(path.base?.path ?? '')?.[0] ?? '') + packageOf(top.name) + fileName;
  const own = FOLDERS_OF_SOURCES.map((folder) => archive.find({ name: folder + relative })).find(Boolean);
  if (own) return own;
  for (const { item, folders } of archivesOfSources(archive.item, neighbours)) {
    const sources = item && (await enter(item));
    const found = folders.map((folder) => sources?.find({ name: folder + relative })).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

function* archivesOfSources(jar: Item, neighbours: Neighbours): Generator<{ item?: Item; folders: string[] }> {
  const shelf = shelfOf(jar);
  if (!shelf) return;
  const stem = baseName(jar.name).replace(/\.\w+$/, '');
  const above = (folder: RegExp): Shelf => ({ ...shelf, path: shelf.path.replace(folder, '') });
  if (jar.name.endsWith('.jmod')) {
    yield { item: neighbours.find(above(/jmods\/$/), 'lib/src.zip'), folders: [`${stem}/`] };
  }
  for (const suffix of SUFFIXES_OF_SOURCES) {
    const name = stem.replace(/-tests$/, '-test') + suffix;
    yield { item: neighbours.find(shelf, name), folders: FOLDERS_OF_SOURCES };
  }
  if (shelf.archive || !GRADLE_FOLDER.test(shelf.path)) return;
  const version = above(GRADLE_FOLDER);
  for (const folder of namesOnDisk(version.path)) {
    yield { item: neighbours.find(version, `${folder}/${stem}-sources.jar`), folders: FOLDERS_OF_SOURCES };
  }
}
