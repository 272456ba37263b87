// The projects that are put to Maven and to Jardive: real POMs, real libraries, and generated graphs.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { Random } from '../../fuzz/random';
import {
  type Files,
  IMPORT,
  dependency,
  inRepository,
  listed,
  manages,
  movedTo,
  needs,
  pom,
  published,
  publishedPom,
} from '../../support/maven';

/** Module names, which are their artifact ids too, to POMs; and the files that these need beside the real repository. */
export interface Projects {
  readonly poms: Files;
  readonly files?: Files;
}

export interface RealLibrary {
  readonly groupId: string;
  readonly library: string;
  readonly pomFile: string;
}

/** Every POM that has its jar beside it. */
export function realLibraries(repository: string): RealLibrary[] {
  return readdirSync(repository, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.pom') && existsSync(join(repository, path.replace(/pom$/, 'jar'))))
    .sort()
    .map((path) => {
      const [, version, artifact, ...group] = path.split(sep).reverse();
      return { groupId: group.reverse().join('.'), library: `${artifact}:${version}`, pomFile: join(repository, path) };
    });
}

export function needing(name: string, libraries: readonly RealLibrary[]): string {
  return pom(`${name}:1`, needs(...libraries.map(({ groupId, library }) => dependency(library, { groupId }))));
}

export function eachAsDependency(libraries: readonly RealLibrary[]): Projects {
  return { poms: Object.fromEntries(libraries.map((it, at) => [`one${at}`, needing(`one${at}`, [it])])) };
}

/** Under another name, so that the modules do not stand in for each other, and as plain jars, which need no plugin. */
export function eachAsProject(libraries: readonly RealLibrary[]): Projects {
  const poms = libraries.map(({ library, pomFile }, at) => {
    const text = readFileSync(pomFile, 'latin1')
      .replace(new RegExp(`<artifactId>${library.split(':')[0]}</artifactId>`), `<artifactId>own${at}</artifactId>`)
      .replace(/<packaging>[\w-]+<\/packaging>/, '');
    return [`own${at}`, Buffer.from(text, 'latin1')];
  });
  return { poms: Object.fromEntries(poms) };
}

export function mixtures(libraries: readonly RealLibrary[], count: number, { pick }: Random): Projects {
  const poms = Array.from({ length: count }, (_, at) => {
    const chosen = Array.from({ length: 12 }, () => pick(libraries));
    const scopes = ['compile', 'compile', 'runtime', 'provided', 'test'];
    const declared = chosen.map(({ groupId, library }) => dependency(library, { groupId, scope: pick(scopes) }));
    return [`mix${at}`, pom(`mix${at}:1`, needs(...declared))];
  });
  return { poms: Object.fromEntries(poms) };
}

/** Few names in several versions, so that nearly everything conflicts. Every other universe has cycles. */
export function generatedGraphs(universes: number, { below, pick }: Random): Projects {
  const [poms, files]: Files[] = [{}, {}];
  const sometimes = <T>(oneIn: number, value: T): T | undefined => (below(oneIn) === 0 ? value : undefined);
  const several = (most: number, make: () => string): string[] => Array.from({ length: below(most + 1) }, make);
  for (let universe = 0; universe < universes; universe++) {
    const names = Array.from({ length: 12 }, (_, at) => `u${universe}l${at}`);
    const any = (from = 0): string => pick(names.slice(from));
    const declare = (from = 0): string =>
      dependency(`${any(from)}:${sometimes(14, pick(['[1,2]', '[2,)', '(1,3]'])) ?? 1 + below(3)}`, {
        scope: sometimes(3, pick(['compile', 'runtime', 'runtime', 'provided', 'test'])),
        optional: sometimes(12, 'true'),
        classifier: sometimes(15, 'extra'),
        without: sometimes(5, sometimes(8, '*') ?? `${any()} ${any()}`),
      });
    for (const [at, name] of names.entries()) {
      const from = (): number => (universe % 2 === 1 && below(8) === 0 ? 0 : at + 1);
      for (const version of [1, 2, 3]) {
        const some = (most: number): string[] => (at + 1 < names.length ? several(most, () => declare(from())) : []);
        const move = at + 1 < names.length ? sometimes(25, movedTo({ artifactId: any(at + 1) })) : undefined;
        Object.assign(files, published(`${name}:${version}`, move ?? manages(...some(2)) + needs(...some(4))));
        files[inRepository(`${name}/${version}/${name}-${version}-extra.jar`)] = '';
      }
      Object.assign(files, listed(`${name}:1 2 3`));
    }
    Object.assign(files, publishedPom(`u${universe}bom:1`, manages(...several(4, declare))));
    for (let at = 0; at < 10; at++) {
      const managed = [...several(3, declare), sometimes(3, dependency(`u${universe}bom:1`, IMPORT)) ?? []].flat();
      const name = `u${universe}p${at}`;
      poms[name] = pom(`${name}:1`, manages(...managed), needs(declare(), ...several(4, declare)));
    }
  }
  return { poms, files };
}
