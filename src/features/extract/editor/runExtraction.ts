// An extraction as the editor shows it: progress, the question before overwriting, and how it ended.
import { relative } from 'node:path';
import * as vscode from 'vscode';
import { type Address, escapeControls } from '../../../archive/address';
import type { Problem } from '../../../archive/problem';
import { logProblems } from '../../../editor/problemLog';
import { withCancelButton } from '../../../editor/progress';
import type { Services } from '../../../editor/services';
import { describeProblem, displayPath, withoutLinks } from '../../../editor/wording';
import { counted, formatCount } from '../../../search/records/counts';
import { extract } from '../extract';

export interface Extraction {
  readonly starts: readonly Address[];
  readonly archiveDepth: number;
  readonly format: 'folder' | 'zip';
  readonly target: string;
  readonly decompile: boolean;
}

type Answer = 'overwrite' | 'keep' | 'cancel';

const NAMED_FILES = 5;

export async function runExtraction(services: Services, extraction: Extraction): Promise<void> {
  const { starts, archiveDepth, format, target, decompile } = extraction;
  const { engine, roots, log } = services;
  const problems: Problem[] = [];
  const warnings: string[] = [];
  let notices = 0;
  let kept = 0;
  const ask = async (paths: readonly string[]): Promise<Answer> => {
    const answer = await askBeforeOverwriting(target, paths);
    if (answer === 'keep') kept = paths.length;
    return answer;
  };
  const files = await withCancelButton(`Writing to ${displayPath(target)}`, async (signal, progress) => {
    let percent = 0;
    return extract(engine, { ...(await roots.scopeAt(starts)), archiveDepth }, target, {
      format,
      decompile,
      // The save dialog has asked about a zip already.
      existing: format === 'zip' ? 'overwrite' : ask,
      signal,
      onProblem: (problem) => problems.push(problem),
      onNotice: (notice) => {
        if (notice.address.file === target && notice.address.steps.length === 0) warnings.push(notice.message);
        else notices++;
        log.info(describeProblem(notice));
      },
      onProgress: ({ bytesDone, bytes, filesDone, files: total }) => {
        const increment = Math.floor((100 * bytesDone) / (bytes || 1)) - percent;
        percent += increment;
        if (increment > 0)
          progress.report({ increment, message: `${formatCount(filesDone)} of ${counted(total, 'file')}` });
      },
    });
  });
  logProblems(log, problems);
  const rest = kept > 0 ? `, and kept ${counted(kept, 'existing file')}` : '';
  const done = `Wrote ${counted(files, 'file')} to ${displayPath(target)}${rest}`;
  void tell(services, `${[done, ...warnings].join('; ')}.`, problems, notices);
}

async function askBeforeOverwriting(target: string, paths: readonly string[]): Promise<Answer> {
  const message = `${counted(paths.length, 'file exists', 'files exist')} already in ${displayPath(target)}.`;
  const named = paths.slice(0, NAMED_FILES).map((path) => escapeControls(relative(target, path)));
  const detail = [...named, ...(paths.length > NAMED_FILES ? ['…'] : [])].join('\n');
  const answer = await vscode.window.showWarningMessage(
    withoutLinks(message),
    { modal: true, detail },
    'Keep Existing',
    'Overwrite',
  );
  return answer === 'Overwrite' ? 'overwrite' : answer ? 'keep' : 'cancel';
}

async function tell({ log }: Services, done: string, problems: readonly Problem[], notices: number): Promise<void> {
  const parts = [
    done,
    notices > 0 && `${counted(notices, 'entry was', 'entries were')} renamed or changed to be safe on disk.`,
    problems.length > 0 && `${counted(problems.length, 'problem')}, the first: ${describeProblem(problems[0])}`,
  ].filter(Boolean);
  const show = problems.length > 0 ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
  if (await show(withoutLinks(parts.join(' ')), ...(parts.length > 1 ? ['Show List'] : []))) log.show();
}
