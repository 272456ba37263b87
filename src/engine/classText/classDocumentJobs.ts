// The jobs behind a class in an editor. Their positions count the heading that its text is given there.
import { type Address, escapeControls, formatAddress, nameOf } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import { DECOMPILER_TITLES } from '../../decompiler/protocol';
import { describeRelease } from '../../java/classFile/javaRelease';
import { type ClassView, DECLARATIONS_HEADING, Lines, type Position, type Range } from '../../java/source/classText';
import { type CodeLocation, locate } from '../../java/source/locate';
import { meaningAt, symbolAround } from '../../java/source/meaningAt';
import type { Declaration } from '../../java/source/outline';
import type { JavaSymbol, Span } from '../../java/source/token';
import { withClass } from '../../projects/openClass';
import type { JobContext } from '../worker/jobContext';
import { type Offered, chooseText } from './chooseText';
import { type ClassRequest, type ShownClass, showClass } from './showClass';

export interface DocumentRequest extends ClassRequest {
  /** In place of the limit of that name, for a class that has met it. */
  readonly maxDecompileTime?: number;
}

export interface ClassDocument extends Offered, Pick<ShownClass, 'language' | 'mismatch'> {
  readonly text: string;
  /** What it turned out to be. */
  readonly view: ClassView;
  /** Why it is bytecode, and not the source that was asked for. */
  readonly problem?: Problem;
}

export interface OutlineNode extends Pick<Declaration, 'kind' | 'name' | 'parameters' | 'receiver' | 'isCompanion'> {
  readonly range: Range;
  readonly nameRange: Range;
  readonly children: readonly OutlineNode[];
}

type NameAt = { readonly range: Range } & (
  | { readonly kind: 'symbol'; readonly symbols: readonly JavaSymbol[] }
  | { readonly kind: 'variable'; readonly ranges: readonly Range[] }
);

export interface Located {
  /** The class whose document the ranges are in. */
  readonly address: Address;
  readonly view: ClassView;
  readonly ranges: readonly Range[];
  /** The entry of real source that the class has. */
  readonly source?: Address;
}

export const classDocumentJobs = {
  /** Which document shows a class, found without decompiling it. */
  whereShown(
    { address, ...request }: Pick<ClassRequest, 'address' | 'view' | 'sought'>,
    context: JobContext,
  ): Promise<Omit<Located, 'ranges'>> {
    return withClass({ address, classPath: [] }, context, async (open) => {
      const { view, members, source } = await chooseText(open, request);
      return { address: members[0].item.address, view, source: source?.item.address };
    });
  },

  async classDocument(request: DocumentRequest, context: JobContext): Promise<ClassDocument> {
    const shown = await show(request, context);
    const { view, language, mismatch, problem, source, sourceProblem, isKotlin, metadataProblem, parts } = shown;
    const offered = { source, sourceProblem, isKotlin, metadataProblem, parts };
    return { ...offered, text: headingOf(shown) + shown.text, view, language, mismatch, problem };
  },

  /** For each line of the document that shows code, from 0, its lines in the original source. */
  async trueLines(request: DocumentRequest, context: JobContext): Promise<Map<number, number[]>> {
    const { trueLines = [] } = await show(request, context);
    const lines = new Map<number, number[]>();
    // The heading takes one line, and `shown` counts from 1.
    for (const { shown, line } of trueLines) lines.set(shown, [...new Set([...(lines.get(shown) ?? []), line])]);
    return lines;
  },

  async classOutline(request: DocumentRequest, context: JobContext): Promise<OutlineNode[]> {
    const { shown, rangeOf } = await open(request, context);
    return shown.declarations.map((declaration) => outlineNode(declaration, rangeOf));
  },

  async nameAt(request: DocumentRequest & { position: Position }, context: JobContext): Promise<NameAt | undefined> {
    const { shown, rangeOf, offsetAt } = await open(request, context);
    const meaning = meaningAt(shown, offsetAt(request.position));
    if (!meaning) return undefined;
    const range = rangeOf(meaning.span);
    if (meaning.kind === 'symbol') return { kind: 'symbol', range, symbols: meaning.symbols };
    return { kind: 'variable', range, ranges: meaning.spans.map(rangeOf) };
  },

  async symbolAround(
    request: DocumentRequest & { position: Position },
    context: JobContext,
  ): Promise<JavaSymbol | undefined> {
    const { shown, offsetAt } = await open(request, context);
    return symbolAround(shown, offsetAt(request.position));
  },

  async locateInClass(
    request: DocumentRequest & { locations: readonly CodeLocation[] },
    context: JobContext,
  ): Promise<Located> {
    const { shown, rangeOf } = await open(request, context);
    const locations = request.locations.map((location) => ({
      ...location,
      owner: location.owner ?? shown.classFile.name,
    }));
    return {
      address: shown.top,
      view: shown.view,
      source: shown.source,
      ranges: locate(shown, locations).map(rangeOf),
    };
  },
};

export function outlineNode(declaration: Declaration, rangeOf: (span: Span) => Range): OutlineNode {
  const { kind, name, parameters, receiver, isCompanion, nameSpan } = declaration;
  const children = declaration.children.map((child) => outlineNode(child, rangeOf));
  return {
    kind,
    name,
    parameters,
    receiver,
    isCompanion,
    range: rangeOf(declaration),
    nameRange: rangeOf(nameSpan),
    children,
  };
}

interface Opened {
  readonly shown: ShownClass;
  readonly rangeOf: (span: Span) => Range;
  readonly offsetAt: (position: Position) => number;
}

function show(request: DocumentRequest, context: JobContext): Promise<ShownClass> {
  const { settings } = context;
  const { maxDecompileTime = settings.limits.maxDecompileTime } = request;
  // Declarations need no other class, and finding a class path takes longer than they do.
  return showClass(request.view === 'declarations' ? { ...request, classPath: [] } : request, {
    ...context,
    settings: { ...settings, limits: { ...settings.limits, maxDecompileTime } },
  });
}

async function open(request: DocumentRequest, context: JobContext): Promise<Opened> {
  const shown = await show(request, context);
  const heading = headingOf(shown);
  const lines = new Lines(heading + shown.text);
  return {
    shown,
    rangeOf: ({ start, end }) => lines.rangeOf({ start: start + heading.length, end: end + heading.length }),
    offsetAt: (position) => lines.offsetAt(position) - heading.length,
  };
}

/** Real source has none, so that its lines stay those of stack traces. */
function headingOf({ view, top, classFile, problem, caveat }: ShownClass): string {
  if (view === 'source') return '';
  const name = nameOf({ file: top.file, steps: [] });
  const origin = `${formatAddress({ ...top, file: name })} (Java ${describeRelease(classFile)})`;
  if (view === 'declarations') return `${DECLARATIONS_HEADING} ${origin}. The code follows.\n`;
  if (view === 'kotlin') return `// Declarations from Kotlin's metadata in ${origin}${caveat ? `. ${caveat}` : ''}\n`;
  if (view !== 'bytecode')
    return `// Decompiled by ${DECOMPILER_TITLES[view]} from ${origin}${caveat ? `. ${caveat}` : ''}\n`;
  return `// Bytecode of ${origin}${problem ? `, because ${escapeControls(problem.message)}` : ''}\n`;
}
