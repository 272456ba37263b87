// The libraries in a scope, at any depth.
import { version } from '../../../package.json';
import type { Address } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import type { Engine } from '../../engine/engine';
import { type ReportOptions, collect } from '../../engine/report';
import { sweep } from '../../engine/sweep';
import type { Algorithm } from '../../search/checksums';
import type { Scope } from '../../search/scope';
import { SBOM_ALGORITHMS } from './cycloneDx';
import { flagVersions } from './flagVersions';
import type { Library } from './identity';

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
  const options = { scope: { ...scope, looseFiles: false }, effort: 'content', signal } as const;
  const { values, problems } = await collect(sweep(engine, 'libraries', { checksums }, options), onProgress);
  return { libraries: flagVersions(values.map(({ library }) => library)), problems };
}

/** The same libraries as a CycloneDX document. `spell` says how it names each file on disk. */
export async function sbom(
  engine: Engine,
  scope: Scope,
  { spell = (file) => file, ...options }: ReportOptions & { readonly spell?: (file: string) => string },
): Promise<{ json: Uint8Array; problems: readonly Problem[] }> {
  const report = await libraries(engine, scope, { ...options, checksums: SBOM_ALGORITHMS });
  const spelled = (address: Address): Address => ({ ...address, file: spell(address.file) });
  const found = report.libraries.map(({ address, source, ...rest }) => ({
    ...rest,
    address: spelled(address),
    source: source && spelled(source),
  }));
  const problems = report.problems.map((problem) => ({ ...problem, address: spelled(problem.address) }));
  const job = engine.work('sbom', { libraries: found, problems, version }, options.signal, { isLight: true });
  return { json: await job.result(), problems: report.problems };
}
