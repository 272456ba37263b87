import assert from 'node:assert/strict';
import { test } from 'node:test';
import { commentBefore, documentationIn, documentationOfTag } from '../../../src/java/source/documentation';
import { addressIn, testEngine } from '../../support/engine';
import { jarOf, method } from '../../support/linkage';
import { scratch } from '../../support/scratch';
import { zipOf } from '../../support/zip';

const engine = testEngine();
const comment = (text) => `/**\n${text.replace(/^/gm, ' * ')}\n */`;

test("Javadoc's HTML and tags become Markdown", () => {
  const javadoc = `Finds a {@link Map#get(Object) value} in {@code Map<K, {V}>} &amp; a_b,
as <code>a &lt; b</code> does.

<p>Either:
<ul>
<li>one
<li>two</li>
</ul>
<pre>{@code
  @override
  List<T> all;
}</pre>
@author nobody
@param <T> the type
@param key the key
@return it
@throws IOException if {@link #close()} was called
@see java.util.List#size()`;
  assert.equal(
    documentationIn(comment(javadoc), 'java'),
    [
      'Finds a `value` in `Map<K, {V}>` \\& a\\_b, as `a < b` does.',
      'Either:',
      '- one \n- two',
      '```\n  @override\n  List<T> all;\n```',
      '**Parameters:**\n- `<T>` the type\n- `key` the key',
      '**Returns:** it',
      '**Throws:** `IOException` if `close()` was called',
      '**See also:** `java.util.List.size()`',
    ].join('\n\n'),
  );
});

test('KDoc and Markdown in Java stay Markdown, and an ordinary comment is no documentation', () => {
  assert.equal(
    documentationIn(comment('Is *a* [List].\n\n```\nall[0]\n```'), 'kotlin'),
    'Is *a* `List`.\n\n```\nall[0]\n```',
  );
  assert.equal(documentationIn('/// Is *it*.\n/// @since 23', 'java'), 'Is *it*.\n\n**Since:** 23');
  for (const other of ['/* Plain. */', '// Plain.', '/**/', '']) assert.equal(documentationIn(other, 'java'), '');
});

test("a class's comment documents the properties in its heading", () => {
  const kdoc = comment('A pair.\n@property first The [A].\n@property second The other.');
  assert.deepEqual(
    ['first', 'third'].map((name) => documentationOfTag(kdoc, name, 'kotlin')),
    ['The `A`.', ''],
  );
});

test("a library's text can neither fetch an image nor make a link", () => {
  const text =
    '![a](https://x.invalid/a.png) <img src="https://x.invalid/b.png"> [run](command:a.b) ![c][d] &#33;[e](f)';
  for (const language of ['java', 'kotlin'] as const)
    assert.doesNotMatch(documentationIn(comment(text), language), /!\[|(?<!\\)<img|(?<!\\)\]\(/);
});

test('a comment is found whole, even with an opening inside it', () => {
  const above = '/**\n * Takes lib/*.jar.\n */\n';
  assert.equal(commentBefore(`/* Other. */ int a;\n${above}int b;`, 20 + above.length), above);
});

test('a method inherits what it does not say itself', async () => {
  const methods = [method('open'), method('shut')];
  const folder = await scratch({
    'a.jar': jarOf([
      { name: 'p/Base', methods },
      { name: 'p/Door', superName: 'p/Base', methods },
    ]),
    'a-sources.jar': zipOf({
      'p/Base.java': 'class Base {\n/** Opens. */ void open() {}\n/** Shuts.\n@since 1 */ void shut() {} }',
      'p/Door.java':
        '/** A door. */ class Door {\n@Override void open() {}\n/** {@inheritDoc} Locks. */ void shut() {} }',
    }),
  });
  const about = async (name) => {
    const symbol = { owner: 'p/Door', member: name && { name, descriptor: '()V' } };
    const request = { address: addressIn(folder, 'a.jar#p/Door.class'), symbol };
    return (await engine.browse('documentation', request).result()).markdown;
  };
  assert.deepEqual(
    [await about(undefined), await about('open'), await about('shut')],
    ['A door.', 'Opens.', 'Shuts. Locks.'],
  );
});
