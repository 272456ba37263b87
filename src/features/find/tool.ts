// `find_entry` and `find_text` for coding agents.
import { z } from 'zod';
import { escapeControls } from '../../archive/address';
import type { Hit } from '../../search/content/hit';
import type { NameQuery } from '../../search/nameMatcher';
import { quickQuery } from '../../search/quick/rankRows';
import { WITHIN, defineTool } from '../../tool/tool';
import { search } from './find';

const HITS_PER_ENTRY = 5;
/** How much of a line is shown on each side of a hit. */
const MARGIN = 80;

export const findEntryTool = defineTool({
  title: 'Find files in jars by name',
  description: `Finds files by name in all jars, at any depth, and gives their addresses for read. Use it for resources, such \
as configuration, schemas and service files.`,
  input: {
    name: z.string().min(1).describe('Part of a name, or a glob such as *.xsd. With a slash, of the path.'),
    ...WITHIN,
  },

  async *answer(call, { name, within }) {
    const batches = search(call.engine, await call.scope(within), { names: [nameQuery(name)] }, call.signal);
    let isFound = false;
    for await (const { match } of call.follow(batches)) {
      if (match.kind === 'directory') continue;
      isFound = true;
      yield call.show(match.address);
    }
    if (!isFound) yield `No name matches ${name}. Case counts if it has a capital. find_text searches content.`;
  },
});

export const findTextTool = defineTool({
  title: 'Find text in jars',
  description: `Searches the content of all jars: text files, and the strings, numbers and names in classes. Use it to find \
where an error message, a property's key or a constant comes from. A message is often put together at run time, so search \
for a few fixed words of it.`,
  input: {
    text: z.string().min(1),
    regex: z.boolean().optional().describe('text is a Java regex.'),
    ignore_case: z.boolean().optional(),
    name: z.string().optional().describe('Only files of this name, as for find_entry.'),
    ...WITHIN,
  },

  async *answer(call, { text, regex = false, ignore_case: ignoreCase = false, name, within }) {
    const content = { pattern: text, regex, ignoreCase, wholeWord: false, maxHits: HITS_PER_ENTRY + 1 };
    const query = { names: name ? [nameQuery(name)] : [], content };
    let isFound = false;
    for await (const { match } of call.follow(search(call.engine, await call.scope(within), query, call.signal))) {
      isFound = true;
      const hits = [...new Set(match.hits!.slice(0, HITS_PER_ENTRY).map(describeHit))];
      const more = match.hits!.length > HITS_PER_ENTRY ? ['and more in this file'] : [];
      yield [call.show(match.address), ...hits, ...more].join('\n  ');
    }
    if (!isFound) yield `Nothing contains ${text}. Try fewer words${ignoreCase ? '' : ', or ignore_case'}.`;
  },
});

function nameQuery(name: string): NameQuery {
  return { ...quickQuery(name, /[*?]/.test(name) ? 'glob' : 'contains'), wholePath: name.includes('/') };
}

function describeHit({ kind, line, text, textStart, textEnd }: Hit): string {
  const [start, end] = [Math.max(0, textStart - MARGIN), Math.min(textEnd, textStart + 2 * MARGIN) + MARGIN];
  const shown = `${start > 0 ? '…' : ''}${text.slice(start, end).trim()}${end < text.length ? '…' : ''}`;
  return `${kind === 'text' ? `line ${line}` : kind}: ${escapeControls(shown.replaceAll('\t', ' '))}`;
}
