// Small programs and libraries for the tests of linking, with a JDK of a few classes.
import { type ClassSpec, type MethodSpec, classFile, defaultConstructor } from './classFile';
import { zipOf } from './zip';

export function jarOf(specs: readonly ClassSpec[], more: Record<string, unknown> = {}): Promise<Buffer> {
  return zipOf({ ...Object.fromEntries(specs.map((spec) => [`${spec.name}.class`, classFile(spec)])), ...more });
}

/** A class whose method `run` has these instructions, from line 7. */
export function using(name: string, ...code: NonNullable<MethodSpec['code']>): ClassSpec {
  return { name, methods: [{ name: 'run', code: ['line 7', ...code, 'return'] }] };
}

export function method(name: string, access = 'public', descriptor = '()V'): MethodSpec {
  return { name, access, descriptor, code: access.includes('abstract') ? undefined : ['return'] };
}

export const INTERFACE = 'public interface abstract';

/** The `ct.sym` of that JDK. Each folder is named by its releases, with or without a module: `89A/java.base`. */
export function ctSymFiles(folders: Record<string, ClassSpec[]>): Record<string, unknown> {
  const signatures = Object.entries(folders).flatMap(([folder, specs]) =>
    specs.map((spec) => [`${folder}/${spec.name}.sig`, classFile(spec)]),
  );
  return { 'jdk/lib/ct.sym': zipOf(Object.fromEntries(signatures)) };
}

/** The files of a JDK in the folder `jdk`. */
export function jdkFiles(release: number, ...more: ClassSpec[]): Record<string, unknown> {
  const base: ClassSpec[] = [
    { name: 'java/lang/Object', superName: null, methods: [defaultConstructor(), method('hashCode', 'public', '()I')] },
    { name: 'java/lang/NoSuchMethodError' },
    { name: 'java/lang/Throwable' },
    { name: 'java/util/Stack', methods: [method('size', 'public', '()I')] },
    {
      name: 'java/lang/invoke/MethodHandle',
      methods: [method('invokeExact', 'public', '([Ljava/lang/Object;)Ljava/lang/Object;')],
    },
  ];
  return { 'jdk/lib/rt.jar': jarOf([...base, ...more]), 'jdk/release': `JAVA_VERSION="${release}"\n` };
}
