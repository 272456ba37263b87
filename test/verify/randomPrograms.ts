// Writes small random Java classes that are hard to decompile, and a program that prints what each of them does.
import type { Random } from '../fuzz/random';

const BOXES = {
  byte: 'Byte',
  short: 'Short',
  char: 'Character',
  int: 'Integer',
  long: 'Long',
  float: 'Float',
  double: 'Double',
};
const PRIMITIVES = Object.keys(BOXES);
const TYPES = [...PRIMITIVES, ...Object.values(BOXES)];
const OVERLOADS = {
  p: PRIMITIVES,
  b: ['int', 'long', 'Integer', 'Long', 'Object'],
  w: ['long', 'double', 'Number', 'Object'],
  v: ['Object', 'int...', 'Object...'],
};

/** Each class's `run` is called with 32 seeds, which decide its conditions and which of its steps throw. */
export const RUNNER = `public class Run {
  static StringBuilder log; static int bits;
  static boolean flip() { bits = bits * 1103515245 + 12345; return (bits >> 16 & 3) == 0; }
  static int step(int n) { log.append(" s").append(n); if (flip()) throw new IllegalStateException("e" + n); return n; }
  static void see(Object value) { log.append(' ').append(value == null || value.getClass().isArray() ? "-" : value.getClass().getSimpleName() + value); }
  ${Object.entries(OVERLOADS)
    .flatMap(([name, types]) => types.map((type) => `static String ${name}(${type} x) { return "${type}"; }`))
    .join('\n')}
  public static void main(String[] names) throws Exception {
    for (String name : names) {
      log = new StringBuilder(name);
      for (int seed = 0; seed < 32; seed++) {
        bits = seed * 7919;
        try { see(Class.forName(name).getMethod("run", int.class).invoke(null, seed)); }
        catch (java.lang.reflect.InvocationTargetException e) { see(e.getCause() instanceof IllegalStateException ? e.getCause() : e.getCause().getClass()); }
      }
      System.out.println(log.toString().replaceAll("@\\\\w+|[^ -~]", "?"));
    }
  }
}`;

/** Assignments in and around `try`, `catch`, `finally`, loops and jumps. */
export function randomFlow(name: string, random: Random): string {
  let count = 0;
  const variable = (): string => random.pick(['x', 'y', 'n']);
  const value = (): string =>
    random.pick([
      variable(),
      variable(),
      `${++count}`,
      `Run.step(${++count})`,
      `${variable()} + ${variable()}`,
      `${variable()}++`,
    ]);
  const block = (depth: number, jumps: readonly string[]): string =>
    `{ ${Array.from({ length: 1 + random.below(2) }, () => statement(depth, jumps)).join(' ')} }`;
  const statement = (depth: number, jumps: readonly string[]): string => {
    const inner = (more: string[] = []): string => block(depth - 1, [...jumps, ...more]);
    const caught = (e = `e${++count}`): string =>
      `catch (RuntimeException ${e}) { ${random.pick([`t = ${e};`, `if (t == null) t = ${e};`, ''])} ${inner()} }`;
    const simple = [
      () => `${variable()} = ${value()};`,
      () => `${variable()} += ${value()};`,
      () => `${variable()}++;`,
      () => `Run.step(${++count});`,
      () => `Run.see(${variable()});`,
      (held = variable()) => `if (Run.flip()) { ${held} = ${value()}; return ${held}; }`,
      () => `if (Run.flip()) { java.util.Objects.requireNonNull(t); ${variable()} = ${++count}; }`,
      () => `if (Run.flip()) ${random.pick([`return ${value()};`, ...jumps])}`,
      () => random.pick(['done = true;', 'if (!done) t = null;', 'done = Run.flip();']),
    ];
    const nested = [
      () => `try ${inner()} finally ${inner()}`,
      () => `if (Run.flip()) try ${inner()} ${random.pick(['', caught()])} finally { ${inner()} return ${value()}; }`,
      () => `try { Run.step(${++count}); ${inner()} } finally ${inner()}`,
      () => `try { ${inner()} Run.step(${++count}); } ${caught()} finally ${inner()}`,
      () => `try { Run.step(${++count}); ${inner()} } ${caught()}`,
      () => `if (Run.flip()) ${inner()} else ${inner()}`,
      () => `do ${inner(['break;'])} while (Run.flip());`,
      () => `switch (${variable()} & 3) { case 0: ${inner()} case 1: ${inner()} break; default: ${inner()} }`,
      (i = `i${++count}`) => `for (int ${i} = 0; ${i} < 2; ${i}++) ${inner(['break;', 'continue;'])}`,
    ];
    return random.pick(depth > 0 && random.below(4) > 0 ? nested : simple)();
  };
  return `public class ${name} { public static Object run(int n) {
    int x = 0, y = n; boolean done = false; Throwable t = null;
    ${statement(2, [])} ${statement(1, [])}
    return x + " " + y + " " + n + " " + done + " " + t;
  } }`;
}

/** Boxing, unboxing and casts, in comparisons, conditionals, concatenations and calls of overloaded methods. */
export function randomConversions(name: string, random: Random): string {
  const variable = (type: string): string => `${type}${random.below(2)}`;
  const primitive = (type: string, depth: number): string => {
    const other = (): string => primitive(random.pick(PRIMITIVES), depth - 1);
    if (depth <= 0) return variable(type);
    return random.pick([
      () => variable(type),
      () => `((${type}) ${other()})`,
      () => `((${type}) ${other()})`,
      () => `${boxed(type, depth - 1)}.${type}Value()`,
      () => `((${type}) (${other()} ${random.pick([...'+*/'])} ${other()}))`,
      () => `((${type}) ${random.pick(['-', '~'])}(long) ${other()})`,
      () => `((${type}) ((long) ${other()} ${random.pick(['<<', '>>>'])} 33))`,
      () => `((${type}) ${random.pick(['0.1', '0.1f', '2147483647.0', '1e23', '0.10000000149011612'])})`,
      () => `(Run.flip() ? ${primitive(type, depth - 1)} : ${primitive(type, depth - 1)})`,
      () => `((${type}) ${random.pick([65, 1000, 40000])})`,
    ])();
  };
  const boxed = (type: string, depth: number): string => {
    const box = BOXES[type as keyof typeof BOXES];
    if (depth <= 0 || random.below(3) === 0) return variable(box);
    return random.below(4) > 0
      ? `${box}.valueOf(${primitive(type, depth - 1)})`
      : `(Run.flip() ? ${boxed(type, depth - 1)} : ${variable(box)})`;
  };
  const any = (type = random.pick(PRIMITIVES)): string => (random.below(2) ? primitive(type, 2) : boxed(type, 2));
  const number = (): string => random.pick(['int', 'long', 'float', 'double']);
  const statements = [
    (type = random.pick(PRIMITIVES)) => `${any(type)} ${random.pick(['==', '!='])} ${any(type)}`,
    () => `${primitive(number(), 2)} == ${primitive(number(), 2)}`,
    () =>
      `Run.${random.pick(Object.keys(OVERLOADS))}(${random.pick(['', '', '(Object) '])}${any()})`.replace(
        'p((Object) ',
        'p(',
      ),
    () => `"" + ${any()} + ${any()}`,
    () => `Run.flip() ? (Object) ${any()} : ${random.pick(['null', any()])}`,
    () => `new StringBuilder().append(${any()}).length()`,
    () => `String.valueOf(${any()})`,
    () => `Math.${random.pick(['abs', 'round', 'ulp'])}(${any()})`,
    () => `new java.util.ArrayList<>(java.util.List.of(1, 0, 1000)).remove(${any(random.pick(['int', 'short']))})`,
    () => any(),
  ];
  const values = ['1', '65', '1000', '16777217', '16777217'];
  const declarations = TYPES.flatMap((type, at) => {
    const value = `(${PRIMITIVES[at % PRIMITIVES.length]}) (${random.pick(values)} + n % 2)`;
    return [0, 1].map((copy) => `${type} ${type}${copy} = ${value};`);
  });
  const body = Array.from(
    { length: 8 },
    () => `try { Run.see(${random.pick(statements)()}); } catch (RuntimeException e) { Run.see(e.getClass()); }`,
  ).join('\n');
  const used = declarations.filter((it) => body.includes(it.split(' ')[1]));
  return `public class ${name} { public static Object run(int n) {\n${used.join('\n')}\n${body}\nreturn null; } }`;
}
