// Builds effective POMs: finds parents and BOMs on disk, in the reactor and in the repository, and applies management.
import { groupBy } from '../../archive/groupBy';
import { isFile } from '../../archive/onDisk';
import { isInRange, isRange, pinnedVersion } from '../compareVersions';
import type { ProjectFiles } from '../projectFiles';
import { type Coordinates, type Gap, formatCoordinates, gapIn } from '../resolution';
import { shellWord } from '../shellWord';
import { type Artifact, isWellFormed, pomOf } from './artifact';
import { type Module, type Role, inherit } from './inherit';
import { unresolvedIn } from './interpolate';
import { type Declaration, type Parent, type Pom, changed, isExcluded, keyOf, lastOfEach, withAdded } from './pom';
import { MAX_DEPTH, PomFiles } from './pomFiles';
import { type Repository, ascending, baseVersion } from './repository';
import type { MavenSettings } from './settings';

/** An effective POM. */
export interface Model extends Module {
  readonly dependencies: readonly Declaration[];
  readonly managed: readonly Declaration[];
}

/** The versions that a dependency may stand for, the oldest first. */
export interface Versions {
  readonly versions: readonly string[];
  /** They are only those that happen to be downloaded. */
  readonly isGuess?: boolean;
}

/** Lives for one resolution, and builds each model once. */
export class Models extends PomFiles {
  /** The modules of the build, by their artifact ids. They come before the repository. */
  private reactor: ReadonlyMap<string, readonly Module[]> = new Map();
  private top = '';
  private readonly located = new Map<string, string | Gap>();
  private readonly effective = new Map<string, Model>();
  private readonly importing = new Set<string>();

  constructor(
    readonly repository: Repository,
    settings: MavenSettings,
    files: ProjectFiles,
    checkpoint: () => void,
  ) {
    super(settings, files, checkpoint);
  }

  setReactor(modules: readonly Module[]): void {
    this.top = modules.at(0)?.pom.file ?? '';
    this.reactor = groupBy(modules, ({ artifact }) => this.reveal(artifact));
  }

  /** The command line that runs a goal on the whole build. */
  command(goal: string): string {
    return mavenCommand(this.top, goal);
  }

  moduleOf(library: Coordinates): Module | undefined {
    const version = baseVersion(this.reveal(library.version));
    return this.modulesLike(library).find((it) => this.reveal(it.version) === version);
  }

  /** With its private values in place, as far as they lead to a file in the repository. */
  asFound(artifact: Artifact): Artifact {
    const { reveal } = this;
    const { group, artifact: name, version, classifier, extension } = artifact;
    const all = [group, name, version, classifier, extension].join();
    if (reveal(all) === all) return artifact;
    const named = { ...artifact, group: reveal(group), artifact: reveal(name), version: reveal(version) };
    const whole = { ...named, classifier: classifier && reveal(classifier), extension: reveal(extension) };
    const isThere = (it: Artifact): boolean => isWellFormed(it) && this.files.hasFile(this.repository.pathOf(it));
    return isThere(whole) ? whole : isThere(pomOf(named)) ? named : artifact;
  }

  /** The effective POM of a module or a library. `namedIn` is the file that asks for it. */
  find(library: Coordinates, role: Role, namedIn: string): Model | Gap {
    const module = this.moduleOf(library);
    const pom = module?.pom ?? this.fromRepository(library, namedIn);
    return 'file' in pom ? this.build(pom, module ? 'project' : role) : pom;
  }

  build(pom: Pom, role: Role): Model {
    const key = `${role} ${pom.file}`;
    let model = this.effective.get(key);
    if (model) return model;
    const inherited = this.inherited(pom, role);
    const gaps = new Set(inherited.gaps);
    this.importing.add(pom.file);
    const managed = this.withImports(inherited, role === 'library' ? role : 'import', gaps);
    this.importing.delete(pom.file);
    const dependencies = withManagement(
      inherited.declared('dependencies', this.inferred(inherited)),
      managed,
      this.reveal,
    );
    model = { ...inherited, managed, dependencies, gaps: [...gaps] };
    this.effective.set(key, model);
    return model;
  }

  inherited(pom: Pom, role: Role): Module {
    const lineage = [pom];
    const gaps: Gap[] = [];
    for (let child = pom, isOnDisk = role === 'project'; child.parent;) {
      const local = isOnDisk ? this.parentOnDisk(child, gaps) : undefined;
      const parent = local ?? this.parentByCoordinates(lineage, child.parent, role);
      if (!('file' in parent)) {
        gaps.push(parent);
        break;
      }
      if (lineage.includes(parent) || lineage.length === MAX_DEPTH) {
        const names = [...lineage, parent].map(({ artifact }) => artifact).join(' > ');
        gaps.push(gapIn(child.file, 'invalid', `its parents form a cycle, or have no end: ${names}`));
        break;
      }
      isOnDisk =
        local !== undefined || this.reactor.get(parent.artifact ?? '')?.some((it) => it.pom === parent) === true;
      lineage.push((child = parent));
    }
    const module = inherit(lineage, role, this.settings, this.files);
    return { ...module, gaps: [...gaps, ...module.gaps] };
  }

  versionsOf(library: Coordinates): Versions {
    const [group, artifact, version] = [library.group, library.artifact, library.version].map(this.reveal);
    const isNewest = version === 'LATEST' || version === 'RELEASE';
    if (!isRange(version) && !isNewest) return { versions: [library.version] };
    const pinned = pinnedVersion(version);
    const { privateValues } = this.settings;
    if (pinned)
      return { versions: [version === library.version ? pinned : privateValues.hide(library.version, pinned)] };
    const fits = (it: string): boolean =>
      isNewest ? version === 'LATEST' || !it.endsWith('SNAPSHOT') : isInRange(it, version);
    const { listed, downloaded } = this.repository.versionsOf({ group, artifact, version });
    const ofModules = new Map(this.modulesLike(library).map((it) => [this.reveal(it.version), it.version]));
    const known = [...listed, ...ofModules.keys()].filter(fits);
    const versions = ascending(known.length > 0 ? known : downloaded.filter(fits)).map((it) => ofModules.get(it) ?? it);
    return { versions: isNewest ? versions.slice(-1) : versions, isGuess: known.length === 0 };
  }

  /** The artifact's file in the repository, or why there is none. */
  locate(wanted: Artifact, namedIn: string): string | Gap {
    const artifact = this.asFound(wanted);
    const name = formatCoordinates(artifact);
    const key = `${name} ${artifact.extension}`;
    const known = this.located.get(key);
    if (known) return known;
    const property = unresolvedIn(key);
    if (property !== undefined) return undefinedProperty(namedIn, property, name);
    if (!isWellFormed(artifact, this.reveal)) return gapIn(namedIn, 'invalid', `"${name}" are not valid coordinates`);
    const path = this.repository.pathOf(artifact);
    // A path that still has a mark names no file, so nothing is read there.
    if (this.reveal(path) === path && !this.files.mayRead(path)) return this.files.refusal(namedIn, name, path);
    const what = artifact.extension === 'pom' ? `the POM of ${name}` : name;
    const found = isFile(path) ? path : gapIn(path, 'not-found', `${what} is not downloaded`);
    if (found !== path) this.files.watched.add(path);
    this.located.set(key, found);
    return found;
  }

  /** From model 4.1 on, a dependency on another module may leave out that module's group and version. */
  private inferred({ interpolate }: Module): (stated: Declaration) => Declaration {
    return (stated) => {
      if (stated.group && stated.version) return stated;
      const [group, artifact] = [stated.group, stated.artifact].map(interpolate);
      const like = group ? this.modulesLike({ group, artifact }) : (this.reactor.get(this.reveal(artifact)) ?? []);
      if (like.length !== 1) return stated;
      return changed(stated, { group: like[0].group, version: stated.version ?? like[0].version });
    };
  }

  private modulesLike({ group, artifact }: Omit<Coordinates, 'version'>): Module[] {
    return this.reactor.get(this.reveal(artifact))?.filter((it) => this.reveal(it.group) === this.reveal(group)) ?? [];
  }

  private fromRepository(library: Coordinates, namedIn: string): Pom | Gap {
    const path = this.locate(pomOf(library), namedIn);
    if (typeof path !== 'string') return path;
    const pom = this.read(path);
    if ('file' in pom || pom.kind !== 'damaged') return pom;
    const include = shellWord(`-DmanualInclude=${formatCoordinates(pomOf(library))}`);
    return { ...pom, mend: `mvn dependency:purge-local-repository ${include}` };
  }

  private parentByCoordinates(lineage: readonly Pom[], parent: Parent, role: Role): Pom | Gap {
    const { file } = lineage.at(-1)!;
    const { group = '', artifact = '', version: stated = '' } = parent;
    if (!group || !artifact || !stated) {
      const cause =
        'its <parent> lacks a group, an artifact id or a version, and its <relativePath> does not lead to that parent';
      return this.modulesLike({ group, artifact }).at(0)?.pom ?? gapIn(file, 'invalid', cause);
    }
    const wanted = unresolvedIn(stated)
      ? inherit(lineage, role, this.settings, this.files).interpolate(stated)
      : stated;
    const version = this.versionsOf({ group, artifact, version: wanted }).versions.at(-1);
    if (version === undefined) return noVersion(file, { group, artifact, version: wanted });
    const module = this.moduleOf({ group, artifact, version }) ?? this.moduleAsWritten(parent);
    return module?.pom ?? this.fromRepository({ group, artifact, version }, file);
  }

  /** `${revision}` may be defined only in the parent that is looked for. */
  private moduleAsWritten({ group, artifact = '', version }: Parent): Module | undefined {
    return this.reactor.get(artifact)?.find(({ pom }) => pom.group === group && pom.version === version);
  }

  /** Its own entries come first, then those of each BOM in turn. */
  private withImports(module: Module, role: Role, gaps: Set<Gap>): readonly Declaration[] {
    const { pom } = module;
    const managed = module.declared('managed', this.inferred(module));
    const isImport = ({ scope, type }: Declaration): boolean => scope === 'import' && type === 'pom';
    const imported = managed.filter(isImport).map(({ group, artifact, version: wanted = '', exclusions }) => {
      const version = this.versionsOf({ group, artifact, version: wanted }).versions.at(-1) ?? wanted;
      const library = { group, artifact, version };
      const file = this.moduleOf(library)?.pom.file ?? this.locate(pomOf(library), pom.file);
      const bom =
        typeof file === 'string' && (this.importing.has(file) || this.importing.size > MAX_DEPTH)
          ? gapIn(pom.file, 'invalid', `its imports form a cycle, or have no end, at ${formatCoordinates(library)}`)
          : this.find(library, role, pom.file);
      for (const gap of 'pom' in bom ? bom.gaps : [bom]) gaps.add(gap);
      if (!('pom' in bom)) return [];
      if (!this.settings.isMaven4 || exclusions.length === 0) return bom.managed;
      const patterns = new Set(exclusions.map(this.reveal));
      return bom.managed
        .filter((it) => !isExcluded(it, patterns, this.reveal))
        .map((it) => changed(it, { exclusions: [...it.exclusions, ...exclusions] }));
    });
    const own = managed.filter((it) => !isImport(it));
    return own.length === managed.length ? own : withAdded(lastOfEach(own), [...new Set(imported)].flat());
  }
}

export function mavenCommand(pomFile: string, goal: string): string {
  return `mvn -f ${shellWord(pomFile)} ${goal}`;
}

export function undefinedProperty(file: string, property: string, neededBy: string): Gap {
  const advice = 'define it in <properties>, or with -D in .mvn/maven.config';
  return gapIn(file, 'invalid', `the property \${${property}} in ${neededBy} has no value; ${advice}`);
}

export function noVersion(file: string, library: Coordinates): Gap {
  return gapIn(file, 'not-found', `no version that fits ${formatCoordinates(library)} is downloaded`);
}

/** Management fills in what a dependency leaves out, but never `<optional>`. */
function withManagement(
  dependencies: readonly Declaration[],
  managed: readonly Declaration[],
  reveal: (text: string) => string,
): Declaration[] {
  const result = [...dependencies];
  const positions = new Map(dependencies.map((it, position) => [reveal(keyOf(it)), position]));
  for (const rule of positions.size > 0 ? managed : []) {
    const position = positions.get(reveal(keyOf(rule)));
    if (position === undefined) continue;
    const own = result[position];
    const { version = rule.version, scope = rule.scope, systemPath = rule.systemPath } = own;
    const { exclusions } = own.exclusions.length > 0 ? own : rule;
    result[position] = changed(own, { version, scope, systemPath, exclusions });
  }
  return result;
}
