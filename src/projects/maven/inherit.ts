// Merges a POM with its active profiles and its ancestors, and replaces the properties in the result.
import { dirname, isAbsolute, resolve } from 'node:path';
import { isFile } from '../../archive/onDisk';
import type { ProjectFiles } from '../projectFiles';
import { type Coordinates, type Gap, gapIn } from '../resolution';
import { type XmlElement, childrenAt, textAt } from '../xml';
import { isKnownType } from './artifact';
import { type Interpolate, interpolator, unresolvedIn } from './interpolate';
import { type Declaration, type Pom, type Section, lastOfEach, sectionOf, withAdded } from './pom';
import type { PrivateValues } from './privateValues';
import { type Circumstances, activeProfiles, isTrue, shapesClassPath } from './profiles';
import { type MavenSettings, exists } from './settings';

/**
 * How much of the user's set-up reaches a POM. A project has a folder, the settings' profiles and those that are chosen
 * by id. In it, and in a BOM that it imports, `-D` overrides a property; in a library, `-D` only fills a gap.
 */
export type Role = 'project' | 'import' | 'library';

/** A POM with its ancestors, which is enough to know its coordinates, modules and folders. */
export interface Module extends Coordinates {
  readonly pom: Pom;
  /** Its own, then its ancestors', the strongest first: in each POM, a later profile is stronger than what precedes it. */
  readonly sections: readonly Section[];
  /** Merged on request, since finding the modules of a large build needs neither list. `inferred` is for Maven 4. */
  readonly declared: (
    list: 'dependencies' | 'managed',
    inferred?: (stated: Declaration) => Declaration,
  ) => Declaration[];
  readonly modules: readonly string[];
  /** What it gives may hold the marks of private values, and so may every text above. */
  readonly interpolate: Interpolate;
  readonly gaps: readonly Gap[];
}

const SCOPE = /^(?:compile|provided|runtime|test|system|import)$/;
/** Maven 4's scopes, by the older ones that put a library on the same class paths. */
const NEWER_SCOPES = new Map(
  Object.entries({ 'compile-only': 'provided', 'test-only': 'test', 'test-runtime': 'test' }),
);
/** How a POM tells Java 8 and Apple's Java from later ones. From Java 9 on, these lie outside the JDK. */
const TOOLS_JARS = ['../lib/tools.jar', '../Classes/classes.jar'];
const NOT_INHERITED = ['artifactId', 'name', 'packaging', 'parent', 'prerequisites'];
const PARENT_PARTS = new Map(
  Object.entries({ 'parent.groupId': 'group', 'parent.artifactId': 'artifact', 'parent.version': 'version' } as const),
);
const BUILD_FOLDERS = new Map(
  Object.entries({
    'build.directory': 'target',
    'build.outputDirectory': '${project.build.directory}/classes',
    'build.testOutputDirectory': '${project.build.directory}/test-classes',
    'build.sourceDirectory': 'src/main/java',
    'build.testSourceDirectory': 'src/test/java',
  }),
);
const DEFAULTS = new Map([
  ...BUILD_FOLDERS,
  ['build.finalName', '${project.artifactId}-${project.version}'],
  ['packaging', 'jar'],
]);

const TEXTS = ['group', 'artifact', 'version', 'type', 'classifier', 'scope', 'optional', 'systemPath'] as const;

const lastInterpolated = new WeakMap<Declaration, Declaration>();

/** The lineage starts with the POM itself, and ends with its oldest ancestor. */
export function inherit(lineage: readonly Pom[], role: Role, settings: MavenSettings, files: ProjectFiles): Module {
  const [pom] = lineage;
  const folder = role === 'project' ? dirname(pom.file) : undefined;
  const gaps: Gap[] = [];
  const generations = lineage.map((it) => [it, ...profilesOf(it, lineage, folder, settings, files, gaps)]);
  for (const { file } of lineage.filter(({ xml }) => childrenAt(xml, 'mixins').length > 0))
    gaps.push(gapIn(file, 'unsupported', 'what its <mixins> add is not read'));
  const sections = generations.flatMap((generation) => generation.toReversed());

  const element = (path: string): string | undefined => {
    if (path === 'basedir') return folder;
    if (path === 'groupId' || path === 'version') {
      return lineage.map((it) => (path === 'version' ? it.version : it.group)).find(Boolean);
    }
    if (PARENT_PARTS.has(path)) return pom.parent?.[PARENT_PARTS.get(path)!];
    const names = path.split('.');
    const holders = NOT_INHERITED.includes(names[0]) ? [pom] : sections;
    const value = holders.map(({ xml }) => textAt(xml, ...names)).find(Boolean) ?? DEFAULTS.get(path);
    const isFolder = folder && value && BUILD_FOLDERS.has(path);
    return isFolder ? settings.privateValues.pathOf(folder, interpolate(value)).shown : value;
  };
  const interpolate: Interpolate = interpolator(
    (name) => [
      name === 'basedir' ? folder : undefined,
      /^(?:project|pom)\./.test(name) ? element(name.slice(name.indexOf('.') + 1)) : undefined,
      role === 'library' ? undefined : settings.userProperties.get(name),
      role === 'project' ? settings.profileProperties.get(name) : undefined,
      sections.find(({ properties }) => properties.has(name))?.properties.get(name),
      settings.userProperties.get(name),
      settings.systemProperty(name) ?? settings.systemProperty(`env.${name}`),
      element(name),
      name.startsWith('os.detected.') ? detectedSystem(name, settings) : undefined,
    ],
    settings.mask,
  );

  // Overriding goes by the keys as they are written, so properties are replaced last.
  const declared: Module['declared'] = (list, inferred = (it) => it) =>
    generations
      .map(([own, ...profiles], at) => {
        const added = profiles.flatMap((profile) => profile[list]);
        const all = added.length > 0 ? lastOfEach([...own[list], ...added]) : own[list];
        return role === 'project' && lineage[at].hasNewModel ? all.map(inferred) : all;
      })
      .reduceRight((inherited, own) => withAdded(own, inherited))
      .map((declaration) => interpolated(declaration, interpolate, settings.privateValues));
  return {
    pom,
    sections,
    interpolate,
    group: interpolate(element('groupId') ?? ''),
    artifact: interpolate(pom.artifact ?? ''),
    version: interpolate(element('version') ?? ''),
    declared,
    gaps,
    modules: [...new Set(generations[0].flatMap(({ modules }) => modules).map(interpolate))],
  };
}

/** An ancestor's profiles, too, look for their files in the folder of the project. */
function profilesOf(
  pom: Pom,
  lineage: readonly Pom[],
  folder: string | undefined,
  settings: MavenSettings,
  files: ProjectFiles,
  gaps: Gap[],
): Section[] {
  const profiles = childrenAt(pom.xml, 'profiles');
  if (profiles.length === 0) return [];
  const [heir] = lineage;
  const packaging = textAt(heir.xml, 'packaging') ?? 'jar';
  const property = (name: string): string | undefined =>
    settings.userProperties.get(name) ??
    (folder && settings.profileProperties.get(name)) ??
    (name === 'packaging' ? packaging : settings.systemProperty(name));
  const ofProject = new Map(Object.entries({ basedir: folder, artifactId: heir.artifact, packaging }));
  const inCondition = interpolator(
    (name) => [
      name.startsWith('project.') ? ofProject.get(name.slice('project.'.length)) : undefined,
      settings.userProperties.get(name),
      folder && settings.profileProperties.get(name),
      ...lineage.map(({ properties }) => properties.get(name)),
      settings.systemProperty(name),
    ],
    settings.mask,
  );
  const circumstances: Circumstances = {
    property,
    valueOf: (name) => settings.privateValues.comparable(name, inCondition),
    matches: settings.matches,
    doubt: (message) => gaps.push(gapIn(pom.file, 'unsupported', message)),
    chosen: folder === undefined ? undefined : settings.chosenProfiles,
    exists(text: string, profile: XmlElement): boolean | undefined {
      const stated = interpolator(
        (name) => (/^(?:project\.)?basedir$/.test(name) ? [folder] : [pom.properties.get(name), property(name)]),
        settings.mask,
      )(text).replaceAll('\\', '/');
      if (folder === undefined && !isAbsolute(settings.privateValues.reveal(stated))) return undefined;
      if (unresolvedIn(stated)) return false;
      const { path, shown } = settings.privateValues.pathOf(folder ?? '', stated);
      if (files.mayRead(path)) return exists(path, files);
      if (TOOLS_JARS.some((it) => resolve(settings.javaHome, it) === path)) return isFile(path);
      if (shapesClassPath(profile))
        gaps.push(files.refusal(pom.file, `${text}, which a profile asks about,`, path, shown));
      return undefined;
    },
  };
  return activeProfiles(profiles, circumstances, 'pom').map(sectionOf);
}

/** Where the modules of a build get the same from their parent's declaration, they get one object. */
function interpolated(declaration: Declaration, interpolate: Interpolate, values: PrivateValues): Declaration {
  const { group, artifact, version, type, classifier, scope, optional, systemPath, exclusions } = declaration;
  const result: Declaration = {
    group: interpolate(group),
    artifact: interpolate(artifact),
    version: version && interpolate(version),
    type: values.revealIf(interpolate(type), isKnownType),
    classifier: classifier && interpolate(classifier),
    scope:
      scope && (NEWER_SCOPES.get(interpolate(scope)) ?? values.revealIf(interpolate(scope), (it) => SCOPE.test(it))),
    optional: optional && values.revealIf(interpolate(optional), isTrue),
    systemPath: systemPath && interpolate(systemPath),
    exclusions: exclusions.length > 0 ? exclusions.map(interpolate) : exclusions,
  };
  const last = lastInterpolated.get(declaration) ?? declaration;
  const isSame =
    TEXTS.every((name) => result[name] === last[name]) &&
    result.exclusions.every((it, at) => it === last.exclusions[at]);
  if (!isSame) lastInterpolated.set(declaration, result);
  return isSame ? last : result;
}

/** What the extension os-maven-plugin defines. Netty, gRPC and others choose their native jars by it. */
function detectedSystem(property: string, { systemProperty }: MavenSettings): string | undefined {
  const name = systemProperty('os.name')!.toLowerCase().replace('mac os x', 'osx').replace(/ .*/, '');
  const arch = systemProperty('os.arch')!.replace('amd64', 'x86_64').replace('aarch64', 'aarch_64');
  return new Map(Object.entries({ name, arch, classifier: `${name}-${arch}` })).get(
    property.replace('os.detected.', ''),
  );
}
