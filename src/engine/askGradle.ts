// Has Gradle describe a build, and keeps its answer. It runs the project's code, so only the user's request leads here.
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileAddress } from '../archive/address';
import { ProblemError, errorAt } from '../archive/problem';
import { answerFile } from '../projects/gradle/answer';
import { gradleCommand } from '../projects/gradle/gradleCommand';
import { INIT_SCRIPT, SOURCES_REQUEST, TASK } from '../projects/gradle/initScript';
import { machineOf } from '../projects/machine';
import { type BuildListener, runBuildTool } from '../projects/runBuildTool';
import type { Engine } from './engine';

export interface Question extends BuildListener {
  /** Gradle downloads nothing. Otherwise it fetches every library that is missing. */
  readonly offline?: boolean;
  /** Also fetch the sources of all libraries, or of these `group:artifact:version`s. */
  readonly sources?: 'all' | readonly string[];
}

/** The script looks at projects while its task runs, which a cached configuration or isolated projects would forbid. */
const ARGUMENTS = [
  '--console=plain',
  '--no-configuration-cache',
  '--no-configure-on-demand',
  '--no-scan',
  '-Dorg.gradle.unsafe.isolated-projects=false',
  '-Dorg.gradle.isolated-projects=false',
  '-Dorg.gradle.problems.report=false',
  '--warning-mode=none',
];

/** `root` is the top of the build. If it fails or is aborted, it throws, and the last answer stays. */
export async function askGradle(engine: Engine, root: string, question: Question): Promise<void> {
  const { offline, sources = [], onLine, signal } = question;
  const machine = machineOf();
  const file = answerFile(root, machine);
  if (!file) throw new ProblemError('unwritable', "there is no cache folder for Gradle's answer", fileAddress(root));
  const folder = await mkdir(dirname(file), { recursive: true, mode: 0o700 })
    .then(() => mkdtemp(`${file}-`))
    .catch((error) => Promise.reject(errorAt(error, fileAddress(dirname(file)))));
  try {
    const script = join(folder, 'jardive.gradle');
    await writeFile(script, INIT_SCRIPT);
    await writeFile(join(folder, SOURCES_REQUEST), JSON.stringify(sources));
    const args = ['--init-script', script, ...ARGUMENTS, ...(offline ? ['--offline'] : []), `:${TASK}`];
    const errors: string[] = [];
    const started = Date.now();
    const status = await runBuildTool(gradleCommand(root, args, machine), {
      signal,
      onLine(line, isError) {
        if (isError) errors.push(line);
        onLine(line, isError);
      },
    });
    if (status !== 0) throw new ProblemError('failed', `Gradle failed with status ${status}${causeIn(errors)}`);
    await engine
      .work('keepGradleAnswer', { root, folder, started, answerFile: file }, signal, { isLight: true })
      .result();
  } catch (error) {
    signal?.throwIfAborted();
    throw errorAt(error, fileAddress(root));
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The start of Gradle's account of a failure, or else of what a wrapper has said. */
function causeIn(lines: readonly string[]): string {
  const start = lines.findIndex((line) => line.startsWith('* What went wrong')) + 1;
  const [paragraph] = lines.slice(start).join('\n').trim().split('\n\n');
  const cause = paragraph
    .split('\n', 3)
    .map((line) => line.trim())
    .join(' ');
  return cause && `: ${cause.slice(0, 400)}`;
}
