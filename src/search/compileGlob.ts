// A glob as a test of names. Only * ** ? [ ] { , } and \ have a meaning; docs/details.md lists them.
import { ProblemError } from '../archive/problem';

/** An escape, a [class], or a character that picomatch would take for negation, quoting or a piece of a regex. */
const SPECIAL = /\\.?|\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|[!"$()+.@^|]/gsu;
const RANGE = /(?<!\\)\{\w+\.\.[\w.]+\}/;

/** No wildcard of picomatch's matches these, but the names in an archive may hold them. */
const DOT_COMPONENT = /(?<=^|\/)\.\.?(?=\/|$)/g;

function hidingDots(path: string): string {
  return path.replace(DOT_COMPONENT, (dots) => '\uffff'.repeat(dots.length));
}

/** picomatch passes an escape on to its regex, where this kind is always the character itself. */
function escaped(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16)}`;
}

function literal(special: string): string {
  if (special.startsWith('[')) return special.replace(/\\.|[$()+|"]/gsu, literal);
  if (/^\\(?![ -/:-@[-`{-~])/.test(special)) throw new Error('a \\ only escapes punctuation; write / between folders');
  return escaped(special.at(-1)!);
}

/** Throws an `invalid` problem for a bad glob. */
export function compileGlob(glob: string, ignoreCase: boolean): (name: string) => boolean {
  if (glob === '') throw new ProblemError('invalid', 'the glob is empty');
  const picomatch = require('picomatch/posix') as typeof import('picomatch');
  try {
    if (RANGE.test(glob)) throw new Error('braces take a list such as {1,2,3}, not a range');
    const regex = picomatch.makeRe(hidingDots(glob.replace(/^\.\//, '')).replace(SPECIAL, literal), {
      dot: true,
      posix: true,
      strictBrackets: true,
      literalBrackets: false,
      fastpaths: false,
      flags: ignoreCase ? 'isu' : 'su',
      // Without it, a glob that makes no valid regex matches nothing, in silence.
      debug: true,
    });
    return (name) => regex.test(hidingDots(name));
  } catch (error) {
    const cause = (error as Error).message.replace(/^Invalid regular expression: .*: | - use .*/s, '');
    throw new ProblemError('invalid', `the glob ${glob} is not valid: ${cause.toLowerCase()}`);
  }
}
