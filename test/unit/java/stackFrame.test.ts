import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseStackFrame } from '../../../src/java/stackFrame';

const frame = (className, method, line?, jar?) => ({ className, method, line, jar });

test('frames are read in the forms that the JVM and loggers write', () => {
  const forms = [
    ['\tat com.acme.Foo.bar(Foo.java:42)', frame('com/acme/Foo', 'bar', 42)],
    ['com.acme.Foo$1.<init>(Foo.java:7)', frame('com/acme/Foo$1', '<init>', 7)],
    ['at Main.main(Main.kt:3)', frame('Main', 'main', 3)],
    ['at java.base/java.lang.Thread.run(Thread.java:833)', frame('java/lang/Thread', 'run', 833)],
    ['at app//a.B.lambda$go$0(B.java:5)', frame('a/B', 'lambda$go$0', 5)],
    ['at loader/shop@1.2/a.B.go(Unknown Source)', frame('a/B', 'go')],
    ['at java.base/a.B.go(Native Method)', frame('a/B', 'go')],
    ['at loader/shop@9.0/a.B.go(B.java)', frame('a/B', 'go')],
    ['at a.B.go(java.base@17.0.2/Native Method)', frame('a/B', 'go')],
    ['at a.B.go(java.base@17.0.2/B.java:9)', frame('a/B', 'go', 9)],
    ['at a.b.c(r8-map-id-1f:12)', frame('a/b', 'c', 12)],
    ['at a.BTest.stops at the end(BTest.kt:5)', frame('a/BTest', 'stops at the end', 5)],
    ['at a.B.go (B.java:9)', frame('a/B', 'go', 9)],
    ['[ERROR] 12:00 at a.B.go(B.java:9) ~[shop-1.0.jar!/:1.0]', frame('a/B', 'go', 9, 'shop-1.0.jar')],
    ['at a.B$$SpringCGLIB$$0.go(<generated>)', frame('a/B', 'go')],
    ['at a.B$$Lambda$14/0x0000000800c03000.run(Unknown Source)', frame('a/B', 'run')],
  ];
  for (const [text, expected] of forms) {
    const file = /\w+\.(java|kt)(?=[:)])/.exec(text)?.[0];
    assert.deepEqual(parseStackFrame(text), { ...expected, file }, text);
  }
});

test('addresses and class names are not frames', () => {
  for (const text of [
    'a.B',
    'lib/a.jar#a/B.class',
    'app.v2 (1).jar',
    'a.jar#notes.v2(draft.txt)',
    'a.B.go(int, long)',
    'my.notes copy (draft.txt)',
  ]) {
    assert.equal(parseStackFrame(text), undefined, text);
  }
});
