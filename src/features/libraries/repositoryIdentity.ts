// Reads coordinates from where an archive lies: in a Maven repository, or in Gradle's, Coursier's or Ivy's cache.
import { dirname, join, resolve, sep } from 'node:path';
import { type Address, pathOf } from '../../archive/address';
import { parseFileName } from '../../classpath/parseFileName';
import { readXmlText } from '../../classpath/readXmlText';
import type { Identity } from './identity';

const GRADLE = /\/files-2\.1\/([^/]+)\/([^/]+)\/([^/]+)\/[\da-f]{20,40}\/[^/]+$/;
const IVY_CACHE =
  /\/(?:\.?ivy[^/]*\/cache|ivy-cache)\/(?:[^/]+\/)*?([^/]+)\/([^/]+)\/(?:jar|bundle|src|doc|war)s\/[^/]+$/;
const IVY_LOCAL = /\/\.ivy2\/local\/([^/]+)\/([^/]+)\/([^/]+)\/\w+s\/[^/]+$/;

/** What lies between the top of a Maven layout and the artifact's folder is the group. */
const CERTAIN_TOP = /^.*\/(?:\.m2\/repository|https?\/[^/]+\/maven2)\/(.+)$/;
const LIKELY_TOP = /^.*\/(?:[^/]*repo(?:sitory)?|maven2?|\.?m2|system|releases|snapshots|public)\/(.+)$/i;
const SNAPSHOT_STAMP = /-\d{8}\.\d{6}-\d+(?=-|$)/;

/** `relative` is the path below the folder that was searched, which may itself be the top of a repository. */
export function repositoryIdentity(address: Address, relative = ''): Identity | undefined {
  const isOnDisk = address.steps.length === 0;
  const path = isOnDisk ? resolve(address.file).replaceAll(sep, '/') : `/${pathOf(address)}`;
  const components = path.split('/');
  const name = parseFileName(components.at(-1)!);
  const stated = (group: string, artifact: string, version?: string): Identity => {
    return { group, artifact, version, evidence: 'repository path', isGuess: false };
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
  const pom = isOnDisk ? join(dirname(address.file), `${artifact}-${version}.pom`) : undefined;
  const certain = CERTAIN_TOP.exec(above)?.[1] ?? (pom && groupInPom(pom, above));
  const below = (isOnDisk ? relative : pathOf(address)).split('/').slice(0, -3).join('/');
  const group = certain ?? LIKELY_TOP.exec(above)?.[1] ?? below;
  return group ? { ...stated(group.replaceAll('/', '.'), artifact, version), isGuess: !certain } : undefined;
}

/** A repository may have any name, but the POM beside a jar says how much of the path is the group. */
function groupInPom(pom: string, above: string): string | undefined {
  const group = readXmlText(pom, ['project.groupId', 'project.parent.groupId'])?.replaceAll('.', '/');
  return group && above.endsWith(`/${group}`) ? group : undefined;
}
