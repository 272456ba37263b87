package tricky;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;

public class Flow {
    private int count;
    private volatile Object latest;

    static boolean ready() { return true; }

    static int step() { return 1; }

    static void see(Object value) {}

    static boolean commit() {
        boolean saved = false;
        try {
            saved = ready();
            return saved;
        } finally {
            if (!saved) see("undone");
        }
    }

    static void drain(Object task) {
        while (task != null || (task = "next") != null && ready()) {
            try {
                see(task);
            } finally {
                task = null;
                step();
            }
        }
    }

    static int overrule() {
        try {
            step();
        } finally {
            return step();
        }
    }

    static int beforeConstant(Object value) {
        Objects.requireNonNull(value);
        return 7;
    }

    static Supplier<Object> beforeLambda(Object value) {
        Objects.requireNonNull(value);
        return () -> value;
    }

    static int byGetClass(Object value) {
        value.getClass();
        return 8;
    }

    static Supplier<String> bound(Object value) { return value::toString; }

    static IntFunction<int[]> arrays() { return int[]::new; }

    static String markers(String left, int right) { return left + "\u0001" + right + "-\u0002"; }

    Object once() {
        Object seen;
        if ((seen = this.latest) == null) step();
        return seen;
    }

    int sugar(List<String> words, Closeable resource) throws IOException {
        int total = 0;
        assert ready() : "not ready";
        outer:
        for (String word : words) {
            switch (word) {
                case "skip":
                    continue outer;
                case "stop":
                    break outer;
                case "more":
                    total += step();
                default:
                    see(word);
            }
        }
        try (Closeable open = resource) {
            synchronized (this) {
                this.count += total;
            }
        }
        return ready() && total > 2 ? step() : total;
    }

    class Inner {
        int bump() { return ++Flow.this.count; }
    }
}
