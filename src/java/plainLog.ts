// A log as the program wrote it, from what a terminal, a log collector, a web page or a chat has made of it.

/** Colours and cursor movements, with ESC in any spelling. `stripVTControlCharacters` knows only the character itself. */
const CONTROL_SEQUENCE =
  // eslint-disable-next-line no-control-regex
  /(?:\x1b|\\(?:u001b|x1b|033|e)|#033|\^\[|ESC|[␛←])(?:\[[\d;:?]*[A-Za-z]|\(B|\][^\x07\x1b\n]{0,2000}(?:\x07|\x1b\\))/gi;
/** A paste often drops or replaces the ESC of a colour. `[10ms]` and `[main]` are none. */
const BARE_COLOUR = /[?\ufffd]?\[(?:\d{1,3}(?:;\d{1,3}){0,8}m(?!s?\])|m(?!\w))/g;
/** A part of a UTF-16 log has no byte-order mark, and a NUL beside each letter. */
const INVISIBLE = /[\0\u00ad\u200b-\u200f\u2060\ufeff]/g;
const TYPOGRAPHY: readonly (readonly [RegExp, string])[] = [
  [/[‘’`´]/g, "'"],
  [/[“”]/g, '"'],
  [/[\u00a0\u2007\u202f]/g, ' '],
  [/…/g, '...'],
  [/：/g, ': '],
  [/\r\n?|[\u0085\u2028\u2029]/g, '\n'],
];

/** JSON, logfmt and syslog keep a trace in one line by escaping it. In any other line, `\n` may be part of a path. */
export const IS_ESCAPED = /\\n(?:\\+t| *at |Caused by: )|\\n\\+n|\\u00[\da-f]{2}|\\'|#012|^"|": ?"|="/i;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|[\\/"'nrt])|#01[125]/g;
const ESCAPED_SPACE: Readonly<Record<string, string>> = {
  n: '\n',
  r: '',
  t: '\t',
  '012': '\n',
  '015': '',
  '011': '\t',
};

const IS_MARKUP = /<\/\w+>|<br ?\/?>|\]\]>|&(?:#\d+|#x[\da-f]+|lt|gt|quot|apos|amp|nbsp|raquo);/i;
const INLINE_TAG = /<\/?(?:a|b|i|u|em|strong|span|font|code|mark|wbr)(?:\s[^<>]{0,2000})?\/?>/gi;
/** No other opening tag is taken for one, since `<init>` is a name. */
const OTHER_TAG = /<\/[\w:-]+>|<(?:br|p|pre|div|td|tr|li|h\d)(?:\s[^<>]{0,2000})?\/?>|<!\[CDATA\[|\]\]>/gi;

/** A collector may wrap the JSON of a program in JSON of its own, and so on. */
const MAX_WRAPPINGS = 4;
const MAX_JSON_DEPTH = 100;

/** Without colours, escapes and markup, and with `\n` at the end of each line. */
export function plainLog(text: string, wrappings = 0): string {
  const visible = TYPOGRAPHY.reduce(
    (result, [pattern, plain]) => result.replace(pattern, plain),
    text.replace(INVISIBLE, '').replace(CONTROL_SEQUENCE, '').replace(BARE_COLOUR, ''),
  );
  if (wrappings === MAX_WRAPPINGS) return visible;
  const unwrap = (part: string, inner = part): string => (inner === part ? part : plainLog(inner, wrappings + 1));
  const whole = /^\s*[[{]\s*\n/.test(visible) ? fromJson(visible) : undefined;
  if (whole !== undefined) return unwrap(visible, whole);
  return visible.replace(/.+/g, (line) => {
    const start = line.indexOf('{"');
    return unwrap(
      line,
      (start < 0 ? undefined : fromJson(line.slice(start))) ?? withoutMarkup(line) ?? unescaped(line),
    );
  });
}

function unescaped(line: string): string {
  if (!IS_ESCAPED.test(line)) return line;
  return line.replace(ESCAPE, (escape) => {
    const rest = escape.slice(1);
    return ESCAPED_SPACE[rest] ?? (rest.length > 1 ? String.fromCharCode(parseInt(rest.slice(1), 16)) : rest);
  });
}

function withoutMarkup(line: string): string | undefined {
  if (!IS_MARKUP.test(line)) return undefined;
  const { decodeHTMLStrict } = require('entities/decode') as typeof import('entities/decode');
  return decodeHTMLStrict(line.replace(INLINE_TAG, '').replace(OTHER_TAG, '\n'));
}

/** The texts of a record, each on a line. Nothing if it is no JSON. */
function fromJson(text: string): string | undefined {
  try {
    return [...linesOf(JSON.parse(text), 0)].join('\n');
  } catch {
    return undefined;
  }
}

const THROWABLE = /^[\w$.]+(?:Error|Exception)$/;

/** Many layouts of JSON logs give a throwable's class, its message and its frames in fields of their own. */
function* linesOf(value: unknown, depth: number): Generator<string, void> {
  if (typeof value === 'string') yield value.replace(/\n$/, '');
  if (typeof value !== 'object' || value === null || depth > MAX_JSON_DEPTH) return;
  const fields = Object.entries(value as Record<string, unknown>);
  const texts = fields.filter((field): field is [string, string] => typeof field[1] === 'string');
  const named = (key: RegExp): string | undefined => texts.find(([name]) => key.test(name))?.[1];
  // Docker makes a record of each line.
  if (named(/^stream$/) && named(/^log$/)) return yield* linesOf(named(/^log$/), depth);

  const [className, method] = [named(/^class(?:Name)?$/), named(/^method(?:Name)?$/)];
  if (className && method && texts.length <= 7 && !named(/message/i)) {
    const line = fields.find(([name]) => /^line(?:Number)?$/.test(name))?.[1];
    return void (yield `\tat ${className}.${method}(${named(/^file(?:Name)?$/) ?? 'Unknown Source'}:${Number(line ?? -1)})`);
  }
  const type = texts.find(([, text]) => THROWABLE.test(text))?.[1];
  const message = named(/^(?:err|exc).*message$/i) ?? named(/^(?:message|value)$/i);
  const isSpelledOut = texts.some(([, text]) => text.includes(`${type}: `));
  const others = fields
    .map(([, inner]) => inner)
    .filter((it) => it !== type && (!type || isSpelledOut || it !== message));
  const cause = fields.find(([name]) => /^cause/.test(name))?.[1];
  // A throwable's line stands right above its frames, and its cause below them.
  yield* others.filter((it) => typeof it === 'string').flatMap((it) => [...linesOf(it, depth)]);
  if (type && !isSpelledOut) yield message ? `${type}: ${message}` : type;
  for (const inner of others) if (typeof inner === 'object' && inner !== cause) yield* linesOf(inner, depth + 1);
  if (typeof cause === 'object') yield* linesOf(cause, depth + 1);
}
