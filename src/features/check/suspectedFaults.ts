// The faults that a reference alone cannot show: a protected member that is used through another object, and a native
// method that has no code. The rules only suspect them, and the few classes concerned are looked at here.
import { type LinkedClass, isSubclass } from '../../classes/linkedClass';
import type { OpenFiles } from '../../classes/openFiles';
import { ACCESS } from '../../java/classFile/access';
import { type Code, localVariables, readCode } from '../../java/classFile/code';
import { OBJECT } from '../../java/classFile/declaredTypes';
import type { ClassFile } from '../../java/classFile/parseClassFile';
import { forEachReference } from '../../java/classFile/symbolicReferences';
import { type Source, type Step, targetsOf, traceValues } from '../../java/flow/traceValues';
import { valueTypes } from '../../java/flow/valueTypes';
import type { Failure } from './failures';
import type { Fault } from './fault';
import type { Program, ProgramEntry } from './loadedProgram';
import { type OtherCopies, copyIn } from './otherCopies';

const LOADS_NATIVE_CODE = /^load(?:Library)?\./;

/** Without those that were suspected and are none. */
export async function confirmed(
  failures: readonly Failure[],
  program: Program,
  copies: OtherCopies,
  files: OpenFiles,
): Promise<Failure[]> {
  const loading = new LoadingEntries(program);
  const kept: Failure[] = [];
  for (const failure of failures) {
    const { fault } = failure;
    if (!fault.isSuspected) kept.push(failure);
    else if (fault.error === 'VerifyError') {
      if (await isOnAnotherObject(failure, files)) kept.push(failure);
    } else {
      const reason = await whyWithoutCode(fault, program, loading, copies);
      if (reason) kept.push({ ...failure, fault: { ...fault, reason } });
    }
  }
  return kept;
}

/** The verifier wants the object to be one of the class that uses the member (JVMS 4.10.1.8). */
async function isOnAnotherObject({ fault, linked, entry }: Failure, files: OpenFiles): Promise<boolean> {
  const address = linked.copy.address!;
  const types = await files.attempt(address, [], async () => receiverTypes(await files.classFileAt(address), fault));
  for (const type of types ?? []) {
    // Object is also the type of whatever is not known.
    const receiver = type.startsWith('L') && type !== `L${OBJECT};` && (await entry.loader.load(type.slice(1, -1)));
    if (receiver && !receiver.isIncomplete && !isSubclass(receiver, linked)) return true;
  }
  return false;
}

function receiverTypes(classFile: ClassFile, { owner, key }: Fault): string[] {
  const types: string[] = [];
  let last: { method: object; steps: Step[] } | undefined;
  forEachReference(
    classFile,
    (reference, method, offset) => {
      if (reference.owner !== owner || !('key' in reference) || reference.key !== key) return;
      const code = readCode(method)!;
      if (last?.method !== method) last = { method, steps: traceValues(classFile.name, method, code) };
      const { steps } = last;
      const { constant, operands } = steps.find((it) => it.offset === offset)!;
      // A method handle names the member too, and has no object yet.
      if (constant && 'owner' in constant)
        types.push(...(operands.at(0) ?? []).flatMap((it) => typesOf(it, steps, code)));
    },
    new Set([owner]),
  );
  return types;
}

/** To the verifier a variable has the type of its value until paths join, and from there the declared one. */
function typesOf(source: Source, steps: readonly Step[], code: Code): string[] {
  if (source.index !== undefined && source.slot !== undefined) {
    const { slot, offset, stores } = source;
    const stored = Math.min(...stores.map((it) => (it.index === undefined ? 0 : it.offset)));
    const joins = [...steps.flatMap(targetsOf), ...code.handlers.map(({ target }) => target)];
    const declared = localVariables(code, 'LocalVariableTable').find(
      (it) => it.slot === slot && it.start <= offset && offset < it.start + it.length,
    );
    if (declared && joins.some((it) => stored < it && it <= offset)) return [declared.type];
  }
  return valueTypes({ ...code, attributes: [] })([source]);
}

/**
 * Which functions a native library has is not known, so one that is loaded is taken to have them all. And a published
 * library may have its code from an agent or a launcher, unless another version shows that the method had a body.
 */
async function whyWithoutCode(
  { holder, key }: Fault,
  program: Program,
  loading: LoadingEntries,
  copies: OtherCopies,
): Promise<string | undefined> {
  const { copy, outline } = holder as LinkedClass;
  const library = program.entryOf(copy)!;
  if (loading.isNear(library)) return undefined;
  for (const candidate of copies.of(library, [outline.name])) {
    const access = (await copyIn(candidate, outline.name))?.outline.members.get(key!);
    if (access !== undefined && !(access & ACCESS.native)) return 'has become native, and its library loads no code';
  }
  const mayHaveCode = library.isPublished || program.entries.some((it) => loading.loads(it));
  return mayHaveCode ? undefined : 'is native, and no class loads its code';
}

/** Which entries load native code. Each is looked through once, and only if it is asked about. */
class LoadingEntries {
  private readonly itself = new Map<ProgramEntry, boolean>();
  private readonly near = new Map<ProgramEntry, boolean>();

  constructor(private readonly program: Program) {}

  loads(entry: ProgramEntry): boolean {
    const isLoading = (owner: string, key: string): boolean =>
      (owner === 'java/lang/System' || owner === 'java/lang/Runtime') && LOADS_NATIVE_CODE.test(key);
    const answer =
      this.itself.get(entry) ??
      [...entry.classes.values()].some(({ code: { references } }) =>
        references.some((it) => 'key' in it && isLoading(it.owner, it.key)),
      );
    this.itself.set(entry, answer);
    return answer;
  }

  /** Whether it does, or a library that it uses does, as JNA does for those that are built on it. */
  isNear(entry: ProgramEntry): boolean {
    const answer = this.near.get(entry) ?? (this.loads(entry) || this.usedBy(entry).some((it) => this.loads(it)));
    this.near.set(entry, answer);
    return answer;
  }

  private usedBy({ classes }: ProgramEntry): ProgramEntry[] {
    const names = [
      ...new Set([...classes.values()].flatMap(({ code: { references } }) => references.map(({ owner }) => owner))),
    ];
    return this.program.entries.filter((other) => names.some((name) => other.classes.has(name)));
  }
}
