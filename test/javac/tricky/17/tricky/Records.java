package tricky;

public class Records {
    record Label(String text, int width) {
        Label(String text, int width) {
            this.text = text.strip();
            this.width = width;
        }
    }

    record Offset(int value) {
        Offset(int value) { this.value = value + 1; }
    }

    record Positive(int value) {
        Positive {
            value = Math.abs(value);
        }
    }

    record Guarded(int value) {
        public synchronized int value() { return this.value; }
    }

    record Plain(int left, long right) {}
}
