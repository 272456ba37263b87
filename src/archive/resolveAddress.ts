// From what a person typed or pasted to the address that it means: ours, one of Java's spellings, or a sloppy one.
import { lstatSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type Address, type Step, childAddress, fileAddress, parseStep } from './address';
import type { Archive } from './archive';
import { layoutInFolder } from './image/findImages';
import { MergedArchive } from './image/mergedArchive';
import { Item } from './item';
import { normalizeName } from './names';
import { enter, hasFolder, missing, withFile } from './openAddress';
import { statOnDisk } from './openFile';
import { ProblemError, errorAt } from './problem';
import type { ReadContext } from './readContext';

/** A piece of the text between separators. A separator that leads nowhere is taken as part of a name after all. */
interface Piece {
  readonly separator: string;
  readonly text: string;
  readonly step: Step;
}

const JAVA_URL = /^(?:(?:jar|war|zip|wsjar):)*(?:file|nested):/i;

/** The address is checked: what it names exists. `bases` are the folders that a relative path is tried in. */
export async function resolveAddress(
  text: string,
  context: ReadContext,
  bases: readonly string[] = [''],
): Promise<Address> {
  const exists = (path: string): boolean => context.held.has(path) || existsOnDisk(path);
  const [path] = text.split('#').map(parseStep);
  const isOurs = (): boolean => bases.some((base) => exists(base + path.name));
  // Tools on Windows turn every slash round, also the one in `a.jar!/x`.
  const separators = text.includes('!\\') && !isOurs() ? /(#|![/\\])/ : /(#|!\/)/;
  const pieces = JAVA_URL.test(text) && !isOurs() ? splitUrl(text) : split(text, separators, parseStep);
  for (const base of bases) {
    for (const { step, rest } of readings(pieces)) {
      const file = base + step.name;
      if (!exists(file)) continue;
      const address = fileAddress(file);
      if (rest.every((piece) => piece.text === '')) return address;
      if (!context.held.has(file) && isFolder(file)) continue;
      return withFile(address, context, async (open) => resolveIn(await enter(Item.ofFile(open)), rest));
    }
  }
  throw new ProblemError('not-found', 'no such file', fileAddress(pieces[0].step.name));
}

function existsOnDisk(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    // Without permission to look, let the attempt to open it say so.
    return (error as NodeJS.ErrnoException).code === 'EACCES';
  }
}

function isFolder(path: string): boolean {
  try {
    return statOnDisk(path).isDirectory();
  } catch (error) {
    throw errorAt(error, fileAddress(path));
  }
}

function split(text: string, separators: RegExp, toStep: (piece: string, position: number) => Step): Piece[] {
  const parts = ['', ...text.split(separators)];
  return Array.from({ length: parts.length / 2 }, (_, position) => {
    const piece = parts[2 * position + 1];
    return { separator: parts[2 * position], text: piece, step: toStep(piece, position) };
  });
}

/** `!/` is the JDK's separator, `/!` Spring Boot's in `nested:` URLs, and `*` with a slash Tomcat's. */
function splitUrl(text: string): Piece[] {
  const scheme = JAVA_URL.exec(text)![0].toLowerCase();
  const separators = scheme.includes('nested:') ? /(!\/|\/!(?!\/))/ : scheme.includes('war:') ? /([!*]\/)/ : /(!\/)/;
  return split(text.slice(scheme.length), separators, (piece, position) => {
    const name = decodeLeniently(piece);
    return { name: position === 0 ? pathOfUrl(name) : name };
  });
}

/** Java's `File.toURL` leaves `%` and spaces as they are. */
function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function pathOfUrl(path: string): string {
  // Java takes `file:lib/a.jar` and `file:C:\a.jar` as the paths that they hold.
  if (!path.startsWith('/')) return path;
  const windows = process.platform === 'win32';
  // It writes a UNC path with four slashes, or with its host as the authority.
  const slashed = (windows ? path.replaceAll('\\', '/') : path).replace(/^\/{4}/, '//');
  try {
    return fileURLToPath(`file:${slashed.replace(/[%#?\\]/g, encodeURIComponent)}`, { windows });
  } catch {
    return path;
  }
}

/** The ways to take the next name off the pieces, the proper one first. */
function* readings(pieces: readonly Piece[]): Generator<{ step: Step; rest: readonly Piece[] }> {
  let name = '';
  let literal = '';
  for (const [position, { separator, text, step }] of pieces.entries()) {
    const joint = position === 0 ? '' : separator;
    name += joint + step.name;
    literal += joint + text;
    const rest = pieces.slice(position + 1);
    yield { step: { ...step, name }, rest };
    if (literal !== name) yield { step: { name: literal }, rest };
  }
}

async function resolveIn(archive: Archive, pieces: readonly Piece[], prefix = ''): Promise<Address> {
  for (const { step, rest } of readings(pieces)) {
    const typed = prefix + normalizeName(step.name, false);
    const name = (archive instanceof MergedArchive && archive.realName(typed)) || typed;
    const isLast = rest.every((piece) => piece.text === '');
    if (name === '' && isLast) return archive.address;
    const item = findInAnyNormalForm(archive, { ...step, name });
    if (item && isLast) return item.address;
    if (item && !item.isDirectory) return resolveIn(await enter(item), rest);
    const folder = normalForms(normalizeName(name, true)).find((form) => hasFolder(archive, form));
    if (!step.copy && folder !== undefined) {
      if (isLast) return childAddress(archive.address, { name: folder });
      // Spring Boot puts a separator after `BOOT-INF/classes`, as if that folder were a jar.
      if (rest[0].separator !== '#') return resolveIn(archive, rest, folder);
    }
  }
  // A path in a container needs no more than the image before it.
  const image = prefix === '' && (await onlyImageIn(archive));
  const found = image && (await resolveIn(image, pieces, `${image.layout.images[0].name}/`).catch(unlessMissing));
  if (found) return found;
  throw missing(archive, { ...pieces[0].step, name: prefix + pieces[0].step.name });
}

async function onlyImageIn(archive: Archive): Promise<MergedArchive | undefined> {
  const found = archive instanceof MergedArchive ? undefined : await layoutInFolder(archive, '');
  return found?.layout.images.length === 1 ? MergedArchive.open(found.manifest, 'browse') : undefined;
}

function unlessMissing(error: unknown): undefined {
  if (error instanceof ProblemError && error.kind === 'not-found') return undefined;
  throw error;
}

function findInAnyNormalForm(archive: Archive, step: Step): Item | undefined {
  return normalForms(step.name)
    .map((name) => archive.find({ ...step, name }))
    .find(Boolean);
}

function normalForms(name: string): string[] {
  return [...new Set([name, name.normalize('NFC'), name.normalize('NFD')])];
}
