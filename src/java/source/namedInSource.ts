// What a name in Java source may stand for, by the text alone. It serves source whose class files are not at hand.
import { declaredPackage } from './declaredPackage';
import { lexemes } from './lexemes';
import { type Declaration, declarationsAround } from './outline';

export interface SourceName {
  /** What the file itself declares under that name, in the nearest class that has it. */
  readonly declared: readonly Declaration[];
  /** Else the top-level classes that it may be or be in, by internal name, in Java's order of preference (JLS 6.4.1). */
  readonly classes: readonly string[];
  /** The name to look for in those. */
  readonly name: string;
}

export function namedInSource(
  text: string,
  declarations: readonly Declaration[],
  offset: number,
): SourceName | undefined {
  const all = lexemes(text);
  const at = all.findIndex(({ isWord, start, end }) => isWord && start <= offset && offset <= end);
  if (at < 0) return undefined;
  const name = all[at].text;
  const path = [name];
  let first = at;
  for (; /^(\.|::)$/.test(all[first - 1]?.text); first -= 2) path.unshift(all[first - 2]?.text);
  if (path.length === 1 || (path.length === 2 && path[0] === 'this')) {
    const isCall = all.at(at + 1)?.text === '(' && all[first - 1]?.text !== 'new';
    const declared = declaredAround(declarations, offset, name, isCall);
    if (declared.length > 0) return { declared, classes: [], name };
  }
  return { declared: [], classes: classesOf(text, path), name };
}

/** The declarations of that name at any depth, the outermost ones only. */
export function declarationsNamed(declarations: readonly Declaration[], name: string): Declaration[] {
  const named = declarations.filter((it) => it.name === name && it.kind !== 'anonymous');
  if (named.length > 0 || declarations.length === 0) return named;
  return declarationsNamed(
    declarations.flatMap(({ children }) => children),
    name,
  );
}

export function declaredAround(
  top: readonly Declaration[],
  offset: number,
  name: string,
  isCall: boolean,
): Declaration[] {
  const scopes = [top, ...declarationsAround(top, offset).map(({ children }) => children)];
  const isMeant = ({ kind, name: own }: Declaration): boolean =>
    own === name && kind !== 'constructor' && kind !== 'anonymous' && isCall === (kind === 'method');
  return scopes.findLast((scope) => scope.some(isMeant))?.filter(isMeant) ?? [];
}

/** A package is told from a class by the convention for their first letters. */
function classesOf(text: string, path: readonly string[]): string[] {
  const isClass = (word: string): boolean => /^\p{Lu}/u.test(word);
  const topClassOf = (words: readonly string[]): string[] =>
    words.some(isClass) ? [words.slice(0, words.findIndex(isClass) + 1).join('/')] : [];
  const imports = [...text.matchAll(/^\s*import\s+(?:static\s+)?([^\s;]+)\s*;/gm)].map(([, name]) => name.split('.'));
  const single = imports.find((words) => words.at(-1) === path[0]);
  if (single) return topClassOf(single);
  if (!isClass(path[0]) && path.length > 1) return topClassOf(path);
  const own = declaredPackage(text).split('/').filter(Boolean);
  const onDemand = imports.filter((words) => words.at(-1) === '*').map((words) => words.slice(0, -1));
  return [own, ...onDemand, ['java', 'lang']].flatMap((words) => topClassOf([...words, path[0]]));
}
