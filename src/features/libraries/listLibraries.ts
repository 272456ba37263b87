// The libraries that one walk meets: every Java archive, every unpacked one, and whatever is shaded into them.
import { constants, inflateRawSync } from 'node:zlib';
import { fileAddress, formatAddress, nameOf } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { MergedArchive } from '../../archive/image/mergedArchive';
import { attempt, type Item } from '../../archive/item';
import type { Packed } from '../../archive/listing';
import type { Problem, ProblemValue } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { javaRelease } from '../../java/classFile/javaRelease';
import { MAGIC } from '../../java/classFile/parseClassFile';
import { parseFileName } from '../../projects/parseFileName';
import { type Algorithm, checksumsOf } from '../../search/checksums';
import type { Visit } from '../../search/walk';
import { type ContainedFile, type Contents, archiveContents, classesIn, folderContents } from './contents';
import { type Identified, identify, identityOutside } from './identify';
import { type Library, markedFolder } from './identity';
import { withLicenses } from './licenses/withLicenses';
import { JAVA_SUFFIXES, purlOf } from './purl';
import { type Metadata, readMetadata } from './readMetadata';

export type LibraryFinding =
  /** An archive's own library, and then those shaded into it. A folder in an archive has no `size`. */
  | { readonly type: 'archive'; readonly libraries: readonly Library[]; readonly size?: number }
  /** A folder on disk that may be an unpacked library. */
  | { readonly type: 'folder'; readonly folder: string }
  | ProblemValue;

/** `relative` is the path of the walk's file below the folder that was searched. */
export async function* listLibraries(
  visits: AsyncIterable<Visit>,
  relative: string,
  algorithms: readonly Algorithm[],
): AsyncGenerator<LibraryFinding> {
  /** Images that have a layer in common lead to the same archives. */
  const inImages = new Set<string>();
  for await (const visit of visits) {
    if (visit.type !== 'archive') {
      if (visit.type !== 'item') yield visit;
      continue;
    }
    const { archive, prefix, image } = visit;
    if (image && inImages.size === inImages.add(formatAddress(archive.address)).size) continue;
    const problems: Problem[] = [];
    const isJava = JAVA_SUFFIXES.has(parseFileName(nameOf(archive.address)).suffix);
    // In a jar, a folder with a marker is a relocated library, and so a shaded one.
    const folders = isJava ? [] : markedFolders(archive, prefix);
    // A walk that starts at a folder inside an archive does not cover that archive.
    if (prefix === '' && !(archive instanceof MergedArchive)) {
      const contents = archiveContents(archive, problems, '', folders);
      const libraries = await archiveLibraries(archive, contents, { isJava, relative, algorithms }, problems);
      if (libraries.length > 0) yield { type: 'archive', libraries, size: archive.item.size };
    }
    for (const folder of folders) {
      const inner = folders.filter((other) => other !== folder && other.startsWith(folder));
      const libraries = await folderLibraries(archiveContents(archive, problems, folder, inner));
      if (libraries.length > 0) yield { type: 'archive', libraries };
    }
    for (const problem of problems) yield { type: 'problem', problem };
  }
}

export async function* unpackedLibraries(
  folders: readonly string[],
  context: ReadContext,
): AsyncGenerator<{ folder: string; libraries: readonly Library[]; problems: readonly Problem[] }> {
  for (const folder of folders) {
    const problems: Problem[] = [];
    const whole = folderContents(fileAddress(folder), problems, context);
    const inner = [...new Set(whole.files().flatMap(({ name }) => markedFolder(name) || []))];
    const contents = inner.length === 0 ? whole : folderContents(whole.address, problems, context, { leftOut: inner });
    yield { folder, libraries: await folderLibraries(contents), problems };
  }
}

function markedFolders({ listing }: Archive, prefix: string): string[] {
  const folders = new Set<string>();
  for (let index = 0; index < listing.count; index++) {
    const folder = markedFolder(listing.name(index));
    if (folder && folder.startsWith(prefix)) folders.add(folder);
  }
  return [...folders];
}

async function archiveLibraries(
  archive: Archive,
  contents: Contents,
  { isJava, relative, algorithms }: { isJava: boolean; relative: string; algorithms: readonly Algorithm[] },
  problems: Problem[],
): Promise<Library[]> {
  const { address, item } = archive;
  const metadata = await readMetadata(contents);
  const { java, newestClass } = await neededRelease(contents);
  if (!isJava && !java && !metadata.manifest && metadata.poms.length === 0) return [];
  const identified = identify(address, metadata, await identityOutside(archive, metadata, relative));
  const checksums =
    algorithms.length > 0 ? await attempt(item, problems, () => checksumsOf(item.chunks(), algorithms)) : undefined;
  return librariesOf(contents, metadata, identified, { java, newestClass, checksums });
}

/** A project's resources may have a manifest too, so that alone makes no library of a folder without classes. */
async function folderLibraries(contents: Contents): Promise<Library[]> {
  const metadata = await readMetadata(contents);
  const { java, newestClass } = await neededRelease(contents);
  const identified = identify(contents.address, metadata, undefined, { isFolder: true });
  const isLibrary = metadata.poms.length > 0 || (java !== undefined && identified.own.artifact !== undefined);
  const source = identified.own.source ?? metadata.manifest?.source ?? metadata.poms.at(0)?.source;
  return isLibrary ? librariesOf(contents, metadata, identified, { java, newestClass, source, isUnpacked: true }) : [];
}

async function librariesOf(
  contents: Contents,
  metadata: Metadata,
  identified: Identified,
  facts: Partial<Library>,
): Promise<Library[]> {
  const { address } = contents;
  const [own, ...shaded] = await withLicenses(identified, metadata, contents);
  const place = { address, isUnpacked: facts.isUnpacked, otherVersions: [] };
  return [
    { ...own, ...place, ...facts, isShaded: false, purl: purlOf(own, address) },
    ...shaded.map((identity) => ({ ...identity, ...place, isShaded: true, purl: purlOf(identity) })),
  ];
}

/** The magic number, the minor version and the major version (JVMS 4.1). */
const HEADER_SIZE = 8;
/** Enough for the code tables that open a deflate block, and the first few bytes after them. */
const PACKED_HEAD_SIZE = 192;

/** That of the newest class which every JVM would load. */
async function neededRelease(contents: Contents): Promise<Pick<Library, 'java' | 'newestClass'>> {
  const readHead = async (item: Item): Promise<Buffer> => quickHead(await item.locate()) ?? item.bytes();
  let newest = 0;
  let newestFile: ContainedFile | undefined;
  for (const { file } of classesIn(contents)) {
    const head = await contents.read(file, readHead);
    if (head && head.length >= HEADER_SIZE && head.readUInt32BE(0) === MAGIC && head.readUInt16BE(6) > newest) {
      [newest, newestFile] = [head.readUInt16BE(6), file];
    }
  }
  if (!newestFile) return {};
  const newestClass = await contents.read(newestFile, (item) => Promise.resolve(item.address));
  return { java: javaRelease(newest), newestClass };
}

/** The first bytes without unpacking the rest; nothing if that takes the whole reader, which also explains damage. */
function quickHead({ data, codec }: Packed): Buffer | undefined {
  const packed = data.read(0, Math.min(data.size, PACKED_HEAD_SIZE));
  if (codec !== 'deflate') return codec === 'store' ? packed : undefined;
  try {
    const head = inflateRawSync(packed, { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 1024 });
    return head.length >= HEADER_SIZE ? head : undefined;
  } catch {
    return undefined;
  }
}
