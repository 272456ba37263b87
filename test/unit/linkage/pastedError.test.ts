import assert from 'node:assert/strict';
import { test } from 'node:test';
import { notesOnError, parseJvmMessage } from '../../../src/features/check/pastedError';

function summary(text: string): string | undefined {
  const message = parseJvmMessage(text);
  if (!message) return undefined;
  const { error, className, member, descriptor, start, unread, frames } = message;
  const doubts = [start && `${start}…`, unread && 'unread'];
  return [error.replace(/Error$/, ''), className, member, descriptor, ...doubts, frames[0] && `in ${frames[0]}`]
    .filter(Boolean)
    .join(' ');
}

const METHOD = "'void p.Lib.<init>(java.lang.String, int)'";
const READ = 'NoSuchMethod p/Lib <init> (Ljava/lang/String;I)V';
const TYPE = 'java.lang.NoSuchMethodError';
const unicodeEscaped = (text: string): string =>
  text.replace(/['<>]/g, (it) => `\\u00${it.charCodeAt(0).toString(16)}`);
const entities = (text: string): string => text.replace(/['<>/]/g, (it) => `&#${it.charCodeAt(0)};`);
const coloured = (text: string, escape: string): string => text.replace(/.+/g, `${escape}[1;31m$&${escape}[m`);

const CARRIERS: Record<string, (log: string) => string> = {
  'as it is': (log) => log,
  'in one line': (log) => log.replaceAll('\n', ' '),
  'in JSON': (log) => unicodeEscaped(JSON.stringify({ level: 'ERROR', log: log.replaceAll('\n', '\r\n'), n: 1 })),
  'in a piece of JSON': (log) => unicodeEscaped(JSON.stringify({ log, level: 'ERROR' })).slice(3),
  'in JSON within JSON': (log) => JSON.stringify({ log: JSON.stringify({ log }) }),
  "in Docker's records": (log) => log.replace(/^.*$/gm, (it) => JSON.stringify({ log: `${it}\n`, stream: 'stdout' })),
  'in logfmt': (log) => `level=error msg=${JSON.stringify(log)} pod=shop`,
  'in one line of syslog': (log) =>
    `Jan  1 12:00:00 shop java[7]: ${log.replaceAll('\n', '#012').replaceAll('\t', '#011')}`,
  'in the journal': (log) => log.replace(/^/gm, 'Jan 01 12:00:00 shop java[7]: '),
  'in a web page': (log) => `<p><b>Cause</b></p><pre>${entities(log)}</pre><hr/>`,
  'in a web page with links': (log) =>
    entities(log)
      .replace(/java\.lang\.\w+Error/, '<a href="x">$&</a>')
      .replaceAll('\n', '<br />')
      .replaceAll('\t', '&nbsp;'),
  'in XML': (log) => `<error><![CDATA[${log}]]></error>`,
  'in colour': (log) => coloured(log, '\x1b'),
  'in colour, through syslog': (log) => coloured(log, '#033'),
  'in colour without its ESC': (log) => coloured(log, ''),
  'in a part of a UTF-16 file': (log) => Buffer.from(log.replaceAll('\n', '\r\n'), 'utf16le').toString(),
  'in a chat': (log) =>
    log
      .replace(/'(.*)'/, '‘$1’')
      .replaceAll(' ', '\u00a0')
      .replace(/^/gm, '> '),
};

const springReport = (method: string): string => `Description:

An attempt was made to call a method that does not exist. The attempt was made from the following location:

    a.User.go(User.java:3)

The following method did not exist:

    ${method}

The calling method's class, a.User, was loaded from the following location:

    jar:file:/app.jar!/a/User.class`;

for (const [carrier, carry] of Object.entries(CARRIERS)) {
  test(`an error is the same ${carrier}`, () => {
    const frame = '\n\tat a.User.go(User.java:3)';
    for (const [log, expected] of [
      [`${TYPE}: ${METHOD}${frame}`, `${READ} in a/User`],
      [`${TYPE}: ${METHOD}`, READ],
      [`java.lang.NoClassDefFoundError: p/Lib${frame}`, 'NoClassDefFound p/Lib in a/User'],
      ['java.lang.NoClassDefFoundError: p/Lib', 'NoClassDefFound p/Lib'],
      ['java.lang.NoSuchFieldError: count', 'NoSuchField count'],
      [springReport(METHOD), `${READ} in a/User`],
      [springReport('p.Lib.<init>(Ljava/lang/String;I)V'), `${READ} in a/User`],
      [`[ERROR]   LibTest.opens:12 » NoSuchMethod ${METHOD}\n[INFO] done`, READ],
    ]) {
      assert.equal(summary(carry(log)), expected, carry(log));
    }
  });
}

test('a JSON log may give the class, the message and the frames apart', () => {
  const frames = [{ class: 'a.User', method: 'go', file: 'User.java', line: 3 }];
  const thrown = { message: METHOD, name: TYPE, extendedStackTrace: frames };
  for (const record of [
    { message: 'failed', thrown: { cause: thrown, name: 'a.OopsException', message: 'no', extendedStackTrace: [] } },
    { message: 'failed', 'error.type': TYPE, 'error.stack_trace': `${TYPE}: ${METHOD}\n\tat a.User.go(User.java:3)` },
    { errorMessage: METHOD, errorType: TYPE, stackTrace: ['a.User.go(User.java:3)'] },
  ]) {
    for (const indent of [0, 2]) assert.equal(summary(JSON.stringify(record, null, indent)), `${READ} in a/User`);
  }
});

test('a message that was wrapped is put together', () => {
  for (const wrapped of [
    `\n${METHOD}`,
    METHOD.replace(' ', '\n'),
    METHOD.replace(', ', ',\n  '),
    METHOD.replace('Str', 'St\nr').replace('Lib', 'L\nib'),
    'p.Lib.<init>(Ljava/la\nng/String;I)V',
  ]) {
    assert.equal(summary(`${TYPE}: ${wrapped}\n\tat a.User.go(User.java:3)`), `${READ} in a/User`, wrapped);
  }
});

test("Surefire's summary is read with and without its », and its reflection is not taken for linkage", () => {
  for (const place of ['T.opens:12', 'T.opens:12->open:3 »', 'T Â»', 'T.opens:12 ?', 'T \ufffd'])
    assert.equal(summary(`[ERROR]   ${place} NoSuchMethod ${METHOD}`), READ, place);
  assert.equal(summary('T.opens:12 » ClassNotFound p.Lib'), 'NoClassDefFound p/Lib');
  assert.equal(summary('T.opens:12 » NoSuchMethod p.Lib.open(int)'), undefined);
});

test('of a message that is cut short only the start is known, unless the log has it whole', () => {
  const short = "T.opens:12 » NoSuchMethod 'void p.Lib.<in...";
  assert.equal(summary(short), 'NoSuchMethod voidp.Lib.<in…');
  assert.match(notesOnError(short).join(), /cut short/);
  assert.equal(summary('T » NoClassDefFound org/acme/Ca...'), 'NoClassDefFound org.acme.Ca…');
  assert.equal(summary(`${TYPE}: p.Lib.op`), 'NoSuchMethod p.Lib.op…');
  const log = `${TYPE}: ${METHOD}\n\tat a.User.go(User.java:3)\n${short}`;
  assert.deepEqual([summary(log), notesOnError(log)], [`${READ} in a/User`, []]);
});

test('what has no known form is not guessed at', () => {
  for (const text of [
    `${TYPE}: something went wrong`,
    `${TYPE}: 'void p.Lib.gr\ufffdn()'`,
    'java.lang.NoClassDefFoundError: see the log',
    'T » NoClassDefFound Could not initialize class ...',
    'The following method did not exist:',
  ]) {
    assert.match(summary(text)!, /^\w+ unread$/, text);
  }
});

test('the other errors of a log are counted, and a class that failed to initialize leads to the first failure', () => {
  const first = `${TYPE}: ${METHOD}\n\tat a.User.<clinit>(User.java:3)\n`;
  const log = `java.lang.NoSuchFieldError: n\n${first}java.lang.NoClassDefFoundError: Could not initialize class a.User`;
  assert.equal(summary(log), `${READ} in a/User`);
  assert.deepEqual(notesOnError(log), ['this is about the last error of the text, which has 1 other linkage error']);
});

// At quadratic cost each of these would take hours.
test('an error is found after megabytes that look like markup, escapes or JSON', () => {
  for (const noise of [
    '<a '.repeat(300_000) + '&lt;',
    '\\'.repeat(1_000_000),
    '{"a":'.repeat(200_000),
    '[1;'.repeat(300_000),
    `{${' \n'.repeat(300_000)}`,
    `\\n${' '.repeat(500_000)}`,
  ])
    assert.equal(summary(`${noise}\n${TYPE}: ${METHOD}`), READ);
});
