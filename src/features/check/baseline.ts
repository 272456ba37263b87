// What a baseline holds of a finding: only what stays the same when code is edited, moved or built again.
import { isMethodKey, parseMemberKey } from '../../java/classFile/symbolicReferences';
import { dottedName } from '../../java/className';
import { parametersOf } from '../../java/flow/stackEffect';
import { KEYWORDS } from '../../java/flow/valueTypes';
import type { Failure } from './failures';

/** Says whether the baseline has a finding, and keeps all that it was asked about. */
export class Acceptance {
  private readonly accepted: ReadonlySet<string>;
  private readonly asked = new Set<string>();

  constructor(baseline: readonly string[] = []) {
    this.accepted = new Set(baseline);
  }

  /** The baseline that would accept all there is. */
  get entries(): string[] {
    return [...this.asked].sort();
  }

  /** `rule` is the JVM's error, or the warning. */
  accepts(from: string, rule: string, owner: string, key?: string): boolean {
    const member = key === undefined ? '' : `#${memberText(key)}`;
    const entry = `${writtenClass(from)} ${rule} ${writtenClass(owner)}${member}`;
    this.asked.add(entry);
    return this.accepted.has(entry);
  }

  excuse(failures: readonly Failure[]): void {
    for (const failure of failures) {
      const { excuse, linked, fault } = failure;
      if (!excuse && this.accepts(linked.outline.name, fault.error, fault.owner, fault.key))
        failure.excuse = 'accepted';
    }
  }
}

/**
 * Compilers number the classes of anonymous and local classes and of closures, or name them after a method: `A$1`,
 * `A$run$1`, `A$_run_closure2`. Each counts as the class that it is written in.
 */
function writtenClass(name: string): string {
  return escaped(dottedName(name.replace(/(?<=[^/$])\$[\d_$a-z][^/]*$/, '')));
}

/** `open(java.lang.String,int[]):void`. Stored text must not change with the wording of reports, so it has its own. */
function memberText(key: string): string {
  const { name, descriptor } = parseMemberKey(key);
  const parameters = isMethodKey(key) ? `(${parametersOf(descriptor).map(typeText).join()})` : '';
  const type = typeText(descriptor.slice(descriptor.lastIndexOf(')') + 1));
  return `${escaped(name.replace(/\$\d+/g, '$'))}${parameters}:${type}`;
}

function typeText(descriptor: string): string {
  const element = descriptor.replace(/^\[+/, '');
  const name = element.startsWith('L') ? writtenClass(element.slice(1, -1)) : (KEYWORDS[element] ?? 'void');
  return name + '[]'.repeat(descriptor.length - element.length);
}

/** The JVM allows spaces and line breaks in names, and an entry is three words on one line. */
function escaped(name: string): string {
  return name.replace(/[\s#%\p{C}]/gu, (it) => `%${it.codePointAt(0)!.toString(16)};`);
}
