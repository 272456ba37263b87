package desk

/** An order. */
class Order {
    String name = 'it\'s {'
    int count

    Order(String name) {
        this.name = name
    }

    /** Doubles <b>each</b>. */
    def twice(List<Integer> numbers) {
        numbers.collect { it * 2 }
    }

    static String greet(who) { "hello ${who}" }
}
