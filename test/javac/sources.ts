// The Java sources in this folder, and the jars that javac made of them.
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';

export const RELEASES = [8, 17, 25] as const;
export type Release = (typeof RELEASES)[number];

/** Holds `RELEASE/NAME.jar` for each of `BUILDS`. `compile.ts` makes it. */
export const COMPILED = join(__dirname, 'compiled.jar');

/**
 * In the order in which they are built. `rebuilt` has no debug information, `next` breaks `app`, and
 * `tricky` is hard to decompile.
 */
export const BUILDS = {
  lib: { part: 'lib', flags: ['-g'] },
  next: { part: 'lib', flags: ['-g'], overlay: 'next' },
  app: { part: 'app', flags: ['-g'] },
  rebuilt: { part: 'app', flags: ['-g:none'] },
  tricky: { part: 'tricky', flags: ['-g'] },
} as const;

/** By their paths in a jar. A folder such as `app/17` has what needs that release, and an overlay replaces files. */
export function sourcesOf(part: string, release: Release, overlay?: string): Record<string, string> {
  const folders = readdirSync(join(__dirname, part)).filter((name) => Number(name) <= release);
  const sources: Record<string, string> = {};
  for (const folder of [...folders.sort(), ...(overlay ? [overlay] : [])]) {
    const root = join(__dirname, part, folder);
    for (const path of readdirSync(root, { recursive: true, encoding: 'utf8' }).sort()) {
      if (path.endsWith('.java')) sources[path.replaceAll(sep, '/')] = readFileSync(join(root, path), 'utf8');
    }
  }
  return sources;
}

/** The jar has it in `sources.sha256`, so that a test can tell when it is out of date. */
export function digestOfSources(): string {
  const all = Object.values(BUILDS).map((build) => [build, sourcesOf(build.part, 25, build.overlay)]);
  return createHash('sha256').update(JSON.stringify(all)).digest('hex');
}
