import assert from 'node:assert/strict';
import { test } from 'node:test';
import { declaredPackage } from '../../../src/java/source/declaredPackage';

test('a glob in a line comment opens no comment that would hide the package', () => {
  assert.equal(declaredPackage('// Made from proto/*.proto\npackage a.b;\n\n/** A cart. */\nclass Cart {}'), 'a/b');
});

test('a package in a comment or a text block is not declared', () => {
  const source = '/* See https://acme.test\npackage c */\npackage a.b\nval text = """\npackage d\n"""';
  assert.equal(declaredPackage(source), 'a/b');
});

test("Scala's steps make one package, without its package object", () => {
  assert.equal(declaredPackage('package a\npackage b\npackage object c {}'), 'a/b');
});
