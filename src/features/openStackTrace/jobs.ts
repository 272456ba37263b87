// The jobs that find frames in a text, and the classes that frames may have run in.
import type { Address } from '../../archive/address';
import type { Item } from '../../archive/item';
import { baseName } from '../../archive/names';
import type { ProblemValue } from '../../archive/problem';
import { whyIgnored } from '../../classes/classFiles';
import { type OwnFileRequest, withOwnFile } from '../../engine/ownCode/ownFile';
import type { JobContext } from '../../engine/worker/jobContext';
import { type Sweep, type Swept, sweepPieces } from '../../engine/worker/sweepPieces';
import { lineNumbers, readCode } from '../../java/classFile/code';
import { type ClassFile, parseClassFile } from '../../java/classFile/parseClassFile';
import { classAt } from '../../java/className';
import { lineOfCall } from '../../java/kotlin/sourceMap';
import { type FrameInText, framesIn } from '../../java/logText';
import type { StackFrame } from '../../java/stackFrame';
import { type JdkChoice, findJdk, jdkAt, jdkFolders } from '../../projects/jdk';
import { machineOf, variable } from '../../projects/machine';
import { digestOf } from '../../search/checksums';
import { examineClasses } from '../../search/examineClasses';
import { lineOfDeclaration, mayHaveFrame } from './frameInSource';

/** `exact`: the method has code on the frame's line. `unknown`: there are no lines to compare. */
export type Fit = 'exact' | 'unknown' | 'other-build';

export interface FrameClass {
  readonly type: 'class';
  readonly address: Address;
  readonly digest: string;
  /** N for a class in `META-INF/versions/N/`, else 0. */
  readonly release: number;
  /** Java does not load it from its archive. */
  readonly isIgnored: boolean;
  /** By the index of each frame that names this class. */
  readonly fits: ReadonlyMap<number, Fit>;
}

export const stackTracesJobs = {
  /** The last ones, which in a log are the latest. */
  framesInText({ text, limit }: { text: string; limit: number }): FrameInText[] {
    return [...framesIn(text)].slice(-limit);
  },

  /** The files with the classes of the chosen JDK, then those of all others on this machine unless one was named. */
  jdkClasses(choice: JdkChoice): string[] {
    const machine = machineOf();
    const isNamed = Boolean(choice.jdk || variable(machine, 'JARDIVE_JDK'));
    const others = isNamed ? [] : [...(choice.jdkCandidates ?? []), ...jdkFolders(machine)].map(jdkAt);
    return [...new Set([findJdk(choice), ...others].flatMap((jdk) => jdk?.classes ?? []))];
  },

  /** For each frame, whether a source file of the workspace can have it, and the line that it leads to. */
  framesInOwnFile(
    request: OwnFileRequest & { frames: readonly StackFrame[] },
    context: JobContext,
  ): Promise<{ isOtherBuild: boolean; line: number }[]> {
    return withOwnFile(request, context, ({ file, classes }) =>
      request.frames.map((frame) => {
        const classFile = classes.find(({ name }) => name === frame.className);
        const fit = classFile ? fitOf(classFile, frame) : 'unknown';
        const isOtherBuild = fit === 'unknown' ? !mayHaveFrame(file, frame) : fit === 'other-build';
        const line = classFile && frame.line ? lineOfCall(classFile, frame.line) : (frame.line ?? 0);
        // In another build that line holds some other statement.
        return { isOtherBuild, line: !isOtherBuild && file.lines.spanOf(line) ? line : lineOfDeclaration(file, frame) };
      }),
    );
  },

  frameClasses(
    params: Sweep & { frames: readonly StackFrame[] },
    context: JobContext,
  ): AsyncGenerator<Swept<FrameClass | ProblemValue>> {
    const { frames } = params;
    const fileNames = new Set(frames.map(({ className }) => `${baseName(className)}.class`));
    const examine = async (bytes: Buffer, item: Item): Promise<FrameClass | undefined> => {
      const classFile = parseClassFile(bytes);
      const own = [...frames.entries()].filter(([, { className }]) => className === classFile.name);
      if (own.length === 0) return undefined;
      const fits = new Map(own.map(([index, frame]) => [index, fitOf(classFile, frame)]));
      const location = classAt(item.name);
      const isIgnored = !!(location && (await whyIgnored(item, location, [])));
      return {
        type: 'class',
        address: item.address,
        digest: digestOf(bytes),
        release: location?.release ?? 0,
        isIgnored,
        fits,
      };
    };
    const accepts = (path: string): boolean => fileNames.has(baseName(path));
    return sweepPieces(params, accepts, (visits) => examineClasses(visits, examine), context);
  },
};

function fitOf({ methods }: ClassFile, { method, line }: StackFrame): Fit {
  const named = methods.filter(({ name }) => name === method);
  // The frame of a proxy or a lambda has no line, and names a method that the class it stands for need not have.
  if (line === undefined) return named.length > 0 ? 'exact' : 'unknown';
  const rows = named.flatMap((it) => readCode(it) ?? []).flatMap(lineNumbers);
  if (rows.some((row) => row.line === line)) return 'exact';
  return named.length > 0 && rows.length === 0 ? 'unknown' : 'other-build';
}
