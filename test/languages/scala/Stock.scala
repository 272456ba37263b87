package depot
package stock

trait Counted {
  def count: Int
}

/** What is on the shelves. */
case class Stock(name: String, count: Int) extends Counted {
  def +(more: Int): Stock = copy(count = count + more)

  /** Takes some away, as [[Stock.+]] adds them. */
  def take(some: Int): Stock =
    if (some > count) Stock.none
    else this + -some

  def take(all: Boolean): Stock = take(count)
}

object Stock {
  val none = Stock("", 0)

  def total(all: List[Stock]): Int = all.map { stock =>
    stock.count
  }.sum
}
