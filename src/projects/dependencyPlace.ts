// The line of a build file on which a user can do something about a library.
import { dirname, join } from 'node:path';
import { isFile } from '../archive/onDisk';
import { DEPENDENCIES, type LibraryName, MANAGED, WrittenPoms } from './maven/writtenPoms';
import { foldersUpFrom } from './projectFiles';
import type { ResolvedClassPath } from './resolution';
import type { Resolving } from './resolving';
import { type TextPlace, placeIn, topOf } from './textPlace';
import { childAt, xmlText } from './xml';

/** Gives the place of the first of some libraries that the build files name. */
export type DependencyPlaces = (libraries: readonly LibraryName[]) => TextPlace | undefined;

/** Strings are matched too, so that the slashes of a URL start no comment. */
const SCRIPT_COMMENTS = /"[^"\n]*"|'[^'\n]*'|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const CATALOG_COMMENTS = /"[^"\n]*"|'[^'\n]*'|#.*/g;

/** Where a project names none of the libraries, it is the top of its build file. A built program has no place. */
export function dependencyPlaces({ kind, origin }: ResolvedClassPath, resolving: Resolving): DependencyPlaces {
  const { file } = origin;
  if ((kind !== 'maven' && kind !== 'gradle') || !resolving.files.mayRead(file) || !isFile(file))
    return () => undefined;
  const find = kind === 'maven' ? inPoms(file, resolving) : inGradleFiles(file, resolving);
  return (libraries) => find(libraries) ?? topOf(file);
}

function inPoms(file: string, resolving: Resolving): DependencyPlaces {
  const poms = WrittenPoms.open(file, resolving);
  return (libraries) => {
    if (!poms) return undefined;
    const declarations = libraries.flatMap((it) => [
      ...poms.declarationsOf(it, DEPENDENCIES),
      ...poms.declarationsOf(it, MANAGED).filter(({ isOwn }) => isOwn),
    ]);
    const own = declarations.find(({ isOwn }) => isOwn);
    const parent = childAt(poms.pom.xml, 'parent');
    if (own) return poms.placeOf(own);
    return parent && declarations.length > 0 ? poms.placeOf({ file, element: parent }) : undefined;
  };
}

/** A script is a program, so only coordinates that stand there as plain text are found. */
function inGradleFiles(script: string, { files }: Resolving): DependencyPlaces {
  const catalogs = foldersUpFrom(dirname(script))
    .map((folder) => files.childrenOf(join(folder, 'gradle')).filter((it) => it.endsWith('.versions.toml')))
    .find((found) => found.length > 0);
  const texts = [script, ...(catalogs ?? [])].map((file) => ({
    file,
    text: xmlText(files.textOf(file) ?? '').replace(file === script ? SCRIPT_COMMENTS : CATALOG_COMMENTS, (it) =>
      /^["']/.test(it) ? it : it.replace(/./g, ' '),
    ),
  }));
  return (libraries) => {
    for (const library of libraries) {
      const [group, artifact] = [library.group, library.artifact].map((it) => it.replace(/\W/g, '\\$&'));
      const between = `["']\\s*,\\s*(?:\\w+\\s*[:=]\\s*)?["']`;
      const named = new RegExp(
        `(?<=["'])(?:${group}(?::|${between})${artifact}(?=[:@"'])|${artifact}${between}${group}(?=["']))`,
      );
      for (const { file, text } of texts) {
        const found = named.exec(text);
        if (found) return placeIn(file, text, found.index, found.index + found[0].length);
      }
    }
    return undefined;
  };
}
