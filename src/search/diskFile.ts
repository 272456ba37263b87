// What a scan has to know about one file on disk: what its content is, and which file it is under any spelling.
import { type Stats, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { ByteSource } from '../archive/byteSource';
import { MANIFEST_HEAD_SIZE, MANIFEST_NAMES, listsImages, mayListImages } from '../archive/image/layout';
import { baseName } from '../archive/names';
import type { DiskChild } from '../archive/onDisk';
import { OpenFile } from '../archive/openFile';
import { stampOf } from '../archive/fileState';
import type { ReadContext } from '../archive/readContext';
import { type Recognition, headOf } from '../archive/recognize';
import { recognizeSource } from '../archive/recognizeItem';
import { startsAsClass } from '../java/disguisedClass';

export function recognizeFile(path: string, context: ReadContext): Recognition | { type: 'class' } | undefined {
  const file = new OpenFile(path, context);
  try {
    return recognizeContent(file.source(), basename(path));
  } finally {
    file.close();
  }
}

/** The name of the file in a folder that lists container images, if there is one. */
export function imageManifestIn(
  prefix: string,
  children: readonly DiskChild[],
  context: ReadContext,
): string | undefined {
  const names = children.filter((child) => mayListImages(child.name) && child.isFile()).map(({ name }) => name);
  return MANIFEST_NAMES.find((name) => {
    let file: OpenFile | undefined;
    try {
      if (names.includes(name)) file = new OpenFile(prefix + name, context);
      return file && listsImages(name, headOf(file.source(), MANIFEST_HEAD_SIZE));
    } catch {
      return false;
    } finally {
      file?.close();
    }
  });
}

function recognizeContent(source: ByteSource, name: string): Recognition | { type: 'class' } | undefined {
  return startsAsClass(headOf(source, 8)) ? { type: 'class' } : recognizeSource(source, name);
}

/** The look that a strict walk gives to an entry: the same as to a file on disk, so it sees a zip behind anything. */
export function mayBeArchive(content: ByteSource, path: string): boolean {
  return (recognizeContent(content, baseName(path))?.type ?? 'class') !== 'class';
}

/** The same for every path to one file, be it by a link, another letter case or another normal form. */
export function identityOfFile(path: string, stats: Stats): string {
  // Hard links are files in their own right. Network disks may number every file 0, and Windows needs 64 bits.
  const isNumbered = stats.nlink === 1 && stats.ino > 0 && Number.isSafeInteger(stats.ino);
  return isNumbered ? `${stats.dev}:${stampOf(stats)}` : realPathOf(path);
}

/** Only the native call gives the spelling that is on the disk. Some of Windows' virtual drives refuse it. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path || '.');
  } catch {
    return path;
  }
}
