// The local Maven repository: where an artifact's file is, and which versions of it are known.
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { compareVersions } from '../compareVersions';
import { childrenOf, isFile, isFolder } from '../machine';
import type { ProjectFiles } from '../projectFiles';
import type { Coordinates } from '../resolution';
import { type XmlElement, childAt, childrenAt, textAt } from '../xml';
import { type Artifact, fileNameOf, isWellFormed, pomOf } from './artifact';
import { readXmlFile } from './pom';

export interface Repository {
  /** Where the file is, or would be once it is downloaded. The artifact must be well formed. */
  pathOf(artifact: Artifact): string;
  /** `listed` is what the remote repositories were last known to have; `downloaded` is what is here. */
  versionsOf(library: Coordinates): { readonly listed: readonly string[]; readonly downloaded: readonly string[] };
}

const TIMESTAMP = /(?<=-)\d{8}\.\d{6}-\d+$/;

/** `1.0-SNAPSHOT` for its build `1.0-20240131.120000-7`. */
export function baseVersion(version: string): string {
  return version.replace(TIMESTAMP, 'SNAPSHOT');
}

export function localRepository(root: string, files: ProjectFiles): Repository {
  const folderOf = ({ group, artifact }: Coordinates): string => join(root, ...group.split('.'), artifact);
  return {
    pathOf(artifact) {
      const folder = join(folderOf(artifact), baseVersion(artifact.version));
      const path = join(folder, fileNameOf(artifact));
      if (!artifact.version.endsWith('SNAPSHOT')) return path;
      // Unlike a release, a snapshot changes.
      files.watched.add(path).add(folder);
      const build = join(folder, fileNameOf({ ...artifact, version: newestBuild(folder, artifact) }));
      return isFile(build) && !isCopy(path, build) ? build : path;
    },
    versionsOf(library) {
      if (!isWellFormed(pomOf({ ...library, version: 'any' }))) return { listed: [], downloaded: [] };
      const folder = folderOf(library);
      files.watched.add(folder);
      const listed = metadataIn(folder).flatMap((it) => childrenAt(it, 'versions').map(({ text }) => text));
      const downloaded = childrenOf(folder).filter(isFolder);
      return { listed, downloaded: downloaded.map((path) => basename(path)) };
    },
  };
}

export function ascending(versions: Iterable<string>): string[] {
  return [...new Set(versions)].sort(compareVersions);
}

/** The version in the name of a snapshot's newest file, whether that was downloaded or installed here. */
function newestBuild(folder: string, { version, extension, classifier = '' }: Artifact): string {
  const builds = metadataIn(folder).map((versioning) => {
    const own = childrenAt(versioning, 'snapshotVersions').find(
      (it) => textAt(it, 'extension') === extension && (textAt(it, 'classifier') ?? '') === classifier,
    );
    const [timestamp, number] = ['timestamp', 'buildNumber'].map((name) => textAt(versioning, 'snapshot', name));
    return {
      updated: textAt(own, 'updated') ?? textAt(versioning, 'lastUpdated') ?? '',
      name: textAt(own, 'value') ?? (timestamp ? version.replace(/SNAPSHOT$/, `${timestamp}-${number}`) : version),
    };
  });
  const newest = builds.sort((a, b) => b.updated.localeCompare(a.updated)).at(0)?.name;
  return newest && baseVersion(newest) === version ? newest : version;
}

/** Maven copies the newest build to the name with `SNAPSHOT`, keeps its time, and uses the copy. */
function isCopy(path: string, original: string): boolean {
  const [one, other] = [path, original].map((it) => statSync(it, { throwIfNoEntry: false }));
  return one?.size === other?.size && Math.abs((one?.mtimeMs ?? 0) - (other?.mtimeMs ?? 0)) < 1000;
}

/** There is one file for each remote repository. Maven, too, goes on without one that is broken. */
function metadataIn(folder: string): XmlElement[] {
  return childrenOf(folder).flatMap((path) => {
    try {
      return /^maven-metadata.*\.xml$/.test(basename(path)) ? (childAt(readXmlFile(path), 'versioning') ?? []) : [];
    } catch {
      return [];
    }
  });
}

/** The POM that lies beside a jar in a repository's layout: `artifact/version/artifact-version.pom`. */
export function pomBeside(jar: string): string | undefined {
  const folder = dirname(jar);
  const [artifact, version] = [basename(dirname(folder)), basename(folder)];
  if (!basename(jar).startsWith(`${artifact}-${version.replace(/SNAPSHOT$/, '')}`)) return undefined;
  return [jar.replace(/\.\w+$/, '.pom'), join(folder, `${artifact}-${version}.pom`)].find(isFile);
}
