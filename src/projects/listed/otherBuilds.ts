// The build tools whose files Jardive does not read, and the command with which each prints its class path.
import { basename, dirname, join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { isFolder } from '../../archive/onDisk';
import { passedOver } from '../../archive/passedOver';
import { type ProjectFiles, listOrNothing } from '../projectFiles';
import { type ClassPathScope, type Gap, type ResolvedClassPath, gapIn, unresolved } from '../resolution';

interface OtherTool {
  readonly name: string;
  readonly files: readonly string[];
  /** It prints the class path on standard output. */
  readonly command: (scope: ClassPathScope) => string;
}

const SBT_SCOPES = { compile: 'Compile', runtime: 'Runtime', test: 'Test' };

/** A `java_binary` has its jars in the second of these providers, and any other target in the first. */
const BAZEL_JARS =
  '"\\n".join([f.path for k, p in providers(target).items() if k.endswith(("JavaInfo", "JavaRuntimeClasspathInfo")) ' +
  'for f in (p.transitive_runtime_jars if k.endswith("JavaInfo") else p.runtime_classpath).to_list()])';

const ANT: OtherTool = { name: 'Ant', files: ['build.xml'], command: () => 'ant TARGET' };

const TOOLS: readonly OtherTool[] = [
  { name: 'sbt', files: ['build.sbt'], command: (scope) => `sbt "export ${SBT_SCOPES[scope]}/fullClasspath"` },
  {
    name: 'Mill',
    files: ['build.mill', 'build.mill.yaml', 'build.mill.scala', 'build.sc'],
    command: (scope) => `mill show __.${scope === 'compile' ? 'compile' : 'run'}Classpath`,
  },
  {
    name: 'Bazel',
    files: ['MODULE.bazel', 'WORKSPACE.bazel', 'WORKSPACE'],
    command: () => `bazel build TARGET && bazel cquery TARGET --output=starlark --starlark:expr='${BAZEL_JARS}'`,
  },
  { name: 'Clojure', files: ['deps.edn'], command: () => 'clojure -Spath' },
  { name: 'Leiningen', files: ['project.clj'], command: () => 'lein classpath' },
];

/** Without Ant's, since a folder that has that is still a folder of jars. */
export const OTHER_BUILD_FILES = TOOLS.flatMap(({ files }) => files);
export const ANT_FILE = ANT.files[0];

/** The first build file of a folder that is not Maven's or Gradle's. An unpacked jar may have a copy of its own. */
export function otherBuildFileIn(folder: string, files: ProjectFiles): string | undefined {
  const present = new Set(listOrNothing(folder).map(({ name }) => name));
  const paths = [...OTHER_BUILD_FILES, ANT_FILE].filter((name) => present.has(name)).map((name) => join(folder, name));
  const file = paths.find((path) => files.hasFile(path));
  return file && !isFolder(join(folder, 'META-INF')) ? file : undefined;
}

/** What stands for a project whose class path is not known. */
export function otherBuildClassPath(file: string, scope: ClassPathScope): ResolvedClassPath {
  return unresolved('other-build', basename(dirname(file)), fileAddress(file), otherBuildGap(file, scope));
}

/** An Ant project usually has its jars in its folder, so what was found there stays, with a word on how to be exact. */
export function besideAntFile(
  found: readonly ResolvedClassPath[],
  file: string,
  scope: ClassPathScope,
): ResolvedClassPath[] {
  const [first, ...others] = found;
  if (!found.some(({ entries }) => entries.some(({ isOwn }) => !isOwn))) {
    if (found.length === 0) return [otherBuildClassPath(file, scope)];
    return [{ ...first, gaps: [otherBuildGap(file, scope), ...first.gaps] }, ...others];
  }
  const { address, message, mend } = otherBuildGap(file, scope);
  const advice = `${message}; run: ${mend}`;
  const note = passedOver(address, 'class-path', `the build file, for the jars in its folder: ${advice}`);
  const caveat = `These are the jars in the folder, since ${advice}`;
  return [{ ...first, caveat, passedOver: [note, ...(first.passedOver ?? [])] }, ...others];
}

function otherBuildGap(file: string, scope: ClassPathScope): Gap {
  const tool = TOOLS.find(({ files }) => files.includes(basename(file))) ?? ANT;
  const how = tool === ANT ? 'have a target <echo> ${toString:ID} of its <path>' : 'have it printed in that folder';
  const message =
    `only ${tool.name} knows this class path; ${how}, ` +
    'and pass --class-path @classpath.txt, or name that file in the setting jardive.classPath.file';
  return { ...gapIn(file, 'unsupported', message), mend: `${tool.command(scope)} > classpath.txt` };
}
