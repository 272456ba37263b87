// The jobs on what was written: the documentation of a symbol, and an entry of source by its text alone. With its class
// at hand, `withClass` gives such an entry all the other jobs.
import type { Address } from '../../archive/address';
import type { Item } from '../../archive/item';
import { baseNameStart } from '../../archive/names';
import { fileAt, withFile } from '../../archive/openAddress';
import { OpenFiles } from '../../classes/openFiles';
import { compiledFrom } from '../../classes/sourceArchives';
import { declaredPackage } from '../../java/source/declaredPackage';
import type { JobContext } from '../worker/jobContext';
import { Lines, type Position, type Range } from '../../java/source/classText';
import { languageOf } from '../../java/source/language';
import { declarationsNamed, namedInSource } from '../../java/source/namedInSource';
import type { Declaration } from '../../java/source/outline';
import { outlineOf } from '../../java/source/outlineOf';
import { decodeText } from '../../search/text/decodeText';
import { type OutlineNode, outlineNode } from './classDocumentJobs';
import { documentation, filesOfFacade } from './writtenJobs';

interface SourceRequest {
  readonly address: Address;
  readonly encoding?: string;
}

interface SourceLocation {
  readonly address: Address;
  readonly range: Range;
}

export const sourceJobs = {
  documentation,
  filesOfFacade,

  sourceOutline({ address, encoding }: SourceRequest, context: JobContext): Promise<OutlineNode[]> {
    return withFile(address, context, async (file) => {
      const { declarations, lines } = await read(await fileAt(file, address.steps), encoding);
      return declarations.map((declaration) => outlineNode(declaration, (span) => lines.rangeOf(span)));
    });
  },

  /** Within the entry's own archive. Nothing if its class is at hand, which knows better. */
  declaredInSources(request: SourceRequest & { position: Position }, context: JobContext): Promise<SourceLocation[]> {
    const { address, encoding, position } = request;
    return withFile(address, context, async (file) => {
      const item = await fileAt(file, address.steps);
      const files = new OpenFiles(context, item);
      if (await compiledFrom(item, files).finally(() => files.close())) return [];
      const own = await read(item, encoding);
      const named = namedInSource(own.text, own.declarations, own.lines.offsetAt(position));
      if (!named) return [];
      if (named.declared.length > 0) return own.locate(named.declared);
      for (const name of named.classes) {
        const entry = sourceOfClass(item, own.text, name);
        const other = entry && (await read(entry, encoding));
        const declared = other ? declarationsNamed(other.declarations, named.name) : [];
        if (other && declared.length > 0) return other.locate(declared);
      }
      return [];
    });
  },
};

interface Source {
  readonly text: string;
  readonly lines: Lines;
  readonly declarations: readonly Declaration[];
  locate(declarations: readonly Declaration[]): SourceLocation[];
}

async function read(item: Item, encoding?: string): Promise<Source> {
  const text = decodeText(await item.bytes(), encoding).replace(/\r\n?/g, '\n');
  const lines = new Lines(text);
  const locate: Source['locate'] = (declarations) =>
    declarations.map(({ nameSpan }) => ({ address: item.address, range: lines.rangeOf(nameSpan) }));
  return { text, lines, declarations: outlineOf(text, languageOf(item.name)), locate };
}

/** The packages start where that of `from` does, or in a JDK's `src.zip` in the module that every other one reads. */
function sourceOfClass({ archive, name: from }: Item, text: string, name: string): Item | undefined {
  const depth = declaredPackage(text).split('/').filter(Boolean).length;
  const folders = from.slice(0, baseNameStart(from)).match(/[^/]*\//g) ?? [];
  const root = folders.slice(0, Math.max(0, folders.length - depth)).join('');
  return [root, 'java.base/'].map((folder) => archive?.find({ name: `${folder}${name}.java` })).find(Boolean);
}
