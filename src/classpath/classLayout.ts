// Where in an archive its classes and libraries are. Each answer takes a pass over all names, and is kept with the listing.
import type { Listing } from '../archive/listing';
import { classAt, isClassName } from '../java/className';

export const LIBRARY = /(?<!-sources|-javadoc)\.(jar|jmod)$/i;

interface Layout {
  readonly folders: readonly string[];
  /** Those that have a version folder, the newest first. */
  readonly releases: readonly number[];
  readonly libraries: readonly string[];
}

const layouts = new WeakMap<Listing, Layout>();

export function layoutOf(listing: Listing, archiveName: string): Layout {
  let layout = layouts.get(listing);
  if (layout) return layout;
  const folders = new Set<string>();
  const releases = new Set<number>();
  const libraries: string[] = [];
  for (let index = 0; index < listing.count; index++) {
    const name = listing.name(index);
    const location = classAt(name, archiveName);
    if (location?.release) releases.add(location.release);
    if (location) folders.add(location.root);
    else if (LIBRARY.test(name)) libraries.push(name);
  }
  layout = { folders: [...folders], releases: [...releases].sort((a, b) => b - a), libraries };
  layouts.set(listing, layout);
  return layout;
}

const modules = new WeakMap<Listing, Map<string, readonly string[]>>();

/** For a JDK's `lib/modules`: the folder of the module that has each package, such as `java.base/` for `java/lang/`. */
export function packagesOf(listing: Listing): ReadonlyMap<string, readonly string[]> {
  let byPackage = modules.get(listing);
  if (byPackage) return byPackage;
  byPackage = new Map();
  for (let index = 0; index < listing.count; index++) {
    const name = listing.name(index);
    if (!isClassName(name)) continue;
    const start = name.indexOf('/') + 1;
    const folder = name.slice(start, name.lastIndexOf('/') + 1);
    if (!byPackage.has(folder)) byPackage.set(folder, [name.slice(0, start)]);
  }
  modules.set(listing, byPackage);
  return byPackage;
}
