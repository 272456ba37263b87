// What is particular to Android: libraries that are `.aar` files, and the classes that the build makes of resources.
import { basename, join } from 'node:path';
import { type Address, fileAddress } from '../../archive/address';
import { toProblem } from '../../archive/problem';
import { type Reading, contentsAt } from '../programs/contents';
import type { ProjectFiles } from '../projectFiles';
import { type Gap, type ResolvedClassPath, type ResolvedEntry, gapIn } from '../resolution';
import type { Project } from './answer';

const JAR_OF_AAR = /^(?:classes|libs\/[^/]+)\.jar$/;
const R_JAR = 'R.jar';
const NO_R =
  "the R classes of Android's resources are not on this class path; only an application that is built has them";

/** An application's build makes one jar with the R classes of all its libraries. */
export function resourceClassesOf(
  { isAndroid, variant, folder, buildFolder }: Project,
  origin: string,
  files: ProjectFiles,
): { entries: ResolvedEntry[]; gaps: Gap[] } {
  if (!isAndroid || !variant) return { entries: [], gaps: [] };
  const below = (path: string): string[] => (files.hasFolder(path) ? files.childrenOf(path) : []);
  const jar = below(join(buildFolder, 'intermediates'))
    .filter((path) => /^compile_and_runtime\w*_r_class_jar$/.test(basename(path)))
    .flatMap((path) => [join(path, variant), ...below(join(path, variant))])
    .map((path) => join(path, R_JAR))
    .find((path) => files.hasFile(path));
  if (jar) return { entries: [{ address: fileAddress(jar), isOwn: false, via: [] }], gaps: [] };
  return { entries: [], gaps: files.hasFolder(join(folder, 'src/main/res')) ? [gapIn(origin, 'not-found', NO_R)] : [] };
}

/** Each `.aar` on a Gradle class path is replaced by the jars in it. */
export async function withJarsOfAars(
  classPaths: readonly ResolvedClassPath[],
  reading: Reading,
): Promise<ResolvedClassPath[]> {
  const aars = new Map<string, Aar>();
  for (const { address } of classPaths.flatMap(({ kind, entries }) => (kind === 'gradle' ? entries : []))) {
    if (/\.aar$/i.test(address.file) && !aars.has(address.file))
      aars.set(address.file, await readAar(address, reading));
  }
  return classPaths.map((classPath) => {
    const { kind, origin, entries, gaps } = classPath;
    const found = kind === 'gradle' ? entries.flatMap(({ address }) => aars.get(address.file) ?? []) : [];
    if (found.length === 0) return classPath;
    const knowsR =
      entries.some(({ address }) => basename(address.file) === R_JAR) || gaps.some((it) => it.message === NO_R);
    const lacksR = !knowsR && found.some((it) => it.hasResources);
    return {
      ...classPath,
      entries: entries.flatMap((it) => aars.get(it.address.file)?.jars.map((address) => ({ ...it, address })) ?? it),
      gaps: [
        ...gaps,
        ...found.flatMap(({ gap }) => gap ?? []),
        ...(lacksR ? [gapIn(origin.file, 'not-found', NO_R)] : []),
      ],
    };
  });
}

interface Aar {
  readonly jars: readonly Address[];
  readonly hasResources?: boolean;
  readonly gap?: Gap;
}

async function readAar(address: Address, reading: Reading): Promise<Aar> {
  try {
    const contents = await contentsAt(address, reading);
    const names = contents.names.filter((name) => JAR_OF_AAR.test(name)).sort();
    return { jars: names.map((name) => contents.find(name)!), hasResources: !!(await contents.read('R.txt'))?.length };
  } catch (error) {
    reading.context.checkpoint();
    return { jars: [], gap: toProblem(error, address) };
  }
}
