// A content search over bytes in memory, with no archive around them.
import { compileContentMatcher, type ContentMatcher, type ContentQuery } from '../../src/search/content/contentMatcher';

export function contentQuery(pattern: string, options: Partial<ContentQuery> = {}): ContentQuery {
  return { pattern, regex: false, ignoreCase: false, wholeWord: false, maxHits: Infinity, ...options };
}

export function matcher(pattern: string, options: Partial<ContentQuery> = {}): ContentMatcher {
  return compileContentMatcher(contentQuery(pattern, options));
}

/** Each hit as `line:column what-it-marks`. */
export function found(
  pattern: string,
  content: string | Buffer,
  options: Partial<ContentQuery> = {},
  name = 'a.txt',
): string[] {
  const hits = matcher(pattern, options).inBytes(name, Buffer.from(content));
  return hits.map((hit) => `${hit.line}:${hit.column} ${hit.text.slice(hit.textStart, hit.textEnd)}`);
}
