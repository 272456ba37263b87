// What a library says of an absent one whose classes it uses: in its POM, its module or its manifest.
import { formatAddress } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import { Item } from '../../archive/item';
import { resourcesOf } from '../../archive/resourcesOf';
import { type OpenFiles, loadClass } from '../../classes/openFiles';
import { moduleDescriptor } from '../../java/classFile/moduleDescriptor';
import { dottedName, makerOf, packageOf } from '../../java/className';
import { cachedPomOf } from '../../projects/gradle/gradleCache';
import { pomBeside } from '../../projects/maven/repository';
import { type Requirement, type RequirementsOf, requirementsReader } from '../../projects/maven/requirements';
import { startResolving } from '../../projects/resolving';
import type { Declaration } from './finding';
import type { Program, ProgramEntry } from './loadedProgram';
import { artifactFolders, classesIn, versionsIn } from './repositoryJars';

interface Declared {
  readonly dependencies: readonly Requirement[];
  /** By dotted name, whether each is required. */
  readonly modules: ReadonlyMap<string, boolean>;
  readonly imports: ReadonlyMap<string, boolean>;
}

/** Too common in coordinates and packages to tie one to another. */
const COMMON_WORDS = new Set('com org net dev github apache google java javax api core all lib impl'.split(' '));

export class DeclaredNeeds {
  private requirementsOf?: RequirementsOf;

  constructor(
    private readonly files: OpenFiles,
    /** Without it, no jar is looked at that is not on the class path. */
    private readonly repository: string | undefined,
  ) {}

  /** For those of the missing classes on which the library says anything. A POM is believed first, since people write it. */
  async of(entry: ProgramEntry, names: readonly string[], { entries }: Program): Promise<Map<string, Declaration>> {
    const { dependencies, modules, imports } = await this.declaredBy(entry);
    const isPresent = ({ artifact, group }: Requirement): boolean =>
      entries.some(({ library }) => library.artifact === artifact && (library.group ?? group) === group);
    const absent = dependencies.filter((it) => it.need !== 'test' && !isPresent(it));
    const holders = await this.holdersOf(names, absent);
    const guess = (among: readonly Requirement[], rivals: readonly Requirement[]): void => {
      for (const [folder, same] of groupBy(
        names.filter((it) => !holders.has(it)),
        packageOf,
      )) {
        const best = mostAkin(folder, among, rivals);
        const holder = best.find(({ need }) => need !== 'required') ?? best.at(0);
        if (holder) for (const name of same) holders.set(name, holder);
      }
    };
    guess(absent, dependencies);
    // The libraries that are left over are taken to have the classes that are left over.
    const unmatched = absent.filter((it) => ![...holders.values()].includes(it));
    guess(unmatched, []);
    const isOneLeft =
      unmatched.length === 1 &&
      ![...holders.values()].includes(unmatched[0]) &&
      new Set(names.filter((it) => !holders.has(it)).map(makerOf)).size === 1;
    // The POM of a shaded jar still lists what was merged into it, under other names.
    const merged = new Set(entry.isShaded ? [...entry.packages].map(makerOf) : []);
    const classPath = entry.manifest?.get('Class-Path') ?? '';
    const found = new Map<string, Declaration>();
    for (const name of names.filter((it) => !merged.has(makerOf(it)))) {
      const dotted = dottedName(packageOf(name));
      const module = [...modules.keys()].find((it) => dotted.startsWith(`${it}.`));
      const imported = imports.get(dotted.slice(0, -1));
      const holder = holders.get(name) ?? (isOneLeft ? unmatched[0] : undefined);
      const library = holder && { group: holder.group, artifact: holder.artifact };
      if (imported === false || modules.get(module!) === false)
        found.set(name, { isRequired: false, source: imported === false ? 'bundle' : 'module', library });
      else if (holder) found.set(name, { isRequired: holder.need === 'required', source: 'POM', library });
      else if (module ?? imported) found.set(name, { isRequired: true, source: module ? 'module' : 'bundle' });
      else if (classPath && isOfNamedJar(name, classPath)) found.set(name, { isRequired: true, source: 'manifest' });
    }
    return found;
  }

  /** As far as some version of them is in the local repository. */
  private async holdersOf(names: readonly string[], absent: readonly Requirement[]): Promise<Map<string, Requirement>> {
    const holders = new Map<string, Requirement>();
    for (const dependency of this.repository ? absent : []) {
      const library = { ...dependency, address: { file: '', steps: [] }, label: '' };
      const jars = [...versionsIn(artifactFolders(library, '', this.repository!), library).values()].slice(-1);
      for (const name of [...(await classesIn(jars, names, this.files.context)).values()].flat())
        holders.set(name, dependency);
    }
    return holders;
  }

  private declaredBy(entry: ProgramEntry): Promise<Declared> {
    const { key } = entry.whole;
    return this.files.context.cache.remember(
      `declared ${key} ${this.repository}`,
      ({ dependencies, imports }) => (key ? 200 * (1 + dependencies.length + imports.size) : undefined),
      async () => ({
        dependencies: (await this.inArchive(entry, () => this.dependenciesOf(entry))) ?? [],
        modules: (await this.inArchive(entry, () => this.modulesOf(entry))) ?? new Map(),
        imports: importsOf(entry.manifest?.get('Import-Package') ?? ''),
      }),
    );
  }

  /** What cannot be read only leaves the need undeclared. */
  private async inArchive<T>({ whole }: ProgramEntry, read: () => Promise<T>): Promise<T | undefined> {
    return whole.isArchive ? this.files.attempt(whole.address, [], read) : undefined;
  }

  private async dependenciesOf({ whole: { address }, library }: ProgramEntry): Promise<Requirement[] | undefined> {
    const read = (this.requirementsOf ??= requirementsReader(
      startResolving({ repository: this.repository }, this.files.context),
    ));
    // The POM inside a jar is that of its build, which still lists what was shaded in.
    const beside = address.steps.length === 0 ? (pomBeside(address.file) ?? cachedPomOf(address.file)) : undefined;
    if (beside) return read(beside);
    const archive = await this.files.archiveAt(address);
    const pom = archive.find({ name: `META-INF/maven/${library.group}/${library.artifact}/pom.xml` });
    return pom && read(formatAddress(pom.address), await pom.bytes());
  }

  private async modulesOf({ whole: { address } }: ProgramEntry): Promise<Map<string, boolean>> {
    const archive = await this.files.archiveAt(address);
    const variant = resourcesOf(archive.listing).find(({ name }) => name.endsWith('/module-info.class'));
    const info = archive.find({ name: 'module-info.class' }) ?? (variant && Item.ofEntry(archive, variant.index));
    const requires = (info && moduleDescriptor((await loadClass(info)).classFile)?.requires) ?? [];
    return new Map(requires.map(({ name, isStatic }) => [name.replace(/^java\.(?=.)/, 'javax.'), !isStatic]));
  }
}

/** Whether a jar that a `Class-Path` names is called like the class's package, in two words if it has as many. */
function isOfNamedJar(name: string, classPath: string): boolean {
  const words = wordsOf(packageOf(name));
  return (classPath.match(/[^\s/]+(?=\.jar\b)/g) ?? []).map(wordsOf).some((own) => {
    const shared = own.filter((word) => words.includes(word)).length;
    return shared > 1 || (shared === 1 && own.length === 1);
  });
}

/** OSGi Core, 3.2.4: clauses of packages and parameters, whose quoted values may have commas. */
function importsOf(header: string): Map<string, boolean> {
  const clauses = header
    .replace(/"optional"/g, 'optional')
    .replace(/"[^"]*"/g, '')
    .split(',');
  return new Map(
    clauses.flatMap((clause) => {
      const parts = clause.replace(/\s/g, '').split(';');
      return parts
        .filter((it) => !it.includes('='))
        .map((name) => [name, !parts.includes('resolution:=optional')] as const);
    }),
  );
}

/** Those whose coordinates have most words of the package, if no rival has more. Of these, those with fewest others. */
function mostAkin(folder: string, among: readonly Requirement[], rivals: readonly Requirement[]): Requirement[] {
  const words = wordsOf(folder);
  const scoreOf = ({ group, artifact }: Requirement): number => {
    const own = wordsOf(`${group} ${artifact}`);
    const shared = own.filter((word) => words.some((it) => it.includes(word) || word.includes(it))).length;
    return shared + 1 / (2 + own.length - shared);
  };
  const best = among.reduce((most, it) => Math.max(most, scoreOf(it)), 1);
  return rivals.some((it) => Math.floor(scoreOf(it)) > best) ? [] : among.filter((it) => scoreOf(it) === best);
}

function wordsOf(text: string): string[] {
  return [...new Set(text.toLowerCase().match(/[a-z][a-z\d]{2,}/g))].filter((word) => !COMMON_WORDS.has(word));
}
