// What a hover says of a symbol: its declaration, where that is, and its Javadoc or KDoc.
import * as vscode from 'vscode';
import { archiveOf, escapeControls } from '../../archive/address';
import type { ClassPath } from '../../classes/classPath';
import { dottedName } from '../../java/className';
import { type ResolvedClassPath, classPathOf } from '../../projects/resolution';
import { describeGaps } from '../../projects/shortfall';
import type { Services } from '../services';
import { displayAddress, incompleteFirst } from '../wording';
import { unlessUnreadable } from './classDocuments';
import { languageIdOf } from './languages';
import type { Candidate } from './resolveAt';

/** `from` is the class path on which the candidates were looked for. */
export async function hoverOf(
  services: Services,
  candidates: readonly Candidate[],
  range: vscode.Range,
  from?: ResolvedClassPath,
): Promise<vscode.Hover> {
  const caveat = incompleteFirst(describeGaps(from ? [from] : []));
  const classPath = from && classPathOf(from);
  return new vscode.Hover(await Promise.all(candidates.map((it) => describe(services, it, caveat, classPath))), range);
}

async function describe(
  { engine }: Services,
  { symbol, definition }: Candidate,
  caveat: string,
  classPath?: ClassPath,
): Promise<vscode.MarkdownString> {
  const owner = dottedName(symbol.owner);
  const name = symbol.member ? `${owner}#${symbol.member.name}` : owner;
  const hover = new vscode.MarkdownString();
  if (!definition) {
    const absence = caveat
      ? `${escapeControls(caveat)} Not declared in the rest`
      : 'Not declared in any of the archives';
    return hover.appendCodeblock(escapeControls(name), 'java').appendText(absence);
  }
  const { address } = definition;
  const job = engine.browse('documentation', { address, classPath, symbol: definition.symbol });
  const { kotlin, markdown, mismatch } = (await job.result().catch(unlessUnreadable)) ?? {};
  if (kotlin) hover.appendCodeblock(kotlin, await languageIdOf('kotlin'));
  else hover.appendCodeblock(escapeControls(definition.declaration), 'java');
  hover.appendText(`${escapeControls(owner)} in ${displayAddress(archiveOf(address) ?? address)}`);
  if (!markdown) return hover;
  hover.appendMarkdown('\n\n---\n\n');
  if (mismatch) hover.appendText('From source that is not what was compiled:').appendMarkdown('\n\n');
  return hover.appendMarkdown(markdown);
}
