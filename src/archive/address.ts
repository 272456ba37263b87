// An address names anything: `dist/app.ear#web.war#WEB-INF/lib/a.jar#com/x/A.class`.
import { basename } from 'node:path';
import { distinctBy } from './groupBy';
import { baseName } from './names';

/** One entry of one archive. */
export interface Step {
  /** The whole path inside the archive. A directory's ends in `/`. */
  readonly name: string;
  /** 2 for the second entry of this name in its archive, and so on. Absent for the first. */
  readonly copy?: number;
}

export interface Address {
  /** A file or folder on disk, or the name under which the engine holds some bytes. */
  readonly file: string;
  readonly steps: readonly Step[];
}

export function fileAddress(file: string): Address {
  return { file, steps: [] };
}

export function childAddress(archive: Address, step: Step): Address {
  return { file: archive.file, steps: [...archive.steps, step] };
}

/** The archive that holds the entry; nothing for a file on disk. */
export function archiveOf({ file, steps }: Address): Address | undefined {
  return steps.length === 0 ? undefined : { file, steps: steps.slice(0, -1) };
}

/** The path inside the innermost archive, or the path on disk. */
export function pathOf({ file, steps }: Address): string {
  return steps.at(-1)?.name ?? file;
}

/** The last component, such as `A.class`. */
export function nameOf(address: Address): string {
  return address.steps.length === 0 ? basename(address.file) : baseName(pathOf(address));
}

export function chainOf({ file, steps }: Address): string[] {
  return [file, ...steps.map((step) => step.name)];
}

/** A regex for what `escapeControls` writes, less the first `%`. */
export const ESCAPED_CONTROL = '[01][0-9A-F]|7F|C2%[89][0-9A-F]|E2%80%A[89A-E]|E2%81%A[6-9]';

// Only what would be misread is escaped: the separators `#` and `!/`, the characters that would break a line or
// steer a terminal, and a `%` that happens to start one of these escapes or the mark of a copy.
const ESCAPE = `%(?:2[135]|${ESCAPED_CONTROL})`;
const ESCAPES = new RegExp(ESCAPE, 'g');
const COPY_MARK = /%~([1-9]\d{0,8})$/;
const CONTROLS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const NEEDS_ESCAPE = new RegExp(`#|!(?=/)|${CONTROLS.source}|(?=${ESCAPE}|%~\\d+$)%`, 'gu');

function percent(character: string): string {
  return character === '!' ? '%21' : encodeURIComponent(character);
}

/** Text that is safe on one line of a terminal or a label. */
export function escapeControls(text: string): string {
  return text.replace(CONTROLS, percent);
}

export function formatStep({ name, copy }: Step): string {
  return name.replace(NEEDS_ESCAPE, percent) + (copy ? `%~${copy}` : '');
}

export function parseStep(text: string): Step {
  const mark = COPY_MARK.exec(text);
  const name = text.slice(0, mark?.index).replace(ESCAPES, decodeURIComponent);
  return mark && mark[1] !== '1' ? { name, copy: Number(mark[1]) } : { name };
}

export function formatAddress({ file, steps }: Address): string {
  let text = formatStep({ name: file });
  for (const step of steps) text += `#${formatStep(step)}`;
  return text;
}

export function isSameAddress(one: Address, other: Address): boolean {
  return formatAddress(one) === formatAddress(other);
}

export function distinctAddresses(addresses: readonly Address[]): Address[] {
  return distinctBy(addresses, formatAddress);
}

/** The inverse of `formatAddress`. What people type goes through `resolveAddress`. */
export function parseAddress(text: string): Address {
  const [file, ...steps] = text.split('#').map(parseStep);
  return { file: file.name, steps };
}
