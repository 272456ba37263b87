// What each dependency stands for, and what its POM tells those who use it. All modules of a build share the answers.
import { isAbsolute } from 'node:path';
import { isRange } from '../compareVersions';
import { type Coordinates, type Gap, formatCoordinates, gapIn } from '../resolution';
import { childAt } from '../xml';
import { type Artifact, artifactOf, identityOf, pomOf } from './artifact';
import { unresolvedIn } from './interpolate';
import { kept } from './kept';
import { type Model, type Models, undefinedProperty } from './models';
import { type Declaration, coordinatesOf } from './pom';

export interface Descriptor {
  readonly file: string;
  readonly dependencies: readonly Declaration[];
  readonly managed: readonly Declaration[];
  readonly movedTo?: Coordinates;
  readonly gaps: readonly Gap[];
}

/** One version that a dependency may stand for, after its relocations. */
export interface Candidate {
  readonly artifact: Artifact;
  /** Not to be printed, as it may hold private values. */
  readonly identity: string;
  /** The version before any move. */
  readonly version: string;
  /** The coordinates that were left behind, the first one first. */
  readonly moves: readonly Artifact[];
  /** A `system` dependency has none. */
  readonly descriptor?: Descriptor;
}

export interface Candidates {
  readonly wanted: Artifact;
  readonly range?: string;
  /** The oldest first. */
  readonly all: readonly Candidate[];
  /** They are only those that happen to be downloaded. */
  readonly isGuess?: boolean;
}

export const MAX_MOVES = 200;
const IDENTIFIER = /^[\w.-]+$/;

export class Descriptors {
  private readonly known = new Map<string, Descriptor>();
  private readonly artifacts = new Map<string, Artifact>();
  private readonly texts = new Map<string, string>();
  private readonly identities = new WeakMap<Declaration, string>();
  private readonly candidates = new WeakMap<Declaration, Candidates>();

  constructor(readonly models: Models) {}

  /** Not to be printed, as it may hold private values. */
  readonly identify = (declaration: Declaration): string =>
    kept(this.identities, declaration, () => this.identityOf(artifactOf(declaration)));

  candidatesFor(declaration: Declaration, namedIn: string): Candidates {
    return kept(this.candidates, declaration, () => {
      const { models } = this;
      const wanted = artifactOf(declaration);
      const { versions, isGuess } = models.versionsOf(wanted);
      const all = versions.map((version): Candidate => {
        const artifact = models.asFound({ ...wanted, version });
        const { target, moves, descriptor } =
          declaration.scope === 'system'
            ? { target: artifact, moves: [], descriptor: undefined }
            : this.afterMoves(artifact, namedIn);
        return { artifact: this.one(target), identity: this.identityOf(target), version, moves, descriptor };
      });
      return { wanted, all, isGuess, range: isRange(models.reveal(wanted.version)) ? wanted.version : undefined };
    });
  }

  /** One object for equal artifacts, so that what is known of one is found by it. */
  private one({ group, artifact, version, classifier, extension }: Artifact): Artifact {
    const key = JSON.stringify([group, artifact, version, classifier, extension]);
    return kept(this.artifacts, key, () => ({ group, artifact, version, classifier, extension }));
  }

  /** One string for equal identities, which a map then finds without comparing their characters. */
  private identityOf(artifact: Artifact): string {
    const identity = this.models.reveal(identityOf(artifact));
    return kept(this.texts, identity, () => identity);
  }

  private afterMoves(
    artifact: Artifact,
    namedIn: string,
  ): { target: Artifact; moves: Artifact[]; descriptor: Descriptor } {
    const moves: Artifact[] = [];
    for (let target = artifact; ;) {
      const descriptor = kept(this.known, formatCoordinates(pomOf(target)), () => this.read(target, namedIn));
      const next = this.models.asFound({ ...target, ...descriptor.movedTo });
      const isNext = (it: Artifact): boolean => formatCoordinates(it) === formatCoordinates(next);
      if (!descriptor.movedTo || isNext(target)) return { target, moves, descriptor };
      if (moves.some(isNext) || moves.length === MAX_MOVES) {
        const gaps = [gapIn(descriptor.file, 'invalid', 'its relocations form a cycle')];
        return { target: artifact, moves: [], descriptor: { ...descriptor, dependencies: [], gaps } };
      }
      moves.push(target);
      target = next;
    }
  }

  private read(library: Coordinates, namedIn: string): Descriptor {
    const model = this.models.find(library, 'library', namedIn);
    if (!('pom' in model)) return { file: namedIn, dependencies: [], managed: [], gaps: [model] };
    const { pom, interpolate, managed } = model;
    const { dependencies, faults } = validDependencies(model, this.models);
    const relocation = childAt(pom.xml, 'distributionManagement', 'relocation');
    const target = relocation && coordinatesOf(relocation);
    const movedTo = target && {
      group: interpolate(target.group || library.group),
      artifact: interpolate(target.artifact || library.artifact),
      version: interpolate(target.version || library.version),
    };
    if (faults.length === 0 || this.models.moduleOf(library))
      return { file: pom.file, dependencies, managed, movedTo, gaps: [...model.gaps, ...faults] };
    const message = `${faults[0].message.split(';')[0]}, so Maven leaves out all that this library needs`;
    return { file: pom.file, dependencies: [], managed, gaps: [{ ...faults[0], message }] };
  }
}

/** Where a parent or a BOM is missing, that one gap stands for each version and property that it would have given. */
export function validDependencies(
  { pom, dependencies, managed, gaps }: Model,
  { reveal }: Models,
): { dependencies: Declaration[]; faults: Gap[] } {
  const faults = dependencies.map((it) => faultOf(it, pom.file, 'dependencies', reveal));
  const valid = dependencies.filter((_, at) => !faults[at]);
  if (gaps.length > 0)
    return { dependencies: valid.filter((it) => !unresolvedIn(`${it.version}${it.classifier}${it.type}`)), faults: [] };
  const ofManaged = managed.map((it) => faultOf(it, pom.file, 'managed', reveal));
  return { dependencies: valid, faults: [...faults, ...ofManaged].filter((it) => it !== undefined) };
}

/** Why Maven would refuse the POM. An entry of `<dependencyManagement>` needs no version. */
function faultOf(
  declaration: Declaration,
  file: string,
  list: 'dependencies' | 'managed',
  reveal: (text: string) => string,
): Gap | undefined {
  const { group, artifact, version, scope, systemPath } = declaration;
  const fault = (message: string, value?: string): Gap => {
    const property = unresolvedIn(value);
    const name = `${group}:${artifact}`;
    return property === undefined
      ? gapIn(file, 'invalid', `${name} ${message}`)
      : undefinedProperty(file, property, name);
  };
  if (!IDENTIFIER.test(reveal(group)) || !IDENTIFIER.test(reveal(artifact)))
    return fault('is not a valid name', group + artifact);
  if (!version && list === 'dependencies') return fault('has no version, and no parent or BOM gives it one');
  if (scope !== 'system') return systemPath ? fault('has a <systemPath> without the scope system') : undefined;
  return isAbsolute(reveal(systemPath ?? '')) ? undefined : fault('needs an absolute <systemPath>', systemPath);
}
