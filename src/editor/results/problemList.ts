// A row of the Results view for what a run did not read, with one row below it for each archive and cause.
import * as vscode from 'vscode';
import { formatAddress, nameOf, pathOf } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import { formatCount } from '../../search/records/counts';
import { type ProblemGroup, ProblemGroups, isAboutEntries, summaryOf } from '../../search/records/problemGroups';
import { describeCause, describeProblem } from '../wording';
import { PagedList, paged } from './paged';
import type { ResultNode, Row } from './resultNode';

export class ProblemList {
  readonly node: ResultNode;
  private readonly grouped = new ProblemGroups();
  private readonly list = new PagedList();
  private count = 0;

  constructor(
    private readonly label: string,
    icon: vscode.ThemeIcon,
    tooltip?: string,
  ) {
    const { list } = this;
    this.node = {
      label,
      icon,
      tooltip,
      get children() {
        return list.nodes;
      },
    };
  }

  get isEmpty(): boolean {
    return this.count === 0;
  }

  /** For a saved file. No result has these columns, so nobody takes such a row for one. */
  get rows(): Row[] {
    return this.grouped.groups.map(summaryOf).map((problem) => ({
      incomplete: `${this.label}: ${describeCause(problem)}`,
      notRead: formatAddress(problem.address),
    }));
  }

  add(problem: Problem): void {
    const group = this.grouped.add(problem);
    if (group.problems.length === 1) this.list.add(() => groupNode(group));
    this.node.description = formatCount(++this.count);
    // Its row asks for the password.
    if (problem.kind === 'encrypted') this.node.expanded = true;
  }
}

/** A group grows after its node is made. */
function groupNode(group: ProblemGroup): ResultNode {
  const { address, problems } = group;
  const entryNode = (problem: Problem): ResultNode => ({
    label: pathOf(problem.address),
    description: describeCause(problem),
    tooltip: describeProblem(problem),
    address: problem.address,
    icon: null,
  });
  let entries: readonly ResultNode[] = [];
  let listed = 0;
  const isLocked = problems[0].kind === 'encrypted';
  return {
    label: nameOf(address),
    address,
    icon: isLocked ? new vscode.ThemeIcon('key') : null,
    act: isLocked ? () => vscode.commands.executeCommand('_jardive.unlockResults', problems[0].address) : undefined,
    get description() {
      return describeCause(summaryOf(group));
    },
    get tooltip() {
      return describeProblem(summaryOf(group)) + (isLocked ? '\nClick to enter the password.' : '');
    },
    get children() {
      // Which entries a password locks tells nothing.
      if (!isAboutEntries(group) || problems.length === 1 || isLocked) return undefined;
      if (listed < problems.length) [entries, listed] = [paged(problems, entryNode), problems.length];
      return entries;
    },
  };
}
