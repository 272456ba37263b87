// Finds the source file that a project's class was compiled from, and a line in it.
import { statSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { groupBy } from '../archive/groupBy';
import { isFile } from '../archive/onDisk';
import { ProblemError } from '../archive/problem';
import { packageOf } from '../java/className';
import { parseClassFile } from '../java/classFile/parseClassFile';
import { declaredPackage } from '../java/source/declaredPackage';
import { GRADLE_FILES } from './gradle/gradleClassPaths';
import { ANT_FILE, OTHER_BUILD_FILES } from './listed/otherBuilds';
import { foldersUpFrom, listOrNothing, readSmallFile } from './projectFiles';
import type { Resolving } from './resolving';
import { type TextPlace, placeIn } from './textPlace';
import { xmlText } from './xml';

export interface SourcePlace extends TextPlace {
  /** The source was changed after the class was compiled, so the line may have moved. */
  readonly isOutdated: boolean;
}

interface Source {
  readonly file: string;
  readonly text: string;
  readonly simpleName: string;
  readonly isOutdated: boolean;
}

/** The files of each module, by their names. */
interface Listings {
  get(module: string): Map<string, string[]> | undefined;
  set(module: string, files: Map<string, string[]>): unknown;
}

const BUILD_FILES = ['pom.xml', ...GRADLE_FILES, ...OTHER_BUILD_FILES, ANT_FILE];
const NO_SOURCES = /^(?:\.|node_modules$)/;
const BUILD_OUTPUT = /^(?:target|build|out|bin)[\\/]/;

export class OwnSources {
  private readonly sources = new Map<string, Source | undefined>();

  constructor(
    private readonly resolving: Resolving,
    private readonly modules: Listings = new Map(),
  ) {}

  /** The text of that line, or without one the class's declaration. */
  placeOf(classFile: string, line: number | undefined): SourcePlace | undefined {
    if (!this.sources.has(classFile)) this.sources.set(classFile, this.sourceOf(classFile));
    const source = this.sources.get(classFile);
    if (!source) return undefined;
    const { file, text, simpleName, isOutdated } = source;
    const lines = text.split('\n');
    const declaration = new RegExp(`\\b(?:class|interface|enum|record|object|trait)\\s+${simpleName}\\b`);
    // Kotlin numbers the lines of an inlined function from the file's end on.
    const at =
      line && line <= lines.length
        ? line - 1
        : Math.max(
            0,
            lines.findIndex((it) => declaration.test(it)),
          );
    const end = lines.slice(0, at + 1).join('\n').length;
    return { ...placeIn(file, text, end - lines[at].trimStart().length, end), isOutdated };
  }

  /** A finding stands without its source, and a build may be rewriting either file. */
  sourceOf(classFile: string): Source | undefined {
    try {
      return this.search(classFile);
    } catch (error) {
      this.resolving.context.checkpoint();
      if (error instanceof ProblemError || 'code' in (error as Error)) return undefined;
      throw error;
    }
  }

  private search(classFile: string): Source | undefined {
    const { files } = this.resolving;
    const module = foldersUpFrom(dirname(classFile)).find((folder) =>
      BUILD_FILES.some((name) => files.mayRead(join(folder, name)) && isFile(join(folder, name))),
    );
    if (!module || !files.mayRead(classFile)) return undefined;
    const { name, sourceFile = `${basename(name).replace(/(?<=.)\$.*/, '')}.java` } = parseClassFile(
      readSmallFile(classFile),
    );
    let listing = this.modules.get(module);
    if (!listing) this.modules.set(module, (listing = groupBy(this.filesBelow(module), (it) => basename(it))));
    const folder = packageOf(name).slice(0, -1);
    const isTest = (file: string): boolean =>
      /test/i.test(relative(module, dirname(file)).replace(folder.replaceAll('/', sep), ''));
    const rank = (file: string): number =>
      2 * Number(BUILD_OUTPUT.test(relative(module, file))) + Number(isTest(file) !== isTest(classFile));
    // Only Java's convention ties a folder to a package, so the files themselves are asked.
    const found = (listing.get(sourceFile) ?? [])
      .toSorted((a, b) => rank(a) - rank(b))
      .map((file) => ({ file, text: xmlText(readSmallFile(file)) }))
      .find(({ text }) => declaredPackage(text) === folder);
    if (!found) return undefined;
    const simpleName = name.replace(/.*[/$]/, '').replace(/\W/g, '\\$&');
    return { ...found, simpleName, isOutdated: statSync(found.file).mtimeMs > statSync(classFile).mtimeMs };
  }

  /** No link is followed, so nothing leads out of the module. */
  private filesBelow(folder: string): string[] {
    this.resolving.context.checkpoint();
    return listOrNothing(folder).flatMap((child) => {
      if (child.isDirectory()) return NO_SOURCES.test(child.name) ? [] : this.filesBelow(join(folder, child.name));
      return child.isFile() && !child.name.endsWith('.class') ? join(folder, child.name) : [];
    });
  }
}
