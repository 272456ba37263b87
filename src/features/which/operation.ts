// `which`: every copy of a class.
import { escapeControls, formatAddress } from '../../archive/address';
import { type RelocatedCopy, describeRelocated } from '../../classes/relocated';
import { whichWithRelocated } from '../../engine/which';
import { defineOperation } from '../../operation/operation';
import { text } from '../../operation/option';
import { noClass } from '../../operation/session';
import { WALK_WITH_JDK } from '../../operation/sharedOptions';
import { DELETED, classRecord, matchRecord } from '../../search/records/matchRecord';

export const whichOperation = defineOperation({
  options: {
    className: text('CLASS', 'such as com.x.A, com.x.A.Inner or A', { isRequired: true, argument: 'name' }),
    ...WALK_WITH_JDK,
  },
  run: (session, scope, { className }) =>
    session.follow(whichWithRelocated(session.engine, scope, className, session.signal)),
  // Whoever reads the records takes each for the class that was asked for.
  records: ({ type, match }) => (type === 'match' ? [{ ...matchRecord(match), ...classRecord(match) }] : []),
  notes: (found) =>
    found.type === 'relocated' ? [`${formatAddress(found.match.address)}: ${remarkOn(found.match)}`] : [],
  nothing: ({ className }) => noClass(className),
});

export function remarkOn(copy: RelocatedCopy): string {
  return escapeControls(describeRelocated(copy)) + (copy.deleted ? `, ${DELETED}` : '');
}
