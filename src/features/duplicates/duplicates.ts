// The classes and resources that more than one archive of a scope provides.
import type { Problem } from '../../archive/problem';
import type { DuplicateGroup } from './groupDuplicates';
import type { NameQuery } from '../../search/nameMatcher';
import { type Scope, forClasses } from '../../search/scope';
import type { Engine } from '../../engine/engine';
import { type ReportOptions, gather } from '../../engine/report';
import { sweep } from '../../engine/sweep';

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
  const how = { scope: forClasses({ ...scope, looseFiles: true }), effort: 'names', names, signal } as const;
  const batches = sweep(engine, 'provided', { resources, foldCopies, classFolders }, how);
  const { blocks, problems } = await gather(batches, onProgress);
  return { groups: await engine.work('groupDuplicates', blocks, signal).all(), problems };
}
