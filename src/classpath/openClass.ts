// Opens the class at an address, with its surroundings, for the length of one piece of work.
import type { Address } from '../archive/address';
import { fileAt, withFile } from '../archive/openAddress';
import type { ReadContext } from '../archive/readContext';
import { ClassPath, loadClass } from './classLoader';
import { Neighbours } from './openFiles';

/** Like `withFile`, it may run `work` again. */
export function withClass<T>(
  address: Address,
  context: ReadContext,
  work: (path: ClassPath) => Promise<T>,
): Promise<T> {
  return withFile(address, context, async (file) => {
    const neighbours = new Neighbours(context);
    try {
      return await work(new ClassPath(await loadClass(await fileAt(file, address.steps)), neighbours));
    } finally {
      neighbours.close();
    }
  });
}
