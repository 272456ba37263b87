// Turns what a sweep needs into a question to each filter.
import { compileClassTerm } from '../content/classTerm';
import type { ContentQuery } from '../content/contentMatcher';
import { dependsOnCodePage } from '../content/otherReadings';
import type { Phrase } from '../content/phrase';
import { compileTerm } from '../content/term';
import { extendsAscii } from '../text/detectEncoding';
import { gramsOfPhrase } from './grams';
import { HOLDS, type RunTest, gramsTest } from './termFilters';

/** Among more choices than this, one passes by chance in most runs, and asking them all takes longer than reading. */
const MAX_CHOICES = 64;
/** More of a text would rule out no more. */
const MAX_GRAMS = 48;

/** Here and below, no test means that nothing can be ruled out. */
function allOf(tests: readonly (RunTest | undefined)[]): RunTest | undefined {
  const known = tests.filter((test) => test !== undefined);
  return known.length <= 1 ? known.at(0) : (run) => known.every((test) => test(run));
}

function anyOf(tests: readonly (RunTest | undefined)[]): RunTest | undefined {
  if (tests.length > MAX_CHOICES || !tests.every((test) => test !== undefined)) return undefined;
  return tests.length === 1 ? tests[0] : (run) => tests.some((test) => test(run));
}

function holding(flag: number): RunTest {
  return ({ flags }) => (flags & flag) !== 0;
}

function having(grams: readonly number[]): RunTest | undefined {
  return grams.length > 0 ? gramsTest(grams) : undefined;
}

function phraseTest(phrase: Phrase): RunTest | undefined {
  const required = gramsOfPhrase(phrase);
  const certain = required.filter(({ length }) => length === 1).flat(2);
  const open = required.filter(({ length }) => length !== 1);
  return allOf([having(certain), ...open.map((choices) => anyOf(choices.map(having)))]);
}

function textTest(text: string): RunTest | undefined {
  // The end of a class's name is its rarest part, and asking for that first ends most questions at once.
  const required = gramsOfPhrase([...text].map((character) => [character])).flat(2);
  return having(required.reverse().slice(0, MAX_GRAMS));
}

export function searchTest(query: ContentQuery): RunTest | undefined {
  const term = compileTerm(query);
  const { phrases } = term;
  if (!phrases || (query.encoding !== undefined && !extendsAscii(query.encoding))) return undefined;
  const numbers = compileClassTerm(term, query).numbers.map((number) =>
    allOf([holding(HOLDS.class), textTest(number)]),
  );
  // The filters know text only as it is read by default.
  const unsure = query.encoding !== undefined ? HOLDS.textBeyondAscii : dependsOnCodePage(phrases) && HOLDS.textInDoubt;
  return anyOf([...phrases.map(phraseTest), ...numbers, ...(unsure ? [holding(unsure)] : [])]);
}

export function classesTest(lists: readonly (readonly string[])[]): RunTest {
  const short = lists.filter(({ length }) => length <= MAX_CHOICES);
  return allOf([holding(HOLDS.class), ...short.map((texts) => anyOf(texts.map(textTest)))])!;
}
