// Which licences a licence file grants. A text counts only if it is the standard one nearly word for word, and if
// nothing around it changes its terms or says that it is another's.
import { idOfName, isLooseNameOf, orLater } from './spdxName';
import { type Terms, beyond, firstTerms, wordsOf } from './standardTexts';

const MAX_HEAD_WORDS = 150;

/** These are matched against `wordsOf`, which has no digits: "3rd party" is "rd party". */
const OF_OTHERS =
  /\b(?:(?:third|rd) part|(?:additional|other) licenses|bundle[sd]\b|(?:sub)?components?\b|dependenc|(?:includes|contains|embeds|uses)\b|derived from|based on|portions? of|parts? of|applies to|licenses? for|for the \w+)/;
const CHANGES_TERMS =
  /\b(?:except|additional(?! licenses)|you\b|not\b|only\b|in addition|notwithstanding|however|(?:non)?commercial|proprietary|confidential|shall|must|prohibit|restrict|dual|either|alternativ|your (?:option|choice)|secondary licen|may\b|cannot|forbid|evaluat|expire|trial\b|purposes?\b|requires?\b|provided that|fees?\b)/;
/** A notice with one of these before it is about another release, or about a part. */
const OF_ANOTHER_WORK =
  /\b(?:was|were|formerly|previously|originally|documentation|docs|icons?|fonts?|images?|examples?)\b/;
/** After a notice. These are fewer than `CHANGES_TERMS`, since the standard notices have sentences of their own. */
const QUALIFIES_NOTICE =
  /\b(?:exception|additional (?:terms|cond|restr)|(?:non)?commercial|dual|alternativ|secondary|choos|choice|must|shall|forbid|prohibit|proprietary|evaluat)/;
const FAMILY = /\b(?:apache|mit|bsd|[al]?gpl|general public|mozilla|mpl|eclipse public|epl|cddl)\b/g;
const CLASSPATH_EXCEPTION = 'give you permission to link this library with independent modules';
/** The last paragraph of the GPL's appendix, which the SPDX list leaves out of version 2. */
const GPL_ADVICE = / this general public license does not permit incorporating .{0,400}? instead of this license/;
const NOTICE =
  /\b(?:licensed|provided(?: to you)?|available|released|distributed|you can (?:redistribute it and\/or )?modify it) under (?:the terms (?:and conditions )?of )?(.{3,200}?)(?: ?\((?:the )?["“']| which accompanies|[.;](?: |$)|$)/i;
const NOTICE_LENGTH = 1000;

/** Nothing if it is not recognised. */
export function licensesInText(text: string): string[] {
  const words = wordsOf(text).replace(GPL_ADVICE, '');
  if (words.includes(' commons clause ')) return [];
  const first = firstTerms(words);
  if (first && isPlainHead(first)) return withFollowing(first);
  const stated = inNotice(text, first?.before);
  // A notice may introduce the very text that it names, and what follows that may still change it.
  if (stated && first && stated.startsWith(first.id))
    return withFollowing(first).map((id) => id.replace(first.id, stated));
  return stated ? [stated] : [];
}

/** A title and copyright lines are harmless. */
function isPlainHead(terms: Terms): boolean {
  const words = beyond(terms.before, terms);
  const head = words.join(' ');
  const namesAnother = head.match(FAMILY)?.some((family) => !isLooseNameOf(family, terms.id));
  const isNotice = /\b(?:later|only)\b/.test(terms.before) && orLater(terms.id) !== undefined;
  return (
    words.length <= MAX_HEAD_WORDS && !namesAnother && !isNotice && !OF_OTHERS.test(head) && !CHANGES_TERMS.test(head)
  );
}

/** A text that follows with nothing but its title is the library's too. With more, it is that of something bundled. */
function withFollowing(terms: Terms, earlier: readonly string[] = []): string[] {
  const next = firstTerms(terms.after);
  const between = next?.before ?? terms.after;
  if (terms.id === 'GPL-2.0' && between.includes(CLASSPATH_EXCEPTION)) {
    return [...earlier, 'GPL-2.0 WITH Classpath-exception-2.0'];
  }
  const found = [...earlier, terms.id];
  const words = beyond(between, terms, next);
  const [others, change] = [OF_OTHERS, CHANGES_TERMS].map(
    (pattern) => pattern.exec(words.join(' '))?.index ?? Infinity,
  );
  if (change < others) return [];
  const isOwn = next && !found.includes(next.id) && words.every((word) => isLooseNameOf(word, next.id));
  return isOwn ? withFollowing(next, found) : found;
}

/** From a sentence such as "Licensed under the Apache License, Version 2.0", before any text of a licence. */
function inNotice(text: string, head = wordsOf(text)): string | undefined {
  const tags = /^\W*SPDX-License-Identifier:/.test(text) ? text.match(/(?<=SPDX-License-Identifier:).*/g)! : [];
  if (tags.length > 0) return new Set(tags.map((tag) => tag.trim())).size === 1 ? idOfName(tags[0].trim()) : undefined;
  const start = text
    .slice(0, 4 * NOTICE_LENGTH)
    .replace(/^[ \t]*(?:\/?\*+|#+|\/\/)/gm, '')
    .replace(/\s+/g, ' ')
    .replace(/ as published by the Free Software Foundation[;,](?: either)?| of the License(?=[,.])/g, '');
  const notice = NOTICE.exec(start.slice(0, NOTICE_LENGTH));
  if (!notice) return undefined;
  const before = wordsOf(start.slice(0, notice.index));
  const isOff = [OF_OTHERS, OF_ANOTHER_WORK, CHANGES_TERMS].some((pattern) => pattern.test(before));
  if (isOff || before.match(FAMILY)?.some((it) => it !== 'apache')) {
    return undefined;
  }
  const rest = wordsOf(start.slice(notice.index + notice[0].length).split(/third.party|subcomponents/i)[0]);
  const isInHead = before.length < head.length;
  return isInHead && !QUALIFIES_NOTICE.test(rest.slice(0, head.length - before.length))
    ? idOfName(notice[1])
    : undefined;
}
