// Matches as lines of text, in ResourceFinder's formats.
import { type Output, escapeLine, paintAddress } from '../../../cli/output';
import type { Algorithm } from '../../../search/checksums';
import type { ContextLine, Hit } from '../../../search/content/hit';
import type { Match } from '../../../search/findMatches';

type Paint = Output['paint'];

export interface LineFormat {
  /** Size and date. */
  readonly isVerbose: boolean;
  readonly algorithms: readonly Algorithm[];
  /** Every hit with its text, not only the place of the first. */
  readonly showsLines: boolean;
}

export function matchLines(match: Match, index: number, format: LineFormat, paint: Paint): string[] {
  const number = paint('dim', `[${index}]`);
  const name = paintAddress(match.address, paint) + (format.isVerbose ? paint('dim', details(match, format)) : '');
  if (!match.hits) return [`${number} ${name}`];
  const around = ({ line, text }: ContextLine): string =>
    `${number} ${paint('dim', `[line ${line}]`)} ${name}- ${escapeLine(text)}`;
  return match.hits.flatMap((hit) => {
    const line = `${number} ${paint('position', `[line ${hit.line}, col ${hit.column}]`)} ${name}`;
    if (!format.showsLines) return line;
    return [...(hit.before ?? []).map(around), `${line}: ${hitText(hit, paint)}`, ...(hit.after ?? []).map(around)];
  });
}

function details({ size, modified, checksums }: Match, { algorithms }: LineFormat): string {
  return ['', size, localTime(modified), ...algorithms.map((algorithm) => checksums?.[algorithm] ?? '-')].join(' ');
}

function localTime(modified = NaN): string {
  const date = new Date(modified);
  // Two words, like a date and a time, so that the columns after them stay in place.
  if (Number.isNaN(date.getTime())) return '- -';
  const two = (value: number): string => String(value).padStart(2, '0');
  const day = `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
  return `${day} ${two(date.getHours())}:${two(date.getMinutes())}:${two(date.getSeconds())}`;
}

function hitText({ text, textStart, textEnd }: Hit, paint: Paint): string {
  const part = (start: number, end?: number): string => escapeLine(text.slice(start, end));
  return part(0, textStart) + paint('hit', part(textStart, textEnd)) + part(textEnd);
}
