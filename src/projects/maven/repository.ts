// The local Maven repository: where an artifact's file is, and which versions of it are known.
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isFile, isFolder } from '../../archive/onDisk';
import { compareVersions } from '../compareVersions';
import { ProjectFiles, foldersUpFrom } from '../projectFiles';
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

/** Several are looked through in their order, and downloads go to the first. */
export function localRepository(roots: string | readonly string[], files: ProjectFiles): Repository {
  const parts = [roots].flat().map((root) => topsOf(root, files));
  const tops = parts.flat();
  const foldersOf = ({ group, artifact }: Coordinates): string[] =>
    tops.map((top) => join(top, ...group.split('.'), artifact));
  return {
    pathOf(artifact) {
      const copies = foldersOf(artifact).map((it) => copyIn(join(it, baseVersion(artifact.version)), artifact, files));
      if (copies.length === 1) return copies[0].path;
      const newest = copies
        .filter(({ path }) => isFile(path))
        .sort(newestFirst)
        .at(0);
      if (newest) return newest.path;
      // A download may arrive in any part of a split repository.
      for (const { path } of copies) files.watched.add(path);
      return copies[parts[0].length - 1].path;
    },
    versionsOf(library) {
      if (!isWellFormed(pomOf({ ...library, version: 'any' }))) return { listed: [], downloaded: [] };
      const folders = foldersOf(library);
      for (const folder of folders) files.watched.add(folder);
      const listed = folders
        .flatMap((it) => metadataIn(it, files))
        .flatMap((it) => childrenAt(it, 'versions').map(({ text }) => text));
      const downloaded = folders.flatMap((it) => files.childrenOf(it)).filter(isFolder);
      return { listed, downloaded: downloaded.map((path) => basename(path)) };
    },
  };
}

/** The artifact's file in a version's folder. Only a snapshot has a time of its last update. */
function copyIn(folder: string, artifact: Artifact, files: ProjectFiles): { path: string; updated: string } {
  const path = join(folder, fileNameOf(artifact));
  if (!artifact.version.endsWith('SNAPSHOT')) return { path, updated: '' };
  // Unlike a release, a snapshot changes.
  files.watched.add(path).add(folder);
  const { version, updated } = newestBuild(metadataIn(folder, files), artifact);
  const build = join(folder, fileNameOf({ ...artifact, version }));
  return { path: isFile(build) && !isCopy(path, build) ? build : path, updated };
}

function newestFirst(a: { updated: string }, b: { updated: string }): number {
  return b.updated.localeCompare(a.updated);
}

export function ascending(versions: Iterable<string>): string[] {
  return [...new Set(versions)].sort(compareVersions);
}

/** The version in the name of a snapshot's newest file, whether that was downloaded or installed here. */
function newestBuild(
  metadata: readonly XmlElement[],
  { version, extension, classifier = '' }: Artifact,
): { version: string; updated: string } {
  const builds = metadata.flatMap((versioning) => {
    const listed = childrenAt(versioning, 'snapshotVersions');
    if (listed.length > 0) {
      return listed
        .filter((it) => textAt(it, 'extension') === extension && (textAt(it, 'classifier') ?? '') === classifier)
        .map((it) => ({ updated: textAt(it, 'updated') ?? '', name: textAt(it, 'value') ?? version }));
    }
    const [timestamp, number] = ['timestamp', 'buildNumber'].map((name) => textAt(versioning, 'snapshot', name));
    const name = timestamp ? version.replace(/SNAPSHOT$/, `${timestamp}-${number}`) : version;
    return { updated: textAt(versioning, 'lastUpdated') ?? '', name };
  });
  const { name, updated } = builds.sort(newestFirst).at(0) ?? { name: version, updated: '' };
  return { version: baseVersion(name) === version ? name : version, updated };
}

/** Maven copies the newest build to the name with `SNAPSHOT`, keeps its time, and uses the copy. */
function isCopy(path: string, original: string): boolean {
  const [one, other] = [path, original].map((it) => statSync(it, { throwIfNoEntry: false }));
  return one?.size === other?.size && Math.abs((one?.mtimeMs ?? 0) - (other?.mtimeMs ?? 0)) < 1000;
}

/** There is one file for each remote repository. Maven, too, goes on without one that is broken. */
function metadataIn(folder: string, files: ProjectFiles): XmlElement[] {
  return files.childrenOf(folder).flatMap((path) => {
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

const MAX_DIVISIONS = 2;
const DIVISION = /^(?:releases|snapshots|central)$/;

/**
 * The folders of a repository below which groups begin, in the order in which Maven looks. A split repository keeps
 * what was built here in `installed`, and downloads in `cached`. Each may be divided again, into `releases` and
 * `snapshots`, and by the id of the remote repository, in either order.
 */
export function topsOf(root: string, files = new ProjectFiles()): string[] {
  const halves = ['installed', 'cached'].map((name) => join(root, name)).filter(isFolder);
  return [...halves.flatMap((half) => divisionsOf(half, MAX_DIVISIONS, files)), root];
}

/** The whole repository of which `top` is a part, or else `top` itself. */
export function rootAbove(top: string, files: ProjectFiles): string {
  const above = foldersUpFrom(top).slice(1, MAX_DIVISIONS + 2);
  return above.find((root) => files.mayRead(root) && topsOf(root, files).includes(top)) ?? top;
}

/** An id may be any word. It is told from a group by what it holds, since Maven's own plugins are below `org`. */
function divisionsOf(folder: string, levels: number, files: ProjectFiles): string[] {
  if (levels === 0 || isFolder(join(folder, 'org'))) return [folder];
  const children = files.childrenOf(folder).filter(isFolder);
  const isDivision = (child: string): boolean =>
    DIVISION.test(basename(child)) || ['org', 'releases'].some((name) => isFolder(join(child, name)));
  return children.some(isDivision) ? children.flatMap((child) => divisionsOf(child, levels - 1, files)) : [folder];
}
