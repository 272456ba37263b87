@file:JvmName("Prices")
@file:JvmMultifileClass

package shop

fun half(cents: java.math.BigInteger): java.math.BigInteger = cents.shiftRight(1)

fun format(cents: Int) = "$cents cents"
