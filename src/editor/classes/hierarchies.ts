// What VS Code's type and call hierarchies have in common: their items, their scope, and the way they are asked.
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { escapeControls, fileAddress } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import { memberLabel } from '../../java/classFile/declarations';
import { simpleTypeName } from '../../java/classFile/declaredTypes';
import { dottedName } from '../../java/className';
import type { CodeLocation } from '../../java/source/locate';
import type { Declared, JavaSymbol } from '../../java/source/token';
import type { ResolvedClassPath } from '../../projects/resolution';
import type { Scope } from '../../search/scope';
import { symbolKindOf } from '../icons';
import type { ProjectClasses } from '../ownCode/projectClasses';
import { noteShortfall, warnWithLog } from '../problemLog';
import { componentsBelow } from '../roots/fileUri';
import { scopeOfOrigins } from '../roots/namedScope';
import type { Services } from '../services';
import { archiveNames } from '../wording';
import type { Target } from './classDocuments';
import { answerAt, unlessCancelled } from './resolveAt';
import { rowAt } from './rows';

/** VS Code shows no row until it has them all. Those that are not placed in this time are placed when they are opened. */
const BUDGET_MILLISECONDS = 2000;
const START = new vscode.Range(0, 0, 0, 0);

/** A declaration, and the class paths on which the whole hierarchy stays. */
export interface Reached extends Declared {
  readonly origins: readonly ResolvedClassPath[];
}

export interface Positioned {
  readonly reached: Reached;
  readonly uri: vscode.Uri;
  readonly range: vscode.Range;
  /** Where the given locations are in the same document. */
  readonly others: vscode.Range[];
}

export type Locate = (declared: Declared, others?: readonly CodeLocation[]) => Promise<Positioned>;
export type HierarchyItem = vscode.CallHierarchyItem & { readonly reached?: Reached };

type Answer<T> = (reached: Reached, locate: Locate, signal: AbortSignal, uri: vscode.Uri) => Promise<T | undefined>;
type Provider<Asked extends unknown[], T> = (
  ...args: [...Asked, vscode.CancellationToken]
) => Promise<T | undefined> | undefined;

export class Hierarchies {
  constructor(
    private readonly services: Services,
    private readonly classes: ProjectClasses,
  ) {}

  /** Answers for what the name at a position stands for. */
  at<T>(answer: Answer<T>): Provider<[vscode.TextDocument, vscode.Position], T> {
    return (document, position, token) =>
      answerAt(this.services, document, position, token, (resolved, signal) => {
        if (resolved.kind !== 'symbol') return undefined;
        const { candidates, origins } = resolved;
        const definition = candidates.find((it) => it.definition)?.definition;
        return definition && answer({ ...definition, origins }, this.locator(origins, signal), signal, document.uri);
      });
  }

  /** Answers for an item that is expanded. */
  below<T>(answer: Answer<T>): Provider<[HierarchyItem], T> {
    return ({ reached, uri }, token) =>
      reached &&
      unlessCancelled(token, (signal) => answer(reached, this.locator(reached.origins, signal), signal, uri));
  }

  /** Its class paths, and the archive that the class itself is in, which may be the JDK. */
  async scopeAround({ address: { file, steps }, origins }: Reached): Promise<Scope> {
    const scope = await scopeOfOrigins(this.services.roots, origins).scope();
    const isCovered = steps.length === 0 || scope.starts.some((start) => componentsBelow(start.file, file));
    return isCovered ? scope : { ...scope, starts: [fileAddress(file), ...scope.starts] };
  }

  /** VS Code's views have no place to say that a list is incomplete. */
  tell({ origins }: Reached, problems: readonly Problem[]): void {
    const { log, roots } = this.services;
    const caveat = noteShortfall(log, problems, scopeOfOrigins(roots, origins).classPaths);
    if (caveat) warnWithLog(log, `${caveat}The list may lack some.`);
  }

  /** For one answer. */
  private locator(origins: readonly ResolvedClassPath[], signal: AbortSignal): Locate {
    let deadline: number | undefined;
    return async ({ address, symbol }, others = []) => {
      signal.throwIfAborted();
      this.services.roots.projects.noteOrigins(address, origins);
      // The search that comes before the first position does not count.
      deadline ??= Date.now() + BUDGET_MILLISECONDS;
      const { classes } = this;
      let placed = await place((it) => classes.ownTargetOf(address, it), symbol, others);
      if (!placed && Date.now() < deadline) {
        const placing = place((it) => classes.targetOf(address, it), symbol, others);
        placed = await Promise.race([placing, pause(Math.max(0, deadline - Date.now()), undefined)]);
      }
      const { uri, range } = rowAt(address, others.at(0) ?? symbol);
      return { reached: { address, symbol, origins }, ...(placed ?? { uri, range, others: [] }) };
    };
  }
}

async function place(
  targetOf: (locations: readonly CodeLocation[]) => Promise<Target | undefined>,
  symbol: JavaSymbol,
  others: readonly CodeLocation[],
): Promise<Omit<Positioned, 'reached'> | undefined> {
  const target = await targetOf([symbol]);
  const found = target && others.length > 0 ? await targetOf(others) : undefined;
  return target && { uri: target.uri, range: target.ranges.at(0) ?? START, others: [...(found?.ranges ?? [])] };
}

export function itemOf(
  kind: vscode.SymbolKind,
  name: string,
  container: string,
  { reached, uri, range }: Positioned,
): HierarchyItem {
  const detail = [escapeControls(container), archiveNames(reached.address).at(-1)].filter(Boolean).join(' · ');
  const item = new vscode.CallHierarchyItem(kind, escapeControls(name), detail, uri, range, range);
  return Object.assign(item, { reached });
}

/** It leads to where it is named, since it has no document of its own. */
export function absentItem({ owner, member }: JavaSymbol, { uri, range, others }: Positioned): HierarchyItem {
  const name = member ? `${simpleTypeName(owner)}.${memberLabel(owner, member)}` : dottedName(owner);
  const at = others.at(0) ?? range;
  return new vscode.CallHierarchyItem(
    symbolKindOf(member ? 'method' : 'class'),
    escapeControls(name),
    'not on the class path',
    uri,
    at,
    at,
  );
}

/** One at a time, so that the time for finding positions goes to the first. */
export async function inTurn<From, To>(all: readonly From[], map: (one: From) => Promise<To>): Promise<To[]> {
  const mapped: To[] = [];
  for (const one of all) mapped.push(await map(one));
  return mapped;
}
