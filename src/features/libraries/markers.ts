// The files that mark a folder as an unpacked library: a manifest, or Maven's `pom.properties`.
import type { NameQuery } from '../../search/nameMatcher';
import type { Target } from '../../search/scanDisk';

const MARKER = '(^|/)((WEB|BOOT)-INF/classes/)?META-INF/(MANIFEST\\.MF|maven/[^/]+/[^/]+/pom\\.properties)$';
const PATTERN = new RegExp(MARKER);

export const MARKERS: NameQuery = { term: MARKER, mode: 'regex', ignoreCase: false, wholePath: true };

/** The folder that a marker belongs to, with its last slash; empty for the top. Nothing for any other path. */
export function markedFolder(path: string): string | undefined {
  const marker = path.includes('META-INF/') ? PATTERN.exec(path) : undefined;
  return marker ? path.slice(0, marker.index + marker[1].length) : undefined;
}

/** The same for a file on disk, spelled as its start was. */
export function unpackedFolder({ address, relative }: Target): string | undefined {
  const folder = markedFolder(relative);
  if (folder === undefined) return undefined;
  return address.file.slice(0, folder.length - relative.length).replace(/(?<=[^:])[\\/]$/, '') || '.';
}
