// All the classes of one entry of a class path, with their references. A thread keeps a summary of each jar, and of
// each file in a folder, so it reads again only what has changed.
import { join } from 'node:path';
import { type Address, type Step, archiveOf, childAddress, fileAddress, pathOf } from '../archive/address';
import { Archive } from '../archive/archive';
import { isReadable, outsideError, throughLinks } from '../archive/confinement';
import { Item, attempt } from '../archive/item';
import { isDirectoryName } from '../archive/names';
import { isFolder, listDiskFolder } from '../archive/onDisk';
import { folderAt, itemAt, withFile } from '../archive/openAddress';
import { type Problem, toProblem } from '../archive/problem';
import type { ReadContext } from '../archive/readContext';
import { resourcesOf } from '../archive/resourcesOf';
import { scratchBuffer } from '../archive/unpack';
import { type CodeSummary, memoryOfCode, summarizeCode } from '../java/classFile/codeSummary';
import { encodeModifiedUtf8 } from '../java/classFile/modifiedUtf8';
import { readClassFile } from '../java/classFile/parseClassFile';
import { SymbolTable } from '../java/classFile/symbolTable';
import { isClassName, packageOf } from '../java/className';
import { LOOSE_WHOLE_SIZE } from '../search/screen';
import { classFilesIn, isDescriptor, releasesFor } from './classFiles';
import { type EntryClasses, type Found, UNREADABLE } from './classLoader';
import type { Copy } from './linkedClass';
import { type Outline, memoryOf, outlineOf } from './outline';
import { type Registration, isRegistrationFile, registrationsIn } from './registrations';

/** It holds no address, since one file may be named in many ways. */
interface ClassSummary {
  readonly outline: Outline;
  readonly code: CodeSummary;
  /** The class that its file's path names, if it is another. */
  readonly misplacedAs?: string;
  /** Its entry in the archive. */
  readonly step?: Step;
}

export interface WholeCopy extends Copy {
  readonly address: Address;
  readonly entry: Address;
  readonly code: CodeSummary;
}

export interface Reading {
  readonly context: ReadContext;
  /** Of the Java that runs the program. Without it, a multi-release jar gives its base classes. */
  readonly release?: number;
  readonly withRegistrations?: boolean;
  /** Sees the entry if it is an archive. */
  readonly onArchive?: (archive: Archive) => Promise<void>;
}

export class WholeEntry implements EntryClasses {
  /** By internal name. */
  readonly classes = new Map<string, WholeCopy>();
  readonly packages = new Set<string>();
  /** The classes that are there and could not be read. */
  readonly unreadable = new Set<string>();
  /** The names whose files hold other classes. The JVM refuses those, and looks no further. */
  readonly misplaced = new Set<string>();
  /** Only if they were asked for. */
  registrations: readonly Registration[] = [];
  readonly problems: Problem[] = [];
  /** False if the entry itself could not be listed in full. */
  isWhole = true;
  isArchive = false;
  /** Equal as long as its classes are. Only an archive that was read without a problem has one. */
  key?: string;

  private constructor(readonly address: Address) {}

  static async read(address: Address, reading: Reading): Promise<WholeEntry> {
    const { context } = reading;
    let entry = new WholeEntry(address);
    try {
      if (address.steps.length === 0 && !context.held.has(address.file) && isFolder(address.file)) {
        await entry.readFolder(reading);
      } else {
        // It starts anew if the file changes meanwhile.
        await withFile(address, context, async (file) => {
          const isInFolder = archiveOf(address) && isDirectoryName(pathOf(address));
          const { archive, prefix } = isInFolder
            ? await folderAt(file, address.steps)
            : { archive: await Archive.open(await itemAt(file, address.steps), 'pass'), prefix: '' };
          try {
            await (entry = new WholeEntry(address)).readArchive(archive, prefix, reading);
          } finally {
            archive.close();
          }
        });
      }
    } catch (error) {
      context.checkpoint();
      entry.lose(toProblem(error, address));
    }
    return entry;
  }

  find(name: string): Found {
    return this.classes.get(name) ?? (this.unreadable.has(name) || this.misplaced.has(name) ? UNREADABLE : undefined);
  }

  private async readArchive(
    archive: Archive,
    folder: string,
    { context, release = 0, withRegistrations, onArchive }: Reading,
  ): Promise<void> {
    if (archive.damage) this.lose({ address: archive.address, kind: 'damaged', message: archive.damage });
    this.isArchive = folder === '';
    if (this.isArchive) await onArchive?.(archive);
    const releases = folder === '' && release > 0 ? await releasesFor(archive, release, this.problems) : [0];
    const key = `summaries ${archive.key}\0${folder}\0${releases.join()}`;
    const summaries = await context.cache.remember(
      key,
      // What has a problem to tell is read again.
      (all) => (this.problems.length > 0 ? undefined : all.reduce((sum, it) => sum + memoryOfSummary(it), 1)),
      () => this.summarize(archive, folder, releases),
    );
    for (const summary of summaries)
      this.add(new CopyInArchive(summary, archive.address, this.address), summary.misplacedAs);
    if (withRegistrations) {
      this.registrations = await context.cache.remember(
        `registrations ${archive.key}\0${folder}`,
        (all) => (this.problems.length > 0 ? undefined : 200 * all.length + 1),
        () => registrationsOf(archive, folder, this.problems),
      );
    }
    if (this.problems.length === 0) this.key = key;
  }

  private async summarize(archive: Archive, folder: string, releases: readonly number[]): Promise<ClassSummary[]> {
    const { file } = archive.item;
    const summaries: ClassSummary[] = [];
    const symbols = new SymbolTable();
    await archive.source();
    for (const [root, files] of classFilesIn(archive, releases, folder)) {
      // An application's classes are an entry of their own.
      if (root.endsWith('-INF/classes/')) continue;
      for (const [name, { index, step }] of [...files].sort(([, a], [, b]) => b.release - a.release)) {
        file.context.checkpoint();
        try {
          const item = Item.ofEntry(archive, index, step.name);
          const isSmall = item.size <= LOOSE_WHOLE_SIZE;
          const bytes = (isSmall && item.bytesAtOnce(scratchBuffer())) || (await item.bytes());
          const summary = summaryOf(bytes, symbols, step);
          summaries.push(
            summary.outline.name === name && spells(bytes, name) ? summary : { ...summary, misplacedAs: name },
          );
        } catch (error) {
          if (file.budget.refusal) throw error;
          this.fail(name, toProblem(error, childAddress(archive.address, step)), file.context);
        }
      }
    }
    return summaries;
  }

  private async readFolder({ context, withRegistrations }: Reading): Promise<void> {
    const { address: entry } = this;
    const symbols = new SymbolTable();
    const paths = [...this.pathsBelow(context)].sort(byComponents);
    for (const path of withRegistrations ? paths.filter(isRegistrationFile) : []) {
      const address = fileAddress(join(entry.file, path));
      try {
        const bytes = await withFile(address, context, (file) => Item.ofFile(file).bytes());
        this.registrations = this.registrations.concat(registrationsIn(path, bytes));
      } catch (error) {
        context.checkpoint();
        this.problems.push(toProblem(error, address));
      }
    }
    for (const path of paths.filter(isClassName)) {
      context.checkpoint();
      const [name, address] = [path.slice(0, -'.class'.length), fileAddress(join(entry.file, path))];
      if (isDescriptor(name)) continue;
      try {
        const { outline, code } = await withFile(address, context, (file) =>
          context.cache.remember(`summary ${file.key}`, memoryOfSummary, async () =>
            summaryOf(await Item.ofFile(file).bytes(), symbols),
          ),
        );
        this.add({ outline, code, address, entry }, outline.name === name ? undefined : name);
      } catch (error) {
        this.fail(name, toProblem(error, address), context);
      }
    }
  }

  /** Of the class files and registrations. Java follows links. Each is followed once, from its shortest path, so the listing has an end. */
  private *pathsBelow({ settings: { readable }, checkpoint }: ReadContext): Generator<string> {
    const followed = new Set<string>();
    const prefixes = [''];
    for (const prefix of prefixes) {
      checkpoint();
      const folder = join(this.address.file, prefix);
      if (readable && !isReadable(folder, readable)) {
        this.lose(toProblem(outsideError(folder), fileAddress(folder)));
        continue;
      }
      for (const child of listDiskFolder(folder)) {
        const path = prefix + child.name;
        if ((isClassName(path) || isRegistrationFile(path)) && !child.isDirectory()) yield path;
        // No package has a dot in its name.
        if (child.name.includes('.')) continue;
        const link =
          child.isSymbolicLink() && isFolder(join(folder, child.name)) && join(throughLinks(folder), child.name);
        if (link ? followed.size < followed.add(link).size : child.isDirectory()) prefixes.push(`${path}/`);
      }
    }
  }

  private add(copy: WholeCopy, misplacedAs: string | undefined): void {
    if (misplacedAs === undefined) this.classes.set(copy.outline.name, copy);
    else this.misplaced.add(misplacedAs);
    this.packages.add(packageOf(misplacedAs ?? copy.outline.name));
  }

  private fail(name: string, problem: Problem, { checkpoint }: ReadContext): void {
    checkpoint();
    this.unreadable.add(name);
    this.packages.add(packageOf(name));
    this.problems.push(problem);
  }

  private lose(problem: Problem): void {
    this.isWhole = false;
    this.problems.push(problem);
  }
}

/** Few addresses are ever wanted, so each is made only then. */
class CopyInArchive implements WholeCopy {
  readonly outline: Outline;
  readonly code: CodeSummary;
  private readonly step: Step;

  constructor(
    { outline, code, step }: ClassSummary,
    private readonly archive: Address,
    readonly entry: Address,
  ) {
    [this.outline, this.code, this.step] = [outline, code, step!];
  }

  get address(): Address {
    return childAddress(this.archive, this.step);
  }
}

async function registrationsOf(archive: Archive, folder: string, problems: Problem[]): Promise<Registration[]> {
  const all: Registration[][] = [];
  for (const { index, name } of resourcesOf(archive.listing)) {
    // Spring Boot moves an application's classes into this folder, and may leave its META-INF at the top of the jar.
    const path = name.startsWith(folder) ? name.slice(folder.length) : folder === 'BOOT-INF/classes/' ? name : '';
    if (!isRegistrationFile(path)) continue;
    const item = Item.ofEntry(archive, index, name);
    all.push((await attempt(item, problems, async () => registrationsIn(path, await item.bytes()))) ?? []);
  }
  return all.flat();
}

/** It keeps none of the bytes. */
function summaryOf(bytes: Buffer, symbols: SymbolTable, step?: Step): ClassSummary {
  const classFile = readClassFile(bytes, symbols);
  return { outline: outlineOf(classFile), code: summarizeCode(classFile), step };
}

/** As a folder is listed: by name, each subfolder in its place. */
function byComponents(a: string, b: string): number {
  return a.replaceAll('/', '\0') < b.replaceAll('/', '\0') ? -1 : 1;
}

/** The JVM compares bytes, and more than one sequence decodes to a letter. */
function spells(bytes: Buffer, name: string): boolean {
  return bytes.includes(name, 0, 'latin1') || bytes.includes(encodeModifiedUtf8(name));
}

function memoryOfSummary({ outline, code }: ClassSummary): number {
  return memoryOf(outline) + memoryOfCode(code);
}
