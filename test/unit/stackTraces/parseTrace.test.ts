import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseTraces, traceAround } from '../../../src/features/openStackTrace/parseTrace';
import { framesIn } from '../../../src/java/logText';

const TRACE = `12:00 WARN retrying after a.b.OldException: gone
Exception in thread "main" java.lang.IllegalStateException: no total at all
\tat a.Cart.total(Cart.java:42) ~[shop.jar:1.0]
\tat java.base/java.lang.Thread.run(Thread.java:833)
\tSuppressed: a.Oops
\t\tat a.Cart.close(Cart.java:7)
Caused by: java.io.IOException: Broken pipe
\tat a.Pipe.write(Native Method)
\t... 2 more
12:01 INFO on we go
the end`;

const EXPECTED = [
  'java.lang.IllegalStateException: no total at all: total 42, run 833',
  'Suppressed: a.Oops: close 7',
  'Caused by: java.io.IOException: Broken pipe: write',
];

const outline = (text) =>
  parseTraces(text).map(
    ({ heading, frames }) =>
      `${heading}: ${frames.map(({ method, line = '' }) => `${method} ${line}`.trim()).join(', ')}`,
  );
const links = (text) => [...framesIn(text)].map(({ start, end }) => text.slice(start, end));

test('a trace is divided among its exceptions, however a log or a paste has changed its lines', () => {
  const forms = {
    plain: TRACE,
    windows: TRACE.replaceAll('\n', '\r\n'),
    flattened: TRACE.replaceAll('\n', ' '),
    json: JSON.stringify({ stack: TRACE }),
    syslog: TRACE.replaceAll('\n', '#012').replaceAll('\t', '#011'),
    docker: TRACE.replace(/.+/g, (line) => JSON.stringify({ log: `${line}\n`, stream: 'stderr', time: '12:00' })),
    html: `<pre>${TRACE.replaceAll('"', '&quot;').replaceAll('/', '&#47;').replaceAll('\n', '<br>')}</pre>`,
    prefixed: TRACE.replace(/^/gm, 'shop-1 | '),
    coloured: TRACE.replaceAll('\tat', '\t\x1b[1mat\x1b[m').replaceAll('(Cart', '(\x1b[1mCart'),
  };
  for (const [form, text] of Object.entries(forms)) assert.deepEqual(outline(text), EXPECTED, form);
  assert.equal(parseTraces(TRACE)[0].frames[0].jar, 'shop.jar');
});

test('a thread dump is divided among its threads', () => {
  const dump = `"main" #1 prio=5
   java.lang.Thread.State: WAITING
\tat a.B.go(java.base@17.0.2/B.java:9)
\t- locked <0x1> (a java.lang.Object)
\tat a.B.main(B.java:3)

"worker 2" #9 daemon
\tat a.B.work(B.java:20)`;
  assert.deepEqual(outline(dump), ['"main": go 9, main 3', '"worker 2": work 20']);
});

test('a link covers the frame and nothing around it', () => {
  for (const [before, frame, after = ''] of [
    ['\tat ', 'a.B$1.<init>(B.java:7)'],
    ['[ERROR]   ', 'a.BTest.fails(BTest.java:12)', ' expected: 1'],
    ['    at ', 'a.B.go (B.java:9)'],
    ['  at ', 'app//a.BTest.stops at the end(BTest.kt:5)'],
    ['  at ', 'a.BTest.gives 1 back(BTest.kt:5)'],
    ['failed at 12:00 in ', 'a.B.go(Unknown Source)', ' [a.jar:1]'],
    ['{"top":"', 'a.B.go(B.java:9)', '"}'],
  ]) {
    assert.deepEqual(links(before + frame + after), [frame]);
  }
});

test('calls in code, and the traces of other languages, are not frames', () => {
  const text = `list.add(item); a.B.go(); see a.b(notes.txt)
    at Object.run (/app/main.js:10:5)
    at Module.load (node:internal/modules/cjs/loader:1:2)
   at Shop.Cart.Total(String id) in Cart.cs:line 3`;
  assert.deepEqual(links(text), []);
});

test('the trace at a cursor is whole from any of its lines, and there is none beside it', () => {
  const lines = TRACE.split('\n');
  const around = lines.map((_, at) => traceAround((index) => lines[index], at));
  const whole = lines.slice(1, 9).join('\n');
  assert.deepEqual(around, [undefined, ...Array(8).fill(whole), undefined, undefined]);
});

test("neither JUnit's note on trimmed frames nor a message of several lines ends the trace at a cursor", () => {
  const lines = [
    'a.Oops',
    ' at a.B.go(B.java:1)',
    ' ... 30 trimmed',
    'Caused by: a.Bad: one',
    'two',
    '',
    ' at a.B.c(B.java:2)',
  ];
  const around = (at) => traceAround((index) => lines[index], at);
  assert.deepEqual([around(1), around(6)], Array(2).fill(lines.join('\n')));
});

test('a path of Windows in a heading is not taken for a line end, in a plain log or in JSON', () => {
  const trace = 'java.io.IOException: C:\\new\\notes\n\tat a.B.go(B.java:1)';
  assert.deepEqual(outline(trace), ['java.io.IOException: C:\\new\\notes: go 1']);
  assert.deepEqual(outline(JSON.stringify({ log: `failed\n${trace}` })), outline(trace));
});

// At quadratic cost each of these would take hours.
test('a trace is found after megabytes that look like the start of one', () => {
  for (const noise of [`a.${'Error'.repeat(400_000)}!`, 'a.'.repeat(1_000_000), `\x1b${';'.repeat(2_000_000)}`]) {
    assert.deepEqual(outline(`${noise}\na.BadError\n\tat a.B.go(B.java:1)`), ['a.BadError: go 1']);
  }
});
