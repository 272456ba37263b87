// Find Copies of Class: every copy of a class in the Results view, and the relocated ones after them.
import * as vscode from 'vscode';
import { archiveOf, formatAddress, nameOf } from '../../archive/address';
import { type RelocatedCopy, describeRelocated } from '../../classes/relocated';
import { registerCommands } from '../../editor/commands';
import { runIn } from '../../editor/results/reportCommands';
import { paged } from '../../editor/results/paged';
import type { ResultNode, ResultSource } from '../../editor/results/resultNode';
import { type NamedScope, defaultScope } from '../../editor/roots/namedScope';
import { selectedText } from '../../editor/selection';
import type { Services } from '../../editor/services';
import { describeLocation, displayAddress } from '../../editor/wording';
import { type ClassMatch, allCopiesOf } from '../../engine/which';
import { parseClassQuery } from '../../java/className';
import { counted } from '../../search/records/counts';
import { DELETED } from '../../search/records/matchRecord';

export function registerWhich(services: Services): void {
  registerCommands(services, {
    findCopiesOfClass: async (given?: unknown) => {
      const className = (typeof given === 'string' ? given : await askForClass())?.trim();
      if (className) await runIn(services, defaultScope(services.roots), (where) => copies(services, className, where));
    },
  });
}

function askForClass(): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: 'Find Copies of Class',
    prompt: 'With its package, copies that were relocated to another package are found too.',
    placeHolder: 'org.apache.logging.log4j.core.lookup.JndiLookup',
    value: selectedText(),
    validateInput(text) {
      try {
        return void (text.trim() && parseClassQuery(text));
      } catch {
        return 'Expected a class name, such as a.b.C, a/b/C.class or C';
      }
    },
  });
}

function copies(services: Services, className: string, where: NamedScope): ResultSource {
  return {
    title: `${className} in ${where.label}`,
    async run(sink) {
      const scope = await where.scope({ withJdk: true });
      const { copies, relocated } = await sink.runReport((how) => allCopiesOf(services.engine, scope, className, how));
      const toNode = (copy: ClassMatch | RelocatedCopy): ResultNode => copyNode(services, copy);
      const group: ResultNode = {
        label: 'Relocated copies',
        description: String(relocated.length),
        icon: new vscode.ThemeIcon('layers'),
        expanded: true,
        children: paged(relocated, toNode),
      };
      const deleted = [...copies, ...relocated].filter((copy) => copy.deleted).length;
      const summary = [
        copies.length > 0 ? counted(copies.length, 'copy', 'copies') : `no ${relocated.length > 0 ? 'plain ' : ''}copy`,
        relocated.length > 0 && counted(relocated.length, 'relocated copy', 'relocated copies'),
        deleted > 0 && `${deleted} ${DELETED}`,
      ];
      sink.show(
        [...paged(copies, toNode), ...(relocated.length > 0 ? [group] : [])],
        summary.filter(Boolean).join(', '),
      );
    },
  };
}

function copyNode({ documents }: Services, copy: ClassMatch | RelocatedCopy): ResultNode {
  const { address, className, release, ignored, deleted } = copy;
  const relocated = 'isCertain' in copy ? copy : undefined;
  const holder = archiveOf(address) ?? address;
  const marks = [deleted && 'deleted', relocated?.isCertain === false && 'perhaps', ignored && 'ignored'];
  const remarks = [
    relocated && describeRelocated(relocated),
    deleted && DELETED,
    release && `for Java ${release}`,
    ignored && `Java ignores this copy: ${ignored}`,
  ];
  return {
    label: nameOf(holder),
    description: [...marks, className, describeLocation(holder)].filter(Boolean).join(' · '),
    tooltip: [displayAddress(address), ...remarks].filter(Boolean).join('\n'),
    address,
    tags: ['class'],
    open: (options) => documents.open(address, options),
    row: { address: formatAddress(address), class: className, relocated: !!relocated, deleted: !!deleted },
  };
}
