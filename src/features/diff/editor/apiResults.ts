// A comparison of public APIs in the Results view: first what would break the project, then what could break other code.
import * as vscode from 'vscode';
import { type Address, escapeControls } from '../../../archive/address';
import { baseName } from '../../../archive/names';
import type { ClassDocuments } from '../../../editor/classes/classDocuments';
import { showDiff } from '../../../editor/documents/showDiff';
import { paged } from '../../../editor/results/paged';
import type { ResultNode, ResultSource } from '../../../editor/results/resultNode';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { archiveNames } from '../../../editor/wording';
import { describeMember } from '../../../java/classFile/declarations';
import { dottedName } from '../../../java/className';
import { shortfallOf } from '../../../projects/shortfall';
import { counted, formatCount } from '../../../search/records/counts';
import type { ApiChange, ApiUser } from '../api/apiChange';
import { compareApi } from '../diff';
import { apiChangeRecord } from '../record';
import { iconOfVerb, titleOfPair } from './comparisonResults';

export function apiResults(services: Services, classes: ClassDocuments, old: Address, fresh: Address): ResultSource {
  return {
    title: `${titleOfPair(old, fresh)}: the public API`,
    kind: 'apiComparison',
    async run(sink) {
      await services.virtualFiles.hold([old, fresh]);
      const projects = await services.roots.projects.all();
      const usedBy = projects.filter(({ wholeCache }) => !wholeCache);
      const within = services.roots.projects.allowed([old.file, fresh.file]);
      const { changes, notes, limits, problems } = await sink.runReport(({ signal }) =>
        compareApi(services.engine, old, fresh, { ...resolveOptions(), within, usedBy, signal }),
      );
      sink.incomplete(...limits);
      const breaking = changes.filter(({ error }) => error);
      const used = breaking.filter(({ users }) => users?.length);
      // What the project lacks matters only if there is something that it might use.
      if (usedBy.length > 0 && changes.length > 0) sink.coversClassPaths(projects);
      const isAllRead = !usedBy.some(({ passedOver }) => passedOver?.length);
      const areUsesKnown = usedBy.length > 0 && isAllRead && shortfallOf(projects).length + problems.length === 0;
      const sections: [label: string, icon: string, changes: ApiChange[]][] = [
        ['Can break this project', 'error', used],
        [
          areUsesKnown ? 'Can break other code' : 'Can break compiled code',
          'warning',
          breaking.filter(({ users }) => !users?.length),
        ],
        ['Compatible', 'pass', changes.filter(({ error }) => !error)],
      ];
      const nodes = sections
        .filter(([, , listed]) => listed.length > 0)
        .map(([label, icon, listed], position): ResultNode => ({
          label,
          description: counted(listed.length, 'change'),
          icon: new vscode.ThemeIcon(icon),
          expanded: position === 0,
          children: () => paged(listed, (change) => changeNode(services, classes, change, areUsesKnown)),
        }));
      const said = notes.map((label) => ({ label: escapeControls(label), icon: new vscode.ThemeIcon('info') }));
      const inProject = usedBy.length > 0 && breaking.length > 0 ? describeUsed(used.length, areUsesKnown) : '';
      const summary = `${counted(changes.length, 'change')}; ${formatCount(breaking.length)} can break compiled code${inProject}`;
      sink.show(
        [...nodes, ...said],
        changes.length > 0 ? summary : problems.length > 0 ? 'not fully compared' : 'the same API',
      );
    },
  };
}

function describeUsed(count: number, isKnown: boolean): string {
  if (!isKnown && count === 0) return ', and it is not known whether any is used here';
  return `, ${isKnown ? '' : 'at least '}${formatCount(count)} of them used here`;
}

function changeNode(services: Services, classes: ClassDocuments, change: ApiChange, areUsesKnown: boolean): ResultNode {
  const { className, member, detail, error, place, users = [] } = change;
  const address = (change.change === 'removed' ? change.old : (change.new ?? change.old))!;
  const record = apiChangeRecord(change);
  const whole = describeMember(dottedName(className), member);
  const isDiff = change.change === 'changed' && change.old && change.new;
  const used = users.length > 0 && `used by ${counted(users.length, 'class', 'classes')}`;
  return {
    label: escapeControls(describeMember(baseName(className), member)),
    description: [change.change === 'changed' ? detail : change.change, used, error, place].filter(Boolean).join(' · '),
    tooltip: [whole, detail, error && `Compiled code can fail with ${error}.`].filter(Boolean).join('\n'),
    icon: iconOfVerb(change.change),
    address,
    row: { ...record, usedBy: areUsesKnown || users.length > 0 ? record.usedBy && record.usedBy.join(' ') : null },
    open: (how) =>
      isDiff ? showDiff(services, [change.old, change.new], how) : classes.open(address, { member }, how),
    children: users.length > 0 ? () => paged(users, (user) => userNode(classes, change, user)) : undefined,
  };
}

function userNode(
  classes: ClassDocuments,
  { className: owner, member }: ApiChange,
  { address, className, isOwn }: ApiUser,
): ResultNode {
  const used = { owner, member: member?.name, descriptor: member?.descriptor };
  return {
    label: escapeControls(dottedName(className)),
    description: isOwn ? 'this project' : archiveNames(address).at(-1),
    address,
    open: (how) => classes.open(address, { used }, how),
  };
}
