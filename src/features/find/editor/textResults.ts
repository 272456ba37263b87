// Runs a text search into the Results view.
import * as vscode from 'vscode';
import { type Address, formatAddress, isSameAddress } from '../../../archive/address';
import type { OpenOptions } from '../../../editor/documents/documents';
import type { ResultNode, ResultSink, ResultSource } from '../../../editor/results/resultNode';
import { showMatches } from '../../../editor/results/showMatches';
import type { NamedScope } from '../../../editor/roots/namedScope';
import type { Services } from '../../../editor/services';
import { maxResults, textEncoding } from '../../../editor/settings';
import type { Hit } from '../../../search/content/hit';
import type { Match, Query } from '../../../search/findMatches';
import { type SearchEvent, search } from '../find';
import { idleNameFilter } from '../idleNameFilter';
import { type TextQuery, describeOptions, toQuery } from './textQuery';

/** The side bar is narrow, so a hit has to come early in its label. */
const CHARACTERS_BEFORE = 10;
const CHARACTERS_AFTER = 160;

const ICONS = { constant: 'symbol-string', number: 'symbol-numeric', name: 'symbol-key', binary: 'file-binary' };

export function textResults(services: Services, query: TextQuery, where: NamedScope): ResultSource {
  const options = describeOptions(query).join(', ');
  return {
    title: `“${query.pattern}”${options && ` (${options})`} in ${where.label}`,
    where,
    async run(sink) {
      const scope = await where.scope();
      // One hit beyond the cap shows that there are more.
      const asked = toQuery(query, scope, maxResults() + 1, textEncoding());
      const open = hitOpener(services, asked, sink);
      await showMatches<Extract<SearchEvent, { type: 'match' }>, Hit>(
        sink,
        search(services.engine, scope, asked, sink.signal),
        {
          itemsOf: ({ match }) => worthListing(match.hits ?? []),
          toNode: ({ match }, hit) => hitNode(match, hit, open),
          noun: 'hit',
          holder: ['entry', 'entries'],
          none: async () => (await idleNameFilter(services.engine, scope, asked, sink.signal)) ?? 'no hits',
        },
      );
    },
  };
}

/** Binary data has no lines to tell its hits apart by, so one stands for all. */
function worthListing(hits: readonly Hit[]): readonly Hit[] {
  return hits[0]?.kind === 'binary' ? hits.slice(0, 1) : hits;
}

function hitNode(match: Match, hit: Hit, open: HitOpener): ResultNode {
  const { address } = match;
  const { kind, line, column, text } = hit;
  return {
    label: highlighted(hit),
    description: kind === 'text' ? `line ${line}${hit.encoding ? `, ${hit.encoding}` : ''}` : kind,
    tooltip: text,
    icon: kind === 'text' ? null : new vscode.ThemeIcon(ICONS[kind]),
    address,
    open: (options) => open(match, hit, options),
    row: { address: formatAddress(address), kind, line, column, text, ...(match.deleted && { deleted: true }) },
  };
}

function highlighted({ text, textStart, textEnd }: Hit): vscode.TreeItemLabel {
  const lead = text.slice(0, textStart).trimStart();
  const before =
    lead.length > CHARACTERS_BEFORE ? `…${lead.slice(-CHARACTERS_BEFORE).replace(/^[\udc00-\udfff]/, '')}` : lead;
  const label = (before + text.slice(textStart, textEnd + CHARACTERS_AFTER)).replace(/[\p{Cc}\u2028-\u202e]/gu, ' ');
  return { label: label || ' ', highlights: [[before.length, before.length + textEnd - textStart]] };
}

/** FAT keeps times to two seconds. */
const CLOCK_SLACK_MILLISECONDS = 2000;

type HitOpener = (match: Match, hit: Hit, options: OpenOptions) => Promise<void>;

/** A rebuild may have moved or removed a hit since it was found. Make this when the search starts. */
function hitOpener(services: Services, query: Query, sink: ResultSink): HitOpener {
  const { engine, documents, virtualFiles } = services;
  const started = Date.now() - CLOCK_SLACK_MILLISECONDS;
  let isStale = false;
  return async (match, hit, options) => {
    const { address } = match;
    await virtualFiles.hold([address]);
    const { entry, changed } = await engine.browse('stat', address).result();
    const isUntouched = changed < started && entry?.size === match.size && entry.modified === match.modified;
    const current = isUntouched ? hit : counterpart(hit, match.hits ?? [], await hitsIn(services, address, query));
    if (!isStale && JSON.stringify(current) !== JSON.stringify(hit)) {
      isStale = true;
      sink.incomplete('an archive has changed since (Run Again brings this list up to date)');
    }
    await documents.open(address, { ...options, hit: current });
  };
}

async function hitsIn({ engine, roots }: Services, address: Address, query: Query): Promise<readonly Hit[]> {
  const scope = { ...(await roots.scopeAt([address])), looseFiles: true };
  for await (const { values } of search(engine, scope, { names: [], content: query.content })) {
    for (const value of values) {
      if (value.type !== 'match') continue;
      if (isSameAddress(value.match.address, address)) return value.match.hits ?? [];
    }
  }
  return [];
}

/** The hit in the same line of text, counted among its equals if there are as many as before. Else the nearest. */
function counterpart(hit: Hit, before: readonly Hit[], now: readonly Hit[]): Hit | undefined {
  const isAlike = ({ text, textStart }: Hit): boolean =>
    text.trim() === hit.text.trim() && text.length - textStart === hit.text.length - hit.textStart;
  const [wereAlike, alike] = [before.filter(isAlike), now.filter(isAlike)];
  if (alike.length === wereAlike.length) return alike[wereAlike.indexOf(hit)];
  const distance = ({ line }: Hit): number => Math.abs(line - hit.line);
  return (alike.length > 0 ? alike : now).toSorted((a, b) => distance(a) - distance(b)).at(0);
}
