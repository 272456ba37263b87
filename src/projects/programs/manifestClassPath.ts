// Follows the `Class-Path` of manifests, as the JVM does: each jar is followed at once by those that it names.
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Address, archiveOf, childAddress, fileAddress, formatAddress, pathOf } from '../../archive/address';
import { toProblem } from '../../archive/problem';
import { type Attributes, findManifest, mainAttributes } from '../../java/manifest';
import { placeOf } from '../projectFiles';
import type { Gap } from '../resolution';
import { type Contents, type Reading, contentsAt } from './contents';

export async function manifestOf(contents: Contents): Promise<Attributes> {
  const manifest = findManifest(contents.metadata);
  return mainAttributes((manifest && (await contents.read(manifest.name))) ?? Buffer.alloc(0));
}

/**
 * The jars with all that they name, each once. The JVM passes over a name that leads nowhere, and libraries are full
 * of those, so one is a gap only in the manifest of `program`. `takes` may claim a jar, which is then left out.
 */
export async function withNamedJars(
  jars: readonly Address[],
  program: Contents | undefined,
  gaps: Gap[],
  reading: Reading,
  takes?: (jar: Contents) => Promise<boolean>,
): Promise<Address[]> {
  const holders = new Map<string, Contents>();
  const holderAt = async (address: Address): Promise<Contents> => {
    const key = formatAddress(address);
    if (!holders.has(key)) holders.set(key, await contentsAt(address, reading));
    return holders.get(key)!;
  };
  const seen = new Set<string>();
  const found: Address[] = [];
  const pending = jars.toReversed();
  for (let jar = pending.pop(); jar; jar = pending.pop()) {
    // Through a link to its own folder, a jar has spellings without end.
    const key = formatAddress({ ...jar, file: placeOf(jar.file) });
    if (seen.has(key)) continue;
    seen.add(key);
    try {
      // The JVM reads no manifest in a folder.
      const isFolder = pathOf(jar).endsWith('/') || (jar.steps.length === 0 && reading.files.hasFolder(jar.file));
      const contents = jar === program?.address ? program : isFolder ? undefined : await contentsAt(jar, reading);
      if (contents && (await takes?.(contents))) continue;
      const named = contents ? await namedBy(contents, contents === program, gaps, reading, holderAt) : [];
      for (const address of named.reverse()) pending.push(address);
    } catch (error) {
      reading.context.checkpoint();
      gaps.push(toProblem(error, jar));
    }
    found.push(jar);
  }
  return found;
}

async function namedBy(
  contents: Contents,
  isProgram: boolean,
  gaps: Gap[],
  { files }: Reading,
  holderAt: (address: Address) => Promise<Contents>,
): Promise<Address[]> {
  const jar = contents.address;
  const urls = (await manifestOf(contents)).get('Class-Path')?.match(/[^ \t\f]+/g) ?? [];
  const holder = archiveOf(jar);
  const beside = holder && urls.length > 0 ? await holderAt(holder) : undefined;
  return urls.flatMap((url) => {
    const name = pathOfUrl(url);
    let address: Address | undefined;
    if (name !== undefined && beside) {
      const from = beside.isInImage && name.startsWith('/') ? pathOf(jar).split('/')[0] : posix.dirname(pathOf(jar));
      address = beside.find(posix.join(from, name));
    } else if (name !== undefined) {
      const path = isAbsolute(name) ? resolve(name) : join(dirname(jar.file), name, '.');
      if (!files.mayRead(path)) {
        gaps.push(files.refusal(jar.file, `${url} of its Class-Path`, path));
        return [];
      }
      // Only a final slash or dot makes it a folder.
      if (/(?:^|\/)\.{0,2}$/.test(url) ? files.hasFolder(path) : files.hasFile(path)) address = fileAddress(path);
    }
    if (!address && isProgram) {
      const manifest = childAddress(jar, { name: 'META-INF/MANIFEST.MF' });
      gaps.push({ address: manifest, kind: 'not-found', message: `its Class-Path names ${url}, which is not there` });
    }
    return address ?? [];
  });
}

/** Nothing for a URL that names no file. */
export function pathOfUrl(url: string, platform = process.platform): string | undefined {
  try {
    // The path of a URL has a slash before the drive, which Windows would take for the current drive's root.
    if (platform === 'win32' && /^\/[a-z]:\//i.test(url)) return decodeURIComponent(url.slice(1));
    if (/^file:\//i.test(url)) return fileURLToPath(url);
    return /^(?!file:)[a-z][\w+.-]+:/i.test(url) ? undefined : decodeURIComponent(url.replace(/^file:/i, ''));
  } catch {
    return undefined;
  }
}
