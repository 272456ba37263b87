// `refs`: the classes that use a package, a class or a member, and how a program gets to them.
import { distinctAddresses } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import { dottedName } from '../../java/className';
import { defineOperation } from '../../operation/operation';
import { type Values, text, toggle } from '../../operation/option';
import type { Session } from '../../operation/session';
import { MAIN, WALK } from '../../operation/sharedOptions';
import { matchRecord } from '../../search/records/matchRecord';
import { type Scope, scopeOf } from '../../search/scope';
import { type Way, classPathsInOrder, waysTo } from '../check/check';
import type { ClassUsages } from './findUsages';
import { explainNoUses } from './noUses';
import { useRecord, wayRecord } from './record';
import { usages } from './refs';
import { notesOnWays } from './ways';

const FOR_CLASS_PATH = { needs: ['project', 'paths'] };

const OPTIONS = {
  target: text('CLASS', 'such as x.A, x.A#name, x.A#name(String, int), x.A#<init> or the package x.*', {
    isRequired: true,
  }),
  paths: toggle('only the uses that the program reaches, each with a shortest way there', {
    library: 'The sources are one class path. Give only the uses that its program reaches, each with its `path`',
    excludes: ['folderDepth', 'archiveDepth', 'followLinks', 'exclude', 'withJdk'],
  }),
  main: { ...MAIN.main, needs: ['paths'] },
  ...WALK,
  scope: { ...WALK.scope, ...FOR_CLASS_PATH },
  repository: { ...WALK.repository, ...FOR_CLASS_PATH },
  askBuild: { ...WALK.askBuild, ...FOR_CLASS_PATH },
};

export const usagesOperation = defineOperation({
  options: OPTIONS,
  run: (session, scope, options): AsyncGenerator<ClassUsages | Way> =>
    options.paths ? waysFor(session, scope, options) : usagesFor(session, scope, options.target),
  records: (found) => [
    {
      ...matchRecord(found.match),
      class: dottedName(found.className),
      uses: found.uses.map(useRecord),
      ...('steps' in found && wayRecord(found)),
    },
  ],
});

/** If there are none, it notes what was searched. `around` is where the target itself may be. */
export async function* usagesFor(
  session: Session,
  scope: Scope,
  target: string,
  around?: Scope,
): AsyncGenerator<ClassUsages> {
  session.noteUnbuilt();
  let isFound = false;
  for await (const found of session.follow(usages(session.engine, scope, target, session.signal))) {
    isFound = true;
    yield found;
  }
  if (!isFound) await noteNoUses(session, scope, target, around);
}

async function noteNoUses(session: Session, scope: Scope, target: string, around?: Scope): Promise<void> {
  const { searched, doubt, isMistake } = await explainNoUses(session.engine, scope, target, session.signal, around);
  if (isMistake) throw new ProblemError('not-found', doubt!);
  const outside = target.includes('*') ? ' from outside it' : '';
  session.note(`${session.isIncomplete ? 'incomplete: ' : ''}no compiled class uses ${target}${outside}: ${searched}`);
  if (doubt) session.note(doubt);
}

/** The starts are one class path, as for `check`. With none, it takes the class paths that the session has already. */
async function* waysFor(session: Session, { starts }: Scope, options: Values<typeof OPTIONS>): AsyncGenerator<Way> {
  const { engine, signal, resolving } = session;
  const { target, main } = options;
  if (!options.project && starts.length > 0) {
    // The first is the program, so only its build may have to be asked.
    if (options.askBuild) await session.classPaths(starts.slice(0, 1), () => {});
    session.resolved = await classPathsInOrder(engine, starts, resolving, signal);
    for (const { gaps, passedOver = [] } of session.resolved) [...gaps, ...passedOver].forEach(session.report);
  }
  session.noteUnbuilt();
  const classPaths = session.resolved;
  const entries = classPaths.flatMap((it) => it.entries.flatMap(({ address, isAbsent }) => (isAbsent ? [] : address)));
  const scope = scopeOf(distinctAddresses(entries), { looseFiles: true });
  const users: ClassUsages[] = [];
  for await (const user of session.follow(usages(engine, scope, target, signal))) users.push(user);
  const found = await waysTo(engine, { classPaths, main, symbol: target, users }, signal);
  // An agent's page may end before the ways do.
  for (const note of notesOnWays(found, target)) session.note(session.isIncomplete ? `incomplete: ${note}` : note);
  if (users.length + found.ways.length === 0) await noteNoUses(session, scope, target);
  yield* found.ways;
}
