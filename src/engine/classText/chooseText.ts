// Which text shows a class, and the two that need no decompiler: its real source, and Kotlin's declarations.
import type { Address } from '../../archive/address';
import type { Item } from '../../archive/item';
import { baseName } from '../../archive/names';
import { type Problem, toProblem } from '../../archive/problem';
import { loadFamily, loadSibling } from '../../classes/loadFamily';
import type { LoadedClass } from '../../classes/openFiles';
import { type ClassFile, parseClassFile } from '../../java/classFile/parseClassFile';
import { packageOf } from '../../java/className';
import type { Family } from '../../java/family';
import { metadataOf, readMetadata } from '../../java/kotlin/readMetadata';
import type { ClassText, ClassView } from '../../java/source/classText';
import { findMismatch } from '../../java/source/findMismatch';
import type { CodeLocation } from '../../java/source/locate';
import { classesOfFile, kotlinText, sourceText } from '../../java/source/sourceText';
import { kotlinMemberOf } from '../../java/source/writtenNames';
import type { OpenClass } from '../../projects/openClass';
import { decodeText } from '../../search/text/decodeText';
import { findSource } from './findSource';

export interface TextRequest {
  /** `source`, the default, and `kotlin` give Vineflower's text where there is no such text. */
  readonly view?: ClassView;
  /**
   * What the reader is after. If that is a declaration, Kotlin's declarations stand in for missing source. It also says
   * which file of a facade is meant.
   */
  readonly sought?: CodeLocation;
}

/** What there is of a class, whichever view is shown. */
export interface Offered {
  /** Where the real source is. */
  readonly source?: Address;
  /** Why real source may have been missed. */
  readonly sourceProblem?: Problem;
  /** Whether it has Kotlin's declarations. */
  readonly isKotlin?: boolean;
  /** Why it has none, although it has metadata. */
  readonly metadataProblem?: Problem;
  /** The classes of the files that make up its facade, if it is one or a part of one. */
  readonly parts?: readonly Address[];
}

export interface ChosenText {
  readonly view: ClassView;
  /** The classes that the text is about, the top-level one first. */
  readonly members: readonly LoadedClass[];
  /** Those that could not be read. */
  readonly unread: readonly Problem[];
  readonly offered: Offered;
  /** Only if it is shown. */
  readonly source?: { readonly item: Item; readonly bytes: Buffer };
}

export interface WrittenText extends ClassText {
  /** Why the source cannot be what was compiled, as a clause. */
  readonly mismatch?: string;
}

export async function chooseText(open: OpenClass, { view = 'source', sought }: TextRequest): Promise<ChosenText> {
  const { origin, files } = open;
  const unread: Problem[] = [];
  const own = await loadFamily(origin, files, unread);
  const [top] = own;
  const damage: Problem[] = [];
  const metadata = await files.attempt(top.item.address, damage, () => readMetadata(top.classFile));
  const isFacade = metadata?.kind === 'facade';
  const parts = await partsOf(open, top, isFacade && view !== 'vineflower' && view !== 'cfr' ? unread : []);
  const written = (isFacade && partFor(parts, sought)) || top;
  const { item, bytes, sourceProblem } = await readSource(open, written, view === 'source');
  const offered: Offered = {
    source: item?.address,
    sourceProblem,
    isKotlin: metadata !== undefined,
    metadataProblem: damage.at(0),
    parts: parts.length > 0 ? parts.map((part) => part.item.address) : undefined,
  };
  if (item && bytes) {
    const members = written === top ? own : await loadFamily(written, files, unread);
    return { view, members, unread, offered, source: { item, bytes } };
  }
  if (view !== 'source' && view !== 'kotlin') return { view, members: own, unread, offered };
  const members = isFacade ? [...own, ...parts] : own;
  const isKotlin = metadata && (view === 'kotlin' || (sought && isDeclared(members, origin.classFile, sought)));
  return isKotlin
    ? { view: 'kotlin', members, unread, offered }
    : { view: 'vineflower', members: own, unread, offered };
}

/** Parsed again from copies, since an entry's bytes may be a small part of a large buffer. */
export function familyToKeep(members: readonly LoadedClass[]): Family {
  return new Map(members.map(({ classFile: { name, pool } }) => [name, parseClassFile(new Uint8Array(pool.bytes))]));
}

/** For the views `source` and `kotlin`. */
export async function writtenText(open: OpenClass, { members, source }: ChosenText): Promise<WrittenText> {
  const family = familyToKeep(members);
  if (!source) return kotlinText(family);
  const text = sourceText(source.item.name, decodeText(source.bytes), family);
  const others = text.language === 'java' ? [] : await othersOfFile(open, text, members[0].classFile);
  return { ...text, family: new Map([...family, ...familyToKeep(others)]), mismatch: findMismatch(text) };
}

async function readSource(
  open: OpenClass,
  top: LoadedClass,
  isWanted: boolean,
): Promise<{ item?: Item; bytes?: Buffer; sourceProblem?: Problem }> {
  try {
    const item = await findSource(open, top.classFile);
    return { item, bytes: isWanted ? await item?.bytes() : undefined };
  } catch (error) {
    open.files.context.checkpoint();
    return { sourceProblem: toProblem(error, top.item.address) };
  }
}

/** The class of a part is named `Facade__FileKt`. */
export async function partsOf({ files }: OpenClass, top: LoadedClass, unread: Problem[]): Promise<LoadedClass[]> {
  const name = metadataOf(top.classFile)?.kind === 'file' && /^(.+?)__[^/]*$/.exec(top.classFile.name)?.[1];
  const facade = name ? await loadSibling(top, name, files) : top;
  const metadata = facade && metadataOf(facade.classFile);
  const parts: LoadedClass[] = [];
  for (const part of metadata?.kind === 'facade' ? metadata.parts : []) {
    const loaded = await loadSibling(top, part, files, unread);
    if (loaded) parts.push(loaded);
    else
      unread.push({
        address: besides(top.item.address, `${baseName(part)}.class`),
        kind: 'not-found',
        message: 'this part of a facade is missing',
      });
  }
  return parts;
}

function besides({ file, steps }: Address, name: string): Address {
  const renamed = (path: string): string => path.replace(/[^/\\]*$/, () => name);
  const last = steps.at(-1);
  return last ? { file, steps: [...steps.slice(0, -1), { name: renamed(last.name) }] } : { file: renamed(file), steps };
}

/** The one with that member; else the file that the facade is named after, or the first. */
function partFor(parts: readonly LoadedClass[], { member }: CodeLocation = {}): LoadedClass | undefined {
  const has = ({ classFile: { fields, methods } }: LoadedClass): boolean =>
    [...fields, ...methods].some(
      ({ name, descriptor }) => name === member?.name && descriptor === (member.descriptor ?? descriptor),
    );
  return (
    parts.find(has) ?? parts.find(({ classFile }) => /(?:^|\/)(\w+)__\1(?:Kt)?$/.test(classFile.name)) ?? parts.at(0)
  );
}

/** Whether Kotlin's declarations have it. They have no code, and nothing that the compiler made up. */
function isDeclared(members: readonly LoadedClass[], origin: ClassFile, sought: CodeLocation): boolean {
  const { owner = origin.name, member, line, used, constant, number, name } = sought;
  const family = new Map(members.map(({ classFile }) => [classFile.name, classFile]));
  const classFile = family.get(owner);
  if (line ?? used ?? constant ?? number ?? name) return false;
  if (!classFile || classFile.enclosingMethod || !metadataOf(classFile)) return false;
  if (!member || classFile.fields.some((it) => it.name === member.name)) return true;
  const named = classFile.methods.filter((it) => it.name === member.name);
  const meant = named.filter(({ descriptor }) => descriptor === (member.descriptor ?? descriptor));
  return named.length === 0 || meant.some((it) => kotlinMemberOf(family, classFile, it));
}

/** Beyond Java, a file often makes several top-level classes, and the names in all of it are to lead somewhere. */
async function othersOfFile({ origin, files }: OpenClass, text: ClassText, top: ClassFile): Promise<LoadedClass[]> {
  const others: LoadedClass[] = [];
  for (const name of classesOfFile(top.sourceFile ?? '', text)) {
    const other = text.family.has(packageOf(top.name) + name)
      ? undefined
      : await loadSibling(origin, packageOf(top.name) + name, files);
    if (other && other.classFile.sourceFile === top.sourceFile) others.push(...(await loadFamily(other, files)));
  }
  return others;
}
