// Turns a java.util.regex pattern into a RegExp that matches the same text, or says why it cannot.
// docs/details.md lists the few corners in which the two differ.
import { escapeText } from './characterClass';
import { parseRegex, type RegexNode } from './parseRegex';
import { invalidPattern, untranslatable } from './patternReader';

/** `holds` says which anchors, lookarounds and back references count as matching nothing. */
function isEmptyWhere(node: RegexNode, holds: (assertion: RegexNode) => boolean): boolean {
  const isEmpty = (part: RegexNode): boolean => isEmptyWhere(part, holds);
  switch (node.kind) {
    case 'character':
    case 'set':
      return false;
    case 'sequence':
      return node.parts.every(isEmpty);
    case 'choice':
      return node.parts.some(isEmpty);
    case 'capture':
    case 'atomic':
      return isEmpty(node.body);
    case 'repeat':
      return node.min === 0 || isEmpty(node.body);
    default:
      return holds(node);
  }
}

function canBeEmpty(node: RegexNode): boolean {
  return isEmptyWhere(node, () => true);
}

/** Java and V8 both try some patterns between the two UTF-16 halves of an emoji, but not the same patterns. */
function maySplitCharacter(root: RegexNode): boolean {
  const holdsBetweenHalves = (node: RegexNode): boolean => {
    if (node.kind === 'look') return node.opening.endsWith('!') || isEmptyWhere(node.body, holdsBetweenHalves);
    return node.kind !== 'anchor' || node.symbol === 'B';
  };
  // What can always match nothing does so at the start, and gets no further.
  return isEmptyWhere(root, holdsBetweenHalves) && !isEmptyWhere(root, () => false);
}

/** Whether it may try the empty match before a longer one. Repeated, Java takes that match and JavaScript skips it. */
function prefersEmpty(node: RegexNode): boolean {
  switch (node.kind) {
    case 'sequence':
      return canBeEmpty(node) && node.parts.some(prefersEmpty);
    case 'choice':
      return node.parts.slice(0, -1).some(canBeEmpty) || node.parts.some(prefersEmpty);
    case 'capture':
      return prefersEmpty(node.body);
    case 'repeat':
      return (node.lazy && canBeEmpty(node)) || prefersEmpty(node.body);
    default:
      return false;
  }
}

function isUnbounded(node: RegexNode): boolean {
  if (node.kind === 'look') return false;
  if (node.kind === 'repeat' && node.max === Infinity) return true;
  return 'parts' in node ? node.parts.some(isUnbounded) : 'body' in node && isUnbounded(node.body);
}

/**
 * Java adds up a lookbehind's greatest length in an int, and looks in the wrong place once that overflows. It gets
 * away with one greedy repeat of one character, among single characters, unless the pattern makes it count code points.
 */
function isMeasurable(lookbehind: RegexNode, pattern: string): boolean {
  if (!isUnbounded(lookbehind)) return true;
  if (/[\ud800-\udfff]/.test(pattern)) return false;
  const isSingle = (node: RegexNode): boolean =>
    node.kind === 'character' || (node.kind === 'set' && node.source.startsWith('['));
  const parts = lookbehind.kind === 'sequence' ? lookbehind.parts : [lookbehind];
  const [first, ...others] = parts.filter((part) => !isSingle(part) && part.kind !== 'anchor');
  return others.length === 0 && first.kind === 'repeat' && !first.lazy && isSingle(first.body);
}

/** Writes JavaScript source. Case is spelled out in classes, because Node 20 cannot switch it within a pattern. */
class Writer {
  private groupCount = 0;
  private lookbehinds = 0;
  /** JavaScript's number for each of Java's groups that is sure to have matched at this point. */
  private matched = new Map<number, number>();
  needsIgnoreCaseFlag = false;

  constructor(private readonly pattern: string) {}

  write(node: RegexNode): string {
    switch (node.kind) {
      case 'character':
        return node.variants.length === 1 ? escapeText(node.variants[0]) : `[${escapeText(node.variants.join(''))}]`;
      case 'set':
      case 'anchor':
        return node.source;
      case 'sequence':
        return node.parts.map((part) => this.write(part)).join('');
      case 'choice':
        return `(?:${node.parts.map((part) => this.writeOptional(part)).join('|')})`;
      case 'capture': {
        const number = ++this.groupCount;
        const body = this.write(node.body);
        this.matched.set(node.number, number);
        return `(${node.name === undefined ? '' : `?<${node.name}>`}${body})`;
      }
      case 'atomic': {
        if (this.lookbehinds > 0) throw untranslatable('an atomic group or possessive repeat in a lookbehind');
        // A lookahead never gives back what it matched, and the reference then consumes exactly that.
        const number = ++this.groupCount;
        return `(?:(?=(${this.write(node.body)}))\\${number})`;
      }
      case 'look': {
        const behind = Number(node.opening.includes('<'));
        if (behind && !isMeasurable(node.body, this.pattern)) {
          throw untranslatable(
            'a lookbehind that has *, + or {n,} beside another repeat, a group, a choice or an emoji',
            'give the repeat a bound, such as {0,99}',
          );
        }
        this.lookbehinds += behind;
        const body = node.opening === '?=' ? this.write(node.body) : this.writeOptional(node.body);
        this.lookbehinds -= behind;
        return `(${node.opening}${body})`;
      }
      case 'repeat': {
        if (node.min !== node.max && prefersEmpty(node.body)) {
          throw untranslatable('a repeated group that first tries to match nothing, such as (|a)* or (a*?)+,');
        }
        const body = node.min === 0 || canBeEmpty(node.body) ? this.writeOptional(node.body) : this.write(node.body);
        return `(?:${body}){${node.min},${node.max === Infinity ? '' : node.max}}${node.lazy ? '?' : ''}`;
      }
      case 'reference': {
        // To a group that has not matched, a reference fails in Java and succeeds in JavaScript.
        const number = this.matched.get(node.number);
        if (number === undefined) throw untranslatable('a back reference to a group that may not have matched');
        if (this.lookbehinds > 0) throw untranslatable('a back reference in a lookbehind');
        this.needsIgnoreCaseFlag ||= node.ignoreCase;
        return `(?:\\${number})`;
      }
    }
  }

  private writeOptional(node: RegexNode): string {
    const before = new Map(this.matched);
    const source = this.write(node);
    this.matched = before;
    return source;
  }
}

/** The result has neither the g nor the y flag. `ignoreCase` covers all of Unicode; (?i) alone, as in Java, ASCII. */
export function compileRegex(pattern: string, ignoreCase: boolean): RegExp {
  const { root, ignoresCaseThroughout } = parseRegex(pattern, ignoreCase);
  const writer = new Writer(pattern);
  const source = writer.write(root);
  if (maySplitCharacter(root))
    throw untranslatable('a match of nothing but \\B or negative lookarounds', 'anchor the pattern with ^ or $');
  if (writer.needsIgnoreCaseFlag && !ignoresCaseThroughout) {
    throw untranslatable('a back reference under (?i), unless the whole pattern is under (?iu),');
  }
  try {
    const regex = new RegExp(source, writer.needsIgnoreCaseFlag ? 'iv' : 'v');
    // V8 compiles on first use, and only then finds a pattern too large.
    regex.test('');
    return regex;
  } catch (error) {
    throw invalidPattern(String(error).split(': ').at(-1)!.toLowerCase());
  }
}
