// The two texts of a class that need no decompiler: its real source, and the declarations in Kotlin's metadata.
import { baseName } from '../../archive/names';
import type { Family } from '../family';
import { printDeclarations } from '../kotlin/printDeclarations';
import type { ClassText } from './classText';
import { languageOf } from './language';
import { isType } from './outline';
import { outlineOf } from './outlineOf';

export function sourceText(fileName: string, source: string, family: Family): ClassText {
  const [text, language] = [source.replace(/\r\n?/g, '\n'), languageOf(fileName) ?? 'java'];
  return { view: 'source', language, text, family, declarations: outlineOf(text, language), tokens: [] };
}

export function kotlinText(family: Family): ClassText {
  const { text, tokens } = printDeclarations(family);
  return { view: 'kotlin', language: 'kotlin', text, family, declarations: outlineOf(text, 'kotlin'), tokens };
}

/** The simple names that the top-level classes of a file of Kotlin, Scala or Groovy may have. */
export function classesOfFile(fileName: string, { text, declarations }: ClassText): string[] {
  const stem = baseName(fileName).replace(/\.\w+$/, '');
  const ofFile = `${stem.charAt(0).toUpperCase()}${stem.slice(1)}Kt`;
  const renamed = /^@file:\s*(?:[\w.]+\.)?JvmName\(\s*"([^"]+)"/m.exec(text)?.[1];
  const types = declarations.filter(isType).flatMap(({ name }) => [name, `${name}$`]);
  return [...new Set([...types, ...(renamed ? [`${renamed}__${ofFile}`, renamed] : [ofFile]), stem])];
}
