// Call Hierarchy in a class's document, through VS Code's own view.
import * as vscode from 'vscode';
import { groupBy } from '../../../archive/groupBy';
import { CLASS_DOCUMENTS } from '../../../editor/classes/classDocuments';
import {
  type Hierarchies,
  type HierarchyItem,
  type Positioned,
  absentItem,
  inTurn,
  itemOf,
} from '../../../editor/classes/hierarchies';
import { definerAt } from '../../../editor/classes/resolveAt';
import { symbolKindOf } from '../../../editor/icons';
import type { Services } from '../../../editor/services';
import { memberLabel } from '../../../java/classFile/declarations';
import { simpleTypeName } from '../../../java/classFile/declaredTypes';
import { classPathOf } from '../../../projects/resolution';
import { callers } from '../callers';
import { locationOfUsage } from './usageResults';

/** Nobody reads more callers than this in a tree; Find Usages lists them all. */
const MAX_CALLERS = 500;

export function registerCallHierarchy(services: Services, hierarchies: Hierarchies): void {
  const { engine } = services;

  const incoming = hierarchies.below(async (declared, locate, signal) => {
    const resolved = declared.origins.at(0);
    const called = { ...declared, classPath: resolved && classPathOf(resolved) };
    const scope = await hierarchies.scopeAround(declared);
    const { found, problems, isCapped } = await callers(engine, scope, called, MAX_CALLERS, signal);
    hierarchies.tell(declared, problems);
    if (isCapped)
      void vscode.window.showInformationMessage(
        `Incomplete: these are the first ${MAX_CALLERS} callers. Find Usages lists them all.`,
      );
    return inTurn(found, async (caller) => {
      const position = await locate(
        caller,
        // The caller may use other overloads too. One that it calls through a supertype may have another descriptor.
        caller.calls.map((call) => locationOfUsage(call, caller.via ? undefined : declared.symbol)),
      );
      const item = memberItem(position, caller.via && `via ${simpleTypeName(caller.via)}`);
      return new vscode.CallHierarchyIncomingCall(
        item,
        position.others.length > 0 ? position.others : [position.range],
      );
    });
  });

  const outgoing = hierarchies.below(async (declared, locate, signal, uri) => {
    const { address, symbol, origins } = declared;
    const calls = await engine.browse('callsOf', { address, method: symbol.member! }, signal).result();
    const define = await definerAt(services, address, origins, signal);
    const byTarget = groupBy(calls, (call) => JSON.stringify(call.symbol));
    // The calls first: they are all in one document, which is open already.
    const sites = await inTurn([...byTarget.values()], async (same) => {
      const [{ symbol: target }] = same;
      const used = { owner: target.owner, member: target.member!.name, descriptor: target.member!.descriptor };
      return {
        target,
        from: await locate(
          declared,
          same.map(({ site, line }) => ({ member: site, line, used })),
        ),
      };
    });
    return inTurn(sites, async ({ target, from }) => {
      const definition = await define(target);
      const item = definition ? memberItem(await locate(definition)) : absentItem(target, from);
      // VS Code takes them for positions in the caller's row, which may have a document of its own.
      return new vscode.CallHierarchyOutgoingCall(item, from.uri.toString() === uri.toString() ? from.others : []);
    });
  });

  services.context.subscriptions.push(
    vscode.languages.registerCallHierarchyProvider(CLASS_DOCUMENTS, {
      prepareCallHierarchy: hierarchies.at(async (declared, locate) =>
        declared.symbol.member ? memberItem(await locate(declared)) : undefined,
      ),
      provideCallHierarchyIncomingCalls: incoming,
      provideCallHierarchyOutgoingCalls: outgoing,
    }),
  );
}

function memberItem(position: Positioned, note?: string): HierarchyItem {
  const { owner, member } = position.reached.symbol;
  const kind = member!.name === '<init>' ? 'constructor' : member!.descriptor.startsWith('(') ? 'method' : 'field';
  const container = [simpleTypeName(owner), note].filter(Boolean).join(' · ');
  return itemOf(symbolKindOf(kind), memberLabel(owner, member!), container, position);
}
