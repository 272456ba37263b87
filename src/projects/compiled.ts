// Whether a module has sources of which no class has been made, as before its first build or after one that failed.
import { join } from 'node:path';
import { type ProjectFiles, listOrNothing } from './projectFiles';

export const LANGUAGES = ['java', 'kotlin', 'groovy', 'scala'];
const SOURCE = /(?<!package-info)\.(?:java|kt|groovy|scala)$/;

/** Where Maven and Gradle look for the sources of `main` or `test`, unless they are told otherwise. */
export function usualSources(module: string, set: string): string[] {
  return LANGUAGES.map((language) => join(module, 'src', set, language));
}

/** A build copies the resources before it compiles, so an output folder alone says nothing. */
export function lacksClasses(sources: readonly string[], outputs: readonly string[], files: ProjectFiles): boolean {
  const classes = search(outputs, /\.class$/, files);
  if (classes.isFound || !search(sources, SOURCE, files).isFound) return false;
  for (const folder of classes.folders) files.watched.add(folder);
  return true;
}

export function holdsClasses(folder: string, files: ProjectFiles): boolean {
  return search([folder], /\.class$/, files).isFound;
}

/** Depth first, since classes and sources lie at the bottom. `folders` are those that were looked at. */
function search(tops: readonly string[], wanted: RegExp, files: ProjectFiles): { isFound: boolean; folders: string[] } {
  const folders: string[] = [];
  const holds = (folder: string): boolean => {
    folders.push(folder);
    return listOrNothing(folder).some((it) => (it.isDirectory() ? holds(join(folder, it.name)) : wanted.test(it.name)));
  };
  return { isFound: tops.some((top) => files.mayRead(top) && holds(top)), folders };
}
