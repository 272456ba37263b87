// What a hover says of a symbol: its declaration, where that is, and its Javadoc or KDoc.
import * as vscode from 'vscode';
import { archiveOf, escapeControls } from '../../archive/address';
import { dottedName } from '../../java/className';
import type { ResolvedClassPath } from '../../projects/resolution';
import { describeGaps } from '../../projects/shortfall';
import type { Services } from '../services';
import { displayAddress, incompleteFirst } from '../wording';
import type { Candidate } from './resolveAt';

/** `from` is the class path on which the candidates were looked for. */
export async function hoverOf(
  services: Services,
  candidates: readonly Candidate[],
  range: vscode.Range,
  from?: ResolvedClassPath,
): Promise<vscode.Hover> {
  const caveat = incompleteFirst(describeGaps(from ? [from] : []));
  return new vscode.Hover(await Promise.all(candidates.map((it) => describe(services, it, caveat))), range);
}

async function describe(
  _services: Services,
  { symbol, definition }: Candidate,
  caveat: string,
): Promise<vscode.MarkdownString> {
  const owner = dottedName(symbol.owner);
  const name = symbol.member ? `${owner}#${symbol.member.name}` : owner;
  const hover = new vscode.MarkdownString().appendCodeblock(escapeControls(definition?.declaration ?? name), 'java');
  if (!definition)
    return hover.appendText(
      caveat ? `${escapeControls(caveat)} Not declared in the rest` : 'Not declared in any of the archives',
    );
  const { address } = definition;
  return hover.appendText(`${escapeControls(owner)} in ${displayAddress(archiveOf(address) ?? address)}`);
}
