// Changes to an XML file that leave all else as it is written, and follow its indentation.
import { type XmlElement, childAt } from './xml';

/** Offsets are in `xmlText`. */
export interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** An element that is to be written: its name, and its text or its children. */
export type NewElement = readonly [name: string, content: string | readonly NewElement[]];

const COMMENT = /<!--[^]*?-->/g;

export function setText(source: string, { name, text: old, start, end }: XmlElement, text: string): Replacement {
  const written = source.slice(start, end).replace(COMMENT, (it) => ' '.repeat(it.length));
  const at = old === '' ? -1 : written.indexOf(old, written.indexOf('>'));
  if (at < 0) return { start, end, text: write([name, text], '', '') };
  return { start: start + at, end: start + at + old.length, text: escaped(text) };
}

/**
 * Adds an element at `path` below `top`, with the part of the path that is not there yet. It comes before the first of
 * its siblings that `before` names, and else last.
 */
export function addElement(
  source: string,
  top: XmlElement,
  path: readonly string[],
  added: NewElement,
  before: readonly string[] = [],
): Replacement {
  const lineStart = ({ start }: XmlElement): string =>
    /\n[ \t]*$/.exec(source.slice(Math.max(0, source.lastIndexOf('\n', start)), start))?.[0] ?? '';
  const step = top.children.length > 0 ? lineStart(top.children[0]).slice(lineStart(top).length || 1) : '';
  const depth = path.findLastIndex((_, at) => childAt(top, ...path.slice(0, at + 1))) + 1;
  const parent = childAt(top, ...path.slice(0, depth))!;
  const element = path.slice(depth).reduceRight((inner, name): NewElement => [name, [inner]], added);

  const { children, start, end } = parent;
  const next = children.findIndex(({ name }) => before.includes(name));
  const previous = children.at(next > 0 ? next - 1 : -1);
  if (previous) {
    // A comment at the end of its line belongs to it.
    const at =
      previous.end + (/^(?:[ \t]*<!--(?:(?!-->).)*-->)+(?=[ \t]*\n)/.exec(source.slice(previous.end))?.[0].length ?? 0);
    const margin = lineStart(previous) || lineStart(children[0]);
    const isSpaced = next > 0 && /\n[ \t]*\n/.test(source.slice(at, children[next].start));
    return { start: at, end: at, text: (isSpaced ? '\n' : '') + margin + write(element, margin, margin && step) };
  }
  const margin = lineStart(parent);
  const inner = margin && margin + step;
  const content = inner + write(element, inner, margin && step) + margin;
  const written = source.slice(start, end);
  if (written.endsWith('/>')) return { start: end - 2, end, text: `>${content}</${/^<([^\s/]+)/.exec(written)![1]}>` };
  const closing = written.lastIndexOf('</');
  return { start: start + written.slice(0, closing).trimEnd().length, end: start + closing, text: content };
}

/** `margin` is a line break with the element's indentation, or empty where all stands on one line. */
function write([name, content]: NewElement, margin: string, step: string): string {
  if (typeof content === 'string') return `<${name}>${escaped(content)}</${name}>`;
  return `<${name}>${content.map((it) => margin + step + write(it, margin + step, step)).join('')}${margin}</${name}>`;
}

function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
