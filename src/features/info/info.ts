// What an archive is: all that is known of it without a class path.
import type { Address } from '../../archive/address';
import { type Problem, distinctProblems } from '../../archive/problem';
import type { Engine } from '../../engine/engine';
import type { ReportOptions } from '../../engine/report';
import type { Verification } from '../../java/signature/verifyJar';
import { scopeOf } from '../../search/scope';
import { type Library, libraries } from '../libraries/libraries';
import type { Declarations } from './declarations';
import type { Sizes } from './sizes';

export interface Info {
  readonly address: Address;
  readonly declarations: Declarations;
  readonly signature: Verification;
  readonly libraries: LibrariesWithin;
  readonly sizes: Sizes;
  /** Those of all its parts, each once. */
  readonly problems: readonly Problem[];
}

export interface LibrariesWithin {
  /** Absent for an archive that has nothing of Java's. */
  readonly own?: Library;
  /** At any depth, also those that are shaded. */
  readonly inner: readonly Library[];
  readonly problems: readonly Problem[];
}

interface InfoOptions extends ReportOptions {
  readonly repository?: string;
}

/** Throws if `address` is no archive. */
export async function info(engine: Engine, address: Address, options: InfoOptions): Promise<Info> {
  const { signal } = options;
  const declarations = await engine.browse('declarations', address, signal).result();
  const [signature, sizes, within] = await Promise.all([
    engine.work('signature', address, signal, { isLight: true }).result(),
    engine.browse('sizes', { address }, signal).result(),
    librariesWithin(engine, address, options),
  ]);
  return {
    address,
    declarations,
    signature,
    sizes,
    libraries: within,
    problems: problemsOf([declarations, signature, within]),
  };
}

export async function librariesWithin(
  engine: Engine,
  address: Address,
  { archiveDepth, ...options }: InfoOptions & { readonly archiveDepth?: number },
): Promise<LibrariesWithin> {
  const scope = scopeOf([address], { looseFiles: true, archiveDepth });
  const { libraries: all, problems } = await libraries(engine, scope, options);
  const own = all.find((library) => !library.isShaded && library.address.steps.length === address.steps.length);
  return { own, inner: all.filter((library) => library !== own), problems };
}

/** The parts read some of the same entries. */
export function problemsOf(parts: readonly ({ readonly problems: readonly Problem[] } | undefined)[]): Problem[] {
  return distinctProblems(parts.flatMap((part) => part?.problems ?? []));
}
