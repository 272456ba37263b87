package tricky;

import java.util.ArrayList;
import java.util.List;

public class Startup {
    static final List<String> NAMES = new ArrayList<>();

    static {
        NAMES.add("first");
    }

    static final int SIZE = NAMES.size();

    static class Backwards {
        static int second;
        static int first;
        static int third;

        static {
            first = Flow.step();
            second = Flow.step();
            third = Flow.step();
        }
    }

    enum Level {
        LOW,
        HIGH {
            public String toString() { return "high"; }
        };

        static {
            Flow.see(LOW);
        }

        static final int LIMIT = Flow.step();
    }
}
