// One class through Vineflower, with the position of every name in what it writes.
import type { TokenCollector, decompile as vineflower } from '@run-slicer/vf';
import type { Token } from '../java/source/token';
import type { ClassSource } from './classSource';
import type { Draft, Request } from './protocol';

const OPTIONS = {
  'indent-string': '    ',
  'preferred-line-length': '120',
  // Its stack traces and its request for a bug report say nothing to someone who wants to read a method.
  'dump-exception-on-error': '0',
  'error-message': '',
  // Kotlin output would be taken for Java, and has no tokens.
  'kt-enable': '0',
  // Together these end each line with a comment that lists the line numbers of its code.
  'bytecode-source-mapping': '1',
  __dump_original_lines__: '1',
};

const LINE_NUMBERS = /\/\/(?: \d+)+$/gm;
const FAILURE_MARK = /(?:\/\/|\/\*) \$VF: (?:Couldn't be decompiled|Unable to decompile class)/g;

export async function runVineflower(
  decompile: typeof vineflower,
  { name, classes, keepsLiterals, namesClasses }: Request,
  source: ClassSource,
): Promise<Draft> {
  const tokens: Token[] = [];
  let lastError = 'it wrote nothing';
  const sources = await decompile([name], {
    source,
    resources: [...classes.keys()],
    options: {
      ...OPTIONS,
      'keep-literals': keepsLiterals ? '1' : '0',
      ...(namesClasses && { 'verify-anonymous-classes': '1' }),
    },
    tokenCollector: collectInto(tokens),
    logger: {
      writeMessage(level, message) {
        if (level === 'error') lastError = message;
      },
    },
  });
  const numbered = sources[name] as string | undefined;
  if (!numbered) throw new Error(lastError);
  const { text, lineEnds } = takeNumbers(numbered);
  tokens.sort((a, b) => a.start - b.start);
  return { text, tokens, lineEnds, failures: countFailures(text) };
}

export function countFailures(text: string): number {
  return text.match(FAILURE_MARK)?.length ?? 0;
}

/** The tokens' offsets do not count these comments. */
function takeNumbers(numbered: string): Pick<Draft, 'text' | 'lineEnds'> {
  const lineEnds = new Map<number, number>();
  let removed = 0;
  const text = numbered.replace(LINE_NUMBERS, (comment: string, at: number) => {
    for (const number of comment.split(' ').slice(1)) lineEnds.set(Number(number), at - removed);
    removed += comment.length;
    return '';
  });
  return { text, lineEnds };
}

function collectInto(tokens: Token[]): TokenCollector {
  const add = (start: number, length: number, declares: boolean, symbol: Token['symbol']): void =>
    void tokens.push({ start, end: start + length, declares: Boolean(declares), symbol });
  const visitMember: TokenCollector['visitField'] = (start, length, declares, owner, name, descriptor) =>
    add(start, length, declares, { owner, member: { name, descriptor } });
  const visitVariable: TokenCollector['visitLocal'] = (start, length, declares, _owner, _method, _type, _slot, name) =>
    add(start, length, declares, { variable: name });
  return {
    start: () => {},
    visitClass: (start, length, declares, owner) => add(start, length, declares, { owner }),
    visitField: visitMember,
    visitMethod: visitMember,
    visitParameter: visitVariable,
    visitLocal: visitVariable,
    end: () => {},
  };
}
