// `refs`: the classes that use a class or one of its members.
import { ProblemError } from '../../archive/problem';
import { dottedName } from '../../java/className';
import { defineOperation } from '../../operation/operation';
import { text } from '../../operation/option';
import type { Session } from '../../operation/session';
import { WALK } from '../../operation/sharedOptions';
import { matchRecord } from '../../search/records/matchRecord';
import type { Scope } from '../../search/scope';
import type { ClassUsages } from './findUsages';
import { explainNoUses } from './noUses';
import { useRecord } from './record';
import { usages } from './refs';

export const usagesOperation = defineOperation({
  options: {
    target: text('CLASS', 'such as x.A, x.A#name, x.A#name(String, int), x.A#<init> or the package x.*', {
      isRequired: true,
    }),
    ...WALK,
  },
  run: (session, scope, { target }) => usagesFor(session, scope, target),
  records: ({ match, className, uses }) => [
    { ...matchRecord(match), class: dottedName(className), uses: uses.map(useRecord) },
  ],
});

/** If there are none, it notes what was searched. `around` is where the target itself may be. */
export async function* usagesFor(
  session: Session,
  scope: Scope,
  target: string,
  around?: Scope,
): AsyncGenerator<ClassUsages> {
  const { engine, signal } = session;
  session.noteUnbuilt();
  let isFound = false;
  for await (const found of session.follow(usages(engine, scope, target, signal))) {
    isFound = true;
    yield found;
  }
  if (isFound) return;
  const { searched, doubt, isMistake } = await explainNoUses(engine, scope, target, signal, around);
  if (isMistake) throw new ProblemError('not-found', doubt!);
  const outside = target.includes('*') ? ' from outside it' : '';
  session.note(`${session.isIncomplete ? 'incomplete: ' : ''}no compiled class uses ${target}${outside}: ${searched}`);
  if (doubt) session.note(doubt);
}
