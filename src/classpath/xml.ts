// Reads the elements and text of an XML file, for POMs and descriptors. It expands no entity that a file declares, so
// nothing outside the file is read and the result is never larger than the file.
import { isAscii } from 'node:buffer';
import { ProblemError } from '../archive/problem';
import { decodeText } from '../search/text/decodeText';

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  /** Trimmed. Empty for an element that has children. */
  text: string;
  readonly children: XmlElement[];
}

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const START_TAG = /<(?:[^\s<>/:]+:)?([^\s<>/]+)(?:\s(?:[^<>"']|"[^"]*"|'[^']*')*|\/)?>/y;
const END_TAG = /<\/(?:[^\s<>/:]+:)?([^\s<>/]+)\s*>/y;

/** The root element. What follows it is not looked at. */
export function parseXml(bytes: Buffer): XmlElement {
  const text = decodeXml(bytes);
  const open: XmlElement[] = [];
  let at = 0;

  const broken = (cause: string): ProblemError =>
    new ProblemError('damaged', `not well-formed XML: ${cause} in line ${text.slice(0, at).split('\n').length}`);
  const after = (end: string): number => {
    const found = text.indexOf(end, at);
    if (found < 0) throw broken(`no "${end}" ends what starts`);
    return found + end.length;
  };
  const match = (tag: RegExp): string => {
    tag.lastIndex = at;
    const name = tag.exec(text)?.[1];
    if (name === undefined) throw broken('a broken tag');
    at = tag.lastIndex;
    return name;
  };

  for (;;) {
    const start = text.indexOf('<', at);
    const current = open.at(-1);
    if (start < 0) throw broken(current ? `<${current.name}> is still open` : 'no element');
    if (current?.children.length === 0) current.text += withoutEntities(text.slice(at, start));
    at = start;
    const kind = text[at + 1];
    if (kind === '/') {
      const name = match(END_TAG);
      if (name !== current?.name) throw broken(`</${name}> where ${current ? `</${current.name}>` : 'none'} belongs`);
      current.text = current.children.length === 0 ? current.text.trim() : '';
      if (open.pop() && open.length === 0) return current;
    } else if (kind === '?') {
      at = after('?>');
    } else if (kind !== '!') {
      const element = { name: match(START_TAG), text: '', children: [] };
      current?.children.push(element);
      if (text[at - 2] !== '/') open.push(element);
      else if (!current) return element;
    } else if (text.startsWith('<!--', at)) {
      at = after('-->');
    } else if (current && text.startsWith('<![CDATA[', at)) {
      at = after(']]>');
      current.text += text.slice(start + '<![CDATA['.length, at - ']]>'.length);
    } else {
      at = declarationEnd(text, at);
    }
  }
}

export function childAt(element: XmlElement | undefined, ...path: readonly string[]): XmlElement | undefined {
  for (const name of path) element = element?.children.find((child) => child.name === name);
  return element;
}

export function textAt(element: XmlElement | undefined, ...path: readonly string[]): string | undefined {
  return childAt(element, ...path)?.text;
}

export function childrenAt(element: XmlElement | undefined, ...path: readonly string[]): readonly XmlElement[] {
  return childAt(element, ...path)?.children ?? [];
}

function decodeXml(bytes: Buffer): string {
  if (bytes[0] !== 0 && bytes[1] !== 0 && isAscii(bytes)) return bytes.toString('latin1');
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  try {
    // Without a statement, UTF-8 and Latin-1 are told apart by content, which also reads files that state the wrong one.
    return decodeText(bytes, /^(?:utf|iso-?8859-?1$)/i.test(declared ?? '') ? undefined : declared);
  } catch {
    return decodeText(bytes);
  }
}

/** Where `<!DOCTYPE`, or one declaration inside it, ends or the next begins. Quoted text may hold any markup. */
function declarationEnd(text: string, start: number): number {
  let quote = '';
  for (let at = start + 1; at < text.length; at++) {
    const character = text[at];
    if (quote) quote = character === quote ? '' : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === '>' || character === '[') return at;
  }
  return text.length;
}

/** An entity other than XML's own stays as it is written. Many published POMs use HTML's without declaring them. */
function withoutEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi, (whole, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name!) ?? whole),
  );
}
