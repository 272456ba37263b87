// The files that Gradle's answer names: what each stands for, and whether it is there now.
import { basename } from 'node:path';
import { fileAddress } from '../../archive/address';
import { isFolder } from '../../archive/onDisk';
import { lacksClasses } from '../compiled';
import { classifierOf } from '../maven/artifact';
import { kept } from '../maven/kept';
import { type Gap, type ResolvedEntry, formatCoordinates, gapIn } from '../resolution';
import type { Resolving } from '../resolving';
import type { Answer, Project } from './answer';
import { byAsking, gradleCommandLine } from './gradleCommand';
import type { Component, ReportedFile, SourceSet } from './initScript';

/** Gradle puts whatever a dependency publishes on a class path, and Java passes over it. */
const NO_CLASSES = /\.(?:pom|module|xml|json|properties|txt|so|dll|dylib|jnilib|exe|gz)$/i;

/** A file or a folder on one of Gradle's class paths. */
interface Place {
  readonly path: string;
  readonly component?: Component;
}

interface Found {
  readonly entry?: Omit<ResolvedEntry, 'via'>;
  readonly gap?: Gap;
}

/** All projects of a build share it, so the disk is asked once about each file. */
export class AnsweredFiles {
  private readonly jars: ReadonlyMap<string, readonly string[]>;
  private readonly outputs: ReadonlyMap<string, { project: Project; set: SourceSet }>;
  private readonly projects: ReadonlyMap<string, Project>;
  private readonly places = new Map<ReportedFile, readonly Place[]>();
  private readonly libraries = new Map<Place, Found>();
  private readonly states = new Map<string, 'present' | 'absent' | 'refused'>();
  private readonly uncompiled = new Map<SourceSet, boolean>();

  constructor(
    readonly answer: Answer,
    readonly resolving: Resolving,
  ) {
    const { projects } = answer;
    this.projects = new Map(projects.map((it) => [it.path, it]));
    this.jars = new Map(projects.flatMap(({ jars }) => Object.entries(jars)));
    this.outputs = new Map(
      projects.flatMap((project) =>
        project.sourceSets.flatMap((set) => set.outputs.map((path) => [path, { project, set }] as const)),
      ),
    );
  }

  /** A project's jar stands for the folders that it is made of, which are fresher. */
  placesOf(position: number, byId: ReadonlyMap<string, Component>): readonly Place[] {
    const file = this.answer.files[position];
    const component = byId.get(file.component ?? '');
    return kept(this.places, file, () => {
      const { path } = file;
      const paths = path
        ? (this.jars.get(path) ?? [path])
        : outputsOf(this.projects.get(component?.project ?? ''), 'main');
      return paths.filter((it) => !NO_CLASSES.test(it) || this.outputs.has(it)).map((it) => ({ path: it, component }));
    });
  }

  /** What a place is on the class path of `user`, whose script is `origin`. */
  find(place: Place, user: Project, origin: string): Found {
    const find = (): Found => entryAt(place, user, origin, this);
    const isSameForAll = this.makerOf(place.path)?.project !== user && this.stateOf(place.path) !== 'refused';
    return isSameForAll ? kept(this.libraries, place, find) : find();
  }

  makerOf(path: string): { project: Project; set: SourceSet } | undefined {
    return this.outputs.get(path);
  }

  stateOf(path: string): 'present' | 'absent' | 'refused' {
    const { files } = this.resolving;
    if (!this.states.has(path)) {
      const state = !files.mayRead(path) ? 'refused' : files.hasFile(path) || isFolder(path) ? 'present' : 'absent';
      this.states.set(path, state);
    }
    return this.states.get(path)!;
  }

  isUncompiled(set: SourceSet): boolean {
    if (!this.uncompiled.has(set))
      this.uncompiled.set(set, lacksClasses(set.sources, set.outputs, this.resolving.files));
    return this.uncompiled.get(set)!;
  }
}

function entryAt({ path, component }: Place, user: Project, origin: string, build: AnsweredFiles): Found {
  const { answer, resolving } = build;
  const [maker, state] = [build.makerOf(path), build.stateOf(path)];
  const isOwn = maker?.project === user;
  const name = component && !component.project ? formatCoordinates(component) : basename(path);
  if (state === 'refused') {
    return { gap: resolving.files.refusal(origin, maker ? `the output of ${maker.project.name}` : name, path) };
  }
  const address = fileAddress(path);
  const isPresent = state === 'present';
  if (isOwn)
    return isPresent ? { entry: { address, isOwn, scope: maker.set.name === 'main' ? 'compile' : 'test' } } : {};

  const entry = {
    address,
    isOwn,
    ...(component && {
      group: component.group,
      artifact: component.artifact,
      version: component.version,
      classifier: classifierOf(path, component),
    }),
  };
  const mend = (task: string): string => `${gradleCommandLine(answer.root, resolving)} ${task}`;
  if (maker) {
    const { project, set } = maker;
    const gap = build.isUncompiled(set)
      ? { ...gapIn(project.folder, 'not-found', `the module ${project.name} is not compiled`), mend: mend('assemble') }
      : undefined;
    // Of the folders for each language and for resources, most never come to be.
    const standsForAll = path === set.outputs[0] && set.outputs.every((it) => build.stateOf(it) === 'absent');
    return { entry: isPresent ? entry : standsForAll ? { ...entry, isAbsent: true } : undefined, gap };
  }
  if (isPresent) return { entry };
  if (component?.project)
    return { gap: { ...gapIn(path, 'not-found', `${name} is not built`), mend: mend('assemble') } };
  if (component) return { gap: { ...gapIn(path, 'not-found', `${name} is not downloaded`), ...byAsking(answer.root) } };
  return /\.(?:[ja]ar|zip)$/i.test(path)
    ? { gap: gapIn(path, 'not-found', 'no such file, though the build names it') }
    : {};
}

function outputsOf(project: Project | undefined, set: string): readonly string[] {
  return project?.sourceSets.find(({ name }) => name === set)?.outputs ?? [];
}
