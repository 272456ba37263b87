// `check`: the errors that the JVM would raise as it links a class path.
import { ProblemError } from '../../archive/problem';
import { defineOperation } from '../../operation/operation';
import { integer, text, toggle } from '../../operation/option';
import { ALWAYS_PROJECT, ASK_BUILD, CLASS_PATH, MAIN, OPEN, STRICT } from '../../operation/sharedOptions';
import { counted } from '../../search/records/counts';
import { readBaseline, writeBaseline } from './baselineFile';
import { check, checkResolved } from './check';
import { notesOnError } from './pastedError';
import { linkageRecords } from './record';
import { warningNotes } from './warningWords';
import { limitsOf, listed, notesOn } from './wording';

const FOR_BUILDS = { excludes: ['error'], notFor: { agents: 'a baseline is for the gate of a build' } };

export const checkOperation = defineOperation({
  options: {
    all: toggle('also list what does not fail the check'),
    error: text('TEXT', "the JVM's message, or a stack trace: give only the findings that explain it", {
      cli: "explain the JVM's message or stack trace; - reads it from standard input",
    }),
    ...MAIN,
    release: integer(1, "the Java release that it must run on (default: the project's)"),
    baseline: text('FILE', 'accept the findings in this file', FOR_BUILDS),
    writeBaseline: text('FILE', 'write the findings to this file, for baseline', {
      ...FOR_BUILDS,
      cli: 'write the findings to this file, for --baseline, and exit with 0',
    }),
    ...ALWAYS_PROJECT,
    ...CLASS_PATH,
    ...ASK_BUILD,
    ...STRICT,
    ...OPEN,
  },
  // Without one of them it would be another class path, with errors of its own.
  needsEverySource: true,
  /** With no starts, it checks the class paths that the session has already. */
  async *run(session, { starts }, { all, error, main, release, baseline: toRead, writeBaseline: toWrite }) {
    const { engine, resolving, resolved } = session;
    const baseline = toRead === undefined ? undefined : readBaseline(toRead);
    // An engine that is confined may not look through the repository for other versions.
    const options = {
      ...resolving,
      all,
      error,
      main,
      release,
      baseline,
      onlyClassPath: engine.settings.readable !== undefined,
    };
    const report = await session.runReport((how) =>
      starts.length > 0
        ? check(engine, starts, { ...options, ...how })
        : checkResolved(engine, resolved, { ...options, ...how }),
    );
    const isIncomplete = session.isIncomplete || report.classPaths.some(({ isUnbuilt }) => isUnbuilt);
    const found = new Set(report.baseline);
    if (toWrite !== undefined) {
      if (isIncomplete) throw new ProblemError('unwritable', `the check is incomplete, so ${toWrite} is not written`);
      await writeBaseline(toWrite, report.baseline);
    }
    yield { ...report, unmatched: (isIncomplete ? [] : (baseline ?? [])).filter((it) => !found.has(it)) };
    if (toWrite !== undefined) session.note(`wrote ${counted(found.size, 'entry', 'entries')} to ${toWrite}`);
  },
  records: (report) => linkageRecords(report),
  notes: (report, { error }) =>
    error === undefined
      ? [...warningNotes(report.warnings), ...notesOn(report), ...unmatchedNotes(report.unmatched)]
      : [...notesOnError(error), ...limitsOf(report.classPaths)],
  /** To explain an error. Without one, the report's headline says it. */
  nothing: () => 'no class of this class path is found to raise that error',
});

/** An entry that stays would accept its finding again, should that come back. */
function unmatchedNotes(entries: readonly string[]): string[] {
  if (entries.length === 0) return [];
  return [
    `nothing was found for ${counted(entries.length, 'entry', 'entries')} of the baseline, which writing it again removes: ${listed(entries)}`,
  ];
}
