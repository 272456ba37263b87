// Opens the class at an address, with the classes that it can see, for the length of one piece of work.
import type { Address } from '../archive/address';
import type { Item } from '../archive/item';
import { fileAt, withFile } from '../archive/openAddress';
import type { ReadContext } from '../archive/readContext';
import { type ClassLoader, entryOf } from '../classes/classLoader';
import type { ClassPath } from '../classes/classPath';
import { LazyEntry } from '../classes/lazyEntry';
import { copyOf } from '../classes/loadFamily';
import { packageRootOf } from '../classes/nearestFirst';
import { type LoadedClass, OpenFiles, addressOfDirectory, loadClass } from '../classes/openFiles';
import { lazyLoader } from '../classes/platform';
import { compiledFrom } from '../classes/sourceArchives';
import { classAt } from '../java/className';
import { languageOf } from '../java/source/language';

export interface OpenClass {
  readonly origin: LoadedClass;
  readonly classPath: ClassPath;
  readonly loader: ClassLoader;
  readonly files: OpenFiles;
  /** The entry of source by which the class was asked for. */
  readonly source?: Item;
}

export interface ClassInContext {
  /** A class file, or an entry of source that stands for the class compiled from it. */
  readonly address: Address;
  /** Where the names in it are resolved. By default the archives around it, its POM's libraries and the JDK. */
  readonly classPath?: ClassPath;
}

/** Like `withFile`, it may run `work` again. */
export function withClass<T>(
  { address, classPath: given }: ClassInContext,
  context: ReadContext,
  work: (open: OpenClass) => Promise<T>,
): Promise<T> {
  return withFile(address, context, async (file) => {
    const item = await fileAt(file, address.steps);
    const source = languageOf(item.name) ? item : undefined;
    const files = new OpenFiles(context, item);
    try {
      const origin = await loadClass((source && (await compiledFrom(source, files))) ?? item);
      const { defaultClassPath } = await import('./defaultClassPath');
      const classPath = given ?? (await defaultClassPath(origin, context));
      return await work({ origin, classPath, loader: loaderFor(origin, classPath, !!given, files), files, source });
    } finally {
      files.close();
    }
  });
}

/**
 * Its own copy counts, whatever the class path has. With no class path, so does its own root, which may be an `rt.jar`.
 * A class for Java N sees the variants for the releases up to N.
 */
function loaderFor(origin: LoadedClass, classPath: ClassPath, isGiven: boolean, files: OpenFiles): ClassLoader {
  const { archive, name } = origin.item;
  const release = archive && classAt(name)?.release;
  const root = isGiven ? undefined : packageRootOf(origin);
  const own = entryOf([copyOf(origin)]);
  const first = root ? [own, new LazyEntry(addressOfDirectory(root), files)] : [own];
  return lazyLoader(classPath, files, { release, first });
}
