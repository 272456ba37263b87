// Other copies of a library, on the class path and in the local repository, and whether a fault goes away with one.
import { basename, dirname, join, resolve } from 'node:path';
import { type Address, fileAddress } from '../../archive/address';
import { ClassLoader } from '../../classpath/classLoader';
import { compareVersions } from '../../classpath/compareVersions';
import { filesOfVersion, gradleCacheOf } from '../../classpath/gradle/gradleCache';
import { type FindCopy, Linker } from '../../classpath/linker/linker';
import { outlineOf } from '../../classpath/linker/outline';
import { childrenOf, isFolder } from '../../classpath/machine';
import { pomBeside } from '../../classpath/maven/repository';
import type { OpenFiles } from '../../classpath/openFiles';
import type { Copy, Linking } from './fault';
import type { Remedy } from './finding';
import type { Program, ProgramEntry } from './loadedProgram';

export interface Candidate {
  readonly library: Remedy;
  readonly find: FindCopy<Copy>;
}

export class OtherCopies {
  private readonly versions = new Map<ProgramEntry, Candidate[]>();

  constructor(
    private readonly program: Program,
    /** Without it, only the class path is looked at. */
    private readonly repository: string | undefined,
    private readonly files: OpenFiles,
  ) {}

  /** The other entries that have one of these classes, then the other versions of `entry`. */
  of(entry: ProgramEntry | undefined, names: readonly string[]): Candidate[] {
    const hidden = this.program.entries.filter((it) => it !== entry && names.some((name) => it.classes.has(name)));
    const listed = new Set(hidden.map(({ library }) => resolve(library.address.file)));
    return [
      ...hidden.map(({ library, classes }) => ({
        library: { ...library, isOnClassPath: true },
        find: (name: string) => classes.get(name),
      })),
      ...(entry ? this.versionsOf(entry) : []).filter(({ library }) => !listed.has(resolve(library.address.file))),
    ];
  }

  /** The later ones from the nearest up, then the earlier ones from the nearest down. */
  versionsOf(entry: ProgramEntry): Candidate[] {
    if (!this.versions.has(entry)) {
      const { group, artifact, version = '' } = entry.library;
      const all = this.versionFiles(entry).sort((a, b) => compareVersions(a.version, b.version));
      const later = all.filter((it) => compareVersions(it.version, version) > 0);
      const earlier = all.filter((it) => compareVersions(it.version, version) < 0).reverse();
      const candidates = [...later, ...earlier].map(({ address, version }) => ({
        library: { address, label: `${artifact} ${version}`, group, artifact, version, isOnClassPath: false },
        find: this.finderIn(address),
      }));
      this.versions.set(entry, candidates);
    }
    return this.versions.get(entry)!;
  }

  /** The class path with the candidate in front, and without the entry that it replaces. */
  with(candidate: Candidate, replaced: ProgramEntry | undefined): Linking {
    const { entries, platform, linking } = this.program;
    const rest = entries.filter((it) => it !== replaced || candidate.library.isOnClassPath);
    const find: FindCopy<Copy> = async (name) => {
      const ofJdk = await platform.find(name);
      if (ofJdk || platform.reserves(name)) return ofJdk;
      return (await candidate.find(name)) ?? rest.find(({ classes }) => classes.has(name))?.classes.get(name);
    };
    return { linker: new Linker(find), release: linking.release };
  }

  /** A version that cannot be read is no remedy, and no problem of the class path. */
  finderIn(entry: Address): FindCopy<Copy> {
    const loader = new ClassLoader([{ address: entry }], this.files, this.program.linking.release);
    return async (name) => {
      const loaded = await loader.find(name);
      return loaded && { outline: outlineOf(loaded.classFile), address: loaded.item.address, entry };
    };
  }

  private versionFiles({ library, packages }: ProgramEntry): { address: Address; version: string }[] {
    const { address, group, artifact, version } = library;
    const { repository } = this;
    if (!artifact || !version || !repository) return [];
    const isOnDisk = address.steps.length === 0;
    const name = basename(address.file);
    const classifier =
      isOnDisk && name.startsWith(`${artifact}-${version}-`) ? name.slice(`${artifact}-${version}`.length) : '.jar';
    const isGradle = isOnDisk && gradleCacheOf(address.file) !== undefined;
    // A jar that does not state its group usually has it at the start of its packages.
    const [first = ''] = packages;
    const groups = group ? [group.split('.')] : first.split('/').map((_, end, parts) => parts.slice(0, end));
    const inRepository = [...groups, [artifact]].flatMap((parts) =>
      [...parts, artifact].every((it) => /^\w[\w.+-]*$/.test(it)) ? join(repository, ...parts, artifact) : [],
    );
    const beside = isGradle
      ? [resolve(address.file, '../../..')]
      : isOnDisk && pomBeside(address.file)
        ? [dirname(dirname(address.file))]
        : [];
    const found = new Map<string, Address>();
    for (const folder of [...inRepository.filter(isFolder), ...beside].flatMap(childrenOf)) {
      const files = isGradle ? [...childrenOf(folder), ...filesOfVersion(folder)] : childrenOf(folder);
      const jar = files.find((path) => basename(path) === `${artifact}-${basename(folder)}${classifier}`);
      if (jar) found.set(basename(folder), fileAddress(jar));
    }
    return Array.from(found, ([version, address]) => ({ address, version }));
  }
}
