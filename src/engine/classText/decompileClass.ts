// Gets a class's decompiled text, from the index's store or from this thread's decompiler, and gets that ready for it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { version } from '../../../package.json';
import type { Address } from '../../archive/address';
import { loadCrypto } from '../../archive/loadCrypto';
import { ProblemError } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { ClassLoader } from '../../classes/classLoader';
import { jdkClassPath } from '../../classes/classPath';
import { loadFamily, siblingsOf } from '../../classes/loadFamily';
import { type LoadedClass, OpenFiles } from '../../classes/openFiles';
import { lazyLoader } from '../../classes/platform';
import { Decompiler } from '../../decompiler/decompiler';
import type { Decompiled, DecompilerLimits, Request } from '../../decompiler/protocol';
import { referencedClasses } from '../../java/classFile/namesInClass';
import type { DecompilerName } from '../../java/source/classText';
import { findJdk } from '../../projects/jdk';
import { type OpenClass, withClass } from '../../projects/openClass';
import { keepText, keptText } from '../../search/index/keptTexts';

/** Context only improves casts and annotations, so past this much a class does without. */
const MAX_CONTEXT_BYTES = 16 * 1024 * 1024;
/** Every JDK has them, and they use most of the language. Each is small, because a user's class may wait behind it. */
const PRACTICE = [
  'java/util/StringJoiner',
  'java/util/Optional',
  'java/util/AbstractCollection',
  'java/util/AbstractMap',
  'java/io/BufferedReader',
  'java/util/concurrent/FutureTask',
  'java/util/EnumSet',
  'java/util/Timer',
];

const SCRIPT = join(__dirname, 'decompiler.js');
export const decompiling = new Decompiler(SCRIPT);
let isPractising = false;
let build: string | undefined;

/** Throws as a `Decompiler` does. `address` is where the class is. */
export async function decompileClass(
  request: Request,
  address: Address,
  { settings, held, checkpoint }: ReadContext,
  threads?: number,
): Promise<Decompiled> {
  // What is only held in memory stays off the disk.
  const name = settings.index === undefined || held.has(address.file) ? undefined : nameOf(request, settings.limits);
  const kept = name && keptText<Decompiled>(name, settings);
  if (kept) return kept;
  isPractising = false;
  const decompiled = await decompiling.decompile(request, settings.limits, checkpoint, threads);
  if (name) keepText(name, decompiled, settings);
  return decompiled;
}

/** The limits count, so that an answer is the same with and without the index. */
function nameOf({ classes, lineages = new Map(), ...rest }: Request, limits: DecompilerLimits): string {
  const { createHash } = loadCrypto();
  build ??= createHash('sha256').update(readFileSync(SCRIPT)).digest('base64');
  const sizes = [...classes].map(([name, { length }]) => [name, length]);
  const { maxDecompileTime, maxDecompileMemory } = limits;
  const parts = [version, build, maxDecompileTime, maxDecompileMemory, rest, sizes, [...lineages]];
  const hash = createHash('sha256').update(JSON.stringify(parts));
  for (const bytes of classes.values()) hash.update(bytes);
  return hash.digest('hex').slice(0, 32);
}

/**
 * Starts the decompiler. V8 optimizes only code that has run, which doubles its speed, so it practises on classes of the
 * JDK until one is really wanted.
 */
export async function prepareDecompiler(_: undefined, context: ReadContext): Promise<void> {
  const { settings, checkpoint } = context;
  if (!decompiling.start(settings.limits)) return;
  isPractising = true;
  const files = new OpenFiles(context);
  try {
    const classPath = jdkClassPath(findJdk(settings));
    for (const name of PRACTICE) {
      const address = (await lazyLoader(classPath, files).locate(name))?.address;
      if (!address) continue;
      const request = await withClass({ address, classPath }, context, async (open) =>
        requestFor('vineflower', open, await loadFamily(open.origin, open.files)),
      );
      if (!isPractising) return;
      await decompiling.decompile(request, settings.limits, checkpoint);
    }
  } catch (error) {
    // A class that is really wanted meets the same problem, and tells it.
    if (!(error instanceof ProblemError)) throw error;
  } finally {
    files.close();
  }
}

/** What a decompiler needs. The family, the classes that it names, and all of their supertypes. */
export async function requestFor(
  decompiler: DecompilerName,
  { origin, loader: { entries, delegation }, files }: OpenClass,
  family: readonly LoadedClass[],
): Promise<Request> {
  const first = [siblingsOf(origin, files), ...(delegation.first ?? [])];
  const loader = new ClassLoader(entries, { ...delegation, first });
  const classes = new Map<string, Uint8Array>(family.map(({ classFile }) => [classFile.name, classFile.pool.bytes]));
  const lineages = new Map<string, string[]>();
  const wanted = new Set([...classes.keys(), ...family.flatMap(referencesOf)]);
  let size = 0;
  for (const name of wanted) {
    // The editor is waiting for this thread to show the declarations.
    await nextTurn();
    files.context.checkpoint();
    const linked = await loader.load(name);
    if (!linked) continue;
    if (!classes.has(name)) {
      const address = linked.copy.address!;
      const bytes = await files.attempt(address, [], () => bytesAt(address, files));
      if (!bytes) continue;
      if ((size += bytes.length) > MAX_CONTEXT_BYTES) break;
      classes.set(name, bytes);
    }
    lineages.set(name, [...linked.lineage.keys()]);
    for (const { outline } of linked.supertypes) wanted.add(outline.name);
  }
  return { decompiler, name: family[0].classFile.name, classes, lineages };
}

/** Most classes name the same few of the JDK. */
async function bytesAt(address: Address, files: OpenFiles): Promise<Uint8Array> {
  if (address.steps.length === 0) return (await files.classFileAt(address)).pool.bytes;
  const item = await files.itemAt(address);
  // A copy, since an entry's bytes may be a small part of a large buffer.
  const read = async (): Promise<Uint8Array> => new Uint8Array(await item.bytes());
  return files.context.cache.remember(`bytes ${item.key}`, ({ length }) => length, read);
}

/** Damage in one attribute need not keep the rest from being decompiled, or at least listed as bytecode. */
function referencesOf({ classFile }: LoadedClass): string[] {
  try {
    return referencedClasses(classFile);
  } catch (error) {
    if (error instanceof ProblemError) return [];
    throw error;
  }
}
