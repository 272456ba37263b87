// Finds the real source of a class, where a build or a repository has left it.
import type { Archive } from '../../archive/archive';
import type { Item } from '../../archive/item';
import { baseName } from '../../archive/names';
import { enter } from '../../archive/openAddress';
import { packageRootOf } from '../../classes/nearestFirst';
import { directoryOf } from '../../classes/openFiles';
import { FOLDERS_OF_SOURCES, archivesOfSources } from '../../classes/sourceArchives';
import type { ClassFile } from '../../java/classFile/parseClassFile';
import { packageOf } from '../../java/className';
import { metadataOf } from '../../java/kotlin/readMetadata';
import { typesNamed } from '../../java/source/declarationBeyondJava';
import { declaredPackage } from '../../java/source/declaredPackage';
import { findMismatch } from '../../java/source/findMismatch';
import { languageOf } from '../../java/source/language';
import { sourceText } from '../../java/source/sourceText';
import type { OpenClass } from '../../projects/openClass';
import { decodeText } from '../../search/text/decodeText';

const VERSIONED = /META-INF\/versions\/\d+\/$/;

/** Throws if an archive of sources is there, and cannot be read. */
export async function findSource({ origin, source, files }: OpenClass, top: ClassFile): Promise<Item | undefined> {
  if (source) return source;
  const fileName = top.sourceFile ?? `${baseName(top.name)}.java`;
  const language = /[/\\]/.test(fileName) ? undefined : languageOf(fileName);
  if (!language) return undefined;
  const directory = directoryOf(origin.item);
  const adjacent = directory && files.find(directory, fileName);
  const { archive } = origin.item;
  if (adjacent || !archive) return adjacent;

  // A class for a later Java release was not compiled from the source of the base class.
  const relative = (VERSIONED.exec(packageRootOf(origin)?.path ?? '')?.[0] ?? '') + packageOf(top.name) + fileName;
  const search = async (sources: Archive, folders: readonly string[]): Promise<Item | undefined> =>
    language === 'java'
      ? folders.map((folder) => sources.find({ name: folder + relative })).find(Boolean)
      : inAnyFolder(sources, top, fileName);
  const own = await search(archive, FOLDERS_OF_SOURCES);
  if (own) return own;
  for (const { item, folders } of archivesOfSources(archive.item, origin.item.name, files)) {
    const found = item && (await search(await enter(item), folders));
    if (found) return found;
  }
  return undefined;
}

/** Only Java ties a file's folder to its package. Kotlin may have a file of one name for each platform, too. */
async function inAnyFolder(sources: Archive, top: ClassFile, fileName: string): Promise<Item | undefined> {
  const { listing } = sources;
  const sifted = /^[ -~]+$/.test(fileName)
    ? listing.sift?.({ needle: Buffer.from(fileName), mayHoldMore: false })
    : undefined;
  const names = (sifted ?? [...Array(listing.count).keys()]).map((index) => listing.name(index));
  const metadata = metadataOf(top);
  const wanted = metadata?.kind === 'file' ? metadata.package : packageOf(top.name).slice(0, -1);
  const found: { item: Item; text: string }[] = [];
  for (const name of new Set(names.filter((it) => baseName(it) === fileName))) {
    const item = sources.find({ name })!;
    const text = decodeText(await item.bytes());
    const isInPlace = `/${name}`.endsWith(`/${packageOf(top.name)}${fileName}`);
    // Scala's package object is one level below the package of its file.
    const packages = [declaredPackage(text), /^\s*package\s+object\s+(\w+)/m.exec(text)?.[1]].filter(Boolean);
    if (isInPlace || wanted === (packages.at(0) ?? '') || wanted === packages.join('/')) found.push({ item, text });
  }
  if (found.length < 2) return found.at(0)?.item;
  const family = new Map([[top.name, top]]);
  const ranked = found.map(({ item, text }) => {
    const source = sourceText(fileName, text, family);
    const type = typesNamed(source.declarations, top.name).at(0);
    const isExpected = type !== undefined && /\bexpect\s/.test(source.text.slice(type.start, type.nameSpan.start));
    const isAbsent = !type && metadata?.kind !== 'file';
    const doubts = [isAbsent, isExpected, findMismatch(source) !== undefined, !/jvm|android/i.test(item.name)];
    return { item, rank: doubts.map(Number).join('') };
  });
  return ranked.reduce((best, other) => (other.rank < best.rank ? other : best)).item;
}
