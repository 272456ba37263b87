// What Gradle has said about a build, as it is kept in the user's cache: one file for each build.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { throughLinks } from '../../archive/confinement';
import { childrenOf, isFile, renamePatiently } from '../../archive/onDisk';
import { ProblemError, errorAt } from '../../archive/problem';
import { cacheFolder } from '../../search/index/indexFolder';
import type { Machine } from '../machine';
import { type BuildInputs, type Digests, inputsOf } from './buildInputs';
import {
  type Component,
  REPORT_SUFFIX,
  type Report,
  type ReportedFile,
  type ReportedPath,
  type ReportedProject,
} from './initScript';

/** Raise it with any change to what is stored or to what the init script reports. */
const ANSWER_VERSION = 1;

export interface Answer {
  readonly root: string;
  readonly projects: readonly Project[];
  /** The projects of a build share most of these, so a class path has only their positions. */
  readonly files: readonly ReportedFile[];
  readonly components: readonly Component[];
  readonly inputs: BuildInputs;
  readonly digests: Digests;
}

export type Project = ReportedProject<StoredPath>;

export interface StoredPath extends Omit<ReportedPath, 'files' | 'components'> {
  readonly files: readonly number[];
  readonly components: readonly number[];
}

/** Where the answer about the build at `root` is, or would be. Nothing for a user who has no home. */
export function answerFile(root: string, { env, platform, home }: Machine): string | undefined {
  const folder = cacheFolder('gradle', env, platform, home);
  return folder && join(folder, sha256(throughLinks(root)));
}

/** With its paths below `root` as that is spelled. A string says why the file that is there is of no use. */
export function readAnswer(file: string, root: string): Answer | string | undefined {
  if (!isFile(file)) return undefined;
  try {
    const [version, checksum, json = ''] = readFileSync(file, 'utf8').split('\n');
    if (/^\d+$/.test(version) && Number(version) !== ANSWER_VERSION) return 'was kept by another version of Jardive';
    if (Number(version) !== ANSWER_VERSION || checksum !== sha256(json)) return 'is damaged';
    const [real, spelled] = [throughLinks(root), root].map((path) => JSON.stringify(path).slice(0, -1));
    const respelled = json.replaceAll(real, (text, at: number) =>
      /["\\/]/.test(json[at + text.length]) ? spelled : text,
    );
    return JSON.parse(respelled) as Answer;
  } catch {
    return 'cannot be read';
  }
}

export interface GradleRun {
  readonly root: string;
  /** Where the init script has left its reports. */
  readonly folder: string;
  readonly started: number;
  readonly answerFile: string;
}

/** The last answer is replaced whole, or not at all. */
export function keepAnswer(run: GradleRun): void {
  const json = JSON.stringify(answerOf(run));
  const partial = join(run.folder, 'answer');
  try {
    writeFileSync(partial, [ANSWER_VERSION, sha256(json), json].join('\n'), { mode: 0o600 });
    renamePatiently(partial, run.answerFile);
  } catch (error) {
    throw errorAt(error, fileAddress(run.answerFile));
  }
}

function answerOf({ root, folder, started }: GradleRun): Answer {
  const [files, components] = [new Table<ReportedFile>(), new Table<Component>()];
  const projects: Project[] = [];
  const others: Exclude<Report, { type: 'project' }>[] = [];
  for (const file of childrenOf(folder).filter((it) => it.endsWith(REPORT_SUFFIX))) {
    const report = JSON.parse(readFileSync(file, 'utf8')) as Report;
    if (report.type !== 'project') {
      others.push(report);
      continue;
    }
    const paths = Object.entries(report.paths).map(([name, path]): [string, StoredPath] => [
      name,
      { ...path, files: files.positionsOf(path.files), components: components.positionsOf(path.components) },
    ]);
    projects.push({ ...report, paths: Object.fromEntries(paths) });
  }
  // The task of the root project runs after all others.
  if (!projects.some(({ path }) => path === ':')) {
    const cause = 'Gradle ended without describing the build, as it does if the wrapper drops its arguments';
    throw new ProblemError('failed', cause, fileAddress(root));
  }
  projects.sort((a, b) => (a.path < b.path ? -1 : 1));
  const real = throughLinks(root);
  return {
    root: real,
    projects,
    files: files.rows,
    components: components.rows,
    ...inputsOf(real, projects, others, files.rows, started),
  };
}

class Table<Row> {
  readonly rows: Row[] = [];
  private readonly positions = new Map<string, number>();

  positionsOf(rows: readonly Row[]): number[] {
    return rows.map((row) => {
      const key = JSON.stringify(row);
      if (!this.positions.has(key)) this.positions.set(key, this.rows.push(row) - 1);
      return this.positions.get(key)!;
    });
  }
}

function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
