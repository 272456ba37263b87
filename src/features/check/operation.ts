// `check`: the errors that the JVM would raise as it links a class path.
import { defineOperation } from '../../operation/operation';
import { text, toggle } from '../../operation/option';
import { ALWAYS_PROJECT, CLASS_PATH, MAIN, OPEN, STRICT } from '../../operation/sharedOptions';
import { check, checkResolved } from './check';
import { linkageRecords } from './record';
import { limitsOf, notesOn } from './wording';

export const checkOperation = defineOperation({
  options: {
    all: toggle('also list what does not fail the check'),
    error: text('TEXT', "the JVM's message, or a stack trace: give only the findings that explain it", {
      cli: "explain the JVM's message or stack trace; - reads it from standard input",
    }),
    ...MAIN,
    ...ALWAYS_PROJECT,
    ...CLASS_PATH,
    ...STRICT,
    ...OPEN,
  },
  // Without one of them it would be another class path, with errors of its own.
  needsEverySource: true,
  /** With no starts, it checks the class paths that the session has already. */
  async *run(session, { starts }, { all, error, main }) {
    const { engine, resolving, resolved } = session;
    // An engine that is confined may not look through the repository for other versions.
    const options = { ...resolving, all, error, main, onlyClassPath: engine.settings.readable !== undefined };
    yield await session.runReport((how) =>
      starts.length > 0
        ? check(engine, starts, { ...options, ...how })
        : checkResolved(engine, resolved, { ...options, ...how }),
    );
  },
  records: (report) => linkageRecords(report),
  notes: (report, { error }) => (error === undefined ? notesOn(report) : limitsOf(report.classPaths)),
  /** To explain an error. Without one, the report's headline says it. */
  nothing: () => 'no class of this class path is found to raise that error',
});
