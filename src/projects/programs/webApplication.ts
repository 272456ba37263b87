// The class path inside a war or a Spring Boot archive: a folder of classes, then a folder of libraries.
import { posix } from 'node:path';
import { type Address, pathOf } from '../../archive/address';
import { fileText } from '../../archive/fileText';
import { isFolder } from '../../archive/onDisk';
import type { Gap } from '../resolution';
import type { Contents } from './contents';
import { manifestOf } from './manifestClassPath';

export interface Packaged {
  readonly kind: 'war' | 'spring-boot';
  readonly classes?: Address;
  readonly libraries: readonly Address[];
  readonly gaps: readonly Gap[];
}

export function isWebApplication({ metadata }: Contents): boolean {
  return metadata.some(({ name }) => /^(?:BOOT|WEB)-INF\/(?:classes|lib)\//.test(name));
}

export async function packagedIn(contents: Contents): Promise<Packaged> {
  const manifest = await manifestOf(contents);
  const top = contents.find('BOOT-INF/') ? 'BOOT-INF' : 'WEB-INF';
  const folder = manifest.get('Spring-Boot-Lib') ?? `${top}/lib/`;
  const indexName = manifest.get('Spring-Boot-Classpath-Index') ?? `${top}/classpath.idx`;
  // Spring Boot's launcher reads the index only where it is unpacked. In an archive, the order is that of the entries.
  const { address } = contents;
  const isUnpacked = address.steps.length === 0 ? isFolder(address.file) : pathOf(address).endsWith('/');
  const indexBytes = isUnpacked ? await contents.read(indexName) : undefined;
  const index = indexBytes && fileText(indexBytes);
  const isBoot =
    top === 'BOOT-INF' || contents.find(indexName) !== undefined || manifest.get('Start-Class') !== undefined;
  // The first releases with an index wrote the bare names of the jars.
  const indexed = [...(index ?? '').matchAll(/^- "(.*)"/gm)].map(([, it]) =>
    it.includes('/') ? it : posix.join(folder, it),
  );
  const present = jarsIn(contents, folder, ...(isBoot ? ['WEB-INF/lib-provided/'] : []));
  const listed = new Set(indexed);
  const missing = indexed.filter((name) => !contents.find(name));
  return {
    kind: isBoot ? 'spring-boot' : 'war',
    classes: contents.find(manifest.get('Spring-Boot-Classes') ?? `${top}/classes/`),
    // The launcher puts what the index lacks in front.
    libraries: [...present.filter((name) => !listed.has(name)), ...listed].flatMap((name) => contents.find(name) ?? []),
    gaps: missing.map((name) => ({
      address: contents.find(indexName)!,
      kind: 'not-found',
      message: `it names ${name}, which is not there`,
    })),
  };
}

/** Those in the folders themselves. No server looks deeper. macOS keeps a file's attributes under `._NAME`. */
export function jarsIn({ names }: Contents, ...folders: string[]): string[] {
  const wanted = folders.map((folder) => posix.join(folder, '.'));
  return names.filter((name) => /(?:^|\/)(?!\._)[^/]*\.jar$/i.test(name) && wanted.includes(posix.dirname(name)));
}
