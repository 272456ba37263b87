// Finds the linkage errors in whatever was pasted: a stack trace, a log, Spring Boot's report or Surefire's summary.
import { dottedName } from '../../java/className';
import { framesIn } from '../../java/logText';
import { plainLog } from '../../java/plainLog';
import { counted } from '../../search/records/counts';
import { LINKAGE_ERRORS } from './finding';
import { type JvmMessage, readMessage } from './jvmMessage';

const NAMES = [...LINKAGE_ERRORS, 'TypeNotPresentException'];
const SUFFIX = /(?:Error|Exception)$/;
const HEAD = new RegExp(
  [
    // Gradle gives the place of a failed test, and no message.
    String.raw`(?<![\w$])(?<thrown>${NAMES.join('|')})(?:\*{0,2} ?:\*{0,2}|[^\S\n]*$|(?= at \S+(?::\d+|\))))`,
    // Surefire drops the last word of the name. Before that stands a line number, or a » in whatever encoding.
    String.raw`(?<=(?::\d+|[^\0-\x7f]|\?) )(?<summed>${NAMES.map((name) => name.replace(SUFFIX, '')).join('|')})(?= )`,
    String.raw`(?:following\s+method\s+did\s+not\s+exist:|attempt\s+was\s+made\s+to\s+call\s+the\s+method)`,
  ].join('|'),
  'gm',
);
/** Each line of Spring Boot's report may have a log's prefix, so the method is known by its shape. */
const REPORTED_METHOD = /'?(?:[\w$.[\]]+\s+)?[^\s'()]+\.[^\s'().]+\([^():]*\)\S*/;
const END_OF_REPORTED = /method's\s+class|but\s+it\s+does\s+not/;
/** A one-line input box turns line breaks into spaces. */
const LINE_END = /\n|\s(?=Caused by: |at \S+(?:\([^()]*\)|:\d+))|$/;
/** A line that is no frame, or the start of another trace. */
const END_OF_FRAMES = /\n[^\S\n]*\S.*\n|Caused by: |Suppressed: /;
/** Far more than HotSpot writes. The rest of a line is some other text, on which the forms would backtrack. */
const MAX_MESSAGE_LENGTH = 5000;
/** Of a long log, only the end is of interest. */
const MAX_ERRORS = 200;

export interface PastedError extends JvmMessage {
  /** The classes of the frames below it, the innermost first. */
  readonly frames: readonly string[];
  /** How many other errors the text has. */
  readonly others: number;
}

type Found = Omit<PastedError, 'others'> & { readonly isOfLoader?: boolean };

/** Nothing if the text has no such error. Of several the last counts, which in a stack trace is the root cause. */
export function parseJvmMessage(pasted: string): PastedError | undefined {
  const all = errorsIn(plainLog(pasted));
  const isTelling = (it: Found): boolean => it.unread === undefined && (identityOf(it) !== '' || it.frames.length > 0);
  // A class loader's exception only repeats the error that it causes, without the frames that tell who needs the class.
  // A class that could not be initialized has failed for another reason before.
  const isEcho = ({ isOfLoader, isUninitialized, className }: Found): boolean =>
    isOfLoader === true || (isUninitialized === true && all.some(({ frames }) => frames.includes(className!)));
  const isCause = (it: Found): boolean => !isEcho(it) && (isTelling(it) || it.frames.length > 0);
  const last = all.findLast(isCause) ?? all.findLast(isTelling) ?? all.at(-1);
  if (!last) return undefined;
  // A summary repeats an error without its frames, and may cut it short.
  const repeats = (short: Found, full: Found): boolean =>
    short.error === full.error &&
    (short.start === undefined ? identityOf(short) === identityOf(full) : full.spelling.startsWith(short.start));
  const same = all.filter((it) => repeats(last, it) && (isEcho(last) || !isEcho(it)));
  const whole = same.filter(({ start }) => start === undefined);
  const best = whole.findLast(({ frames }) => frames.length > 0) ?? whole.at(-1) ?? last;
  const rest = all.filter((it) => isTelling(it) && !same.includes(it) && !isEcho(it));
  const distinct = rest.filter((it) => it.start === undefined || !all.some((full) => !full.start && repeats(it, full)));
  return { ...best, others: new Set(distinct.map((it) => it.error + identityOf(it))).size };
}

/** The class that the text complains about, dotted. Nothing if it is about something else. */
export function missingClass(pasted: string): string | undefined {
  const { error, className } = parseJvmMessage(pasted) ?? {};
  return error === 'NoClassDefFoundError' && className ? dottedName(className) : undefined;
}

function identityOf({ className = '', member = '', descriptor = '', reason = '', start = '' }: JvmMessage): string {
  return className + member + descriptor + reason + start;
}

/** What the user must know of how the text was read. */
export function notesOnError(pasted: string): string[] {
  const message = parseJvmMessage(pasted)!;
  const { others, start, error } = message;
  const more = counted(others, 'other linkage error');
  return [
    ...(start === undefined ? [] : [`the message is cut short, so any ${error} that starts alike is taken for it`]),
    ...(identityOf(message) === '' ? [`the message names nothing, so any ${error} that fits is taken for it`] : []),
    ...(others > 0 ? [`this is about the last error of the text, which has ${more}`] : []),
  ];
}

function errorsIn(log: string): Found[] {
  const heads = [...log.matchAll(HEAD)].slice(-MAX_ERRORS);
  return heads.flatMap((head, at): Found | [] => {
    const { thrown, summed } = head.groups as Partial<Record<string, string>>;
    const below = log.slice(head.index + head[0].length, heads.at(at + 1)?.index);
    if (!thrown && !summed) return reportedBySpring(log.slice(0, head.index).slice(-MAX_MESSAGE_LENGTH), below);
    // A wrapper's message is that of its cause.
    if (at + 1 < heads.length && /^ *(?:\w+\.)+$/.test(below)) return [];
    const name = thrown ?? NAMES.find((it) => it.replace(SUFFIX, '') === summed)!;
    const { text, end } = messageIn(below.slice(0, MAX_MESSAGE_LENGTH), head[0].includes(':'));
    const [first] = framesIn(below);
    // The verifier gives its facts in the lines between the message and its frames.
    const message = readMessage(name, text, below.slice(0, first?.start));
    // It is also raised for a native library that cannot be loaded, which is no matter of the class path.
    if (name === 'UnsatisfiedLinkError' && message.member === undefined) return [];
    const isOfLoader = name.endsWith('Exception');
    if (thrown) return { ...message, isOfLoader, frames: classesOfFrames(below.slice(end)) };
    // Surefire has the same word for the exceptions of reflection, whose methods have no result.
    const isReflection = message.start?.endsWith(')') && !text.endsWith('...');
    return isReflection || (message.unread !== undefined && !text.endsWith('...'))
      ? []
      : { ...message, isOfLoader, frames: [] };
  });
}

/** A terminal or a mail may have wrapped it. */
function messageIn(below: string, hasColon: boolean): { text: string; end: number } {
  const isOnNextLine = hasColon && /^ *\n+ *(?:'|[\w$]+[./]\S+$)/m.exec(below)?.index === 0;
  const start = isOnNextLine ? below.search(/\S/) : 0;
  const end = start + below.slice(start).search(LINE_END);
  const line = below.slice(start, end).trim();
  const rest =
    /^(?:'[^']*|[^\s(]+\([^()]*)$/.test(line) &&
    !line.endsWith('...') &&
    /^(?:\n[^\s:][^\n:]*?)+?\)\S*/.exec(below.slice(end).replace(/\n +/g, '\n'));
  if (!rest) return { text: line, end };
  const joined = line + rest[0].replaceAll('\n', '');
  // The only space that matters is the one after the result.
  const text = /^'[^\s(]+\(/.test(joined) ? line + rest[0].replace('\n', ' ').replaceAll('\n', '') : joined;
  return { text, end: below.indexOf(')', end) };
}

function reportedBySpring(above: string, below: string): Found {
  const text = below.slice(0, MAX_MESSAGE_LENGTH).split(END_OF_REPORTED)[0];
  const method = REPORTED_METHOD.exec(text)?.[0].replace(/\s+/g, ' ');
  const location = /following\s+location:([^]*)/.exec(above.slice(above.lastIndexOf('attempt')))?.[1] ?? '';
  const frames = [...framesIn(location)].map(({ frame }) => frame.className);
  return { ...readMessage('NoSuchMethodError', method ?? (text.trim() || '...')), frames };
}

/** Of the frames that `text` starts with. */
function classesOfFrames(text: string): string[] {
  const classes: string[] = [];
  let previousEnd = 0;
  for (const { frame, start, end } of framesIn(text)) {
    if (END_OF_FRAMES.test(text.slice(previousEnd, start))) break;
    classes.push(frame.className);
    previousEnd = end;
  }
  return classes;
}
