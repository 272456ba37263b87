// A class as the text of one view. Each worker owns its decompilers, and keeps the texts that it made last.
import { LRUCache } from 'lru-cache';
import { type Address, escapeControls, nameOf } from '../../archive/address';
import { loadCrypto } from '../../archive/loadCrypto';
import { type Problem, toProblem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import type { ClassPath } from '../../classes/classPath';
import type { Request } from '../../decompiler/protocol';
import { printBytecode } from '../../java/bytecode/printBytecode';
import type { ClassFile } from '../../java/classFile/parseClassFile';
import type { Family } from '../../java/family';
import { revealFunctions } from '../../java/kotlin/revealFunctions';
import { bytecodeOutline } from '../../java/source/bytecodeOutline';
import type { DecompilerName } from '../../java/source/classText';
import { declarationsText } from '../../java/source/declarationsText';
import { outline } from '../../java/source/outline';
import { type ClassInContext, type OpenClass, withClass } from '../../projects/openClass';
import {
  type ChosenText,
  type Offered,
  type TextRequest,
  type WrittenText,
  chooseText,
  familyToKeep,
  writtenText,
} from './chooseText';
import { decompileClass, requestFor } from './decompileClass';

export interface ClassRequest extends ClassInContext, TextRequest {
  /** How many classes may be decompiled at once, for work on many classes. Default: one. */
  readonly threads?: number;
}

interface Rendered extends WrittenText {
  /** How many members are marked as being in doubt. */
  readonly doubts?: number;
  /** How many methods the decompiler gave up on. */
  readonly failures: number;
  /** A sentence on what may be missing from the text for want of other classes. */
  readonly caveat?: string;
  /** Why the decompiler gave way to the bytecode. */
  readonly problem?: Problem;
}

export interface ShownClass extends Rendered, Offered {
  /** The class that was asked for. */
  readonly classFile: ClassFile;
  /** The class file that the text is about: the top-level class's, unless it is bytecode. */
  readonly top: Address;
}

/** Everything that has to be read for a text. The files are closed before the decompiler starts. */
type Material = Pick<ShownClass, 'classFile' | 'top' | keyof Offered> & {
  readonly address: Address;
  /** A nested class that could not be read. */
  readonly lost?: Problem;
  readonly render: () => Rendered | Promise<Rendered>;
};

const CACHE_BYTES = 32 * 1024 * 1024;
const TOKEN_BYTES = 200;
/** A decompiler that died may have been killed from outside, so that class gets another chance. */
const RETRY_MILLISECONDS = 60_000;

const texts = new LRUCache<string, Rendered>({
  maxSize: CACHE_BYTES,
  // The newest stays whatever its size, or every hover in a huge class would decompile it again.
  sizeCalculation: ({ text, tokens, family, trueLines = [] }) => {
    const classBytes = [...family.values()].reduce((sum, { pool }) => sum + pool.bytes.length, 0);
    return Math.min(CACHE_BYTES, 3 * text.length + TOKEN_BYTES * (tokens.length + trueLines.length) + 5 * classBytes);
  },
});
const underWay = new Map<string, Promise<unknown>>();

/** Throws only if the class cannot be read at all. */
export async function showClass(request: ClassRequest, context: ReadContext): Promise<ShownClass> {
  return show(
    await withClass(request, context, async (open) => gather(open, await chooseText(open, request), request)),
  );
}

/** As `showClass`, but nothing where another view would stand in. */
export async function showWritten(request: ClassRequest, context: ReadContext): Promise<ShownClass | undefined> {
  const material = await withClass(request, context, async (open) => {
    const chosen = await chooseText(open, request);
    return chosen.view === request.view ? gather(open, chosen, request) : undefined;
  });
  return material && show(material);
}

async function show({ render, lost, ...material }: Material): Promise<ShownClass> {
  const rendered = await render();
  const caveat = lost
    ? `Incomplete: ${escapeControls(nameOf(lost.address)).replaceAll('\\', '/')} could not be read.`
    : rendered.caveat;
  if (!rendered.problem) return { ...material, ...rendered, caveat };
  return { ...material, ...bytecodeOf(material.classFile), top: material.address, problem: rendered.problem };
}

async function gather(open: OpenClass, chosen: ChosenText, { threads }: ClassRequest): Promise<Material> {
  const { classFile, item } = open.origin;
  const { context } = open.files;
  const { view, members, source } = chosen;
  const known = { ...chosen.offered, classFile, address: item.address };
  if (view === 'bytecode') return { ...known, top: item.address, render: () => bytecodeOf(classFile) };

  const isWritten = view === 'source' || view === 'kotlin';
  const { maxDecompileTime, maxDecompileMemory } = context.settings.limits;
  const files = [...members.map((member) => member.item.key), source?.item.key];
  const key = JSON.stringify([
    view,
    files,
    isWritten || [maxDecompileTime, maxDecompileMemory, hashOf(open.classPath)],
  ]);
  const lost = view === 'source' ? undefined : chosen.unread.at(0);
  const material = (render: Material['render']): Material => ({ ...known, top: members[0].item.address, lost, render });
  const cached = texts.get(key);
  if (cached) return material(() => cached);

  if (isWritten) {
    const written = { ...(await writtenText(open, chosen)), failures: 0 };
    return material(() => once(key, () => written));
  }
  const family = familyToKeep(members);
  if (view === 'declarations') return material(() => once(key, () => declarationsOf(family)));
  const revealed = members.map((member) => ({ ...member, classFile: revealFunctions(member.classFile) }));
  const request = await requestFor(view, open, revealed);
  return material(() => once(key, () => decompiledText(request, family, item.address, context, threads)));
}

/** An editor asks for a text, its outline and a place in it all at once. */
async function once(key: string, render: Material['render']): Promise<Rendered> {
  while (underWay.has(key)) await underWay.get(key);
  const cached = texts.get(key);
  if (cached) return cached;
  const rendering = (async (): Promise<Rendered> => {
    const rendered = await render();
    texts.set(key, rendered, { ttl: rendered.problem?.kind === 'failed' ? RETRY_MILLISECONDS : 0 });
    return rendered;
  })();
  underWay.set(
    key,
    rendering.catch(() => {}).finally(() => underWay.delete(key)),
  );
  return rendering;
}

function declarationsOf(family: Family): Rendered {
  const text = declarationsText(family);
  return { view: 'declarations', text, family, declarations: outline(text), tokens: [], failures: 0 };
}

async function decompiledText(
  request: Request,
  family: Family,
  address: Address,
  context: ReadContext,
  threads?: number,
): Promise<Rendered> {
  const view: DecompilerName = request.decompiler;
  try {
    const { missing, ...decompiled } = await decompileClass(request, address, context, threads);
    return { ...decompiled, view, family, declarations: outline(decompiled.text), caveat: caveatOf(missing, request) };
  } catch (error) {
    context.checkpoint();
    return { view, text: '', family, declarations: [], tokens: [], failures: 0, problem: toProblem(error, address) };
  }
}

function caveatOf(missing: readonly string[], { classes }: Request): string | undefined {
  if (missing.length === 0) return undefined;
  const lacksJdk = !classes.has('java/lang/Object') && missing.some((name) => name.startsWith('java/'));
  const first = escapeControls(missing[0]).replace(/[/\\]/g, '.');
  const lacking = lacksJdk ? 'a JDK' : missing.length > 1 ? `${first} and ${missing.length - 1} more` : first;
  return `Without ${lacking}, a cast that chooses between overloads may be missing.`;
}

/** A class path can be long, and the cache does not count its keys. */
function hashOf(classPath: ClassPath): string {
  return loadCrypto().createHash('sha1').update(JSON.stringify(classPath)).digest('base64');
}

function bytecodeOf(classFile: ClassFile): Rendered {
  const text = printBytecode(classFile.pool.bytes);
  const family = new Map([[classFile.name, classFile]]);
  return { view: 'bytecode', text, family, declarations: bytecodeOutline(text, classFile), tokens: [], failures: 0 };
}
