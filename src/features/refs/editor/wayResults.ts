// Below the usages in the Results view: how the program gets to each class that has some.
import * as vscode from 'vscode';
import { escapeControls } from '../../../archive/address';
import { baseName } from '../../../archive/names';
import { ProblemError } from '../../../archive/problem';
import { paged } from '../../../editor/results/paged';
import type { ResultNode } from '../../../editor/results/resultNode';
import type { NamedScope } from '../../../editor/roots/namedScope';
import type { ClassDocuments } from '../../../editor/classes/classDocuments';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { memberLabel } from '../../../java/classFile/declarations';
import { dottedName } from '../../../java/className';
import type { JavaSymbol } from '../../../java/source/token';
import type { ResolvedClassPath } from '../../../projects/resolution';
import { counted } from '../../../search/records/counts';
import { type Way, classPathsInOrder, waysTo } from '../../check/check';
import type { ClassUsages } from '../findUsages';
import { notesOnWays, targetOf } from '../ways';

/** A folder with more jars is a store of libraries, and reading them all would hold up every search. */
const MAX_ENTRIES = 1000;

/** The rows, and what the summary says of them. Nothing where there is no program. */
export async function wayResults(
  services: Services,
  classes: ClassDocuments,
  where: NamedScope,
  question: { readonly symbol: string | JavaSymbol; readonly users: readonly ClassUsages[] },
  signal: AbortSignal,
): Promise<{ nodes: ResultNode[]; verdict: string } | undefined> {
  const classPaths = await programsIn(services, where, signal);
  const found = await waysTo(services.engine, { ...question, classPaths, needsProgram: true }, signal);
  const { ways, followed } = found;
  if (followed === 0 || ways.length + question.users.length === 0) return undefined;
  const top: ResultNode = {
    label: 'How the program gets there',
    description: counted(ways.length, 'way'),
    icon: new vscode.ThemeIcon('type-hierarchy-sub'),
    expanded: true,
    children: paged(ways, (way) => wayNode(classes, way, way === ways[0])),
  };
  const notes = notesOnWays({ ...found, isStart: false }, 'it');
  const verdict = [...(ways.length > 0 ? ['the program reaches it'] : []), ...notes].join('; ');
  return { nodes: ways.length > 0 ? [top] : [], verdict };
}

/** The projects, or else the few places that were searched. A repository is no program. */
async function programsIn(
  { engine, roots }: Services,
  where: NamedScope,
  signal: AbortSignal,
): Promise<ResolvedClassPath[]> {
  const programs = where.classPaths?.filter(({ wholeCache }) => !wholeCache) ?? [];
  if (programs.length > 0) return programs;
  const repositories = roots.all().filter(({ isRepository }) => isRepository);
  for (const start of (await where.scope()).starts) {
    if (repositories.some(({ file }) => start.file.startsWith(file))) continue;
    const options = { ...resolveOptions(), within: roots.projects.allowed([start.file]) };
    try {
      programs.push(...(await classPathsInOrder(engine, [start], options, signal)));
    } catch (error) {
      // The search for usages has told what cannot be read.
      if (!(error instanceof ProblemError)) throw error;
    }
  }
  return programs.filter(({ entries }) => entries.length <= MAX_ENTRIES);
}

function wayNode(classes: ClassDocuments, way: Way, expanded: boolean): ResultNode {
  const { steps, className, match, uses } = way;
  const [{ site, owner, member, kind }] = uses;
  const rows = steps.map(({ address, className, method, line }, at): ResultNode => {
    const next = steps.at(at + 1)?.method.name;
    const isUse = next === undefined && site.kind === 'method';
    const location = { member: method, line, ...(isUse ? { used: { owner, member } } : { callee: next }) };
    return {
      label: escapeControls(
        `${baseName(className)}.${memberLabel(className, method)}${line === undefined ? '' : `, line ${line}`}`,
      ),
      description: isUse ? escapeControls(`${kind} ${targetOf(way)}`) : undefined,
      icon: new vscode.ThemeIcon('call-outgoing'),
      address,
      open: (how) => classes.open(address, location, how),
    };
  });
  if (site.kind !== 'method') {
    rows.push({
      label: escapeControls(baseName(className) + (site.kind === 'field' ? `.${site.name}` : '')),
      description: escapeControls(`${kind} ${targetOf(way)}`),
      icon: new vscode.ThemeIcon('call-outgoing'),
      address: match.address,
      open: (how) =>
        classes.open(match.address, { member: site.kind === 'field' ? site : undefined, used: { owner, member } }, how),
    });
  }
  return {
    label: escapeControls(dottedName(className)),
    description: counted(rows.length, 'step'),
    icon: new vscode.ThemeIcon('symbol-class'),
    expanded,
    children: rows,
  };
}
