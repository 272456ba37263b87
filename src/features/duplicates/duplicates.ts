// The classes and resources that more than one archive of a scope provides.
import type { Problem } from '../../archive/problem';
import type { Engine } from '../../engine/engine';
import { type ReportOptions, gather } from '../../engine/report';
import { sweep } from '../../engine/sweep';
import type { Gathered } from '../../engine/worker/sweepPieces';
import type { NameQuery } from '../../search/nameMatcher';
import { type Scope, forClasses } from '../../search/scope';
import type { DuplicateGroup } from './groupDuplicates';
import type { Provided } from './provided';

interface DuplicatesReport {
  readonly groups: readonly DuplicateGroup[];
  /** The report is complete if there are none. */
  readonly problems: readonly Problem[];
}

interface DuplicatesOptions extends ReportOptions {
  /** Also the resources that hide each other. */
  readonly resources?: boolean;
  /** Identical copies of an archive are one group, and the first stands for all of them in the other groups. */
  readonly foldCopies?: boolean;
}

/** No name passes through the calling thread until it opens a group's `duplicates`. */
export async function duplicates(
  engine: Engine,
  scope: Scope,
  { signal, onProgress, resources, foldCopies }: DuplicatesOptions = {},
): Promise<DuplicatesReport> {
  const { classFolders } = scope;
  // The loose files worth a look are those of an exploded application, and those of a project's class folders.
  const term = `${classFolders?.length ? '' : '(^|-INF/)classes/'}.+${resources ? '' : '\\.class$'}`;
  const names: NameQuery[] = [{ term, mode: 'regex', ignoreCase: false, wholePath: true }];
  const how = { scope: forClasses({ ...scope, looseFiles: true, images: 'stored' }), names, signal };
  const pass = (effort: 'names' | 'content', suspects?: Uint32Array): Promise<Gathered<Provided>> =>
    gather(
      sweep(engine, 'provided', { resources, foldCopies, classFolders, suspects }, { ...how, effort }),
      onProgress,
    );
  // A size or a CRC can show that two copies differ, but not that they are the same. A second pass reads those that agree.
  const listed = await pass('names');
  const suspects = await engine.work('suspectedDuplicates', listed.blocks, signal).result();
  const { blocks, problems } = suspects.length > 0 ? await pass('content', suspects) : listed;
  return { groups: await engine.work('groupDuplicates', blocks, signal).all(), problems };
}
