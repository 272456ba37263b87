// Reads the elements and text of an XML file, for POMs and descriptors. No entity that a file declares is expanded, so
// nothing outside the file is read and the result is never larger than the file.
import type * as Parser from '@rgrove/parse-xml';
import { fileText } from '../archive/fileText';
import { ProblemError } from '../archive/problem';

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  /** Trimmed. Empty for an element that has children. */
  readonly text: string;
  readonly children: readonly XmlElement[];
  /** Where it is in `xmlText`, with its tags. */
  readonly start: number;
  readonly end: number;
  /** Only the root has them. */
  readonly attributes?: Readonly<Partial<Record<string, string>>>;
}

/** The parser builds an object for each, and a file of a few megabytes could hold millions. */
const MAX_ELEMENTS = 200_000;
/** The parser calls itself for each level, and its stack ends at a few thousand. */
const MAX_DEPTH = 500;
const MAX_CAUSE_LENGTH = 120;
const FEW_CHILDREN = 32;

const indexes = new WeakMap<XmlElement, ReadonlyMap<string, XmlElement>>();

/** The parser would change the line ends too (XML 1.0, 2.11), but copies the text once for each. */
export function xmlText(content: Buffer | string): string {
  return (typeof content === 'string' ? content : fileText(content)).replace(/\r\n?/g, '\n');
}

/** The root element. */
export function parseXml(content: Buffer | string): XmlElement {
  const parser = require('@rgrove/parse-xml') as typeof Parser;
  const text = xmlText(content);
  const startTag = /<[A-Za-z_:\u0080-\uffff]/g;
  for (let count = 1; startTag.test(text); count++) {
    if (count > MAX_ELEMENTS) throw new ProblemError('limit', `it has more than ${MAX_ELEMENTS} XML elements`);
  }
  const plain = ({ name, children, start, end }: Parser.XmlElement, depth: number): XmlElement => {
    if (depth > MAX_DEPTH) throw new RangeError();
    const elements: XmlElement[] = [];
    let own = '';
    for (const child of children) {
      if (child instanceof parser.XmlElement) elements.push(plain(child, depth + 1));
      else if (child instanceof parser.XmlText) own += child.text;
    }
    return {
      name: name.slice(name.indexOf(':') + 1),
      text: elements.length > 0 ? '' : own.trim(),
      children: elements,
      start,
      end,
    };
  };
  try {
    // Many published POMs use HTML's entities without declaring them.
    const root = parser.parseXml(text, { ignoreUndefinedEntities: true, includeOffsets: true }).root!;
    return { ...plain(root, 1), attributes: root.attributes };
  } catch (error) {
    if (error instanceof RangeError) throw new ProblemError('limit', `its XML is more than ${MAX_DEPTH} levels deep`);
    if (!(error instanceof parser.XmlError)) throw error;
    // The rest of the message is an excerpt, and a project may have named any file of the user's as a POM.
    const cause = error.message.slice(0, Math.min(error.message.indexOf(' (line '), MAX_CAUSE_LENGTH));
    const lowered = cause.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
    throw new ProblemError('damaged', `not well-formed XML: ${lowered} in line ${error.line}`);
  }
}

export function childAt(element: XmlElement | undefined, ...path: readonly string[]): XmlElement | undefined {
  for (const name of path) element = element && firstChild(element, name);
  return element;
}

/** A POM may use thousands of properties, each of which is looked for among its elements. */
function firstChild(element: XmlElement, name: string): XmlElement | undefined {
  const { children } = element;
  if (children.length <= FEW_CHILDREN) return children.find((it) => it.name === name);
  if (!indexes.has(element)) indexes.set(element, new Map(children.toReversed().map((it) => [it.name, it])));
  return indexes.get(element)!.get(name);
}

export function textAt(element: XmlElement | undefined, ...path: readonly string[]): string | undefined {
  return childAt(element, ...path)?.text;
}

export function childrenAt(element: XmlElement | undefined, ...path: readonly string[]): readonly XmlElement[] {
  return childAt(element, ...path)?.children ?? [];
}
