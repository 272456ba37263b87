// The missing classes that a program loads by a constant name, as it does a JDBC driver. No instruction links them.
import type { CallGraph } from '../../classes/callGraph';
import { MAIN_METHOD } from '../../classes/entrances';
import type { Copy } from '../../classes/linkedClass';
import { type Arrival, DOUBT, wayBackFrom } from '../../classes/reached';
import type { Ways } from '../../classes/ways';
import { handlersAround } from '../../java/classFile/code';
import { givesUp } from '../../java/classFile/codeScan';
import { ACT, ACT_KIND, CIRCUMSTANCE, TAKES_NOT_FOUND, TARGET_SHIFT } from '../../java/classFile/codeSummary';
import { absenceExcuse } from './absences';
import { type Failure, blame } from './failures';
import { missingClass } from './fault';
import type { Excuse } from './finding';
import type { Program } from './loadedProgram';

/** The other ways to load a class take a loader, which may see more than the class path. */
const BY_OWN_LOADER = 'forName.(Ljava/lang/String;)Ljava/lang/Class;';

function isUntried(act: number): boolean {
  return (act & ACT_KIND) === ACT.forName && !(act & CIRCUMSTANCE.triesName);
}

/** Whether a class loads another by its name, and is not itself ready to do without. */
export function loadsByName({ code }: Copy): boolean {
  return code!.names.length > 0 && code!.acts.some(isUntried);
}

/** Only those that the program is certain to come to, with no handler on the way that goes on. */
export async function failuresByName(program: Program, graph: CallGraph, ways: Ways): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (const { linked, methods, loaded } of graph.classes.values()) {
    if (loaded.doubt !== DOUBT.none || !loadsByName(linked.copy)) continue;
    const { acts, names, references } = linked.copy.code!;
    const arrivals: Arrival[] = [];
    for (const from of methods.filter((it) => it !== undefined)) {
      graph.guards.forEachAct(from, (_, act, doubt) => {
        if (doubt === DOUBT.none && isUntried(acts[act])) arrivals.push({ doubt, from, act });
      });
    }
    // A class that the code also links has a failure already.
    const told = new Set(references.map(({ owner }) => owner));
    for (const arrival of arrivals) {
      const name = names[acts[arrival.act] >> TARGET_SHIFT];
      if (told.has(name) || !graph.guards.isMissing(name) || program.unreadable.has(name)) continue;
      const outcome = await outcomeOf(arrival, ways);
      if (outcome === 'caught') continue;
      told.add(name);
      const call = references[acts[arrival.act - 1] >> TARGET_SHIFT];
      const excuse =
        absenceExcuse(name, program) ?? ('key' in call && call.key === BY_OWN_LOADER ? outcome : 'undecided');
      const reference = { action: 'load', owner: name } as const;
      const fault = { ...missingClass(name, 'code', reference), error: 'ClassNotFoundException' } as const;
      const entry = program.entryOf(linked.copy)!;
      const [path, sites] = [await ways.to(arrival), [{ site: await ways.siteOf(arrival), reference, caught: [] }]];
      failures.push({ fault, linked, entry, ...blame(fault, entry, program), arrival, path, sites, excuse });
    }
  }
  return failures;
}

/** What becomes of the exception. One that leaves a start other than `main` is for callers to handle. */
async function outcomeOf(arrival: Arrival, ways: Ways): Promise<Excuse | undefined> {
  let isFatal = false;
  for (const step of wayBackFrom(arrival)) {
    const { owner, position, arrival: before } = step.from!;
    const { code, offset } = await ways.placeOf(step);
    const handlers = (code ? handlersAround(code, offset) : []).filter(
      // A program's own `catch (Throwable)` is a last resort.
      ({ type = '' }) => TAKES_NOT_FOUND.test(type) && !(owner.isOwn && type.endsWith('Throwable')),
    );
    if (handlers.some((it) => !givesUp(code!, it))) return 'caught';
    isFatal ||= handlers.length > 0 || (!before.from && MAIN_METHOD.test(owner.linked.copy.code!.methods[position]));
  }
  return isFatal ? undefined : 'undecided';
}
