// Reads one value from an optional XML file of Maven's, such as `settings.xml` or a POM.
import { readFileSync } from 'node:fs';
import { decodeText } from '../search/text/decodeText';

/** The text of the first of `paths`, such as `project.groupId`, that has any. Nothing if the file cannot be read. */
export function readXmlText(file: string, paths: readonly string[]): string | undefined {
  let document: unknown;
  try {
    const text = decodeText(readFileSync(file));
    const { XMLParser } = require('fast-xml-parser') as typeof import('fast-xml-parser');
    // Without `htmlEntities`, the parser also leaves XML's own `&#246;` as it is.
    document = new XMLParser({ parseTagValue: false, removeNSPrefix: true, htmlEntities: true }).parse(text);
  } catch {
    return undefined;
  }
  const child = (node: unknown, name: string): unknown => (node as Record<string, unknown> | undefined)?.[name];
  return paths
    .map((path) => path.split('.').reduce(child, document))
    .find((value): value is string => typeof value === 'string' && value !== '');
}
