// `info`: what an archive is.
import { toProblem } from '../../archive/problem';
import { defineOperation } from '../../operation/operation';
import { CLASS_PATH, OPEN } from '../../operation/sharedOptions';
import { info } from './info';
import { infoRecord } from './record';

export const infoOperation = defineOperation({
  options: { repository: CLASS_PATH.repository, ...OPEN },
  async *run(session, { starts }) {
    const { repository } = session.resolving;
    for (const address of starts) {
      try {
        yield await session.runReport((how) => info(session.engine, address, { ...how, repository }));
      } catch (error) {
        session.signal?.throwIfAborted();
        session.report(toProblem(error, address));
      }
    }
  },
  records: (found) => [infoRecord(found)],
});
