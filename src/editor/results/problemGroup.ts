// A row of the Results view for what a run did not read, with one row below it for each such thing.
import type * as vscode from 'vscode';
import { nameOf } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import { formatCount } from '../../search/records/counts';
import { describeCause, describeProblem } from '../wording';
import type { ResultNode } from './resultNode';

const MAX_ROWS = 1000;

export class ProblemGroup {
  count = 0;
  readonly node: ResultNode;
  private readonly rows: ResultNode[] = [];

  constructor(label: string, icon: vscode.ThemeIcon, tooltip?: string) {
    this.node = { label, icon, tooltip, children: this.rows };
  }

  add(problem: Problem): void {
    const { address } = problem;
    if (++this.count <= MAX_ROWS) {
      const [description, tooltip] = [describeCause(problem), describeProblem(problem)];
      this.rows.push({ label: nameOf(address), description, tooltip, address, icon: null });
    }
    const rest = this.count > MAX_ROWS ? ', all of them in the Jardive log' : '';
    this.node.description = formatCount(this.count) + rest;
  }
}
