// `find_entry` and `find_text` for coding agents.
import { escapeControls } from '../../archive/address';
import { type Values, completed } from '../../operation/option';
import type { ContextLine, Hit } from '../../search/content/hit';
import type { Match } from '../../search/findMatches';
import { quickQuery } from '../../search/quick/rankRows';
import { deletedRemark } from '../../search/records/matchRecord';
import type { Call } from '../../tool/call';
import { defineTool, WITHIN } from '../../tool/tool';
import { sentence } from '../../tool/page';
import { findOperation } from './operation';

type FindValues = Values<typeof findOperation.options>;

const HITS_PER_ENTRY = 5;
/** How much of a line is shown on each side of a hit. */
const MARGIN = 80;

export const findEntryTool = defineTool({
  title: 'Find files in jars by name',
  description: `Finds files by name in all jars, at any depth, and gives their addresses for read. Use it for resources, such \
as configuration, schemas and service files.`,
  options: {
    name: {
      ...findOperation.options.name,
      isRequired: true,
      agents: 'Part of a name, or a glob such as *.xsd. With a slash, of the path.',
    },
    ...WITHIN,
  },

  async *answer(call, { name, within }) {
    const options = byName({ ...completed(findOperation.options), name });
    let isFound = false;
    for await (const { match } of findOperation.run(call, await call.scope(within), options)) {
      if (match.kind === 'directory') continue;
      isFound = true;
      yield nameLine(call, match);
    }
    if (!isFound)
      yield `${sentence(findOperation.nothing(options))} Case counts if it has a capital. find_text searches content.`;
  },
});

export const findTextTool = defineTool({
  title: 'Find text in jars',
  description: `Searches the content of all jars: text files, and the strings, numbers and names in classes. Use it to find \
where an error message, a property's key or a constant comes from. A message is often put together at run time, so search \
for a few fixed words of it.`,
  options: { ...findOperation.options, content: { ...findOperation.options.content, isRequired: true }, ...WITHIN },

  async *answer(call, given) {
    const options = byName({ ...given, maxHits: HITS_PER_ENTRY + 1 });
    let isFound = false;
    for await (const { match } of findOperation.run(call, await call.scope(given.within), options)) {
      isFound = true;
      const hits = [...new Set(match.hits!.slice(0, HITS_PER_ENTRY).flatMap(hitLines))];
      const more = match.hits!.length > HITS_PER_ENTRY ? ['and more in this file'] : [];
      yield [nameLine(call, match), ...hits, ...more].join('\n  ');
    }
    // A note says that no name matches, which is another answer.
    if (isFound || call.notes.length > 0) return;
    yield `${sentence(findOperation.nothing(options))} Try fewer words${given.contentIgnoreCase ? '' : ', or ignore_case'}.`;
  },
});

function nameLine(call: Call, { address, deleted }: Match): string {
  return call.show(address) + deletedRemark({ deleted });
}

/** How a name is matched follows from how it is written. */
function byName(options: FindValues): FindValues {
  const { name } = options;
  if (name === undefined) return options;
  const { term, mode, ignoreCase } = quickQuery(name, /[*?]/.test(name) ? 'glob' : 'contains');
  return { ...options, name: term, match: mode, ignoreCase, wholePath: name.includes('/') };
}

function hitLines(hit: Hit): string[] {
  const around = ({ line, text }: ContextLine): string =>
    describeHit({ kind: 'text', line, text, textStart: 0, textEnd: MARGIN }).replace(':', '-');
  return [...(hit.before ?? []).map(around), describeHit(hit), ...(hit.after ?? []).map(around)];
}

function describeHit({
  kind,
  line,
  text,
  textStart,
  textEnd,
}: Pick<Hit, 'kind' | 'line' | 'text' | 'textStart' | 'textEnd'>): string {
  const [start, end] = [Math.max(0, textStart - MARGIN), Math.min(textEnd, textStart + 2 * MARGIN) + MARGIN];
  const shown = `${start > 0 ? '…' : ''}${text.slice(start, end).trim()}${end < text.length ? '…' : ''}`;
  return `${kind === 'text' ? `line ${line}` : kind}: ${escapeControls(shown.replaceAll('\t', ' '))}`;
}
