// Runs a search for usages into the Results view.
import { escapeControls, formatAddress } from '../../../archive/address';
import { explainNoUses } from '../noUses';
import { usages } from '../refs';
import type { Usage } from '../../../java/classFile/findUses';
import { dottedName } from '../../../java/className';
import { describeUse, useRecord } from '../record';
import type { CodeLocation } from '../../../java/source/locate';
import type { JavaSymbol } from '../../../java/source/token';
import type { ClassUsages } from '../findUsages';
import type { ResultNode, ResultSource } from '../../../editor/results/resultNode';
import { showMatches } from '../../../editor/results/showMatches';
import type { NamedScope } from '../../../editor/roots/namedScope';
import type { Services } from '../../../editor/services';
import type { ClassDocuments } from '../../../editor/classes/classDocuments';
import { iconOf } from '../../../editor/icons';
import { wayResults } from './wayResults';

export function usageResults(
  services: Services,
  classes: ClassDocuments,
  symbol: string | JavaSymbol,
  where: NamedScope,
): ResultSource {
  return {
    title: `Usages of ${escapeControls(typeof symbol === 'string' ? symbol : symbolText(symbol))} in ${where.label}`,
    where,
    async run(sink) {
      const scope = await where.scope();
      const users: ClassUsages[] = [];
      const shown = await showMatches<ClassUsages, Usage>(sink, usages(services.engine, scope, symbol, sink.signal), {
        itemsOf(usage) {
          users.push(usage);
          services.roots.projects.noteOrigins(usage.match.address, where.classPaths ?? []);
          return usage.uses;
        },
        toNode: (usage, use) => useNode(classes, usage, use),
        noun: 'use',
        holder: ['class', 'classes'],
        async none() {
          const { searched, doubt, isMistake } = await explainNoUses(services.engine, scope, symbol, sink.signal);
          return escapeControls(isMistake ? `not found (${doubt})` : `none${doubt ? ` (${doubt})` : ''}; ${searched}`);
        },
      });
      const ways = await wayResults(services, classes, where, { symbol, users }, sink.signal);
      if (!ways) return;
      const summary = users.length === 0 ? 'no class names it' : shown.summary;
      sink.show([...shown.nodes, ...ways.nodes], `${summary}; ${ways.verdict}`);
    },
  };
}

/** As Find Usages takes it, without the choice of an overload. */
export function symbolText({ owner, member }: JavaSymbol): string {
  return dottedName(owner) + (member ? `#${member.name}` : '');
}

/** With the `symbol` that was looked for, a use of a class is its name, and not a member that is used through it. */
export function locationOfUsage({ site, line, owner, member }: Usage, symbol?: JavaSymbol): CodeLocation {
  const used = { owner, member: symbol ? symbol.member?.name : member, descriptor: symbol?.member?.descriptor };
  return { member: site.kind === 'class' ? undefined : site, line, used };
}

function useNode(classes: ClassDocuments, { match: { address }, className }: ClassUsages, use: Usage): ResultNode {
  const { site, detail } = describeUse(className, use);
  return {
    label: site,
    description: detail,
    icon: iconOf(use.site.kind),
    address,
    open: (options) => classes.open(address, locationOfUsage(use), options),
    row: { address: formatAddress(address), ...useRecord(use) },
  };
}
