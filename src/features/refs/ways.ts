// Whether a program comes to a symbol, and by which calls: the same in words for every front end.
import { stepName } from '../../classes/ways';
import { memberLabel } from '../../java/classFile/declarations';
import { dottedName } from '../../java/className';
import { counted } from '../../search/records/counts';
import type { FoundWays, Way } from '../check/check';

/** `a.b.C#member` for each step, and then for the symbol. */
export function pathOf(way: Way): string[] {
  const [{ site }] = way.uses;
  const holder = dottedName(way.className) + (site.kind === 'field' ? `#${site.name}` : '');
  return [...way.steps.map(stepName), ...(site.kind === 'method' ? [] : [holder]), targetOf(way)];
}

export function targetOf({ owner, uses: [{ member }] }: Way): string {
  return dottedName(owner) + (member === undefined ? '' : `#${member}`);
}

/** One for each name of `pathOf`, with parameters and lines. */
export function wayLines(way: Way): string[] {
  const calls = way.steps.map(
    ({ className, method, line }) =>
      `${dottedName(className)}.${memberLabel(className, method)}${line === undefined ? '' : `, line ${line}`}`,
  );
  return [...calls, ...pathOf(way).slice(calls.length, -1), `${way.uses[0].kind} ${targetOf(way)}`];
}

const UNSEEN = "reflection is unseen, but for services, Spring's factories and Class.forName of a constant";

/** What is not reached, and what that is worth. */
export function notesOnWays({ ways, unreached, isStart, startsAtApi }: FoundWays, target: string): string[] {
  const users = `${counted(unreached, 'class', 'classes')} with uses of ${target} that the program does not reach`;
  return [
    ...(startsAtApi ? ['there is no program to start from, so all the public API of the libraries is a start'] : []),
    ...(isStart ? [`the program may start at ${target} itself`] : []),
    ...(unreached > 0 ? [`${ways.length > 0 ? 'left out' : 'no way'}: ${users}; ${UNSEEN}`] : []),
  ];
}
