// Finds the place in one text of a class that stands for a place in another, by their outlines alone.
import type { Position, Range } from './classText';

interface Outlined {
  readonly name: string;
  readonly parameters?: readonly string[];
  readonly nameRange: Range;
  readonly children: readonly Outlined[];
}

interface Named {
  /** With the names of the classes around it. */
  readonly path: string;
  readonly parameters: string;
  readonly range: Range;
}

/**
 * `to` is in the name of the last declaration that starts on or above the position's line, and that both texts have.
 * `from` is the start of that name in the first text.
 */
export function counterpartOf(
  position: Position,
  before: readonly Outlined[],
  after: readonly Outlined[],
): { from: Position; to: Position } {
  const [olds, news] = [before, after].map((outline) => namesIn(outline, ''));
  for (const old of olds.filter(({ range }, at) => at === 0 || range.start.line <= position.line).reverse()) {
    const namesakes = news.filter(({ path }) => path === old.path);
    const same = namesakes.find(({ parameters }) => parameters === old.parameters) ?? namesakes.at(0);
    if (!same) continue;
    const { start, end } = old.range;
    const into = position.line === start.line ? Math.min(position.character, end.character) - start.character : 0;
    const { line, character } = same.range.start;
    return { from: start, to: { line, character: character + Math.max(0, into) } };
  }
  return { from: position, to: { line: 0, character: 0 } };
}

function namesIn(outline: readonly Outlined[], outer: string): Named[] {
  return outline.flatMap(({ name, parameters, nameRange, children }) => {
    const path = `${outer}.${name}`;
    return [{ path, parameters: String(parameters), range: nameRange }, ...namesIn(children, path)];
  });
}
