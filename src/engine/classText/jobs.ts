// The jobs that show one class, or say something about it.
import type { Address } from '../../archive/address';
import { fileAt, withFile } from '../../archive/openAddress';
import { type Problem, ProblemError } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { loadFamily } from '../../classes/loadFamily';
import { type Resolution, resolveSymbol } from '../../classes/resolveSymbol';
import { printBytecode } from '../../java/bytecode/printBytecode';
import { ACCESS } from '../../java/classFile/access';
import { classDeclaration } from '../../java/classFile/declarations';
import { describeRelease } from '../../java/classFile/javaRelease';
import { parseClassHeader } from '../../java/classFile/parseClassFile';
import { parseMemberKey } from '../../java/classFile/symbolicReferences';
import { DOUBT_MARK } from '../../decompiler/protocol';
import type { DecompilerName } from '../../java/source/classText';
import type { JavaSymbol } from '../../java/source/token';
import { type ClassInContext, withClass } from '../../projects/openClass';
import type { JobContext } from '../worker/jobContext';
import { classDocumentJobs } from './classDocumentJobs';
import { decompiling, prepareDecompiler } from './decompileClass';
import { type ShownClass, showClass } from './showClass';

interface DecompiledClass {
  /** The source of the top-level class, with its nested classes. With a `problem`, the bytecode of the one class. */
  readonly text: string;
  /** How many methods the decompiler gave up on. Each is marked in the text. */
  readonly failures: number;
  readonly problem?: Problem;
}

interface ClassSummary {
  readonly name: string;
  readonly declaration: string;
  /** The Java release that it needs, such as `8`. */
  readonly release: string;
  /** The class file of the top-level class. */
  readonly top: Address;
}

export const classViewJobs = {
  ...classDocumentJobs,
  declarers,
  prepareDecompiler,

  /** Throws only for a class that cannot be read. */
  async decompile(
    params: { address: Address; decompiler?: DecompilerName },
    context: JobContext,
  ): Promise<DecompiledClass> {
    const { address, decompiler: view = 'vineflower' } = params;
    const shown = await showClass({ address, view }, context);
    return { text: withCaveat(shown), failures: shown.failures, problem: shown.problem };
  },

  /** The most bytes that this thread's decompiler has had in memory. */
  decompilerPeakMemory: (): number => decompiling.peakMemory,

  bytecode(address: Address, context: JobContext): Promise<string> {
    return withFile(address, context, async (file) => {
      const bytes = await (await fileAt(file, address.steps)).bytes();
      const header = parseClassHeader(bytes);
      const version = `${header.majorVersion}.${header.minorVersion}`;
      return `// Java ${describeRelease(header)} (class file ${version})\n${printBytecode(bytes)}`;
    });
  },

  classSummary(address: Address, context: JobContext): Promise<ClassSummary> {
    return withClass({ address, classPath: [] }, context, async (open) => {
      const { classFile } = open.origin;
      const [top] = await loadFamily(open.origin, open.files);
      const release = describeRelease(classFile);
      return { name: classFile.name, declaration: classDeclaration(classFile), release, top: top.item.address };
    });
  },

  /** Looks among the classes that one class can see. */
  resolveSymbol(request: ClassInContext & { symbol: JavaSymbol }, context: JobContext): Promise<Resolution> {
    return withClass(request, context, ({ loader, files }) => resolveSymbol(loader, files, request.symbol));
  },
};

/** For a job that works on Vineflower's text of many classes. */
export function decompiledText(address: Address, context: ReadContext, threads?: number): Promise<ShownClass> {
  return showClass({ address, view: 'vineflower', threads }, context);
}

/** For a job that exports sources. CFR stands in where Vineflower fails altogether; throws if both do. */
export async function sourceOf(
  address: Address,
  context: ReadContext,
  threads: number,
): Promise<Pick<ShownClass, 'text' | 'failures' | 'doubts'>> {
  const first = await decompiledText(address, context, threads);
  // A class that is too much for one is too much for the other, and would only double the wait.
  const shown = first.problem?.kind === 'failed' ? await showClass({ address, view: 'cfr', threads }, context) : first;
  if (first.problem && shown.problem) throw new ProblemError(first.problem.kind, first.problem.message, address);
  if (shown === first) return { text: withCaveat(shown), failures: shown.failures, doubts: shown.doubts };
  const text = `${DOUBT_MARK}\n// Vineflower failed on this class, so all of it is CFR's, unchecked.\n${withCaveat(shown)}`;
  const doubts = [...shown.family.values()].reduce((sum, { methods }) => sum + methods.length, 0);
  return { text, failures: shown.failures, doubts };
}

function withCaveat({ caveat, text }: ShownClass): string {
  return caveat ? `// ${caveat}\n${text}` : text;
}

export interface Declarer {
  /** The internal name. */
  readonly name: string;
  /** Absent if the class is not on the class path. */
  readonly address?: Address;
  /** Of its fields and methods. Above the first class, only those that can be inherited. */
  readonly members: readonly string[];
}

/** Where an inherited member is to be read. The class itself, then its supertypes, the nearest first. */
function declarers(request: ClassInContext, context: ReadContext): Promise<Declarer[]> {
  return withClass(request, context, async ({ origin, loader }) => {
    const start = (await loader.load(origin.classFile.name))!;
    return [...start.lineage].map(([name, linked]) => {
      const hidden = ACCESS.synthetic | (linked === start ? 0 : ACCESS.private);
      const members = [...(linked?.outline.members ?? [])].flatMap(([key, access]) =>
        access & hidden || key.startsWith('<') ? [] : parseMemberKey(key).name,
      );
      return { name, address: linked?.copy.address, members: [...new Set(members)] };
    });
  });
}
