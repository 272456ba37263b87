// How Maven would be started for a project: which Maven it is, where the build begins, and with which arguments.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { childrenOf, isFile, isFolder } from '../../archive/onDisk';
import { parseProperties } from '../../java/parseProperties';
import { compareVersions } from '../compareVersions';
import { type Machine, programOnPath, variable } from '../machine';
import { ProjectFiles, foldersUpFrom, readSmallFile } from '../projectFiles';
import type { Gap } from '../resolution';
import { afterMavenrc } from './mavenrc';
import { type Pom, readPom } from './pom';

export interface Launch {
  /** With the variables that `.mavenrc` sets. */
  readonly machine: Machine;
  /** The top of the build, which has `.mvn`. With no project, it is the user's home. */
  readonly top: string;
  /** The folders that it may be run in, the likeliest first. A relative repository starts there. */
  readonly workingFolders: readonly string[];
  readonly installation?: string;
  readonly isMaven4: boolean;
  /** From `.mvn/maven.config`, `.mvn/jvm.config`, MAVEN_ARGS and MAVEN_OPTS. */
  readonly config: Arguments;
  readonly jvmConfig: Arguments;
  readonly args: Arguments;
  readonly options: Arguments;
}

export interface Arguments {
  readonly properties: Map<string, string>;
  readonly profiles: Map<string, boolean>;
  settings?: string;
  globalSettings?: string;
  projectSettings?: string;
}

export const CONFIG_FILES = ['.mvn/maven.config', '.mvn/jvm.config'];
const SETTINGS_OPTIONS: Partial<Record<string, 'settings' | 'globalSettings' | 'projectSettings'>> = {
  '-s': 'settings',
  '--settings': 'settings',
  '-gs': 'globalSettings',
  '--global-settings': 'globalSettings',
  '-is': 'globalSettings',
  '--install-settings': 'globalSettings',
  '-ps': 'projectSettings',
  '--project-settings': 'projectSettings',
};
const OPTION = /^(-D|-P|-s|-[gip]s|--define|--activate-profiles|--(?:\w+-)?settings)(?:(?<=--.*)=|(?<!--.*)|$)(.*)/s;
const COMMENT = /^[ \t]*#.*/gm;

export function launchOf(pomFile: string | undefined, given: Machine, files: ProjectFiles, gaps: Gap[]): Launch {
  const machine = afterMavenrc(given, files, gaps);
  const installation = installationOf(machine);
  const { top, workingFolders, hasNewModel } = pomFile
    ? buildAround(pomFile, files, gaps)
    : { top: machine.home, workingFolders: [machine.home], hasNewModel: false };
  const [config, jvmConfig, wrapper] = [...CONFIG_FILES, '.mvn/wrapper/maven-wrapper.properties'].map(
    (name) => (pomFile && files.textOf(join(top, name))?.replace(COMMENT, '')) || '',
  );
  const version = hasNewModel ? '4' : (/-(\d+\.\d+)[^/]{0,40}-bin\./.exec(wrapper)?.[1] ?? versionOf(installation));
  const isAtLeast = (wanted: string): boolean => version !== undefined && compareVersions(version, wanted) >= 0;
  const launch = {
    machine,
    top,
    workingFolders,
    installation,
    isMaven4: isAtLeast('4'),
    config: parseArguments(configWords(config, isAtLeast('3.9'))),
    jvmConfig: parseArguments(wordsOf(jvmConfig)),
    args: parseArguments(wordsOf(variable(machine, 'MAVEN_ARGS'))),
    options: parseArguments(wordsOf(variable(machine, 'MAVEN_OPTS'))),
  };
  if (launch.isMaven4) {
    const project = pomFile && join(top, '.mvn');
    addProperties('maven-user.properties', project, launch.config, launch.args, machine, files);
    addProperties('maven-system.properties', project, launch.jvmConfig, launch.options, machine, files);
  }
  return launch;
}

/** Maven 4 reads a file of this name from the project and from the user, in that rank, behind all arguments. */
function addProperties(
  name: string,
  project: string | undefined,
  ofProject: Arguments,
  ofUser: Arguments,
  { home }: Machine,
  files: ProjectFiles,
): void {
  const own = join(home, '.m2', name);
  files.watched.add(own);
  const texts = [project && files.textOf(join(project, name)), new ProjectFiles().textOf(own)];
  for (const [at, { properties }] of [ofProject, ofUser].entries()) {
    for (const [key, value] of parseProperties(texts[at] ?? ''))
      if (!ofProject.properties.has(key) && !ofUser.properties.has(key)) properties.set(key, value);
  }
}

/** The build begins at the nearest `.mvn` or root POM. The project has no say in which folders are asked about. */
function buildAround(
  pomFile: string,
  files: ProjectFiles,
  gaps: Gap[],
): Pick<Launch, 'top' | 'workingFolders'> & { hasNewModel: boolean } {
  const project = dirname(pomFile);
  const withPoms: string[] = [];
  let hasNewModel = false;
  for (const folder of foldersUpFrom(project)) {
    const file = folder === project ? pomFile : join(folder, 'pom.xml');
    const hasPom = files.mayRead(file) && isFile(file);
    const pom = hasPom ? pomOfNewModel(file) : undefined;
    hasNewModel ||= pom !== undefined;
    if (hasPom) withPoms.unshift(folder);
    if (!pom?.isRoot && !isFolder(join(folder, '.mvn'))) continue;
    if (files.mayRead(folder)) return { top: folder, workingFolders: [folder, ...withPoms], hasNewModel };
    const config = CONFIG_FILES.find((name) => existsSync(join(folder, name)));
    if (config) gaps.push(files.refusal(project, `the ${config} of the build above it`, folder));
    break;
  }
  return { top: project, workingFolders: [...withPoms, project], hasNewModel };
}

/** A look at the bytes spares every other POM a second parsing. Whatever reads one for the build tells of its faults. */
function pomOfNewModel(file: string): Pom | undefined {
  try {
    const isLikely = /(?:POM\/|<modelVersion>\s*)4\.[1-9]|\0/.test(readSmallFile(file).toString('latin1'));
    const pom = isLikely ? readPom(file) : undefined;
    return pom?.hasNewModel ? pom : undefined;
  } catch {
    return undefined;
  }
}

/** Homebrew's `mvn` is a script beside `libexec`, which has the installation. */
function installationOf(machine: Machine): string | undefined {
  const named = variable(machine, 'MAVEN_HOME') ?? variable(machine, 'M2_HOME');
  const program = named ? undefined : programOnPath(machine, 'mvn');
  const folder = program ? dirname(dirname(program)) : named;
  return folder && isFolder(join(folder, 'libexec/conf')) ? join(folder, 'libexec') : folder;
}

function versionOf(installation: string | undefined): string | undefined {
  const jars = installation ? childrenOf(join(installation, 'lib')) : [];
  return jars.map((jar) => /^maven-core-(\d+\.\d+)/.exec(basename(jar))?.[1]).find(Boolean);
}

/** Quotes may stand around a value, or around the whole option. */
function wordsOf(text = ''): string[] {
  return text.match(/(?:"[^"]*"|[^\s"])+/g) ?? [];
}

/**
 * From Maven 3.9 on, each line is one argument, and before it each word was. Most lines make sense in only one way. Only
 * a value that seems to go on with another option is left to the version.
 */
function configWords(text: string, isByLine: boolean): string[] {
  return text.split(/[\r\n]+/).flatMap((untrimmed) => {
    const line = untrimmed.trim();
    if (isByLine && /^(?:-D|--define=)\S/.test(line)) return line;
    const parts: string[][] = [];
    let hasValue = false;
    for (const word of wordsOf(line)) {
      if (!hasValue || /^"?--?[a-z]/i.test(word)) {
        parts.push([]);
        hasValue = word.includes('=');
      }
      parts.at(-1)!.push(word);
    }
    return parts.map((words) => words.join(' '));
  });
}

/** Of two values for one name, the last wins. */
function parseArguments(words: readonly string[]): Arguments {
  const parsed: Arguments = { properties: new Map(), profiles: new Map() };
  for (let at = 0; at < words.length; at++) {
    const [, option, attached] = OPTION.exec(words[at].replaceAll('"', '')) ?? [];
    if (!option) continue;
    const value = attached || (words.at(++at)?.replaceAll('"', '') ?? '');
    const settings = SETTINGS_OPTIONS[option];
    if (settings) {
      parsed[settings] = value;
    } else if (option === '-D' || option === '--define') {
      const [name, ...rest] = value.split('=');
      parsed.properties.set(name.trim(), rest.length > 0 ? rest.join('=') : 'true');
    } else {
      for (const id of value.split(',').map((it) => it.trim()))
        parsed.profiles.set(id.replace(/^[!+-]?\??/, ''), !/^[!-]/.test(id));
    }
  }
  return parsed;
}
