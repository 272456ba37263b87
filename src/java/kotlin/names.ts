// Kotlin's names for classes, `kotlin/collections/Map.Entry`: how its metadata stores them, and what they are to the JVM.
import { damaged } from '../classFile/byteReader';
import type { Message } from './message';

const PRIMITIVES = { Byte: 'B', Double: 'D', Float: 'F', Int: 'I', Long: 'J', Short: 'S', Boolean: 'Z', Char: 'C' };
const withMutable = (name: string): string[] =>
  [name, name.replace(/\w+/g, 'Mutable$&')].map((it) => `collections/${it}`);

/** A record of the string table may give the place of one of these, so their order is part of the format. */
const PREDEFINED = [
  ...['Any', 'Nothing', 'Unit', 'Throwable', 'Number', ...Object.keys(PRIMITIVES)],
  ...['CharSequence', 'String', 'Comparable', 'Enum', 'Array', ...Object.keys(PRIMITIVES).map((it) => `${it}Array`)],
  ...['Cloneable', 'Annotation'],
  ...['Iterable', 'Collection', 'List', 'Set', 'Map', 'Map.Entry', 'Iterator', 'ListIterator'].flatMap(withMutable),
].map((name) => `kotlin/${name}`);

/** The types of the language that have no class of their own, in the package `kotlin`. */
const MAPPED: readonly (readonly [RegExp, string])[] = [
  [/^Any$/, 'java/lang/Object'],
  [/^Nothing$/, 'java/lang/Void'],
  [/^Annotation$/, 'java/lang/annotation/Annotation'],
  [/^(String|CharSequence|Throwable|Cloneable|Number|Comparable|Enum)$/, 'java/lang/$1'],
  [/^collections\/(?:Mutable)?Iterable$/, 'java/lang/Iterable'],
  [/^collections\/(?:Mutable)?(Iterator|Collection|List|Set|Map|ListIterator)$/, 'java/util/$1'],
  [/^collections\/(?:Mutable)?Map\.(?:Mutable)?Entry$/, 'java/util/Map$$Entry'],
  [/^Function\d+$/, 'kotlin/jvm/functions/$&'],
  [/^reflect\/KFunction\d+$/, 'kotlin/reflect/KFunction'],
  [/^(Char|Byte|Short|Int|Float|Long|Double|String|Enum)\.Companion$/, 'kotlin/jvm/internal/$1CompanionObject'],
];

/** Every file of Kotlin imports these packages. */
export const DEFAULT_IMPORTS = [
  'kotlin/',
  ...'annotation collections comparisons io ranges sequences text jvm'.split(' ').map((name) => `kotlin/${name}/`),
];

/** The descriptor that the compiler takes for granted, and so does not store. */
export function descriptorOf(className: string): string {
  const own = /^kotlin\/(.*)$/.exec(className)?.[1] ?? '';
  const element = own.replace(/Array$/, '');
  if (Object.hasOwn(PRIMITIVES, element))
    return (element === own ? '' : '[') + PRIMITIVES[element as keyof typeof PRIMITIVES];
  if (own === 'Unit') return 'V';
  const mapped = MAPPED.find(([pattern]) => pattern.test(own));
  return `L${mapped ? own.replace(...mapped) : className.replaceAll('.', '$')};`;
}

/** The internal name. Nothing for a primitive type or an array. */
export function jvmClassOf(className: string): string | undefined {
  if (className === 'kotlin/Unit') return className;
  return className === 'kotlin/Array' ? undefined : /^L(.*);$/.exec(descriptorOf(className))?.[1];
}

/** For a descriptor of anything but an array. */
export function kotlinClassOf(descriptor: string): string {
  const builtIn = PREDEFINED.find((name) => descriptorOf(name) === descriptor);
  return builtIn ?? descriptor.replace(/^L|;$/g, '').replace(/(?<=[^/$])\$(?=[^$])/g, '.');
}

const RECORD = { range: 1, predefined: 2, operation: 3, substring: 4, replace: 5, string: 6 };
const OPERATION = { internalName: 1, descriptor: 2 };

/** `table` says how each string is made of the annotation's `stored` ones, which the class file mostly has anyway. */
export function stringsOf(table: Message, stored: readonly string[]): (index: number | undefined) => string {
  const strings = [...stored];
  let at = 0;
  for (const record of table.messages(1)) {
    const end = Math.min(stored.length, at + (record.number(RECORD.range) ?? 1));
    for (; at < end; at++) strings[at] = stringOf(record, stored[at]);
  }
  return (index = -1) => {
    if (!(index in strings)) throw damaged(`Kotlin's metadata names string ${index} of ${strings.length}`);
    return strings[index];
  };
}

function stringOf(record: Message, stored: string): string {
  const predefined = PREDEFINED[record.number(RECORD.predefined) ?? -1] as string | undefined;
  const [start, end] = record.numbers(RECORD.substring);
  const replacement = record.numbers(RECORD.replace).map((code) => String.fromCharCode(code));
  const operation = record.number(RECORD.operation);
  let text = (record.text(RECORD.string) ?? predefined ?? stored).slice(start, end);
  if (replacement.length > 1) text = text.split(replacement[0]).join(replacement[1]);
  if (operation === OPERATION.descriptor) text = text.slice(1, -1);
  return operation === OPERATION.descriptor || operation === OPERATION.internalName ? text.replaceAll('$', '.') : text;
}
