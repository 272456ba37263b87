// Finds where build tools and JDKs keep their archives on this machine. It reads settings, and never runs a build.
import { realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { namesOnDisk } from './openFiles';
import { readXmlText } from './readXmlText';

export interface DependencyRoot {
  readonly label: string;
  /** A folder, or a `src.zip`. */
  readonly path: string;
}

export interface Machine {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly home: string;
  readonly platform: NodeJS.Platform;
  /** The top of the file system, below which Linux and macOS install JDKs. */
  readonly root: string;
}

const REPOSITORY_OPTION = '-Dmaven.repo.local=';
const WINDOWS_JDK_VENDORS = ['Java', 'Eclipse Adoptium', 'Microsoft', 'Zulu', 'Amazon Corretto', 'BellSoft', 'Semeru'];

/** Only those that exist, each once however many links lead to it. Whatever is not given is this machine's. */
export function dependencyRoots(given: Partial<Machine> = {}): DependencyRoot[] {
  const machine: Machine = { env: process.env, home: homedir(), platform: process.platform, root: '/', ...given };
  const { home, platform } = machine;
  const candidates = [
    { label: 'Maven repository', path: mavenRepository(machine) },
    { label: 'Gradle cache', path: join(gradleHome(machine), 'caches/modules-2/files-2.1') },
    { label: 'Coursier cache', path: coursierCache(machine) },
    { label: 'Coursier cache (old location)', path: join(home, '.coursier/cache/v1') },
    { label: 'Ivy cache', path: join(home, '.ivy2/cache') },
    ...jdkHomes(machine).flatMap(jdkRoots),
  ];
  const seen = new Set<string>();
  return candidates.filter(({ path }) => {
    // A variable may spell a folder in another case than the disk does.
    const real = platform === 'win32' || platform === 'darwin' ? realPath(path)?.toLowerCase() : realPath(path);
    return real !== undefined && !seen.has(real) && seen.add(real);
  });
}

/** Windows ignores the case of a variable's name, and keeps the quotes of `set NAME="value"`. Empty counts as unset. */
function variable({ env, platform }: Machine, name: string): string | undefined {
  if (platform !== 'win32') return env[name] || undefined;
  const key = Object.keys(env).find((key) => key.toUpperCase() === name.toUpperCase());
  return env[key ?? name]?.replace(/^"([^"-][^"]*)"$/, '$1') || undefined;
}

/** In Maven's order: an argument, the system property, the user's settings, the installation's settings, the default. */
function mavenRepository(machine: Machine): string {
  const { home } = machine;
  const installation = variable(machine, 'MAVEN_HOME') ?? variable(machine, 'M2_HOME');
  const configured = (file: string): string | undefined => readXmlText(file, ['settings.localRepository']);
  const path =
    repositoryOption(variable(machine, 'MAVEN_ARGS')) ??
    repositoryOption(variable(machine, 'MAVEN_OPTS')) ??
    configured(join(home, '.m2/settings.xml')) ??
    (installation && configured(join(installation, 'conf/settings.xml'))) ??
    '.m2/repository';
  const expanded = path.replace(/\$\{(?:user\.home|env\.([^}]+))\}/g, (whole, name?: string) =>
    name === undefined ? home : (variable(machine, name) ?? whole),
  );
  return resolve(home, expanded.replace(/^~[\\/]/, ''));
}

/** The last one wins. Quotes may stand around the path, or around the whole option. */
function repositoryOption(options = ''): string | undefined {
  const words = options.match(/(?:"[^"]*"|[^\s"])+/g)?.map((word) => word.replaceAll('"', ''));
  return words?.findLast((word) => word.startsWith(REPOSITORY_OPTION))?.slice(REPOSITORY_OPTION.length) || undefined;
}

function gradleHome(machine: Machine): string {
  return variable(machine, 'GRADLE_USER_HOME') ?? join(machine.home, '.gradle');
}

function coursierCache(machine: Machine): string {
  const { home, platform } = machine;
  const chosen = variable(machine, 'COURSIER_CACHE');
  if (chosen) return chosen;
  if (platform === 'darwin') return join(home, 'Library/Caches/Coursier/v1');
  if (platform !== 'win32') return join(variable(machine, 'XDG_CACHE_HOME') ?? join(home, '.cache'), 'coursier/v1');
  return join(variable(machine, 'LOCALAPPDATA') ?? join(home, 'AppData/Local'), 'Coursier/Cache/v1');
}

function jdkHomes(machine: Machine): string[] {
  const managers = ['.jdks', '.sdkman/candidates/java', '.asdf/installs/java', '.local/share/mise/installs/java'];
  const parents = [
    ...systemJdkFolders(machine),
    ...managers.map((folder) => join(machine.home, folder)),
    join(gradleHome(machine), 'jdks'),
  ];
  const chosen = ['JAVA_HOME', 'JDK_HOME'].flatMap((name) => variable(machine, name) ?? []);
  return [...chosen, ...parents.flatMap(childrenOf), ...homebrewJdks(machine)].flatMap((it) => realPath(it) ?? []);
}

function systemJdkFolders(machine: Machine): string[] {
  const { home, platform, root } = machine;
  if (platform === 'darwin') return [root, home].map((base) => join(base, 'Library/Java/JavaVirtualMachines'));
  if (platform !== 'win32') return ['usr/lib/jvm', 'usr/lib64/jvm', 'usr/java', 'opt/java'].map((at) => join(root, at));
  const programs = variable(machine, 'ProgramFiles') ?? 'C:\\Program Files';
  return WINDOWS_JDK_VENDORS.map((vendor) => join(programs, vendor));
}

/** Homebrew does not put its JDKs where macOS looks for them. */
function homebrewJdks({ platform, root }: Machine): string[] {
  return (platform === 'darwin' ? ['opt/homebrew/opt', 'usr/local/opt'] : [])
    .flatMap((folder) => childrenOf(join(root, folder)))
    .map((formula) => join(formula, 'libexec/openjdk.jdk'));
}

/** A JDK on macOS is a bundle with its home inside. Up to Java 8, `src.zip` is at the top. */
function jdkRoots(folder: string): DependencyRoot[] {
  const bundle = folder.replace(/[\\/]Contents[\\/]Home$/, '');
  // Homebrew gives every bundle the same name, in a folder named for the version.
  const name = /openjdk[^\\/]*[\\/]([^\\/]+)[\\/]libexec[\\/]/.exec(bundle)?.[1] ?? basename(bundle);
  return [bundle, join(bundle, 'Contents/Home')].flatMap((home) => [
    { label: `JDK modules (${name})`, path: join(home, 'jmods') },
    { label: `JDK sources (${name})`, path: join(home, 'lib/src.zip') },
    { label: `JDK sources (${name})`, path: join(home, 'src.zip') },
  ]);
}

function childrenOf(folder: string): string[] {
  return namesOnDisk(folder).map((name) => join(folder, name));
}

/** Nothing for what is missing, out of reach, or a dangling link, as Debian's `src.zip` often is. */
function realPath(path: string): string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false }) && realpathSync(path);
  } catch {
    return undefined;
  }
}
