// What Maven would know before it reads a project's POM: its arguments, the properties of its JVM, and `settings.xml`.
// Of the settings, only the repository and the profiles leave this file: the rest may hold passwords.
import { existsSync } from 'node:fs';
import { release as kernelRelease } from 'node:os';
import { join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { toProblem } from '../../archive/problem';
import { findJdk, javaVersionAt, jdkAt } from '../jdk';
import type { Jdk } from '../../classes/classPath';
import { type Machine, variable } from '../machine';
import { isFolder } from '../../archive/onDisk';
import { ProjectFiles } from '../projectFiles';
import { type Gap, gapIn } from '../resolution';
import { type XmlElement, childrenAt, textAt } from '../xml';
import { type Surroundings, regexMatcher } from './condition';
import { type Mask, interpolator } from './interpolate';
import { CONFIG_FILES, launchOf } from './launch';
import { readXmlFile, sectionOf } from './pom';
import { type NamedPath, PrivateValues } from './privateValues';
import { activeProfiles } from './profiles';

export interface MavenSettings {
  readonly repository: NamedPath;
  /** That one, between those of `maven.repo.local.head` and `maven.repo.local.tail`. */
  readonly repositories: readonly NamedPath[];
  readonly isMaven4: boolean;
  /** A library's `<dependencyManagement>` reaches what its dependencies need. */
  readonly managesTransitively: boolean;
  readonly matches: Surroundings['matches'];
  /** From `-D` arguments. They override a project's own properties. */
  readonly userProperties: ReadonlyMap<string, string>;
  /** A property of the JVM, or `env.NAME`. A POM's own properties override these. */
  readonly systemProperty: (name: string) => string | undefined;
  /** From the active profiles of `settings.xml`. */
  readonly profileProperties: ReadonlyMap<string, string>;
  /** By id: true if it is switched on, false if off. */
  readonly chosenProfiles: ReadonlyMap<string, boolean>;
  /** That of the JDK, whatever a project says that `java.home` is. */
  readonly javaHome: string;
  readonly privateValues: PrivateValues;
  /** Hides what the settings or the environment have defined. */
  readonly mask: Mask;
  readonly gaps: readonly Gap[];
}

interface SetUp {
  readonly machine: Machine;
  readonly files: ProjectFiles;
  readonly jdk?: Jdk;
  /** It counts in place of the one in the settings. */
  readonly repository?: string;
}

interface Document {
  readonly xml: XmlElement;
  readonly path: string;
  /** Only for settings that the project has named. */
  readonly file?: string;
}

/** A value, and the file of the project that has it. Without one, it is the user's own. */
type Definition = [text?: string, namedIn?: string];

const REPOSITORY_PROPERTY = 'maven.repo.local';
const TRANSITIVITY = 'maven.resolver.dependencyManagerTransitivity';
/** Each library is looked for in each. */
const MAX_CHAINED = 20;
/** Profiles ask for Java's version even where there is no Java. */
const ASSUMED_JAVA = '21';
const SYSTEM_NAMES: Partial<Record<string, string>> = { linux: 'Linux', darwin: 'Mac OS X', win32: 'Windows 11' };

/** The user's repository, whatever the project. */
export function mavenRepository(machine: Machine): string {
  return mavenSettings(undefined, { machine, files: new ProjectFiles() }).repository.path;
}

/** The same, with those that the user has chained to it, in the order in which Maven looks. */
export function mavenRepositories(machine: Machine, repository?: string): string[] {
  return mavenSettings(undefined, { machine, files: new ProjectFiles(), repository }).repositories.map(
    ({ path }) => path,
  );
}

export function mavenSettings(pomFile: string | undefined, setUp: SetUp): MavenSettings {
  const { files } = setUp;
  const gaps: Gap[] = [];
  const launch = launchOf(pomFile, setUp.machine, files, gaps);
  const { machine, top, installation, config, jvmConfig, args, options } = launch;
  const [configFile, jvmConfigFile] = CONFIG_FILES.map((name) => join(top, name));

  const userProperties = new Map([...config.properties, ...args.properties]);
  const builtIn = new Map(jvmProperties(machine, top, jdkOfMaven(setUp, machine)));
  const jvm = new Map([...builtIn, ...jvmConfig.properties, ...options.properties]);
  const ownProperty = (name: string): string | undefined =>
    name.startsWith('env.') ? variable(machine, name.slice('env.'.length)) : jvm.get(name);
  const systemProperty = files.confinement ? (name: string) => jvm.get(name) : ownProperty;
  const profileProperties = new Map<string, string>();
  const privateValues = new PrivateValues();
  const mask: Mask = (name, definition, value) => {
    const own = [profileProperties, args.properties, options.properties].map((it) => it.get(name));
    const isPrivate = [...own, systemProperty(name.replace(/^(?:env\.)?/, 'env.'))].includes(definition);
    return isPrivate ? privateValues.hide(`\${${name}}`, value) : value;
  };

  /** `namedIn` is the file of the project that has the text. Without one, it is the user's own. */
  const pathOf = (text: string, namedIn?: string, base = namedIn ? top : machine.home): NamedPath => {
    const interpolate = interpolator((name) => [namedIn ? systemProperty(name) : ownProperty(name)], mask);
    return privateValues.pathOf(base, interpolate(text).replace(/^~(?=[\\/])/, machine.home));
  };
  const mayFollow = (what: string, { path, shown }: NamedPath, namedIn = jvmConfigFile): boolean =>
    files.mayRead(path) || !gaps.push(files.refusal(namedIn, what, path, shown));

  const documentOf = (option: 'settings' | 'globalSettings', usual: string | undefined): Document[] => {
    const text = args[option] === undefined ? config[option] : undefined;
    const named = text ? pathOf(text, configFile) : undefined;
    if (!named || named.path === usual || !mayFollow(text!, named, configFile)) {
      const own = args[option] ?? usual;
      return own ? readSettings(own, files, gaps) : [];
    }
    if (files.hasFile(named.path)) return readSettings(named.path, files, gaps).map((it) => ({ ...it, file: it.path }));
    gaps.push(gapIn(configFile, 'invalid', `the settings ${text} are not there`));
    return [];
  };
  const ofProject = (): Document[] => {
    const text = args.projectSettings ?? config.projectSettings ?? '.mvn/settings.xml';
    const named = pathOf(text, configFile);
    const isThere = mayFollow(text, named, configFile) && files.hasFile(named.path);
    return (isThere ? readSettings(named.path, files, gaps) : []).map((it) => ({ ...it, file: it.path }));
  };
  const ofUser = documentOf('settings', join(machine.home, '.m2/settings.xml'));
  const ofInstallation = documentOf('globalSettings', installation && join(installation, 'conf/settings.xml'));
  const documents = [...ofUser, ...(pomFile && launch.isMaven4 ? ofProject() : []), ...ofInstallation];

  const listed = documents.flatMap(({ xml }) => childrenAt(xml, 'activeProfiles'));
  const chosen = new Map([...listed.map(({ text }) => [text, true] as const), ...config.profiles, ...args.profiles]);
  const matches = regexMatcher();
  const profiles = documents.toReversed().flatMap(({ xml, file, path }) => {
    const property = (name: string): string | undefined =>
      userProperties.get(name) ?? (file ? systemProperty(name) : ownProperty(name));
    const isThere = (text: string): boolean | undefined => {
      const named = pathOf(text, file, top);
      if (files.mayRead(named.path)) return exists(named.path, files);
      // The user's own settings may ask about any file, unless the project has a say in which.
      if (!file && jvmConfig.properties.size === 0) return existsSync(named.path);
      return mayFollow(`${text}, which a profile asks about,`, named, file) || undefined;
    };
    const interpolate = interpolator((name) => [property(name)], file ? mask : (_name, _definition, value) => value);
    const valueOf: Surroundings['valueOf'] = (name) => privateValues.comparable(name, interpolate);
    const doubt = (message: string): void => void gaps.push(gapIn(path, 'unsupported', message));
    const circumstances = { chosen, property, exists: isThere, valueOf, matches, doubt };
    return activeProfiles(childrenAt(xml, 'profiles'), circumstances, 'settings');
  });
  for (const [name, value] of profiles.flatMap((it) => [...sectionOf(it).properties]))
    profileProperties.set(name, value);

  const definitionsOf = (property: string): Definition[] => [
    [args.properties.get(property)],
    [config.properties.get(property), configFile],
    [options.properties.get(property)],
    [jvmConfig.properties.get(property), jvmConfigFile],
  ];
  const repositoryAt = (text: string, namedIn?: string): NamedPath | undefined => {
    const all = launch.workingFolders.map((folder) => pathOf(text, namedIn, folder));
    const named = all.find(({ path }) => files.mayRead(path) && isFolder(path)) ?? all[0];
    // A project can move even the user's own choice, by its own settings or by a property such as `user.home`.
    return mayFollow(`the repository ${named.shown}`, named, namedIn ?? ofUser.at(0)?.file) ? named : undefined;
  };
  const repositoryOf = (): NamedPath => {
    // The project's own `.mvn/settings.xml` has no say in this.
    const inSettings = [...ofUser, ...ofInstallation].map(({ xml, file }): Definition => [
      textAt(xml, 'localRepository'),
      file,
    ]);
    const [text, namedIn] = [...definitionsOf(REPOSITORY_PROPERTY), ...inSettings].find(([text]) => text) ?? [];
    return (
      repositoryAt(text ?? '~/.m2/repository', namedIn) ?? privateValues.pathOf(top, mavenRepository(setUp.machine))
    );
  };
  const chained = (end: 'head' | 'tail'): NamedPath[] => {
    const property = `${REPOSITORY_PROPERTY}.${end}`;
    const inProfile: Definition = [profileProperties.get(property), documents.find(({ file }) => file)?.file];
    const [text = '', namedIn] = [...definitionsOf(property), inProfile].find(([text]) => text) ?? [];
    const parts = text.split(',').flatMap((it) => it.trim() || []);
    if (parts.length > MAX_CHAINED)
      gaps.push(gapIn(namedIn ?? top, 'limit', `${property} names more than ${MAX_CHAINED} repositories`));
    return parts.slice(0, MAX_CHAINED).flatMap((it) => repositoryAt(it, namedIn) ?? []);
  };
  const repository = setUp.repository ? privateValues.pathOf('.', setUp.repository) : repositoryOf();
  return {
    repository,
    repositories: [...chained('head'), repository, ...chained('tail')],
    isMaven4: launch.isMaven4,
    managesTransitively: launch.isMaven4 && (userProperties.get(TRANSITIVITY) ?? jvm.get(TRANSITIVITY)) !== 'false',
    matches,
    userProperties,
    systemProperty,
    profileProperties,
    chosenProfiles: chosen,
    javaHome: builtIn.get('java.home')!,
    privateValues,
    mask,
    gaps,
  };
}

export function exists(path: string, files: ProjectFiles): boolean {
  return files.hasFile(path) || files.hasFolder(path);
}

function readSettings(file: string, files: ProjectFiles, gaps: Gap[]): Document[] {
  files.watched.add(file);
  try {
    return [{ xml: readXmlFile(file), path: file }];
  } catch (error) {
    const { kind, message } = toProblem(error, fileAddress(file));
    // The parser's message quotes a tag, which may be a piece of a password.
    const cause = message.replace(/(?<=XML):.*(?= in line \d+$)/s, '');
    if (kind !== 'not-found') gaps.push(gapIn(file, kind, cause));
    return [];
  }
}

/** The one that `.mavenrc` names, unless the user has chosen another than the usual one for Jardive. */
function jdkOfMaven({ machine: before, jdk }: SetUp, after: Machine): Jdk | undefined {
  const home = variable(after, 'JAVA_HOME');
  if (!jdk || !home || home === variable(before, 'JAVA_HOME') || findJdk({}, before)?.home !== jdk.home) return jdk;
  return jdkAt(home) ?? jdk;
}

function jvmProperties({ home, platform }: Machine, top: string, jdk?: Jdk): [string, string][] {
  const version = (jdk && (javaVersionAt(jdk.home) ?? String(jdk.release))) ?? ASSUMED_JAVA;
  const javaHome = jdk && isFolder(join(jdk.home, 'jre/lib')) ? join(jdk.home, 'jre') : jdk?.home;
  const architectures: Partial<Record<string, string>> = {
    x64: platform === 'darwin' ? 'x86_64' : 'amd64',
    arm64: 'aarch64',
    ia32: 'x86',
  };
  return Object.entries({
    'user.home': home,
    'user.dir': top,
    'maven.multiModuleProjectDirectory': top,
    'session.rootDirectory': top,
    'session.topDirectory': top,
    'project.rootDirectory': top,
    'java.home': javaHome ?? join(home, 'no-jdk'),
    'java.version': version,
    'java.specification.version': /^(?:1\.)?\d+/.exec(version)?.[0] ?? version,
    'os.name': SYSTEM_NAMES[platform] ?? platform,
    'os.arch': architectures[process.arch] ?? process.arch,
    'os.version': kernelRelease(),
    'file.separator': platform === 'win32' ? '\\' : '/',
    'path.separator': platform === 'win32' ? ';' : ':',
  });
}
