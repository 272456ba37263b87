import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseJvmMessage } from '../../../src/features/check/pastedError';

function summary(text: string): string {
  const { error, className, member, descriptor, from } = parseJvmMessage(text)!;
  return [error.replace(/Error$/, ''), className, member, descriptor, from && `from ${from}`].filter(Boolean).join(' ');
}

const OPEN = 'NoSuchMethod p/Lib open (Ljava/lang/String;[I)V';
const LOADERS = "(Main and p.Lib are in unnamed module of loader 'app')";

for (const [message, expected] of [
  ['NoSuchMethodError: p.Lib.open(Ljava/lang/String;[I)V', OPEN],
  ["NoSuchMethodError: 'void p.Lib.open(java.lang.String, int[])'", OPEN],
  ['NoSuchMethodError: void p.Lib.open(java.lang.String, int[])', 'NoSuchMethod p/Lib open (Ljava/lang/String;[I)V'],
  ['NoSuchMethodError: p/Lib.open(Ljava/lang/String;[I)V (loaded from file:/a.jar by x) called from class Main', OPEN],
  ["NoSuchMethodError: 'p.A$B[][] p.Lib.of()'", 'NoSuchMethod p/Lib of ()[[Lp/A$B;'],
  ['NoSuchMethodError: p.Lib.<init>(I)V', 'NoSuchMethod p/Lib <init> (I)V'],
  ['NoSuchMethodError: p.Lib: method <init>()V not found', 'NoSuchMethod p/Lib <init> ()V'],
  ["NoSuchMethodError: p.Lib: method 'void <init>()' not found", 'NoSuchMethod p/Lib <init> ()V'],
  ['NoSuchFieldError: COUNT', 'NoSuchField COUNT'],
  ["NoSuchFieldError: Class p.Lib does not have member field 'long[] n'", 'NoSuchField p/Lib n [J'],
  ['NoClassDefFoundError: p/Lib', 'NoClassDefFound p/Lib'],
  ['NoClassDefFoundError: Lib', 'NoClassDefFound Lib'],
  ['NoClassDefFoundError: [Lp/Lib;', 'NoClassDefFound p/Lib'],
  ['NoClassDefFoundError: Lp/Lib;', 'NoClassDefFound p/Lib'],
  ['NoClassDefFoundError: Could not initialize class p.Lib', 'NoClassDefFound p/Lib'],
  ['ClassNotFoundException: p.Lib from [Module "deployment.a.war"]', 'NoClassDefFound p/Lib'],
  ['AbstractMethodError', 'AbstractMethod'],
  ['AbstractMethodError: Mine.stop()V', 'AbstractMethod Mine stop ()V'],
  ['AbstractMethodError: Method p/Mine.stop()V is abstract', 'AbstractMethod p/Mine stop ()V'],
  [
    'AbstractMethodError: Receiver class Mine does not define or inherit an implementation of the resolved method abstract stop()V of interface p.Lib.',
    'AbstractMethod p/Lib stop ()V from Mine',
  ],
  [
    "AbstractMethodError: Receiver class Main$$Lambda$1/0x0001 does not define or inherit an implementation of the resolved method 'abstract void stop(int)' of abstract class p.Lib.",
    'AbstractMethod p/Lib stop (I)V from Main',
  ],
  ['IllegalAccessError: tried to access method p.Lib.f()V from class Main', 'IllegalAccess p/Lib f ()V from Main'],
  ['IllegalAccessError: tried to access field p.Lib.n from class Main', 'IllegalAccess p/Lib n from Main'],
  ['IllegalAccessError: tried to access class p.Lib from class Main', 'IllegalAccess p/Lib from Main'],
  [
    `IllegalAccessError: class Main tried to access private method 'void p.Lib.f()' ${LOADERS}`,
    'IllegalAccess p/Lib f ()V from Main',
  ],
  ['IllegalAccessError: class Main cannot access its superclass p.Lib', 'IllegalAccess p/Lib from Main'],
  [
    'IllegalAccessError: class Main (in unnamed module @0x1) cannot access class sun.x.Y (in module java.base) because',
    'IllegalAccess sun/x/Y from Main',
  ],
  ['IncompatibleClassChangeError: Expected static method p.Lib.f()V', 'IncompatibleClassChange p/Lib f ()V'],
  ['IncompatibleClassChangeError: Implementing class', 'IncompatibleClassChange'],
  ['VerifyError: Cannot inherit from final class', 'IncompatibleClassChange'],
  ['VerifyError: class Mine overrides final method f.()V', 'IncompatibleClassChange f from Mine'],
  ['InstantiationError: p.Lib', 'Instantiation p/Lib'],
  ['UnsupportedClassVersionError: p/Lib : Unsupported major.minor version 52.0', 'UnsupportedClassVersion p/Lib'],
  [
    'UnsupportedClassVersionError: Lib has been compiled by a more recent version of the Java Runtime',
    'UnsupportedClassVersion Lib',
  ],
]) {
  test(`it reads ${message.slice(0, 90)}`, () => {
    assert.equal(summary(`Exception in thread "main" java.lang.${message}`), expected);
    assert.equal(summary(`${message}\r\n\tat a.Main.run(Main.java:3)\r\n`), expected);
  });
}

test('in a stack trace, the root cause counts with its frames, however its lines are joined', () => {
  const lines = [
    'a.BeanException: no bean; nested exception is java.lang.NoClassDefFoundError: p/Other',
    '\tat a.Factory.make(Factory.java:9)',
    'Caused by: java.lang.NoClassDefFoundError: p/Lib',
    '\tat a.User.go(User.java:3) ~[user.jar:1]',
    '\tat java.base/java.lang.Thread.run(Thread.java:1)',
    'Caused by: java.lang.ClassNotFoundException: p.Lib',
    '\tat java.net.URLClassLoader.findClass(URLClassLoader.java:1)',
  ];
  const coloured = lines.map((line) => `\x1b[31m${line.replace(': p/', ': \x1b[1mp/')}\x1b[0m`).join('\n');
  for (const text of [
    ...['\n', '\r\n', '\r', ' ', '\n\n', '\nshop-1 | '].map((lineEnd) => lines.join(lineEnd)),
    JSON.stringify({ trace: lines.join('\n') }),
    lines.join('#012').replaceAll('\t', '#011'),
    coloured,
    JSON.stringify({ trace: coloured }),
  ]) {
    const { className, frames } = parseJvmMessage(text)!;
    assert.deepEqual([className, frames], ['p/Lib', ['a/User', 'java/lang/Thread']], text);
  }
});

test('other text, and the name of an error as a class, is no message', () => {
  for (const text of [
    'java.lang.NullPointerException: x',
    'at a.NoSuchMethodError.f(A.java:1)',
    'MyNoSuchMethodError: a.b()V',
    '',
  ]) {
    assert.equal(parseJvmMessage(text), undefined);
  }
});

test("the frames of a later trace are not the error's", () => {
  const log = 'java.lang.NoSuchFieldError: n\n\tat a.A.f(A.java:1)\na.Oops\n\tat a.B.g(B.java:2)';
  assert.deepEqual(parseJvmMessage(log)!.frames, ['a/A']);
});

test("of two errors of the verifier, the facts are the last one's", () => {
  const error = (from: string, type: string): string =>
    `java.lang.VerifyError: Bad return type\nException Details:\n  Location:\n    ${from}.f()Lp/Base; @1: areturn\n` +
    `  Reason:\n    Type '${type}' (current frame, stack[0]) is not assignable\n\tat a.Main.main(Main.java:1)\n`;
  const log = error('a/First', 'p/One') + error('a/Second', 'p/Two');
  for (const text of [log, JSON.stringify({ log })]) assert.equal(summary(text), 'Verify p/Two from a/Second');
});

// At quadratic cost each of these would take hours.
test('the last error is found at the end of a long log, and of a long line', () => {
  const last = "java.lang.NoSuchMethodError: 'void p.Lib.open(java.lang.String, int[])'";
  for (const filler of [
    'java.lang.NoSuchFieldError: n\n\tat a.B.c(B.java:1)\n',
    'java.lang.NoSuchFieldError: n at a.B.c(B.java:1) ',
    'java.lang.NoClassDefFoundError: ',
  ]) {
    assert.equal(summary(filler.repeat(100_000) + last), OPEN);
  }
});
