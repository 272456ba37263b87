// A class as the text of one view. Each worker owns its decompilers, and keeps the texts that it made last.
import { LRUCache } from 'lru-cache';
import { type Address, escapeControls, nameOf } from '../../archive/address';
import type { Item } from '../../archive/item';
import { type Problem, toProblem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import type { ClassPath } from '../../classes/classPath';
import { loadFamily } from '../../classes/loadFamily';
import type { LoadedClass } from '../../classes/openFiles';
import type { Request } from '../../decompiler/protocol';
import { printBytecode } from '../../java/bytecode/printBytecode';
import { type ClassFile, parseClassFile } from '../../java/classFile/parseClassFile';
import type { Family } from '../../java/family';
import { bytecodeOutline } from '../../java/source/bytecodeOutline';
import type { ClassText, ClassView, DecompilerName } from '../../java/source/classText';
import { declarationsText } from '../../java/source/declarationsText';
import { outline } from '../../java/source/outline';
import { type ClassInContext, type OpenClass, withClass } from '../../projects/openClass';
import { decodeText } from '../../search/text/decodeText';
import { decompileClass, requestFor } from './decompileClass';
import { findSource } from './findSource';

export interface ClassRequest extends ClassInContext {
  /** `source`, the default, gives Vineflower's text where there is no real source. */
  readonly view?: ClassView;
  /** How many decompilers may run at once, for work on many classes. Default: one. */
  readonly processes?: number;
}

interface Rendered extends ClassText {
  /** How many members are marked as being in doubt. */
  readonly doubts?: number;
  /** How many methods the decompiler gave up on. */
  readonly failures: number;
  /** A sentence on what may be missing from the text for want of other classes. */
  readonly caveat?: string;
  /** Why the decompiler gave way to the bytecode. */
  readonly problem?: Problem;
}

export interface ShownClass extends Rendered {
  /** The class that was asked for. */
  readonly classFile: ClassFile;
  /** The class file that the text is about: the top-level class's, unless it is bytecode. */
  readonly top: Address;
  /** Where the real source is, whichever view is shown. */
  readonly source?: Address;
  /** Why real source may have been missed. */
  readonly sourceProblem?: Problem;
}

/** Everything that has to be read for a text. The files are closed before the decompiler starts. */
type Material = Pick<ShownClass, 'classFile' | 'top' | 'source' | 'sourceProblem'> & {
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
  const { render, lost, ...material } = await withClass(request, context, (open) => gather(open, request, context));
  const rendered = await render();
  const caveat = lost
    ? `Incomplete: ${escapeControls(nameOf(lost.address)).replaceAll('\\', '/')} could not be read.`
    : rendered.caveat;
  if (!rendered.problem) return { ...material, ...rendered, caveat };
  return { ...material, ...bytecodeOf(material.classFile), top: material.address, problem: rendered.problem };
}

async function gather(
  open: OpenClass,
  { view = 'source', processes }: ClassRequest,
  context: ReadContext,
): Promise<Material> {
  const { classFile, item } = open.origin;
  const unread: Problem[] = [];
  const members = await loadFamily(open.origin, open.files, unread);
  const [top] = members;
  const { source, sourceProblem } = await readSource(open, top, view === 'source');
  const known = { classFile, address: item.address, source: source?.item.address, sourceProblem };
  if (view === 'bytecode') return { ...known, top: item.address, render: () => bytecodeOf(classFile) };

  const shown = view === 'source' && !source ? 'vineflower' : view;
  const { maxDecompileTime, maxDecompileMemory } = context.settings.limits;
  const files = [...members.map((member) => member.item.key), shown === 'source' && source?.item.key];
  const key = JSON.stringify([shown, maxDecompileTime, maxDecompileMemory, files, hashOf(open.classPath)]);
  const lost = shown === 'source' ? undefined : unread.at(0);
  const material = (render: Material['render']): Material => ({ ...known, top: top.item.address, lost, render });
  const cached = texts.get(key);
  if (cached) return material(() => cached);

  // Parsed again from copies, since an entry's bytes may be a small part of a large buffer.
  const family: Family = new Map(
    members.map(({ classFile: { name, pool } }) => [name, parseClassFile(new Uint8Array(pool.bytes))]),
  );
  if (shown === 'source') return material(() => once(key, () => sourceText(source!.bytes!, family)));
  if (shown === 'declarations') return material(() => once(key, () => declarationsOf(family)));
  const request = await requestFor(shown, open, members);
  return material(() => once(key, () => decompiledText(request, family, item.address, context, processes)));
}

async function readSource(
  open: OpenClass,
  top: LoadedClass,
  isWanted: boolean,
): Promise<{ source?: { item: Item; bytes?: Buffer }; sourceProblem?: Problem }> {
  try {
    const item = await findSource(open, top.classFile);
    return { source: item && { item, bytes: isWanted ? await item.bytes() : undefined } };
  } catch (error) {
    open.files.context.checkpoint();
    return { sourceProblem: toProblem(error, top.item.address) };
  }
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

function sourceText(bytes: Buffer, family: Family): Rendered {
  const text = decodeText(bytes).replace(/\r\n?/g, '\n');
  return { view: 'source', text, family, declarations: outline(text), tokens: [], failures: 0 };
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
  processes?: number,
): Promise<Rendered> {
  const view: DecompilerName = request.decompiler;
  try {
    const { missing, ...decompiled } = await decompileClass(request, address, context, processes);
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
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha1').update(JSON.stringify(classPath)).digest('base64');
}

function bytecodeOf(classFile: ClassFile): Rendered {
  const text = printBytecode(classFile.pool.bytes);
  const family = new Map([[classFile.name, classFile]]);
  return { view: 'bytecode', text, family, declarations: bytecodeOutline(text, classFile), tokens: [], failures: 0 };
}
