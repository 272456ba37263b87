package shop.cart

import java.io.Closeable

/* A comment may /* nest */ and hold class Ghost { */
typealias Listener = (item: Item) -> Unit

/** Something to buy, for a [price]. */
data class Item(val name: String, val price: Int = 0)

@JvmInline
value class Sku(val code: String)

enum class Size(val factor: Int) {
    SMALL(1),
    LARGE(3) {
        override fun label() = "large"
    };

    open fun label(): String = "size ${listOf(factor).joinToString { "}$it" }}"
}

sealed interface Priced<out T : Any> {
    val worth: T?
    fun describe(): String = "priced"
}

class Cart<T> internal constructor(private val owner: T) : Closeable where T : CharSequence, T : Comparable<T> {
    private val items = mutableListOf<Item>()
    var note: String? = null
        private set
    val total: Int
        get() = items.sumOf { it.price }
    val label by lazy { "cart of $owner" }

    /**
     * Adds an item, and tells the [listener].
     *
     * @param count how many
     */
    fun add(item: Item, count: Int = 1, listener: Listener? = null) {
        repeat(count) { items.add(item) }
        listener?.invoke(item)
    }

    fun add(sku: Sku) = add(Item(sku.code, LIMIT))

    fun add(vararg names: String) {
        for (name in names) add(Item(name), total)
    }

    suspend fun pay(block: suspend Cart<T>.(Int) -> Boolean): Boolean = block(total)

    @JvmName("sumAll")
    fun `sum of`(others: List<Cart<*>>): Long = others.size + 70_000L

    @Deprecated("It costs \$5", level = DeprecationLevel.WARNING)
    override fun close() {
        val task = object : Runnable {
            override fun run() = items.clear()
        }
        task.run()
    }

    inner class Line(val who: T)

    companion object {
        const val LIMIT = 99

        @JvmStatic
        fun of(name: String): Cart<String> = Cart(name)
    }
}

fun IntArray.cheapest(): Int = this[0]

fun LongArray.cheapest(): Long = this[0]

inline fun <reified T> Any.isA(): Boolean = this is T

fun empty() = Cart.of("nobody").total
