// Reads coordinates from where an archive lies: in a Maven repository, or in Gradle's, Coursier's or Ivy's cache.
import { resolve, sep } from 'node:path';
import { unescape } from 'node:querystring';
import { type Address, pathOf } from '../archive/address';
import { pomBeside } from './maven/repository';
import { readXmlFile } from './maven/pom';
import { type FileName, parseFileName } from './parseFileName';
import type { Coordinates } from './resolution';
import { textAt } from './xml';

export interface RepositoryIdentity extends Omit<Coordinates, 'version'> {
  readonly version?: string;
  readonly evidence: 'repository path';
  /** Where the group starts follows from a convention. */
  readonly isGuess: boolean;
}

const GRADLE = /\/files-2\.1\/([^/]+)\/([^/]+)\/([^/]+)\/[\da-f]{20,40}\/[^/]+$/;
const IVY_CACHE =
  /\/(?:\.?ivy[^/]*\/cache|ivy-cache)\/(?:[^/]+\/)*?([^/]+)\/([^/]+)\/(?:jar|bundle|src|doc|war)s\/[^/]+$/;
const IVY_LOCAL = /\/\.ivy2\/local\/([^/]+)\/([^/]+)\/([^/]+)\/\w+s\/[^/]+$/;

/** What lies between the top of a Maven layout and the artifact's folder is the group. */
const CERTAIN_TOP = /^.*\/(?:\.m2\/repository|https?\/[^/]+\/maven2)\/(.+)$/;
const LIKELY_TOP = /^.*\/(?:[^/]*repo(?:sitory)?|maven2?|\.?m2|system|releases|snapshots|public)\/(.+)$/i;
const SNAPSHOT_STAMP = /-\d{8}\.\d{6}-\d+(?=-|$)/;
/** Maven's split repository puts these before the group, and may add the id of each remote repository. */
const SPLIT = /^(?:cached|installed)\/(?:central\/)?(?:(?:releases|snapshots)\/)?(?:central\/)?(?=.)/;
/** A first word that is surely part of a group, and no repository's id. */
const GROUP_START = /^(?:[a-z]{2}|com|org|net|dev|edu|info|javax|jakarta)\/|^[^/]+$/;
/** Coursier keeps a file under its URL, with `%` escapes. */
const URL_FOLDER = /\/https?\/[^/]+\//;

/**
 * `relative` is the path below the folder that was searched, which may itself be the top of a repository;
 * `isTop` says that it is.
 */
export function repositoryIdentity(address: Address, relative = '', isTop = false): RepositoryIdentity | undefined {
  const isOnDisk = address.steps.length === 0;
  const spelled = isOnDisk ? resolve(address.file).replaceAll(sep, '/') : `/${pathOf(address)}`;
  const decode = (text: string): string => (URL_FOLDER.test(spelled) ? unescape(text) : text);
  const path = decode(spelled);
  const components = path.split('/');
  const name = parseFileName(components.at(-1)!);
  const stated = (group: string, artifact: string, version?: string): RepositoryIdentity => {
    const classifier = classifierIn(name, { artifact, version });
    return { group, artifact, version, classifier, evidence: 'repository path', isGuess: false };
  };

  const versioned = GRADLE.exec(path) ?? IVY_LOCAL.exec(path);
  if (versioned) return stated(versioned[1], versioned[2], versioned[3]);
  const ivy = IVY_CACHE.exec(path);
  if (ivy && name.stem.startsWith(`${ivy[2]}-`)) {
    return stated(ivy[1], ivy[2], parseFileName(`a${components.at(-1)!.slice(ivy[2].length)}`).version);
  }

  const [artifact, version] = components.slice(-3, -1);
  const stems = [name.stem, name.stem.replace(SNAPSHOT_STAMP, '-SNAPSHOT')];
  if (!stems.some((stem) => `${stem}-`.startsWith(`${artifact}-${version}-`))) return undefined;
  const above = components.slice(0, -3).join('/');
  const below = decode(isOnDisk ? relative : pathOf(address))
    .split('/')
    .slice(0, -3)
    .join('/');
  const top = isTop ? below : CERTAIN_TOP.exec(above)?.[1];
  const inPom = isOnDisk && (!top || SPLIT.test(top)) ? groupInPom(address.file, above) : undefined;
  const folders = top ?? LIKELY_TOP.exec(above)?.[1] ?? below;
  const group = inPom ?? folders.replace(SPLIT, '');
  const isCertain = inPom !== undefined || (top !== undefined && (group === top || GROUP_START.test(group)));
  return group ? { ...stated(group.replaceAll('/', '.'), artifact, version), isGuess: !isCertain } : undefined;
}

/** Once the artifact and the version are known, the rest of the name is the classifier. */
export function classifierIn(
  { stem, classifier }: FileName,
  { artifact, version }: Partial<Coordinates>,
): string | undefined {
  const prefix = `${artifact}-${version}-`;
  const plain = stem.replace(SNAPSHOT_STAMP, version?.endsWith('SNAPSHOT') ? '-SNAPSHOT' : '$&');
  if (`${plain}-` === prefix) return undefined;
  return plain.startsWith(prefix) ? plain.slice(prefix.length) : classifier;
}

/** A repository may have any name, but the POM beside a jar says how much of the path is the group. */
function groupInPom(jar: string, above: string): string | undefined {
  const pom = pomBeside(jar);
  try {
    const project = pom ? readXmlFile(pom) : undefined;
    const group = (textAt(project, 'groupId') ?? textAt(project, 'parent', 'groupId'))?.replaceAll('.', '/');
    return group && above.endsWith(`/${group}`) ? group : undefined;
  } catch {
    // The path is still evidence without it.
    return undefined;
  }
}
