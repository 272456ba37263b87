// The way from the program to a finding, as places that the editor can open.
import * as vscode from 'vscode';
import type { Address } from '../../../archive/address';
import type { CodeLocation } from '../../../java/source/locate';
import type { Finding, Site } from '../check';
import type { TextPlace } from '../places';

export interface Step {
  readonly site: Site;
  /** Of the call that it makes. */
  readonly location: CodeLocation;
}

export type OpenCode = (address: Address, location: CodeLocation, how: vscode.TextDocumentShowOptions) => Promise<void>;

export const withoutPackage = (name: string): string => name.slice(name.lastIndexOf('/') + 1);

export function rangeOf({ start, end }: TextPlace): vscode.Range {
  return new vscode.Range(start.line - 1, start.column - 1, end.line - 1, end.column - 1);
}

export function failingStep({ className: owner, member }: Finding, site: Site): Step {
  const used = { owner, member: member?.name, descriptor: member?.descriptor };
  return { site, location: { member: site.method, line: site.line, used } };
}

/** Where no way is known, it is the first call that fails. */
export function stepsOf(finding: Finding): Step[] {
  const sites = finding.path?.length ? finding.path : finding.sites.slice(0, 1);
  return sites.map((site, at) => {
    const next = sites.at(at + 1);
    return next
      ? { site, location: { member: site.method, line: site.line, callee: next.method.name } }
      : failingStep(finding, site);
  });
}
