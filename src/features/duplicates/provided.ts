// The classes and resources that each provider on one walk offers to a class loader.
import { resolve, sep } from 'node:path';
import { type Address, type Step, childAddress, fileAddress, formatAddress, nameOf } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { MergedArchive } from '../../archive/image/mergedArchive';
import { attempt, Item } from '../../archive/item';
import { bisect } from '../../archive/bisect';
import { crc32 } from '../../archive/crc32';
import type { Problem } from '../../archive/problem';
import {
  LIBRARY,
  type LoadedEntry,
  classFilesIn,
  isDescriptor,
  loadedEntries,
  releasesFor,
} from '../../classes/classFiles';
import { classAt, isClassName, rootOf } from '../../java/className';
import { digestOf, digestOfItem } from '../../search/checksums';
import type { NameMatcher } from '../../search/nameMatcher';
import type { Visit } from '../../search/walk';

/** An archive, a folder in one such as `WEB-INF/classes/`, or such a folder on disk. */
export interface Provider {
  readonly address: Address;
  readonly isFolder: boolean;
  /** The later providers that it stands for, where identical copies are folded. */
  readonly copies?: readonly Address[];
}

export type Kind = 'class' | 'resource';

/** The CRC-32, which a zip's directory gives for free, or the digest of the bytes where that CRC is a suspect. */
export type Content = number | string;

/** `step` is there for a variant in `META-INF/versions/N/`, and for the last of several entries with one name. */
export type Offer = readonly [name: string, size: number, content: Content, step?: Step];

/** A folder on disk comes in many parts. */
export interface Provided {
  readonly provider: Provider;
  readonly kind: Kind;
  readonly offers: readonly Offer[];
  /** Equal for the providers of archives with the same entries. */
  readonly fingerprint?: Content;
  /** The container image that it is in. */
  readonly image?: string;
}

export interface ProvidedOptions {
  readonly resources?: boolean;
  readonly foldCopies?: boolean;
  /** Folders on disk that are on a class path, such as `target/classes`. */
  readonly classFolders?: readonly string[];
  /** Sorted: the CRCs and fingerprints that a first pass found twice, so that only the bytes can tell. */
  readonly suspects?: Uint32Array;
}

export async function* provided(
  visits: AsyncIterable<Visit>,
  options: ProvidedOptions & { readonly isExcluded?: NameMatcher },
  problems: Problem[],
): AsyncGenerator<Provided> {
  for await (const visit of visits) {
    if (visit.type === 'problem') problems.push(visit.problem);
    else if (visit.type === 'item') yield* looseFile(visit.item, options, problems);
    else if (visit.type === 'archive') {
      const counts = (name: string): boolean => name.startsWith(visit.prefix) && !options.isExcluded?.(name);
      yield* inArchive(visit, counts, options, problems);
    }
  }
}

async function* inArchive(
  { archive, image: around }: Extract<Visit, { type: 'archive' }>,
  counts: NameMatcher,
  { resources, foldCopies, suspects }: ProvidedOptions,
  problems: Problem[],
): AsyncGenerator<Provided> {
  const { listing, address } = archive;
  const found: { kind: Kind; root: string; offers: Offer[] }[] = [];
  const digests = new Map<number, string | undefined>();
  const digestAt = async (index: number): Promise<string | undefined> => {
    if (!digests.has(index)) digests.set(index, await readDigest(Item.ofEntry(archive, index), problems));
    return digests.get(index);
  };
  // The base class stands for its variants, and failing that the oldest variant does.
  const releases = (await releasesFor(archive, Infinity, problems)).reverse();
  const files = { class: classFilesIn(archive, releases), resource: resources ? resourcesIn(archive) : [] };
  for (const kind of ['class', 'resource'] as const) {
    for (const [root, entries] of files[kind]) {
      const offers: Offer[] = [];
      for (const [name, { index, step, release }] of entries) {
        if (!counts(step.name)) continue;
        const { size, crc: listed } = listing.entry(index);
        // A tar lists no CRC, and an AES-encrypted zip lists 0.
        const crc = listed || (size && (await readCrc(Item.ofEntry(archive, index, step.name), problems)));
        const content = isSuspect(crc, suspects) ? await digestAt(index) : crc;
        if (content !== undefined)
          offers.push(release || step.copy ? [name, size, content, step] : [name, size, content]);
      }
      if (offers.length > 0) found.push({ kind, root, offers });
    }
  }
  let fingerprint: Content | undefined;
  if (foldCopies && !(archive instanceof MergedArchive)) {
    const lines = await describeEntries(archive, counts, (index) => listing.entry(index).crc || undefined);
    fingerprint = lines && crc32(lines);
    if (isSuspect(fingerprint, suspects)) {
      const exact = await describeEntries(archive, counts, digestAt);
      fingerprint = exact && digestOf(exact);
    }
  }
  for (const { kind, root, offers } of found) {
    const provider = { address: root ? childAddress(address, { name: root }) : address, isFolder: root !== '' };
    const image = archive instanceof MergedArchive && root ? archive.imageOf(root) : around;
    yield { provider, kind, offers, fingerprint, image: image && formatAddress(image) };
  }
}

function resourcesIn(archive: Archive): Map<string, Map<string, LoadedEntry>> {
  const archiveName = nameOf(archive.address);
  // The top of a war or of a distribution is on no class path.
  const isJar = LIBRARY.test(archiveName) && !archiveName.endsWith('.jmod');
  return loadedEntries(archive.listing, [0], (path) => {
    const root = rootOf(path, archiveName);
    const name = path.slice(root.length);
    return name && (root || isJar) && !isClassName(path) && canBeHidden(name) ? { root, name } : undefined;
  });
}

/** The same for the same entries in any order. Nothing if the content of one is not known. */
async function describeEntries(
  { listing }: Archive,
  counts: NameMatcher,
  contentAt: (index: number) => Content | undefined | Promise<Content | undefined>,
): Promise<Buffer | undefined> {
  const lines: string[] = [];
  for (let index = 0; index < listing.count; index++) {
    const name = listing.name(index);
    if (name.endsWith('/') || !counts(name)) continue;
    const size = listing.size(index);
    const content = size && (await contentAt(index));
    if (content === undefined) return undefined;
    lines.push(JSON.stringify([name, size, content]));
  }
  return Buffer.from(lines.sort().join());
}

async function* looseFile(item: Item, options: ProvidedOptions, problems: Problem[]): AsyncGenerator<Provided> {
  if (item.archive) return;
  const whole = slashed(item.file.path);
  const folders = options.classFolders?.map((folder) => `${slashed(folder)}/`);
  const root = folders?.find((folder) => whole.startsWith(folder)) ?? rootOf(whole);
  const path = whole.slice(root.length);
  const location = classAt(path);
  const counts = location ? !location.release && !isDescriptor(location.name) : options.resources && canBeHidden(path);
  const crc = root && counts ? await readCrc(item, problems) : undefined;
  const content = isSuspect(crc, options.suspects) ? await readDigest(item, problems) : crc;
  if (content === undefined) return;
  const provider = { address: fileAddress(item.file.path.slice(0, -`/${path}`.length) || '.'), isFolder: true };
  yield { provider, kind: location ? 'class' : 'resource', offers: [[location?.name ?? path, item.size, content]] };
}

function slashed(path: string): string {
  return resolve(path).replaceAll(sep, '/');
}

function readCrc(item: Item, problems: Problem[]): Promise<number | undefined> {
  return attempt(item, problems, async () => {
    let crc = 0;
    for await (const chunk of item.chunks()) crc = crc32(chunk, crc);
    return crc;
  });
}

function isSuspect(crc: number | undefined, suspects: Uint32Array | undefined): boolean {
  return crc !== undefined && suspects?.[bisect(suspects.length, (index) => suspects[index] >= crc)] === crc;
}

function readDigest(item: Item, problems: Problem[]): Promise<string | undefined> {
  return attempt(item, problems, () => digestOfItem(item));
}

/** Papers that no program reads, in the folders where they are usual. */
const PAPER =
  /^(?:META-INF\/)?(?:[^/]*(?:LICEN[CS]E|NOTICE)[^/]*(?<!\.(?:properties|xml|ya?ml|json|lic|key))|(?:README|COPYRIGHT|COPYING|DEPENDENCIES|CHANGE(?:S|LOG)|AUTHORS|DISCLAIMER|THIRD.?PARTY|RELEASE.?NOTES)[^/]*|AL2\.0|ASL2\.0|LGPL2\.1)$|^(?:META-INF\/)?(?:licen[cs]es?|legal|about_files)\/|(?:^|\/)(?:about\.html|overview\.html|package\.html|\.gitkeep|\.DS_Store)$/i;

/** What describes its own jar, or is read from every jar and merged. */
const FOLDERS =
  `maven services versions sbom sisu plexus m2e gradle native-image proguard com.android.tools spring micronaut
  groovy cxf dubbo hk2-locator smithy extensions`.split(/\s+/);
const FILES =
  `MANIFEST.MF INDEX.LIST eclipse.inf beans.xml web-fragment.xml faces-config.xml ejb-jar.xml persistence.xml
  aop.xml jandex.idx microprofile-config.properties io.netty.versions.properties
  org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat`.split(/\s+/);
const IN_META_INF = /^(?:[^/]+\.(?:SF|RSA|DSA|EC|kotlin_module)|(?:SIG-|spring[.-]|additional-spring-|quarkus-)[^/]+)$/;
const ELSEWHERE =
  /^(?:reference\.conf|(?:plugin|fragment)\.(?:xml|properties)|\.api_description|\.options)$|^(?:OSGI-(?:INF|OPT)|__MACOSX)\//;
/** Code is no resource. */
const CODE = /\.(?:class|java|jar)$|\/$/;

/** Whether a class loader gives only the first file of this name, which is relative to a root of the class path. */
function canBeHidden(name: string): boolean {
  if (CODE.test(name) || PAPER.test(name) || ELSEWHERE.test(name)) return false;
  if (!/^META-INF\//i.test(name)) return true;
  const rest = name.slice('META-INF/'.length);
  const isListed = FILES.some((file) => file.toLowerCase() === rest.toLowerCase());
  return !isListed && !IN_META_INF.test(rest) && !FOLDERS.some((folder) => rest.startsWith(`${folder}/`));
}
