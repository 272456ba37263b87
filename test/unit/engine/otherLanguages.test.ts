// Classes of Kotlin, Scala and Groovy, as their real compilers made them: their texts, and the ways around in those.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathOf } from '../../../src/archive/address';
import { addressIn, testEngine } from '../../support/engine';
import { classesOf, languageFiles, sourcesOf } from '../../support/languages';
import { scratch } from '../../support/scratch';
import { zipOf } from '../../support/zip';

const engine = testEngine();
const KOTLIN = sourcesOf('kotlin');
const folder = scratch({
  ...languageFiles(),
  'platforms/lombok.jar': classesOf('lombok'),
  'platforms/lombok-sources.jar': zipOf({ 'jvmMain/crm/Customer.java': 'class Customer {}' }),
  'platforms/kotlin.jar': classesOf('kotlin'),
  'platforms/kotlin-sources.jar': zipOf({
    'jvmMain/other/Cart.kt': 'package other\nclass Cart',
    'apiMain/Cart.kt': 'package shop.cart\nexpect class Cart<T>',
    'jsMain/Cart.kt': 'package shop.cart\nactual class Cart<T> { fun toJs() = 1 }',
    'sharedMain/Cart.kt': KOTLIN['commonMain/Cart.kt'],
  }),
});
const CART = 'kotlin.jar#shop/cart/Cart.class';

async function open(path, more = {}) {
  const request = { address: addressIn(await folder, path), classPath: [], sought: {}, ...more };
  const document = await engine.browse('classDocument', request).result();
  const lines = document.text.split('\n');
  /** The `|` in `around` is the position. */
  const ask = (job, around) => {
    const line = lines.findIndex((text) => text.includes(around.replace('|', '')));
    assert.ok(line >= 0, around);
    const character = lines[line].indexOf(around.replace('|', '')) + around.indexOf('|');
    return engine.browse(job, { ...request, position: { line, character } }).result();
  };
  const names = (nodes) => nodes.map(({ name, children }) => (children.length ? `${name}{${names(children)}}` : name));
  return {
    ...document,
    ask,
    symbolsAt: async (around) =>
      (await ask('nameAt', around))?.symbols.map(({ owner, member }) => [owner, member?.name].join(' ').trim()),
    outline: async () => names(await engine.browse('classOutline', request).result()).join(),
    async lineOf(name, descriptor, owner) {
      const locations = [{ owner, member: name && { name, descriptor } }];
      const [{ start }] = (await engine.browse('locateInClass', { ...request, locations }).result()).ranges;
      return lines[start.line].trim();
    },
  };
}

test('a class opens as its file, in whatever folder the sources have it', async () => {
  for (const [path, language, entry] of [
    [CART, 'kotlin', 'commonMain/Cart.kt'],
    ['kotlin.jar#shop/cart/CartKt.class', 'kotlin', 'commonMain/Cart.kt'],
    ['kotlin.jar#shop/cart/Cart$close$task$1.class', 'kotlin', 'commonMain/Cart.kt'],
    ['kotlin.jar#shop/Prices__PricesJvmKt.class', 'kotlin', 'jvmMain/PricesJvm.kt'],
    ['scala.jar#depot/stock/Stock$.class', 'scala', 'Stock.scala'],
    ['scala.jar#depot/stock/Counted.class', 'scala', 'Stock.scala'],
    ['groovy.jar#desk/Order.class', 'groovy', 'Order.groovy'],
  ]) {
    const shown = await open(`with/${path}`);
    assert.deepEqual([shown.language, pathOf(shown.source), shown.mismatch], [language, entry, undefined], path);
    assert.equal(shown.text, sourcesOf(language)[entry]);
  }
});

test('of files with one name, it is the one that was compiled for the JVM', async () => {
  for (const path of [CART, 'kotlin.jar#shop/cart/CartKt.class'])
    assert.equal(pathOf((await open(`platforms/${path}`)).source), 'sharedMain/Cart.kt');
});

test("a class of Java is found in a folder of Kotlin's source sets", async () => {
  assert.equal(pathOf((await open('platforms/lombok.jar#crm/Customer.class')).source), 'jvmMain/crm/Customer.java');
});

test('a facade opens as the file that has the member, and otherwise as the one that it is named after', async () => {
  const sourceFor = async (member) =>
    pathOf((await open('with/kotlin.jar#shop/Prices.class', { sought: { member } })).source);
  assert.equal(await sourceFor({ name: 'half', descriptor: '(I)I' }), 'commonMain/Prices.kt');
  assert.equal(await sourceFor({ name: 'format' }), 'jvmMain/PricesJvm.kt');
  assert.equal(await sourceFor(undefined), 'commonMain/Prices.kt');
  const { text, parts } = await open('bare/kotlin.jar#shop/Prices.class');
  assert.equal(parts.length, 2);
  assert.match(text, /\/\/ PricesJvm.kt\nfun half\(cents: BigInteger\)[^]*\/\/ Prices.kt\nfun half\(cents: Int\)/);
});

test('without sources, Kotlin has its declarations', async () => {
  const { view, text } = await open(`bare/${CART}`);
  assert.equal(view, 'kotlin');
  assert.equal(
    text.replaceAll('/* compiled code */', '*'),
    `// Declarations from Kotlin's metadata in kotlin.jar#shop/cart/Cart.class (Java 8)
package shop.cart

import java.io.Closeable

class Cart<T> internal constructor(owner: T) : Closeable where T : CharSequence, T : Comparable<T> {
    private val owner: T
    private val items: MutableList<Item>
    var note: String?
        private set
    val total: Int
        get() { * }
    val label: String by … *
    fun add(item: Item, count: Int = …, listener: Listener? = …) { * }
    fun add(sku: Sku) { * }
    fun add(vararg names: String) { * }
    suspend fun pay(block: suspend Cart<T>.(Int) -> Boolean): Boolean { * }
    @JvmName(name = "sumAll")
    fun \`sum of\`(others: List<Cart<*>>): Long { * }
    @Deprecated(message = "It costs \\$5", level = DeprecationLevel.WARNING)
    open fun close() { * }

    inner class Line(who: T) {
        val who: T
    }

    companion object {
        const val LIMIT: Int = 99
        @JvmStatic
        fun of(name: String): Cart<String> { * }
    }
}
`,
  );
  for (const [name, expected] of [
    ['CartKt', /^typealias Listener = \(item: Item\) -> Unit$[^]*^inline fun <reified T> Any.isA\(\): Boolean/m],
    ['Size', /^enum class Size\(factor: Int\) \{\n {4}SMALL,\n {4}LARGE;\n/m],
    ['Priced', /^sealed interface Priced<out T : Any> \{\n {4}val worth: T\?\n/m],
    ['Sku', /^@JvmInline\nvalue class Sku\(code: String\)/m],
  ])
    assert.match((await open(`bare/kotlin.jar#shop/cart/${name}.class`)).text, expected);
});

test('what the declarations do not have is shown decompiled', async () => {
  const viewFor = async (path, sought) =>
    (await engine.browse('whereShown', { address: addressIn(await folder, `bare/${path}`), sought }).result()).view;
  assert.equal(await viewFor(CART, { member: { name: 'getTotal' } }), 'kotlin');
  for (const sought of [
    undefined,
    { member: { name: 'add' }, line: 42 },
    { used: { owner: 'a/B' } },
    { number: '70000' },
  ])
    assert.equal(await viewFor(CART, sought), 'vineflower');
  assert.equal(await viewFor('kotlin.jar#shop/cart/Cart$close$task$1.class', {}), 'vineflower');
  assert.equal(await viewFor('scala.jar#depot/stock/Stock.class', {}), 'vineflower');
});

test('each language has an outline', async () => {
  assert.equal(
    await (await open(`with/${CART}`)).outline(),
    'Listener,Item{Item,name,price},Sku{Sku,code},Size{Size,factor,SMALL,LARGE{label},label},Priced{worth,describe},' +
      'Cart{Cart,owner,items,note,total,label,add,add,add,pay,sum of,close{Runnable{run}},Line{Line,who},Companion{LIMIT,of}},' +
      'cheapest,cheapest,isA,empty',
  );
  assert.equal(
    await (await open(`bare/${CART}`)).outline(),
    'Cart{Cart,owner,items,note,total,label,add,add,add,pay,sum of,close,Line{Line,who},Companion{LIMIT,of}}',
  );
  assert.equal(
    await (await open('with/scala.jar#depot/stock/Stock.class')).outline(),
    'Counted{count},Stock{Stock,name,count,+,take,take},Stock{none,total}',
  );
  assert.equal(await (await open('with/groovy.jar#desk/Order.class')).outline(), 'Order{name,count,Order,twice,greet}');
});

test('a member leads to its declaration, whatever the compiler named it', async () => {
  for (const place of ['with', 'bare']) {
    const { lineOf } = await open(`${place}/${CART}`);
    assert.match(await lineOf('getTotal'), /^val total/);
    assert.match(await lineOf('add', '([Ljava/lang/String;)V'), /^fun add\(vararg/);
    assert.match(await lineOf('add$default'), /^fun add\(item/);
    assert.match(await lineOf('sumAll'), /^fun `sum of`/);
    assert.match(await lineOf('of'), /^fun of/);
    assert.match(await lineOf('LIMIT'), /^const val LIMIT/);
    assert.match(await lineOf('<init>'), /^class Cart/);
    assert.match(
      await (await open(`${place}/kotlin.jar#shop/cart/CartKt.class`)).lineOf('cheapest', '([J)J'),
      /^fun LongArray/,
    );
  }
  assert.match(
    await (await open(`with/${CART}`)).lineOf('run', '()V', 'shop/cart/Cart$close$task$1'),
    /^override fun run/,
  );
  const stock = await open('with/scala.jar#depot/stock/Stock.class');
  assert.match(await stock.lineOf('$plus'), /^def \+/);
  assert.match(await stock.lineOf('take', '(Z)Ldepot/stock/Stock;'), /^def take\(all/);
  assert.match(await stock.lineOf('total'), /^def total/);
  assert.match(await (await open('with/scala.jar#depot/stock/Stock$.class')).lineOf(), /^object Stock/);
  assert.match(await (await open('with/groovy.jar#desk/Order.class')).lineOf('getName'), /^String name/);
});

test('a name stands for what the code uses there, also in an entry of the sources', async () => {
  for (const path of [`with/${CART}`, 'with/kotlin-sources.jar#commonMain/Cart.kt']) {
    const { symbolsAt } = await open(path);
    assert.deepEqual(await symbolsAt('add(Item(name), to|tal)'), ['shop/cart/Cart getTotal']);
    assert.deepEqual(await symbolsAt('a|dd(Item(name), total)'), ['shop/cart/Cart add$default']);
    assert.deepEqual(await symbolsAt('Cart.o|f("nobody")'), ['shop/cart/Cart$Companion of']);
    assert.deepEqual(await symbolsAt(': Clo|seable'), ['java/io/Closeable']);
    assert.deepEqual(await symbolsAt('fun `su|m of`'), ['shop/cart/Cart sumAll']);
    assert.equal(await symbolsAt('repeat(cou|nt)'), undefined);
  }
  const { symbolsAt, ask } = await open(`bare/${CART}`);
  assert.deepEqual(await symbolsAt('MutableLi|st<Item>'), ['java/util/List']);
  assert.deepEqual(await symbolsAt('sku: S|ku'), ['shop/cart/Sku']);
  assert.match((await ask('symbolAround', 'fun add(sku: Sku) { |/*')).member.name, /^add-/);
  assert.equal((await ask('symbolAround', 'get() { |/*')).member.name, 'getTotal');
});

test('a symbol has its documentation, and in Kotlin its own declaration', async () => {
  const about = async (path, owner, name, descriptor) => {
    const request = {
      address: addressIn(await folder, path),
      classPath: [],
      symbol: { owner, member: name && { name, descriptor } },
    };
    const { kotlin, markdown } = await engine.browse('documentation', request).result();
    return [kotlin, markdown];
  };
  const add = ['shop/cart/Cart', 'add', '(Lshop/cart/Item;ILkotlin/jvm/functions/Function1;)V'];
  const heading = 'fun add(item: Item, count: Int = …, listener: Listener? = …)';
  assert.deepEqual(await about(`with/${CART}`, ...add), [
    heading,
    'Adds an item, and tells the `listener`.\n\n**Parameters:** `count` how many',
  ]);
  assert.deepEqual(await about(`bare/${CART}`, ...add), [heading, undefined]);
  assert.deepEqual(await about('with/kotlin.jar#shop/Prices.class', 'shop/Prices', 'half', '(I)I'), [
    'fun half(cents: Int): Int',
    'Half of it.',
  ]);
  const stock = 'depot/stock/Stock';
  assert.deepEqual(await about(`with/scala.jar#${stock}.class`, stock), [undefined, 'What is on the shelves.']);
  assert.deepEqual(await about(`with/scala.jar#${stock}.class`, stock, 'hashCode', '()I'), [undefined, undefined]);
});

test("decompiled as Java, Kotlin's and Scala's metadata takes one line, and every function has its body", async () => {
  for (const [path, view, folded] of [
    ['kotlin.jar#shop/cart/CartKt.class', 'vineflower', /^@Metadata\(\/\* folded[^\n]*\)$[^]* isA\([^]*instanceof/m],
    ['kotlin.jar#shop/cart/Item.class', 'cfr', /^@Metadata\(\/\* folded[^\n]*\)$/m],
    ['scala.jar#depot/stock/Counted.class', 'vineflower', /^@ScalaSignature\(\/\* folded[^\n]*\)$/m],
  ]) {
    const { text } = await open(`bare/${path}`, { view });
    assert.match(text, folded);
    assert.doesNotMatch(text, /\\u000/);
  }
});
