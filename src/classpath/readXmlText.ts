// Reads one value from an optional XML file, such as a POM.
import { readXmlFile } from './maven/pom';
import { textAt } from './xml';

/** The text of the first of `paths`, such as `project.groupId`, that has any. Nothing if the file cannot be read. */
export function readXmlText(file: string, paths: readonly string[]): string | undefined {
  try {
    const root = readXmlFile(file);
    const below = paths.map((path) => path.split('.')).filter(([name]) => name === root.name);
    return below.map(([, ...names]) => textAt(root, ...names)).find(Boolean);
  } catch {
    return undefined;
  }
}
