// The jobs that lead between a project's source files and its classes.
import { LRUCache } from 'lru-cache';
import type { Address } from '../../archive/address';
import { jdkClassPath } from '../../classes/classPath';
import { loadFamily } from '../../classes/loadFamily';
import { lazyLoader } from '../../classes/platform';
import { type Definition, resolveSymbol } from '../../classes/resolveSymbol';
import { type ClassText, Lines, type Position, type Range } from '../../java/source/classText';
import { lexemes } from '../../java/source/lexemes';
import { type CodeLocation, locate } from '../../java/source/locate';
import { declarationsAround } from '../../java/source/outline';
import { sourceText } from '../../java/source/sourceText';
import type { Span } from '../../java/source/token';
import { findJdk } from '../../projects/jdk';
import { withClass } from '../../projects/openClass';
import { OwnSources } from '../../projects/ownSources';
import { startResolving } from '../../projects/resolving';
import type { JobContext } from '../worker/jobContext';
import { type OwnFileRequest, withOwnFile } from './ownFile';
import { symbolsAt } from './symbolsAt';

interface OwnLocations {
  /** A class file on disk. */
  readonly address: Address;
  readonly locations: readonly CodeLocation[];
  readonly within?: readonly string[];
  /** The texts that the editor has and the disk lacks, by file. */
  readonly unsaved?: ReadonlyMap<string, string>;
}

/** A list of references asks about many classes of one module in a row. */
const listings = new LRUCache<string, Map<string, string[]>>({ max: 16, ttl: 2000 });
/** A statement may go on for some lines after the one that the compiler gives for it. */
const LINES_OF_A_STATEMENT = 3;

export const ownCodeJobs = {
  /** Of the name at a position. Nothing unless it is one of a class on the class path, or of a member of one. */
  definitionsInOwnFile(
    request: OwnFileRequest & { readonly position: Position },
    context: JobContext,
  ): Promise<{ range: Range; definitions: Definition[] } | undefined> {
    const hasJdk = request.classPath.some(({ isJdk }) => isJdk);
    const classPath = [...request.classPath, ...(hasJdk ? [] : jdkClassPath(findJdk(context.settings)))];
    return withOwnFile(request, context, async (own) => {
      const { file, files } = own;
      const offset = file.lines.offsetAt(request.position);
      const at = [offset, offset - 1]
        .map((it) => file.indexAt(it))
        .find((it) => file.all.at(it)?.isWord && file.all[it].start <= offset);
      if (at === undefined) return undefined;
      const loader = lazyLoader(classPath, files);
      const symbols = await symbolsAt({ ...own, loader }, at);
      const definitions: Definition[] = [];
      for (const symbol of symbols) definitions.push((await resolveSymbol(loader, files, symbol)).definition!);
      return definitions.length > 0 ? { range: file.lines.rangeOf(file.all[at]), definitions } : undefined;
    });
  },

  /** Nothing unless the class was compiled from a file of a project. */
  async locateInOwnSource(
    { address, locations, within, unsaved }: OwnLocations,
    context: JobContext,
  ): Promise<{ file: string; ranges: Range[] } | undefined> {
    const source = new OwnSources(startResolving({ within }, context), listings).sourceOf(address.file);
    if (!source) return undefined;
    const text = unsaved?.get(source.file) ?? source.text;
    const isOutdated = source.isOutdated || text !== source.text;
    return withClass({ address, classPath: [] }, context, async ({ origin, files }) => {
      const family = new Map((await loadFamily(origin, files)).map(({ classFile }) => [classFile.name, classFile]));
      const shown = sourceText(source.file, text, family);
      const lines = new Lines(shown.text);
      const spans = locations.flatMap((location) => {
        const own = { ...location, owner: location.owner ?? origin.classFile.name };
        return isOutdated ? inEditedSource(shown, lines, own) : inCompiledSource(shown, lines, own);
      });
      const distinct = new Map(spans.map((span) => [span.start, lines.rangeOf(span)]));
      return { file: source.file, ranges: [...distinct.values()] };
    });
  },
};

/** A use that the compiler added, such as a loop's call of `iterator`, has its line and no name there. */
function inCompiledSource(shown: ClassText, lines: Lines, location: CodeLocation): Span[] {
  const spans = locate(shown, [location]);
  const { line = 0 } = location;
  const whole = lines.spanOf(line);
  if (!whole) return spans;
  const last = lines.spanOf(line + LINES_OF_A_STATEMENT)?.end ?? Infinity;
  const near = spans.filter(({ start }) => whole.start <= start && start < last);
  return near.length > 0 ? near : [whole];
}

/** The line may have moved. It counts only while it is in the same member, and has the name that is used. */
function inEditedSource(shown: ClassText, lines: Lines, location: CodeLocation): Span[] {
  const { owner, member, line = 0, used } = location;
  const whole = lines.spanOf(line);
  const name = locate(shown, [{ owner, member }]).at(0);
  const isInMember =
    whole && declarationsAround(shown.declarations, whole.start).some((it) => it.nameSpan.start === name?.start);
  const called = used ? undefined : location.callee;
  const hasCall =
    !called || (whole && lexemes(shown.text.slice(whole.start, whole.end)).some(({ text }) => text === called));
  return locate(shown, [isInMember && hasCall ? location : { ...location, line: undefined }]);
}
