package tricky;

public class Matching {
    sealed interface Part {}

    record Pair(int left, int right) implements Part {}

    enum Side implements Part { LEFT, RIGHT }

    static int sum(Object value) {
        return value instanceof Pair(int left, int right) ? left + right : 0;
    }

    static int guarded(Object value) {
        return switch (value) {
            case String text when text.isEmpty() -> Flow.step();
            case Integer number -> number;
            default -> 0;
        };
    }

    static int mixed(Part part) {
        return switch (part) {
            case Pair(int left, int right) -> left;
            case Side side -> 3;
        };
    }
}
