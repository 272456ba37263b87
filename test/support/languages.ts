// The classes that Kotlin 2.3, Scala 2.13, Groovy 3 and Lombok made of the sources in test/languages.
import { readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import JSZip from 'jszip';
import { zipOf } from './zip';

const FOLDER = join(__dirname, '../languages');
export const COMPILED = join(FOLDER, 'compiled.jar');

/** By their paths, none of which follows its package, but for Java's. */
export function sourcesOf(language: string): Record<string, string> {
  const paths = readdirSync(join(FOLDER, language), { recursive: true, encoding: 'utf8' }).filter((it) =>
    it.includes('.'),
  );
  const prefix = language === 'lombok' ? 'crm/' : '';
  return Object.fromEntries(
    paths
      .sort()
      .map((path) => [prefix + path.replaceAll(sep, '/'), readFileSync(join(FOLDER, language, path), 'utf8')]),
  );
}

export async function classesOf(language: string): Promise<Buffer> {
  return (await JSZip.loadAsync(readFileSync(COMPILED))).files[`${language}.jar`].async('nodebuffer');
}

/** For `scratch`: `with/kotlin.jar` and the others beside their sources, and `bare/kotlin.jar` and the others without. */
export function languageFiles(): Record<string, Promise<Buffer>> {
  return Object.fromEntries(
    ['kotlin', 'scala', 'groovy', 'lombok'].flatMap((language) => [
      [`with/${language}.jar`, classesOf(language)],
      [`with/${language}-sources.jar`, zipOf(sourcesOf(language))],
      [`bare/${language}.jar`, classesOf(language)],
    ]),
  );
}
