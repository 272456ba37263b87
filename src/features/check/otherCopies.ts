// Other copies of a library, on the class path and in the local repository, and the class path with one of them.
import { basename, dirname, resolve } from 'node:path';
import { fileAddress } from '../../archive/address';
import { addTo, groupBy } from '../../archive/groupBy';
import { ClassLoader, type EntryClasses, type Found, UNREADABLE } from '../../classes/classLoader';
import { LazyEntry } from '../../classes/lazyEntry';
import type { Copy } from '../../classes/linkedClass';
import type { OpenFiles } from '../../classes/openFiles';
import { packageOf } from '../../java/className';
import { compareVersions } from '../../projects/compareVersions';
import type { Remedy } from './finding';
import type { Program, ProgramEntry } from './loadedProgram';
import { artifactFolders, classesIn, jarsBelow, jarsOfGroup, versionsIn } from './repositoryJars';

export interface Candidate {
  readonly library: Remedy;
  readonly classes: EntryClasses;
}

export async function copyIn({ classes }: Candidate, name: string): Promise<Copy | undefined> {
  const found = await classes.find(name);
  return found === UNREADABLE ? undefined : found;
}

/** Each is opened, and stays so until the check ends. */
const MAX_HOLDERS = 8;

export class OtherCopies {
  private readonly versions = new Map<ProgramEntry, Candidate[]>();
  private readonly opened = new Map<string, LazyEntry>();
  /** By the name of a class, the jars of the repository that have it. */
  private readonly holders = new Map<string, string[]>();

  constructor(
    private readonly program: Program,
    /** Without it, only the class path is looked at. */
    private readonly repository: string | undefined,
    private readonly files: OpenFiles,
  ) {}

  /** Looks through the whole repository, once, for the classes of absent libraries that `of` will be asked about. */
  async lookFor(names: readonly string[]): Promise<void> {
    if (!this.repository || names.length === 0) return;
    for (const [jar, present] of await classesIn(jarsBelow(this.repository), names, this.files.context))
      for (const name of present) addTo(this.holders, name, jar);
  }

  /** The other entries that have one of these classes, then the other versions of `entry`, or without one any library. */
  of(entry: ProgramEntry | undefined, names: readonly string[]): Candidate[] {
    const hidden = this.program.entries.filter((it) => it !== entry && names.some((name) => it.classes.has(name)));
    const listed = new Set(hidden.map(({ library }) => resolve(library.address.file)));
    const stored = entry ? this.versionsOf(entry) : this.holding(names);
    return [
      ...hidden.map(({ library, whole }) => ({ library: { ...library, isOnClassPath: true }, classes: whole })),
      ...stored.filter(({ library }) => !listed.has(resolve(library.address.file))),
    ];
  }

  /** The later ones from the nearest up, then the earlier ones from the nearest down. */
  versionsOf(entry: ProgramEntry): Candidate[] {
    if (!this.versions.has(entry)) {
      const { artifact, version = '' } = entry.library;
      const all = [...versionsIn(this.foldersOf(entry), entry.library)].sort(([a], [b]) => compareVersions(a, b));
      const later = all.filter(([other]) => compareVersions(other, version) > 0);
      const earlier = all.filter(([other]) => compareVersions(other, version) < 0).reverse();
      this.versions.set(
        entry,
        [...later, ...earlier].map(([other, jar]) => this.candidate(jar, artifact!, other)),
      );
    }
    return this.versions.get(entry)!;
  }

  /** Those of these classes that another library of the entry's group has. */
  async inSiblings(entry: ProgramEntry, names: readonly string[]): Promise<Set<string>> {
    const folders = new Set(this.foldersOf(entry).map((folder) => dirname(resolve(folder))));
    const jars = new Set([...folders].flatMap(jarsOfGroup));
    const others = [...jars].filter((jar) => basename(resolve(jar, '../..')) !== entry.library.artifact);
    return new Set([...(await classesIn(others, names, this.files.context)).values()].flat());
  }

  /** The class path with the candidate in front. Another version takes the place of `replaced`. */
  with(candidate: Candidate, replaced: ProgramEntry | undefined): ClassLoader {
    const { program } = this;
    const gone = candidate.library.isOnClassPath ? undefined : replaced;
    // As one entry, or each of many loaders would sort them all by package again.
    const find = (name: string): Found =>
      program
        .entriesWith(packageOf(name))
        .find((it) => it !== gone && it.whole.find(name))
        ?.whole.find(name);
    return new ClassLoader([candidate.classes, { find }], { platform: program.platform });
  }

  private foldersOf({ library, packages: [somePackage = ''] }: ProgramEntry): string[] {
    return this.repository && library.version ? artifactFolders(library, somePackage, this.repository) : [];
  }

  /** Those that have most of these classes, by artifact, and the newest first. */
  private holding(names: readonly string[]): Candidate[] {
    const jars = names.flatMap((name) => this.holders.get(name) ?? []);
    return [...groupBy(jars, (jar) => jar)]
      .map(([jar, { length: count }]) => ({
        jar,
        count,
        artifact: basename(resolve(jar, '../..')),
        version: basename(dirname(jar)),
      }))
      .sort(
        (a, b) => b.count - a.count || a.artifact.localeCompare(b.artifact) || compareVersions(b.version, a.version),
      )
      .slice(0, MAX_HOLDERS)
      .map(({ jar, artifact, version }) => this.candidate(jar, artifact, version));
  }

  /** A jar that cannot be read is no remedy, and no problem of the class path. */
  private candidate(jar: string, artifact: string, version: string): Candidate {
    const address = fileAddress(jar);
    const classes = this.opened.get(jar) ?? new LazyEntry(address, this.files, this.program.loader.release);
    this.opened.set(jar, classes);
    return { library: { address, label: `${artifact} ${version}`, artifact, version, isOnClassPath: false }, classes };
  }
}
