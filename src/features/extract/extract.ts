// Extracts entries, folders and archives into a folder or a zip. A worker does the reading and the writing.
import { mkdirSync, mkdtempSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Problem } from '../../archive/problem';
import type { ExtractionRequest } from './runExtraction';
import type { Selected } from './selectAll';
import { type Existing, unwritable, writing } from './sink';
import type { Notice } from './writePlan';
import type { Scope } from '../../search/scope';
import type { Engine } from '../../engine/engine';
import type { Progress } from '../../engine/sweep';

/** Matches will do. Each is written as it is: an archive as a file, a directory without what is in it. */
export type Selection = readonly Selected[];

interface ExtractOptions {
  /** In place of everything in the scope, which then only says where their paths begin. */
  readonly only?: Selection;
  /** The starts are the entries of a class path, and each is written under its own name, wherever it lies. */
  readonly isClassPath?: boolean;
  /** Default: a zip if the target ends in `.zip` and is no folder. */
  readonly format?: ExtractionRequest['format'];
  /** Writes classes as Java source. */
  readonly decompile?: boolean;
  /** A function is asked once, before anything is written, and only if files exist. Default: `report`. */
  readonly existing?: Existing | ((paths: readonly string[]) => Promise<Existing | 'cancel'>);
  readonly signal?: AbortSignal;
  /** What was not written. The rest is. */
  readonly onProblem: (problem: Problem) => void;
  readonly onNotice?: (notice: Notice) => void;
  readonly onProgress?: (progress: Progress) => void;
}

interface Attempt {
  readonly files: number;
  /** These exist, so nothing was written. */
  readonly paths?: readonly string[];
}

/**
 * Everything under the scope's starts, with archives unpacked as deep as the scope says, each into a folder of its
 * name. Gives the number of files written, and throws if the target as a whole cannot be written.
 * However it ends, no half-written file stays.
 */
export async function extract(engine: Engine, scope: Scope, target: string, options: ExtractOptions): Promise<number> {
  // Not one path was found. An empty zip in place of a good one would add to the harm.
  if (scope.starts.length === 0) return 0;
  const { only, isClassPath, decompile, existing = 'report' } = options;
  const format = options.format ?? (/\.zip$/i.test(target) && !isFolder(target) ? 'zip' : 'folder');
  const attempt = async (policy: ExtractionRequest['existing']): Promise<Attempt> => {
    const scratch = makeScratch(format === 'zip' ? dirname(target) : target);
    try {
      const request = { scope, isClassPath, only, target, format, scratch, existing: policy, decompile };
      return await follow(engine, request, options);
    } finally {
      // A cancelled worker may still be running, or be terminated. Without this folder it can finish no file.
      await rm(scratch, { recursive: true, force: true, maxRetries: 8 });
    }
  };
  if (typeof existing !== 'function') return (await attempt(existing)).files;
  const { files, paths } = await attempt('ask');
  if (!paths) return files;
  const answer = await existing(paths);
  return answer === 'cancel' ? 0 : (await attempt(answer)).files;
}

function isFolder(path: string): boolean | undefined {
  return writing(path, () => statSync(path, { throwIfNoEntry: false })?.isDirectory());
}

function makeScratch(folder: string): string {
  const exists = isFolder(folder);
  if (exists === false) throw unwritable(`into ${folder}`, 'it is a file');
  return writing(folder, () => {
    // On Windows, making the root of a drive fails, although it is there.
    if (!exists) mkdirSync(folder, { recursive: true });
    return mkdtempSync(join(folder, '.jardive-'));
  });
}

async function follow(
  engine: Engine,
  request: ExtractionRequest & { readonly decompile?: boolean },
  { signal, onProblem, onNotice, onProgress }: ExtractOptions,
): Promise<Attempt> {
  const progress = { filesDone: 0, files: 0, bytesDone: 0, bytes: 0, isTotalKnown: true };
  let files = 0;
  let bytesOfFile = 0;
  for await (const events of engine.work('extract', { ...request, threads: engine.threads }, signal).batches()) {
    for (const event of events) {
      switch (event.type) {
        case 'existing':
          return { files, paths: event.paths };
        case 'planned':
          progress.files = event.files;
          progress.bytes = event.bytes;
          break;
        case 'bytes':
          bytesOfFile += event.count;
          break;
        case 'written':
          files++;
          break;
        case 'done':
          progress.filesDone++;
          progress.bytesDone += event.size;
          bytesOfFile = 0;
          break;
        case 'notice':
          onNotice?.(event.notice);
          break;
        case 'problem':
          onProblem(event.problem);
      }
    }
    onProgress?.({ ...progress, bytesDone: Math.min(progress.bytes, progress.bytesDone + bytesOfFile) });
  }
  return { files };
}
