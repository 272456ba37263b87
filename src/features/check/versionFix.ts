// Finds an edit of a POM that mends a group of findings. Each edit is tried: its class paths are resolved and checked.
import { formatAddress, isSameAddress } from '../../archive/address';
import type { Engine } from '../../engine/engine';
import { type Coordinates, type ResolveOptions, type ResolvedClassPath, flattened } from '../../projects/resolution';
import {
  type CheckOptions,
  type CheckReport,
  type Finding,
  type FindingGroup,
  type Library,
  checkResolved,
} from './check';
import type { Drafts, VersionEdit } from './draftPoms';
import { verdictOf } from './wording';

export interface VersionFix extends VersionEdit {
  readonly artifact: string;
}

export interface FixRequest extends Pick<Drafts, 'drafts'> {
  readonly group: FindingGroup;
  /** The POM of the group's module. */
  readonly pom: string;
  /** Those of the other projects that are known. They may share a parent with it. */
  readonly otherPoms: readonly string[];
}

/** For each of the two libraries. A check of a large class path takes a second or two. */
const MAX_CHECKS = 8;

/** Another version of the library that lacks, or else of the one that needs. Only what is downloaded can be tried. */
export async function findVersionFix(
  engine: Engine,
  { group, pom, otherPoms, drafts }: FixRequest,
  options: ResolveOptions & Pick<CheckOptions, 'signal'>,
): Promise<VersionFix | undefined> {
  const { signal, ...resolving } = options;
  const resolve = (texts: Drafts['drafts']): Promise<ResolvedClassPath[]> =>
    engine.work('draftClassPaths', { poms: [pom, ...otherPoms], drafts: texts, options: resolving }, signal).result();
  const before = await resolve(drafts);
  const module = before.find(({ origin }) => origin.file === pom);
  if (!module) return undefined;
  const trial = new Trial(group, module, before, (it) => checkResolved(engine, [it], { ...options, all: true }));
  // An edit that is not saved yet may have mended it.
  if (!(await trial.hasFindings(module))) return undefined;

  for (const library of [group.lacker, group.needer]) {
    const coordinates = library && coordinatesOf(library, module);
    if (!coordinates) continue;
    const isNeeder = library === group.needer;
    const versions = isNeeder ? [group.lacker?.version ?? ''] : likelyVersions(coordinates, group, module);
    const request = { pom, library: coordinates, versions, withOthers: isNeeder, drafts, options: resolving };
    const limit = trial.checks + MAX_CHECKS;
    for (const edit of await engine.work('editsToTry', request, signal).result()) {
      if (trial.checks >= limit) break;
      const after = await resolve([...drafts, [edit.place.file, edit.draft]]);
      if (await trial.succeeds(after, { ...coordinates, version: edit.version }))
        return { ...edit, artifact: coordinates.artifact };
    }
  }
  return undefined;
}

function coordinatesOf({ address }: Library, { entries }: ResolvedClassPath): Coordinates | undefined {
  const { isOwn, group, artifact, version, classifier } =
    entries.find((it) => isSameAddress(it.address, address)) ?? {};
  return !isOwn && group && artifact && version ? { group, artifact, version, classifier } : undefined;
}

/** The version that the needing library asks for, and then those whose jars have what it needs. */
function likelyVersions(lacker: Coordinates, { needer, remedies }: FindingGroup, module: ResolvedClassPath): string[] {
  const asked = flattened(flattened(module.dependencies).filter((it) => isSame(it, needer)))
    .filter((it) => isSame(it, lacker))
    .map(({ requested, version }) => requested ?? version);
  return [...asked, ...remedies.flatMap(({ isOnClassPath, version }) => (isOnClassPath ? [] : (version ?? [])))];
}

function isSame(one: Partial<Coordinates>, other: Partial<Coordinates>): boolean {
  return one.group === other.group && one.artifact === other.artifact;
}

/** Compares the class paths after an edit with those before it. */
class Trial {
  /** How many edits got as far as a check. */
  checks = 0;
  private readonly reports = new Map<string, Promise<CheckReport>>();

  constructor(
    private readonly group: FindingGroup,
    private readonly module: ResolvedClassPath,
    private readonly before: readonly ResolvedClassPath[],
    private readonly check: (classPath: ResolvedClassPath) => Promise<CheckReport>,
  ) {}

  async succeeds(after: readonly ResolvedClassPath[], wanted: Coordinates): Promise<boolean> {
    const pairs = this.before.map((old) => ({ old, now: after.find((it) => it.origin.file === old.origin.file) }));
    const own = pairs.find(({ old }) => old === this.module)!.now;
    if (!own?.entries.some((it) => isSame(it, wanted) && it.version === wanted.version)) return false;
    // What is not downloaded cannot be checked.
    if (pairs.some(({ old, now }) => !now || hasMore(gapsIn(now), gapsIn(old)))) return false;
    if (!this.reports.has(keyOf(own))) this.checks++;
    if (await this.hasFindings(own)) return false;
    for (const { old, now } of pairs.filter(({ old, now }) => keyOf(old) !== keyOf(now!))) {
      if (hasMore(faultsIn(await this.reportOn(now!)), faultsIn(await this.reportOn(old)))) return false;
    }
    return true;
  }

  /** Whether any of the group's is left. One that has only found an excuse is not mended. */
  async hasFindings(classPath: ResolvedClassPath): Promise<boolean> {
    const left = new Set((await this.reportOn(classPath)).groups.flatMap(({ findings }) => findings.map(identityOf)));
    return this.group.findings.some((it) => left.has(identityOf(it)));
  }

  /** Several edits may lead to one class path. */
  private reportOn(classPath: ResolvedClassPath): Promise<CheckReport> {
    const key = keyOf(classPath);
    if (!this.reports.has(key)) this.reports.set(key, this.check(classPath));
    return this.reports.get(key)!;
  }
}

function keyOf({ origin, entries }: ResolvedClassPath): string {
  return [origin, ...entries.map(({ address }) => address)].map(formatAddress).join('\0');
}

function identityOf({ error, from, className, member }: Finding): string {
  return JSON.stringify([error, from?.className, className, member]);
}

function gapsIn({ gaps }: ResolvedClassPath): string[] {
  return gaps.map(({ message }) => message);
}

/** The errors, and whatever may hide one. */
function faultsIn({ groups, problems }: CheckReport): string[] {
  const failing = groups.filter(({ excuse }) => !excuse || verdictOf(excuse) === 'undecided');
  return [...failing.flatMap(({ findings }) => findings.map(identityOf)), ...problems.map(({ message }) => message)];
}

function hasMore(now: readonly string[], before: readonly string[]): boolean {
  const known = new Set(before);
  return now.some((it) => !known.has(it));
}
