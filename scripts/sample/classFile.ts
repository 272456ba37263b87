// Builds real class files without a JDK. Names are internal (`com/acme/Greeter`), types are descriptors.
//
//   classFile({
//     name: 'com/acme/Greeter',
//     methods: [
//       defaultConstructor(),
//       { name: 'greet', descriptor: '()Ljava/lang/String;', code: ['line 7', ['ldc', 'hello'], 'areturn'] },
//     ],
//   });
//
// There are no stack map frames, which only the JVM's verifier needs.
import { ACCESS } from '../../src/java/classFile/access';
import { assemble, parameterSlots, type Step } from './classFileCode';
import { type Bytes, type Dynamic, join, PoolBuilder, table, u2, u4, type Value } from './classFilePool';

interface AnnotationSpec {
  type: string;
  values?: Record<string, ElementSpec>;
}

type ElementSpec =
  string | number | boolean | { enum: string; name: string } | { class: string } | AnnotationSpec | ElementSpec[];

interface Declaration {
  name: string;
  /** Words of `ACCESS`, such as `'private static final'`. The default is `'public'`. */
  access?: string;
  signature?: string;
  annotations?: AnnotationSpec[];
  /** `target` is the raw `target_type` and `target_info`. */
  typeAnnotations?: (AnnotationSpec & { target: number[] })[];
  /** Raw attribute bodies by name, for unknown or broken ones. */
  attributes?: Record<string, Bytes>;
}

interface FieldSpec extends Declaration {
  descriptor: string;
  value?: Value;
}

export interface MethodSpec extends Declaration {
  /** The default is `()V`. */
  descriptor?: string;
  code?: Step[];
  /** `from`, `to` and `target` are labels. */
  catches?: { from: string; to: string; target: string; type?: string }[];
  /** Variables that last for the whole method. */
  locals?: { slot: number; name: string; descriptor: string }[];
  codeAnnotations?: Declaration['typeAnnotations'];
  throws?: string[];
  parameterAnnotations?: AnnotationSpec[][];
  default?: ElementSpec;
}

interface ModuleSpec {
  name: string;
  version?: string;
  requires?: { name: string; transitive?: boolean }[];
  /** Packages, each with the modules that it is restricted to. */
  exports?: Record<string, string[]>;
  opens?: Record<string, string[]>;
  uses?: string[];
  provides?: Record<string, string[]>;
}

export interface ClassSpec extends Declaration {
  /** The default is `java/lang/Object`, or `java/lang/Record` for a record; `null` for none. */
  superName?: string | null;
  interfaces?: string[];
  /** The major version. The default is 52, Java 8, or 61, Java 17, for records, sealed classes, nests and modules. */
  version?: number;
  minorVersion?: number;
  fields?: FieldSpec[];
  methods?: MethodSpec[];
  /** String constants that no code loads. */
  strings?: string[];
  sourceFile?: string;
  innerClasses?: { name: string; outerName?: string; simpleName?: string; access?: string }[];
  /** `method` is `name:descriptor`. */
  enclosingMethod?: { className: string; method?: string };
  nestHost?: string;
  nestMembers?: string[];
  permits?: string[];
  record?: FieldSpec[];
  module?: ModuleSpec;
}

export function classFile(spec: ClassSpec): Buffer {
  const pool = new PoolBuilder();
  const { module, record, enclosingMethod } = spec;
  const access = flags(spec.access ?? (module ? 'module' : 'public'));
  const implicitSuper = module ? null : record ? 'java/lang/Record' : 'java/lang/Object';
  const isModern = module ?? record ?? spec.permits ?? spec.nestHost ?? spec.nestMembers;
  for (const text of spec.strings ?? []) pool.value(text);

  const body = [
    u2(access & (ACCESS.interface | ACCESS.module) ? access : access | ACCESS.super),
    pool.class(spec.name),
    pool.class(spec.superName === undefined ? implicitSuper : spec.superName),
    table(spec.interfaces, pool.class),
    table(spec.fields, (field) => [u2(flags(field.access)), writeField(field, pool)]),
    table(spec.methods, (method) => writeMethod(method, pool)),
    pool.attributes({
      SourceFile: spec.sourceFile === undefined ? undefined : pool.utf8(spec.sourceFile),
      InnerClasses: optionalTable(spec.innerClasses, (inner) => [
        [pool.class(inner.name), pool.class(inner.outerName), pool.utf8(inner.simpleName)],
        u2(flags(inner.access)),
      ]),
      EnclosingMethod: enclosingMethod && [
        pool.class(enclosingMethod.className),
        pool.nameAndType(enclosingMethod.method),
      ],
      NestHost: spec.nestHost === undefined ? undefined : pool.class(spec.nestHost),
      NestMembers: optionalTable(spec.nestMembers, pool.class),
      PermittedSubclasses: optionalTable(spec.permits, pool.class),
      Record: optionalTable(record, (component) => writeField(component, pool)),
      Module: module && writeModule(module, pool),
      BootstrapMethods: pool.bootstrapMethods.length > 0 ? table(pool.bootstrapMethods, (row) => row) : undefined,
      ...declarationAttributes(spec, pool),
    }),
  ];
  const version = [u2(spec.minorVersion ?? 0), u2(spec.version ?? (isModern ? 61 : 52))];
  return join([u4(0xcafebabe), version, pool.toBytes(), body]);
}

export function moduleInfo(module: ModuleSpec): Buffer {
  return classFile({ name: 'module-info', module });
}

export function defaultConstructor(superName = 'java/lang/Object'): MethodSpec {
  return { name: '<init>', code: ['aload_0', `invokespecial ${superName}.<init>:()V`, 'return'] };
}

/** The step for a lambda or method reference that yields a `Runnable`, given a handle: `invokeStatic a/B.run:()V`. */
export function runnable(handle: string): Step {
  const site: Dynamic = {
    dynamic: 'run:()Ljava/lang/Runnable;',
    bootstrap:
      'java/lang/invoke/LambdaMetafactory.metafactory:(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;' +
      'Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;' +
      'Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;',
    arguments: [{ methodType: '()V' }, { handle }, { methodType: '()V' }],
  };
  return ['invokedynamic', site];
}

function flags(words = 'public'): number {
  return (words.match(/\S+/g) ?? []).reduce((bits, word) => {
    if (!(word in ACCESS)) throw new Error(`no access flag ${word}`);
    return bits | ACCESS[word as keyof typeof ACCESS];
  }, 0);
}

function optionalTable<T>(rows: readonly T[] | undefined, write: (row: T) => Bytes): Bytes | undefined {
  return rows && table(rows, write);
}

function writeField(field: FieldSpec, pool: PoolBuilder): Bytes {
  const ConstantValue = field.value === undefined ? undefined : pool.value(field.value);
  const attributes = pool.attributes({ ConstantValue, ...declarationAttributes(field, pool) });
  return [pool.utf8(field.name), pool.utf8(field.descriptor), attributes];
}

function writeMethod(method: MethodSpec, pool: PoolBuilder): Bytes {
  const { descriptor = '()V', parameterAnnotations } = method;
  const attributes = pool.attributes({
    Code: method.code && writeCode(method.code, method, pool),
    Exceptions: optionalTable(method.throws, pool.class),
    RuntimeVisibleParameterAnnotations: parameterAnnotations && [
      parameterAnnotations.length,
      parameterAnnotations.map((list) => table(list, (annotation) => writeAnnotation(annotation, pool))),
    ],
    AnnotationDefault: method.default === undefined ? undefined : writeElement(method.default, pool),
    ...declarationAttributes(method, pool),
  });
  return [u2(flags(method.access)), pool.utf8(method.name), pool.utf8(descriptor), attributes];
}

function writeCode(steps: Step[], method: MethodSpec, pool: PoolBuilder): Bytes {
  const { code, lines, offsetOf } = assemble(steps, pool);
  const spareSlots = 16;
  return [
    [u2(spareSlots), u2(spareSlots + parameterSlots(method.descriptor ?? '()V')), u4(code.length), code],
    table(method.catches, ({ from, to, target, type }) => [[from, to, target].map(offsetOf).map(u2), pool.class(type)]),
    pool.attributes({
      LineNumberTable: lines.length > 0 ? table(lines, ({ offset, line }) => [u2(offset), u2(line)]) : undefined,
      LocalVariableTable: optionalTable(method.locals, ({ slot, name, descriptor }) => [
        [u2(0), u2(code.length), pool.utf8(name), pool.utf8(descriptor), u2(slot)],
      ]),
      RuntimeVisibleTypeAnnotations: writeTypeAnnotations(method.codeAnnotations, pool),
    }),
  ];
}

function declarationAttributes(declaration: Declaration, pool: PoolBuilder) {
  return {
    Signature: declaration.signature === undefined ? undefined : pool.utf8(declaration.signature),
    RuntimeVisibleAnnotations: optionalTable(declaration.annotations, (item) => writeAnnotation(item, pool)),
    RuntimeVisibleTypeAnnotations: writeTypeAnnotations(declaration.typeAnnotations, pool),
    ...declaration.attributes,
  };
}

function writeTypeAnnotations(annotations: Declaration['typeAnnotations'], pool: PoolBuilder) {
  const emptyPath = 0;
  return optionalTable(annotations, (annotation) => [annotation.target, emptyPath, writeAnnotation(annotation, pool)]);
}

function writeAnnotation({ type, values = {} }: AnnotationSpec, pool: PoolBuilder): Bytes {
  const elements = table(Object.entries(values), ([name, value]) => [pool.utf8(name), writeElement(value, pool)]);
  return [pool.utf8(`L${type};`), elements];
}

function writeElement(value: ElementSpec, pool: PoolBuilder): Bytes {
  const tagged = (tag: string, ...content: Bytes[]) => [tag.charCodeAt(0), content];
  if (typeof value === 'string') return tagged('s', pool.utf8(value));
  if (typeof value === 'number') return tagged('I', pool.value(value));
  if (typeof value === 'boolean') return tagged('Z', pool.value(Number(value)));
  if (Array.isArray(value)) return ['['.charCodeAt(0), table(value, (item) => writeElement(item, pool))];
  if ('enum' in value) return tagged('e', pool.utf8(`L${value.enum};`), pool.utf8(value.name));
  if ('class' in value) return tagged('c', pool.utf8(`L${value.class};`));
  return tagged('@', writeAnnotation(value, pool));
}

function writeModule(module: ModuleSpec, pool: PoolBuilder): Bytes {
  const packages = (targets: Record<string, string[]> = {}) =>
    table(Object.entries(targets), ([name, to]) => [pool.package(name), u2(0), table(to, pool.module)]);
  return [
    [pool.module(module.name), u2(0), pool.utf8(module.version)],
    table(module.requires, ({ name, transitive }) => [pool.module(name), u2(transitive ? 0x20 : 0), u2(0)]),
    packages(module.exports),
    packages(module.opens),
    table(module.uses, pool.class),
    table(Object.entries(module.provides ?? {}), ([name, classes]) => [pool.class(name), table(classes, pool.class)]),
  ];
}
