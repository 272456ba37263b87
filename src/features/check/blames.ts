// Corrects the first guess at which library is to blame, by a look at its other versions.
import { groupBy } from '../../archive/groupBy';
import { ACCESS } from '../../java/classFile/access';
import { packageOf } from '../../java/className';
import type { Failure } from './failures';
import type { Program, ProgramEntry } from './loadedProgram';
import { type OtherCopies, copyIn } from './otherCopies';
import { classesUsedBy } from './readEntry';

/**
 * A missing class belongs to a library that is there in another version, or to one that is absent. The guess by package
 * misleads both ways: libraries share packages, and versions add whole packages.
 */
export async function blameMissingClasses(
  program: Program,
  failures: readonly Failure[],
  copies: OtherCopies,
): Promise<void> {
  const missing = failures.filter(({ fault, lacker }) => fault.error === 'NoClassDefFoundError' && lacker !== 'jdk');
  for (const [guess, same] of groupBy(missing, ({ lacker }) => lacker as ProgramEntry | undefined)) {
    if (guess) await acquit(guess, same, copies);
  }
  const absent = missing.filter(({ lacker }) => !lacker);
  const near = absent.length > 0 ? entriesByPackage(program) : undefined;
  for (const [folder, same] of groupBy(absent, ({ blamed }) => packageOf(blamed))) {
    const [{ blamed, entry }] = same;
    for (const other of near!(folder)) {
      if (other === entry || !(await isInOtherVersion(blamed, other, copies))) continue;
      for (const failure of same) failure.lacker = other;
      break;
    }
  }
}

/** A method lacks a body because an interface has gained it, or because another library's superclass has lost it. */
export async function blameSuperclasses(
  program: Program,
  failures: readonly Failure[],
  copies: OtherCopies,
): Promise<void> {
  for (const failure of failures.filter(({ fault }) => fault.stage === 'call')) {
    const { fault, entry } = failure;
    for (let above = fault.receiver!.superclass; above; above = above.superclass) {
      const { name } = above.outline;
      const library = program.entryOf(above.copy);
      if (!library || library === entry || library === failure.lacker) continue;
      for (const candidate of copies.of(library, [name])) {
        const access = (await copyIn(candidate, name))?.outline.members.get(fault.key!) ?? ACCESS.abstract;
        if (!(access & ACCESS.abstract)) Object.assign(failure, { blamed: name, lacker: library });
      }
    }
  }
}

/** A published library is not to blame if the one that needs the class uses nothing of it, or if a sibling has the class. */
async function acquit(guess: ProgramEntry, failures: readonly Failure[], copies: OtherCopies): Promise<void> {
  if (!guess.isPublished) return;
  const doubtful: Failure[] = [];
  for (const [needer, same] of groupBy(failures, ({ entry }) => entry)) {
    const isUsed = needer === guess || uses(needer, guess);
    for (const failure of needer === guess ? [] : same) {
      if (
        guess.classes.has(failure.blamed.replace(/\$.*/, '')) ||
        (await isInOtherVersion(failure.blamed, guess, copies))
      )
        continue;
      if (isUsed) doubtful.push(failure);
      else failure.lacker = undefined;
    }
  }
  if (doubtful.length === 0) return;
  const inSiblings = await copies.inSiblings(
    guess,
    doubtful.map(({ blamed }) => blamed),
  );
  for (const failure of doubtful) if (inSiblings.has(failure.blamed)) failure.lacker = undefined;
}

function uses(needer: ProgramEntry, { classes }: ProgramEntry): boolean {
  return [...needer.classes.values()].some((copy) => classesUsedBy(copy, needer).some((name) => classes.has(name)));
}

async function isInOtherVersion(name: string, entry: ProgramEntry, copies: OtherCopies): Promise<boolean> {
  for (const candidate of copies.versionsOf(entry)) if (await copyIn(candidate, name)) return true;
  return false;
}

/** The entries that have a package above the given one, or beside it below more than a domain's name. */
function entriesByPackage({ entries }: Program): (folder: string) => Set<ProgramEntry> {
  const above = (folder: string): string => packageOf(folder.slice(0, -1));
  const all = entries.flatMap((entry) => [...entry.packages].map((folder) => ({ entry, folder })));
  const [byFolder, byParent] = [groupBy(all, ({ folder }) => folder), groupBy(all, ({ folder }) => above(folder))];
  return (folder) => {
    const found = above(folder).split('/').length > 3 ? [...(byParent.get(above(folder)) ?? [])] : [];
    for (let at = above(folder); at !== ''; at = above(at)) found.push(...(byFolder.get(at) ?? []));
    return new Set(found.map(({ entry }) => entry));
  };
}
