// Which classes the frames of a stack trace mean.
import { type Address, chainOf } from '../../archive/address';
import { baseName } from '../../archive/names';
import type { Engine } from '../../engine/engine';
import type { StackFrame } from '../../java/stackFrame';
import type { Scope } from '../../search/scope';
import { classesNamed } from '../which/which';

/** Every class that a frame may mean; only those of the jar that it names, if there are any. */
export async function classesOfFrame(
  engine: Engine,
  scope: Scope,
  frame: StackFrame,
  signal?: AbortSignal,
): Promise<Address[]> {
  const all = await classesNamed(engine, scope, frame.className, signal);
  const isInJar = (address: Address): boolean =>
    chainOf(address).some((path) => baseName(path.replaceAll('\\', '/')) === frame.jar);
  return all.some(isInJar) ? all.filter(isInJar) : all;
}
