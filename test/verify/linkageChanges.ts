// Changes to a library, each with a program that was compiled before it. The JVM says what the right answer is.
//
// A library is its top-level types, one after another; `[a|b]` is `a` in the old version and `b` in the new one.
// A program is the body of `main`, then after `//` further members of its class. It imports the library's package.

export const CHANGES: Readonly<Record<string, readonly [library: string, program: string]>> = {
  'method removed': ['public class L { [public static void f() {}|] }', 'L.f();'],
  'result changed': ['public class L { public [int|long] f() { return 0; } }', 'new L().f();'],
  'parameter widened': ['public class L { public static void f([String|Object] a, int[][] b) {} }', 'L.f("", null);'],
  'constructor removed': ['public class L { public L([int a|]) {} }', 'new L(1);'],
  'constructor only in the superclass': [
    'public class B { public B() {} public B(int a) {} } public class L extends B { [public L(int a) {}|] }',
    'new L(1);',
  ],
  'inherited method removed': [
    'public class L { [protected void f() {}|] }',
    'new S().go(); // static class S extends L { void go() { f(); } }',
  ],
  'interface method removed': ['public interface L { [default void f() {}|] }', 'L l = new L() {}; l.f();'],
  'static method moved to a superinterface': [
    'public interface B { [|static void f() {}] } public interface L extends B { [static void f() {}|] }',
    'L.f();',
  ],
  'method moved down': [
    'public class B { [public void f() {}|] } public class L extends B { [|public void f() {}] }',
    'B b = new L(); b.f();',
  ],
  'method reference to a removed method': ['public class L { [public static void f() {}|] }', 'Runnable r = L::f;'],
  'removed method in a lambda': [
    'public class L { [public static void f() {}|] }',
    'Runnable r = () -> L.f(); r.run();',
  ],
  'varargs became one argument': ['public class L { public static void f([String...|String] a) {} }', 'L.f("");'],
  'generic bound changed': ['public class L { public static <T[| extends Number]> void f(T a) {} }', 'L.f(1);'],
  'record component removed': [
    'public record L(int a[, int b|]) { public static L of() { return new L(1[, 2|]); } }',
    'L.of().b();',
  ],
  'field removed': ['public class L { [public int n;|] }', 'int n = new L().n;'],
  'field type changed': ['public class L { public static [int|long] n; }', 'L.n = 1;'],
  'enum constant removed': ['public enum L { A[, B|] }', 'Object b = L.B;'],
  'interface field removed': ['public interface L { [Object O = new Object();|] }', 'Object o = L.O;'],
  'class removed': ['public class K {} [public class L {}|]', 'new L();'],
  'package removed': ['[public class L {}|]', 'new L();'],
  'nested class removed': ['public class L { [public static class N {}|] }', 'new L.N();'],
  'superclass removed': ['public class K {} [public class L {}|]', 'new S(); // static class S extends L {}'],
  'superinterface removed': [
    'public class K {} [public interface L {}|]',
    'new S(); // static class S implements L {}',
  ],
  'class literal of a removed class': ['public class K {} [public class L {}|]', 'Object c = L[][].class;'],
  'array of a removed class': ['public class K {} [public class L {}|]', 'Object c = new L[1][1];'],
  'test for a removed class': ['public class K {} [public class L {}|]', 'Object o = ""; boolean b = o instanceof L;'],
  'caught exception removed': [
    'public class K {} [public class L extends Error {}|]',
    'try { "".length(); } catch (L e) {}',
  ],
  'removed class in the type of a lambda': [
    'public class K {} [public class L {}|]',
    'java.util.function.Consumer<L> c = l -> {};',
  ],
  'interface of a lambda removed': ['public class K {} [public interface L { void f(); }|]', 'L l = () -> {};'],
  'method now private': ['public class L { [public|private] void f() {} }', 'new L().f();'],
  'method now package-private': ['public class L { [public|] static void f() {} }', 'L.f();'],
  'method now protected': ['public class L { [public|protected] void f() {} }', 'new L().f();'],
  'constructor now private': ['public class L { [public|private] L() {} }', 'new L();'],
  'constructor now protected': ['public class L { [public|protected] L() {} }', 'new L();'],
  'super constructor now package-private': [
    'public class L { [protected|] L() {} }',
    'new S(); // static class S extends L {}',
  ],
  'protected method of a sibling': [
    'public class L { [public|protected] void f() {} } public class K extends L {}',
    'new S().go(); // static class S extends L { void go() { new K().f(); } }',
  ],
  'protected method of another object': [
    'public class L { [public|protected] void f() {} }',
    'new S().go(); // static class S extends L { void go() { new L().f(); } }',
  ],
  'protected field of a parameter': [
    'public class L { [public|protected] long n; }',
    'new S().go(new S()); // static class S extends L { void go(L l) { l.n = l == this ? 1 : 2; } }',
  ],
  'protected method of this or another object': [
    'public class L { [public|protected] void f(long a, int b) {} }',
    'new S().go(true); // static class S extends L { void go(boolean b) { (b ? this : new L()).f(1, b ? 1 : 2); } }',
  ],
  'protected method of a variable, after a branch': [
    'public class L { [public|protected] void f() {} }',
    'new S().go(true); // static class S extends L { void go(boolean b) { L l = this; if (b) b = false; l.f(); } }',
  ],
  'protected constructor, for another object': [
    'public class L { [public|protected] L() {} }',
    'new S().go(); // static class S extends L { void go() { new L(); } }',
  ],
  'protected members of this, as its superclass': [
    'public class L { [public|protected] void f() {} [public|protected] int n; }',
    'new S().go(); // static class S extends L { void go() { super.n++; ((L) this).f(); L l = new S(); l.f(); } }',
  ],
  'method now native': ['public class L { public [void f() {}|native void f();] }', 'new L().f();'],
  'static method now native': ['public class L { public static [void f() {}|native void f();] }', 'L.f();'],
  'another method now native': ['public class L { public [void f() {}|native void f();] }', 'new L();'],
  'field now private': ['public class L { [public|private] int n; }', 'int n = new L().n;'],
  'assigned field now final': ['public class L { public [|final] Object o = null; }', 'new L().o = "";'],
  'assigned static field now final': ['public class L { public static [|final] Object o = null; }', 'L.o = "";'],
  'class now package-private': ['[public|] class L { public static void f() {} }', 'L.f();'],
  'nested class now private': ['public class L { [public|private] static class N { public N() {} } }', 'new L.N();'],
  'superclass now package-private': ['[public|] class L { public L() {} }', 'new S(); // static class S extends L {}'],
  'superinterface now package-private': ['[public|] interface L {}', 'new S(); // static class S implements L {}'],
  'interface method now private': ['public interface L { [default|private] void f() {} }', 'L l = new L() {}; l.f();'],
  'new interface method meets a hidden one': [
    'public interface L { [|void f();] static void run(L l) { [|l.f();] } }',
    'L.run(new S()); // static class S implements L { void f() {} }',
  ],
  'method now static': ['public class L { public [|static] void f() {} }', 'new L().f();'],
  'method no longer static': ['public class L { public [static|] void f() {} }', 'L.f();'],
  'field now static': ['public class L { public [|static] int n; }', 'int n = new L().n;'],
  'field no longer static': ['public class L { public [static|] int n; }', 'int n = L.n;'],
  'interface method now static': ['public interface L { [default|static] void f() {} }', 'L l = new L() {}; l.f();'],
  'class now an interface, called': ['public [class|interface] L { public static void f() {} }', 'L.f();'],
  'interface now a class, called': ['public [interface|class] L { public static void f() {} }', 'L.f();'],
  'class now an interface, extended': ['public [class|interface] L {}', 'new S(); // static class S extends L {}'],
  'interface now a class, implemented': ['public [interface|class] L {}', 'new S(); // static class S implements L {}'],
  'class now final': ['public [|final] class L {}', 'new S(); // static class S extends L {}'],
  'class now sealed': [
    'public [|sealed] class L [|permits K] {} public final class K extends L {}',
    'new S(); // static class S extends L {}',
  ],
  'interface now sealed': [
    'public [|sealed] interface L [|permits K] {} public final class K implements L {}',
    'new S(); // static class S implements L {}',
  ],
  'overridden method now final': [
    'public class L { public [|final] void f() {} }',
    'new S(); // static class S extends L { public void f() {} }',
  ],
  'two defaults': [
    'public interface K { default void f() {} } public interface L { [|default void f() {}] }',
    'new S().f(); // static class S implements K, L {}',
  ],
  'interface no longer implemented': [
    'public interface K { void f(); } public class L [implements K|] { public void f() {} }',
    'K k = new L(); k.f();',
  ],
  'superclass no longer extended': [
    'public class K { public void f() {} } public class L [extends K|] {}',
    'K k = new L(); k.f();',
  ],
  'argument no longer a subclass': [
    'public class K { public static void f(int a, K k, long b) {} } public class L [extends K|] {}',
    'K.f(1, new L(), 2);',
  ],
  'argument no longer implements': [
    'public interface K { void f(); static void run(K k) { k.f(); } } public class L [implements K|] { public void f() {} }',
    'K.run(new L());',
  ],
  'thrown class no longer an exception': [
    'public class L [extends Error|] {}',
    'if (Main.class == null) throw new L();',
  ],
  'removed class that only the verifier loads': [
    '[public class K {}|] public class L [extends K|] {}',
    'S.f(); // static class S { static K f() { return new L(); } }',
  ],
  'class now abstract': ['public [|abstract] class L {}', 'new L();'],
  'class now an interface, created': ['public [class|interface] L { [public|default] void f() {} }', 'new L().f();'],
  'constructor reference to a class now abstract': [
    'public [|abstract] class L {}',
    'java.util.function.Supplier<L> s = L::new; s.get();',
  ],
  'new interface method': [
    'public interface L { [|void f();] static void run(L l) { [|l.f();] } }',
    'L.run(new S()); // static class S implements L {}',
  ],
  'new abstract method': [
    'public abstract class L { [|protected abstract void f();] public void run() { [|f();] } }',
    'new L() {}.run();',
  ],
  'new package-private abstract method': [
    'public abstract class L { [|abstract void f();] public void run() { [|f();] } }',
    'new S().run(); // static class S extends L { void f() {} }',
  ],
  'new package-private abstract method meets a public one': [
    'public abstract class L { [|abstract void f();] public void run() { [|f();] } }',
    'new S().run(); // static class S extends L { public void f() {} }',
  ],
  'new superinterface with a method': [
    'public interface K { void f(); } public interface L [|extends K] { static void run(L l) { [|l.f();] } }',
    'L.run(new L() {});',
  ],
  'new interface method, through an abstract class': [
    'public interface L { [|void f();] static void run(L l) { [|l.f();] } }',
    'L.run(new S()); // static abstract class A implements L {} static class S extends A {}',
  ],
  'new interface method meets a private one': [
    'public interface L { [|void f();] static void run(L l) { [|l.f();] } }',
    'L.run(new S()); // static class S implements L { private void f() {} }',
  ],
  'inherited method redeclared abstract': [
    'public class B { public void f() {} } public abstract class L extends B { [|public abstract void f();] }',
    'new S().f(); // static class S extends L {}',
  ],
  'inherited method redeclared abstract, and overridden': [
    'public class B { public void f() {} } public abstract class L extends B { [|public abstract void f();] }',
    'new S().f(); // static class S extends L { public void f() {} }',
  ],
  'inherited default redeclared abstract': [
    'public interface B { default void f() {} } public interface L extends B { [|void f();] }',
    'new S().f(); // static class S implements L {}',
  ],
  'method of a hidden superclass removed': [
    'class B { [public void f() {}|] } public class L extends B {}',
    'new L().f();',
  ],
  'hidden superclass no longer extended': [
    'class B { public void f() {} } public class L [extends B|] {}',
    'new L().f();',
  ],
  'method of a hidden superclass now final': [
    'class B { public [|final] void f() {} } public class L extends B {}',
    'new S().f(); // static class S extends L { public void f() {} }',
  ],
  'method moved to a hidden superclass': [
    'class B { [|public void f() {}] } public class L extends B { [public void f() {}|] }',
    'new L().f();',
  ],
  'method of a class that a hidden one hands out': [
    'class H { public static class N { [public void f() {}|] } } public class L { public static H.N n() { return new H.N(); } }',
    'L.n().f();',
  ],
  'class that is inherited from a hidden one': [
    'class H { [public static class N {}|] } public class L extends H {}',
    'new L.N();',
  ],
  'method removed by which a subclass implements an interface': [
    'public class L { [public void run() {}|] }',
    '((Runnable) new S()).run(); // static class S extends L implements Runnable {}',
  ],
  'new default beside an interface that is not implemented': [
    'public interface B { default void f() {} } public interface L { void g(); [|default void f() {}] }',
    'new S(); L l = () -> {}; l.g(); // static class S implements L { public void g() {} }',
  ],
  "new default meets the program's": [
    'public interface L { [|default void f() {}] }',
    'new S().f(); // interface M { default void f() {} } static class S implements L, M {}',
  ],
  'new final method meets an old one': [
    'public class L { [|public final void f() {}] }',
    'new S().f(); // static class S extends L { public void f() {} }',
  ],
  'new superinterface whose method is there': [
    'public interface B { void f(); } public interface L [|extends B] {}',
    'new S().f(); // static class S implements L { public void f() {} }',
  ],
  'method now protected and static, in a subclass': [
    'public class L { [public|protected static] void f() {} }',
    'new S().go(); // static class S extends L { void go() { f(); } }',
  ],
  'default now abstract': ['public interface L { [default void f() {}|void f();] }', 'L l = new L() {}; l.f();'],
  'method now abstract': [
    'public abstract class L { public [void f() {}|abstract void f();] }',
    'L l = new L() {}; l.f();',
  ],
  'super method now abstract': [
    'public abstract class L { public [void f() {}|abstract void f();] }',
    'new L() { public void f() { super.f(); } }.f();',
  ],
  'super default now abstract': [
    'public interface L { [default void f() {}|void f();] }',
    'new S().f(); // static class S implements L { public void f() { L.super.f(); } }',
  ],
  'default made abstract again below': [
    'public interface K { default void f() {} } public interface L extends K { [|void f();] }',
    'K k = new L() {}; k.f();',
  ],
  'result of an implemented method changed': [
    'public interface L { [int|long] f(); static void run(L l) { l.f(); } }',
    'L.run(new L() { public int f() { return 0; } });',
  ],
  'method of a lambda changed': [
    'public interface L { void f([|int a]); static void run(L l) { l.f([|1]); } }',
    'L.run(() -> {});',
  ],

  'method moved up': [
    'public class B { [|public void f() {}] } public class L extends B { [public void f() {}|] }',
    'new L().f();',
  ],
  'static method moved up': [
    'public class B { [|public static void f() {}] } public class L extends B { [public static void f() {}|] }',
    'L.f();',
  ],
  'method moved to a hidden superclass': [
    'class B { [|public static void f() {}] } public class L extends B { [public static void f() {}|] }',
    'L.f();',
  ],
  'method now a default': [
    'public interface K { [|default void f() {}] } public class L implements K { [public void f() {}|] }',
    'new L().f();',
  ],
  'method now from the JDK': [
    'public class L [|extends java.util.ArrayList<String>] { [public int size() { return 0; }|] }',
    'new L().size();',
  ],
  'override of Object removed': [
    'public class L { [public String toString() { return ""; }|] }',
    'new L().toString();',
  ],
  'method of Object through an interface': [
    'public interface L { [String toString();|] }',
    'L l = new L() {}; l.toString();',
  ],
  'interface repeats a method of Object': [
    'public interface L { [|int hashCode();] static void run(L l) { l.hashCode(); } }',
    'L.run(new L() {});',
  ],
  'field moved to an interface': [
    'public interface K { [|Object O = "";] } public class L implements K { [public static final Object O = "";|] }',
    'Object o = L.O;',
  ],
  'constant removed': ['public class L { [public static final int N = 1;|] }', 'int n = L.N;'],
  'result narrowed, with a bridge': [
    'public class B { public Object f() { return ""; } } public class L extends B { public [Object|String] f() { return ""; } }',
    'new L().f();',
  ],
  'new default method': [
    'public interface L { [|default void f() {}] static void run(L l) { [|l.f();] } }',
    'L.run(new L() {});',
  ],
  'new method that nothing calls': ['public interface L { [|void f();] }', 'new L() {};'],
  'new method that a superclass has': [
    'public interface L { [|int size();] static void run(L l) { [|l.size();] } }',
    'L.run(new S()); // static class S extends java.util.ArrayList<String> implements L {}',
  ],
  'a more specific default': [
    'public interface K { default void f() {} } public interface L extends K { [|default void f() {}] }',
    'new S().f(); // static class S implements K, L {}',
  ],
  'protected, from a subclass': [
    'public class L { [public|protected] void f() {} [public|protected] static int n; }',
    'new S().go(); // static class S extends L { void go() { f(); super.f(); L.n++; } }',
  ],
  'read field now final': ['public class L { public static [|final] Object o = null; }', 'Object o = L.o;'],
  'hidden static method now final': [
    'public class L { [|private final void f() {}] }',
    'new S(); // static class S extends L { public void f() {} }',
  ],
  'annotation removed': [
    'public class K {} [@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) public @interface L {}|]',
    'new S(); // @L static class S {}',
  ],
  'removed class only in signatures': [
    'public class K {} [public class L extends Exception {}|]',
    'S.f(null); // static class S { static L l; static java.util.List<L> f(L l) { return null; } static void g() throws L {} }',
  ],
  'removed method, with the error caught': [
    'public class L { [public static void f() {}|] }',
    'try { L.f(); } catch (NoSuchMethodError e) {}',
  ],
  'removed enum constant in a switch': ['public enum L { A[, B|] }', 'switch (L.A) { case B: break; case A: break; }'],
  'removed method in try with resources': [
    'public class L { [public static void f() {}|] }',
    'try (java.io.StringReader r = new java.io.StringReader("")) { L.f(); }',
  ],
  'marker interface dropped': [
    'public interface K {} public class L [implements K|] {}',
    'go(new L()); // static void go(K k) {}',
  ],
  'checked exception added': ['public class L { public static void f() [|throws Exception] {} }', 'L.f();'],
  nestmates: [
    'public class L { private static int n; public static class N { private N() {} public static void f() { n++; } } public static void f() { new N(); N.f(); } }',
    'L.f(); new S().n++; // static class S { private S() {} private int n; }',
  ],
  'signature-polymorphic calls': [
    'public class L { public static int n; public static int f(int a) { return a; } }',
    'var all = java.lang.invoke.MethodHandles.lookup(); int a = (int) all.findStatic(L.class, "f", java.lang.invoke.MethodType.methodType(int.class, int.class)).invokeExact(1); all.findStaticVarHandle(L.class, "n", int.class).compareAndSet(0, 1);',
  ],
  'methods of arrays': ['public class L {}', 'new L[0].clone(); new int[0][0].clone(); new long[0].hashCode();'],
  'interfaces that meet in a cast': [
    'public interface K { void f(); } public class L {} public class M extends L implements K { public void f() {} }',
    'L l = new M(); ((K) l).f(); go(new M()); // static <T extends L & K> void go(T t) { t.f(); K k = t; k.f(); }',
  ],
};
