@file:JvmName("Prices")
@file:JvmMultifileClass

package shop

/** Half of it. */
fun half(cents: Int): Int = cents / 2
