// Searches by name and content, and by class.
import { search } from './find';
import { scopeOfClass, which as whichClass } from '../which/which';
import type { Query } from '../../search/findMatches';
import { atLeast, expectOneOf, expectString, expectStrings } from '../../library/checkOptions';
import { runSearch } from '../../library/runWalk';
import type { FindOptions, Match, Source, WalkOptions } from '../../library/types';

/** The matches come in the same order on every run. Leaving the loop, or aborting, frees workers and handles. */
export async function* find(
  sources: Source | readonly Source[],
  options: FindOptions = {},
): AsyncGenerator<Match, void> {
  const { inJarOf, filter, signal } = options;
  const query = queryOf(options);
  const matches = runSearch(sources, options, async function* (engine, scope, report) {
    const searched =
      inJarOf === undefined
        ? scope
        : await scopeOfClass(engine, scope, expectString('inJarOf', inJarOf), report, signal);
    yield* search(engine, searched, query, signal);
  });
  for await (const match of matches) if (!filter || (await filter(match))) yield match;
}

/** Every copy of a class: `a.b.C`, `a/b/C.class`, `a.b.C.Inner`, `a.b.C$Inner` or a simple name. */
export function which(
  sources: Source | readonly Source[],
  className: string,
  options: WalkOptions = {},
): AsyncGenerator<Match, void> {
  return runSearch(sources, options, (engine, scope) =>
    whichClass(engine, scope, expectString('className', className), options.signal),
  );
}

function queryOf(options: FindOptions): Query {
  const { name, match = 'contains', ignoreCase = false, wholePath = false, checksums } = options;
  const content = typeof options.content === 'string' ? { text: options.content } : (options.content ?? undefined);
  expectOneOf('match', match, ['contains', 'starts', 'exact', 'regex', 'glob']);
  for (const algorithm of expectStrings('checksums', checksums ?? [])) {
    expectOneOf('checksums', algorithm, ['md5', 'sha1', 'sha256']);
  }
  if (name !== undefined && name !== '') expectString('name', name);
  return {
    names: name === undefined ? [] : [{ term: name, mode: match, ignoreCase, wholePath }],
    checksums,
    content:
      content === undefined
        ? undefined
        : {
            pattern: expectString('content', content.text),
            regex: content.regex ?? false,
            ignoreCase: content.ignoreCase ?? false,
            wholeWord: false,
            encoding: content.encoding,
            maxHits: atLeast(1, 'content.maxHits', content.maxHits) ?? 1,
          },
  };
}
