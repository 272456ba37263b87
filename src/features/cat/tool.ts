// `read` for coding agents: a class, a part of one, a file, or a folder.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Address, childAddress, fileAddress, nameOf, pathOf } from '../../archive/address';
import { isDirectoryName } from '../../archive/names';
import { isFolder } from '../../archive/onDisk';
import { ProblemError } from '../../archive/problem';
import { isClassName } from '../../java/className';
import type { Call } from '../../tool/call';
import { PAGE_SIZE, printable } from '../../tool/page';
import { defineTool } from '../../tool/tool';
import { locate } from './locate';
import { linesAt, readClassOperation } from './operation';

export const readTool = defineTool({
  title: 'Read a class or a file in a jar',
  description: `Reads a class of any library or of the JDK by its name, from the real source where there is one, else \
decompiled. With member it gives just that method or field, also an inherited one, with its Javadoc. Without, it gives a \
short class whole and a long one as an outline. It also reads any other file by its address, and lists a jar or a folder.`,
  options: readClassOperation.options,
  pageSize: PAGE_SIZE.text,

  async *answer(call, options) {
    const located = await locate(call, call.classScope, options.address.trim()).catch((error) => {
      throw withAdvice(error);
    });
    const children = await listing(call, located.address);
    if (children) {
      const { member, lines, view = 'source' } = options;
      if (!member && !lines && view === 'source') return yield* children;
      throw new ProblemError(
        'invalid',
        'it is a folder or an archive, which is only listed; give just its address',
        located.address,
      );
    }
    for await (const line of linesAt(call, located, options))
      yield printable(typeof line === 'string' ? line : line.origin);
  },
});

function withAdvice(error: unknown): unknown {
  if (!(error instanceof ProblemError) || error.kind !== 'not-found' || !error.address) return error;
  const advice = `find_entry with the name ${nameOf(error.address)} says where there is one`;
  return new ProblemError(error.kind, `${error.message}; ${advice}`, error.address);
}

/** Nothing for a file that is no archive. */
async function listing(call: Call, address: Address): Promise<string[] | undefined> {
  const { file, steps } = address;
  if (steps.length === 0 && isFolder(file)) {
    return readdirSync(file)
      .sort()
      .map((name) => call.show(fileAddress(join(file, name))));
  }
  if (isClassName(pathOf(address))) return undefined;
  const isInArchive = isDirectoryName(steps.at(-1)?.name ?? '');
  const archive = isInArchive ? { file, steps: steps.slice(0, -1) } : address;
  try {
    const children = await call.engine.browse('children', address, call.signal).all();
    return children.flatMap((child) => {
      if (child.kind !== 'damage')
        return call.show(childAddress(archive, child.kind === 'folder' ? { name: child.compacted } : child.step));
      call.report({ address: archive, kind: 'damaged', message: child.message });
      return [];
    });
  } catch (error) {
    if (error instanceof ProblemError && ['not-an-archive', 'other-format'].includes(error.kind)) return undefined;
    throw error;
  }
}
