// `find`: a search by name and content.
import type { SweepBatch } from '../../engine/sweep';
import { defineOperation } from '../../operation/operation';
import { type Values, choice, integer, listOf, text, toggle } from '../../operation/option';
import type { Session } from '../../operation/session';
import { WALK } from '../../operation/sharedOptions';
import { matchRecord } from '../../search/records/matchRecord';
import type { Scope } from '../../search/scope';
import { type FindQuery, type SearchEvent, search } from './find';
import { idleNameFilter } from './idleNameFilter';

const OF_NAME = { needs: ['name'], notFor: { agents: 'it follows from how the name is written' } };
const OF_CONTENT = { needs: ['content'] };

const OPTIONS = {
  name: text('TERM', 'what a name must match (default: every name matches)', {
    mayBeEmpty: true,
    agents: 'Only files of this name, as for find_entry.',
  }),
  match: choice(
    ['contains', 'starts', 'exact', 'regex', 'glob'],
    "how `name` is matched; a regex is in Java's syntax",
    {
      ...OF_NAME,
      default: 'contains',
      flags: [
        { flag: '-sc --contains', help: 'TERM is within the last component of the name (default)', value: 'contains' },
        { flag: '-ss --starts', help: 'TERM starts it', value: 'starts' },
        { flag: '-se --exact', help: 'TERM equals it', value: 'exact' },
        { flag: '-sr --regex', help: 'TERM is a Java regex that is found in it', value: 'regex' },
        { flag: '--glob', help: 'TERM is a glob that matches it', value: 'glob' },
      ],
    },
  ),
  wholePath: toggle('match the whole path inside the archive, not its last component', { ...OF_NAME, flag: '--path' }),
  ignoreCase: toggle('ignore case in names', { ...OF_NAME, flag: '-i --ignore-case' }),
  content: text('TEXT', 'the text to find in the content', {
    properties: ['content.text'],
    argument: 'text',
    flags: [
      { flag: '-c --content TEXT', help: 'only what contains TEXT; prints the line and column of the first hit' },
      { flag: '-ci --content-ignore-case TEXT', help: 'as -c, ignoring case', also: { contentIgnoreCase: true } },
      { flag: '--content-regex RE', help: 'as -c, with a Java regex', also: { contentRegex: true } },
    ],
  }),
  contentRegex: toggle('the text is a Java regex', {
    ...OF_CONTENT,
    properties: ['content.regex'],
    argument: 'regex',
    flags: [],
  }),
  contentIgnoreCase: toggle('ignore case in the content', {
    ...OF_CONTENT,
    properties: ['content.ignoreCase'],
    argument: 'ignore_case',
    flags: [],
  }),
  wholeWord: toggle('find the text only as whole words', {
    ...OF_CONTENT,
    flag: '--word',
    properties: ['content.wholeWord', 'wholeWord'],
  }),
  maxHits: integer(1, 'the most hits in each match; may be `Infinity`', {
    ...OF_CONTENT,
    default: 1,
    properties: ['content.maxHits'],
    flags: [{ flag: '--lines', help: 'print every hit, with its line', value: Infinity }],
    notFor: { agents: 'a few hits of each file are shown, and read gives the rest' },
  }),
  context: integer(0, 'the lines of text to give before and after each hit', {
    ...OF_CONTENT,
    flags: [{ flag: '-C --context N', help: 'as --lines, with N lines around each hit', also: { maxHits: Infinity } }],
    properties: ['content.context'],
    agents: 'Lines to show around each hit.',
  }),
  encoding: text('NAME', 'encoding of text without a byte-order mark (default: as declared, or detected)', {
    ...OF_CONTENT,
    properties: ['content.encoding'],
    notFor: { agents: 'a model cannot know it, and the usual code pages are tried' },
  }),
  inJarOf: text('CLASS', 'search only the archives that hold this class', {
    notFor: { agents: '`within` takes the jar' },
  }),
  checksums: listOf(
    choice(['md5', 'sha1', 'sha256'], 'the checksums that each match is to have', {
      flags: [{ flag: '-vv --checksums', help: 'as -v, then MD5 and SHA-1', value: ['md5', 'sha1'] }],
      notFor: { agents: 'compare tells whether two files differ' },
    }),
  ),
  ...WALK,
};

export const findOperation = defineOperation({
  options: OPTIONS,
  run: (session, scope, options) => session.follow(searchAndExplain(session, scope, queryOf(options))),
  records: ({ match, index }, { checksums }) => [matchRecord(match, index, checksums)],
  nothing: ({ name, content }) => (content === undefined ? `no name matches ${name}` : `nothing contains ${content}`),
});

/** If no content was looked at, a note says why, so that it is not taken for a text that is not there. */
async function* searchAndExplain(
  session: Session,
  scope: Scope,
  query: FindQuery,
): AsyncGenerator<SweepBatch<SearchEvent>> {
  const { engine, signal } = session;
  let [isFound, hasHolder] = [false, true];
  for await (const batch of search(engine, scope, query, signal, () => (hasHolder = false))) {
    isFound ||= batch.values.some(({ type }) => type === 'match');
    yield batch;
  }
  if (!hasHolder) return session.note(`no archive holds the class ${query.inJarOf}`);
  const idle = !isFound && query.content && (await idleNameFilter(engine, scope, query, signal));
  if (idle) session.note(idle);
}

export function queryOf(options: Values<typeof OPTIONS>): FindQuery {
  const { name: term, match: mode, ignoreCase = false, wholePath = false, checksums, inJarOf } = options;
  const {
    content: pattern,
    contentRegex: regex = false,
    contentIgnoreCase = false,
    wholeWord = false,
    encoding,
    maxHits,
    context,
  } = options;
  return {
    names: term === undefined ? [] : [{ term, mode, ignoreCase, wholePath }],
    content:
      pattern === undefined
        ? undefined
        : { pattern, regex, ignoreCase: contentIgnoreCase, wholeWord, encoding, maxHits, context },
    checksums,
    inJarOf,
  };
}
