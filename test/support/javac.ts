// The classes that real compilers made of the sources in test/javac, as jars in a folder.
import { readFileSync } from 'node:fs';
import JSZip from 'jszip';
import { COMPILED, type Release, sourcesOf } from '../javac/sources';
import { scratch } from './scratch';

export { RELEASES } from '../javac/sources';

/** Holds `RELEASE/app.jar`, `lib.jar`, `next.jar`, `rebuilt.jar` and `tricky.jar`, and whatever is in `more`. */
export async function compiledFolder(more: object = {}): Promise<string> {
  const { files } = await JSZip.loadAsync(readFileSync(COMPILED));
  const entries = Object.values(files).map((entry) => [entry.name, entry.async('nodebuffer')]);
  return scratch({ ...Object.fromEntries(entries), ...more });
}

/** The number of the one line of a class's source that has this text. `name` is internal, as `app/Till`. */
export function lineOf(name: string, text: string): number {
  const lines = sourcesOf(name.split('/')[0], 25)[`${name}.java`].split('\n');
  const numbers = lines.flatMap((line, at) => (line.includes(text) ? at + 1 : []));
  if (numbers.length !== 1) throw new Error(`${name} has "${text}" on ${numbers.length} lines`);
  return numbers[0];
}

/** By internal name: a class of `tricky`, and then those nested in it. */
export async function trickyClasses(release: Release, name: string): Promise<Map<string, Buffer>> {
  const all = await JSZip.loadAsync(readFileSync(COMPILED));
  const jar = await JSZip.loadAsync(await all.file(`${release}/tricky.jar`)!.async('nodebuffer'));
  const names = jar.file(new RegExp(`^tricky/${name}[$.]`)).map((entry) => entry.name.replace(/\.class$/, ''));
  const read = async (it: string) => [it, await jar.file(`${it}.class`)!.async('nodebuffer')] as const;
  return new Map(await Promise.all(names.sort().map(read)));
}
