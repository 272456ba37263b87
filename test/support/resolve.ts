// Resolves class paths in the calling thread, on a machine whose whole disk is one scratch folder.
import { join, sep } from 'node:path';
import { type Address, formatAddress, parseAddress } from '../../src/archive/address';
import type { ResolveOptions, ResolvedClassPath } from '../../src/projects/resolution';
import { resolveClassPaths } from '../../src/projects/resolveClassPaths';
import { contextOf } from './inProcess';
import { scratch } from './scratch';

interface Options extends ResolveOptions {
  readonly classPath?: string;
  readonly env?: Record<string, string>;
  readonly platform?: NodeJS.Platform;
}

/** The home folder is `home`, and the repository `repository`. In `options` and in the results, paths are relative. */
export async function diskWith(...files: object[]) {
  const root = await scratch(Object.assign({ 'repository/': '' }, ...files));
  const relative = (text: string): string => text.replaceAll(root + sep, '').replaceAll(sep, '/');
  const named = (address: Address): string => relative(formatAddress(address));
  const summary = (classPath: ResolvedClassPath) => ({
    ...classPath,
    addresses: classPath.entries.map(({ address }) => named(address)),
    own: classPath.entries.filter(({ isOwn }) => isOwn).map(({ address }) => named(address)),
    libraries: classPath.entries
      .filter(({ isOwn }) => !isOwn)
      .map(({ artifact, version, classifier, scope }) =>
        `${[artifact, version, classifier].filter(Boolean).join('-')}:${scope}`.replace(':compile', ''),
      )
      .join(' '),
    messages: classPath.gaps.map(({ address, message }) => `${named(address)}: ${message}`),
    mends: classPath.gaps.map(({ mend }) => mend && relative(mend).replace(/["']/g, '')),
  });

  async function resolveAll(
    path: string,
    { env = {}, platform = process.platform, within, classPath, ...options }: Options = {},
  ) {
    const { file, steps } = parseAddress(path);
    const { classPaths, watched } = await resolveClassPaths(
      { file: join(root, file), steps, classPath },
      { repository: join(root, 'repository'), within: within?.map((it) => join(root, it)), ...options },
      contextOf(),
      { root, home: join(root, 'home'), env, platform },
    );
    return { classPaths: classPaths.map(summary), watched: watched.map(relative) };
  }
  const resolve = async (path = 'app', options: Options = {}) => (await resolveAll(path, options)).classPaths[0];
  return { root, resolve, resolveAll };
}
