// The worker's part of finding a version that mends an error: the edits that are worth a try, and their class paths.
import type { ReadContext } from '../../archive/readContext';
import { compareVersions } from '../../projects/compareVersions';
import { mavenClassPaths } from '../../projects/maven/mavenClassPaths';
import { type PomEdit, versionEdits } from '../../projects/maven/versionEdits';
import { WrittenPoms } from '../../projects/maven/writtenPoms';
import { placeOf } from '../../projects/projectFiles';
import type { Coordinates, ResolveOptions, ResolvedClassPath } from '../../projects/resolution';
import { type Resolving, startResolving } from '../../projects/resolving';

export interface Drafts {
  readonly options: ResolveOptions;
  /** Files with the texts that are read in their place. Of two for one file, the later counts. */
  readonly drafts: readonly (readonly [file: string, text: string])[];
}

export interface EditsRequest extends Drafts {
  readonly pom: string;
  readonly library: Coordinates;
  /** Those to try first. */
  readonly versions: readonly string[];
  /** Then all the others that are downloaded: the later ones from the nearest up, and the earlier from the nearest down. */
  readonly withOthers: boolean;
}

export interface DraftRequest extends Drafts {
  readonly poms: readonly string[];
}

export interface VersionEdit extends PomEdit {
  readonly version: string;
}

const MAX_VERSIONS = 12;

function resolvingWith({ options, drafts }: Drafts, context: ReadContext): Resolving {
  const resolving = startResolving(options, context);
  for (const [file, text] of drafts) resolving.files.drafts.set(placeOf(file), text);
  return resolving;
}

export function editsToTry(request: EditsRequest, context: ReadContext): VersionEdit[] {
  const { pom, library, versions, withOthers } = request;
  const poms = WrittenPoms.open(pom, resolvingWith(request, context));
  // Another module has the version that its own POM gives it.
  if (!poms || poms.models.moduleOf(library)) return [];
  const downloaded = poms.models.repository.versionsOf(library).downloaded.toSorted(compareVersions);
  const later = downloaded.filter((it) => compareVersions(it, library.version) > 0);
  const earlier = downloaded.filter((it) => compareVersions(it, library.version) < 0).reverse();
  const others = [...later, ...earlier];
  return [...new Set([...versions.filter((it) => others.includes(it)), ...(withOthers ? others : [])])]
    .slice(0, MAX_VERSIONS)
    .flatMap((version) => [...versionEdits(poms, library, version)].map((edit) => ({ ...edit, version })));
}

/** Every module of the builds that these POMs belong to, since an edit in a parent reaches them all. */
export function draftClassPaths(request: DraftRequest, context: ReadContext): ResolvedClassPath[] {
  const resolving = resolvingWith(request, context);
  const found = new Map<string, ResolvedClassPath>();
  for (const pom of request.poms) {
    if (found.has(placeOf(pom)) || !resolving.files.mayRead(pom)) continue;
    const top = WrittenPoms.open(pom, resolving)?.build[0].file ?? pom;
    for (const it of mavenClassPaths(top, resolving))
      found.set(placeOf(it.origin.file), { ...it, jdk: resolving.jdkFor(it.release) });
  }
  return [...found.values()];
}
