// The libraries in a scope, at any depth.
import type { Problem } from '../../archive/problem';
import { flagVersions } from './flagVersions';
import type { Library } from './identity';
import type { Algorithm } from '../../search/checksums';
import type { Scope } from '../../search/scope';
import type { Engine } from '../../engine/engine';
import type { ReportOptions } from '../../engine/report';
import { sweep } from '../../engine/sweep';

interface LibrariesReport {
  /** In the order of the walk; a shaded library follows the one that holds it. */
  readonly libraries: readonly Library[];
  /** The report is complete if there are none. */
  readonly problems: readonly Problem[];
}

export async function libraries(
  engine: Engine,
  scope: Scope,
  { signal, onProgress, checksums = [] }: ReportOptions & { readonly checksums?: readonly Algorithm[] } = {},
): Promise<LibrariesReport> {
  const found: Library[] = [];
  const problems: Problem[] = [];
  const options = { scope: { ...scope, looseFiles: false }, effort: 'content', signal } as const;
  for await (const { values, progress } of sweep(engine, 'libraries', { checksums }, options)) {
    for (const value of values) {
      if (value.type === 'library') found.push(value.library);
      else problems.push(value.problem);
    }
    onProgress?.(progress);
  }
  return { libraries: flagVersions(found), problems };
}
