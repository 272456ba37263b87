// Decodes the annotation `kotlin.Metadata`. The numbers of fields and bits are those of the compiler's `metadata.proto`
// and `jvm_metadata.proto`.
import { type ElementValue, annotationsOf } from '../classFile/annotations';
import { damaged, unlessDamaged } from '../classFile/byteReader';
import type { NameAndType } from '../classFile/constantPool';
import type { ClassFile } from '../classFile/parseClassFile';
import { packageOf } from '../className';
import { Message } from './message';
import type {
  Accessor,
  KotlinClass,
  KotlinMember,
  KotlinMetadata,
  KotlinType,
  Parameter,
  TypeParameter,
} from './model';
import { descriptorOf, stringsOf } from './names';

const KIND = { class: 1, file: 2, facade: 4, part: 5 };
const VISIBILITIES = ['internal', 'private', 'protected', 'public', 'private'];
const MODALITIES = ['final', 'open', 'abstract', 'sealed'];
const VARIANCES = ['in', 'out', '', ''] as const;
const KEYWORDS = ['class', 'interface', 'enum class', 'class', 'annotation class', 'object', 'companion object'];
/** The bit of each modifier, in the order that Kotlin writes them. */
const BITS = {
  class: { expect: 12, external: 11, inner: 9, fun: 14, value: 13, data: 10 },
  fun: { expect: 14, external: 12, tailrec: 11, suspend: 13, inline: 10, infix: 9, operator: 8 },
  property: { expect: 16, const: 11, external: 14, lateinit: 12 },
  accessor: { external: 7, inline: 8 },
  parameter: { crossinline: 2, noinline: 3 },
};
const PUBLIC_FINAL = 6;
const JVM_SIGNATURE = 100;
/** A table of types can make a small message stand for an endless or a huge type. Real ones have a few dozen parts. */
const MAX_TYPE_PARTS = 1000;
const MAX_TYPE_DEPTH = 100;
const NO_PARTS = { typeParameters: [], contexts: [], parameters: [], accessors: [] };

const known = new WeakMap<ClassFile, KotlinMetadata | undefined>();

/** As `readMetadata`, for whoever can do without it: a class whose metadata is damaged is still a class of Java. */
export function metadataOf(classFile: ClassFile): KotlinMetadata | undefined {
  return unlessDamaged(() => readMetadata(classFile));
}

/** Nothing for a class of another language, or one that declares nothing, such as a lambda's. Throws for damage. */
export function readMetadata(classFile: ClassFile): KotlinMetadata | undefined {
  if (!known.has(classFile)) known.set(classFile, decode(classFile));
  return known.get(classFile);
}

function decode(classFile: ClassFile): KotlinMetadata | undefined {
  const annotation = annotationsOf(classFile)
    .map(({ value }) => value)
    .find((value) => value.kind === 'annotation' && value.descriptor === 'Lkotlin/Metadata;');
  if (annotation?.kind !== 'annotation') return undefined;
  const element = (name: string): ElementValue | undefined => annotation.elements.find((it) => it.name === name)?.value;
  const k = element('k');
  const kind = k?.kind === 'primitive' && k.constant.kind === 'int' ? k.constant.value : KIND.class;
  const data = stringsIn(element('d1'));
  if (data.length === 0 || !Object.values(KIND).includes(kind)) return undefined;
  if (kind === KIND.facade) return { kind: 'facade', parts: data };

  // A zero says that each character stands for one byte. Only betas of Kotlin 1.0 wrote anything else.
  if (!data[0].startsWith('\0')) throw damaged("Kotlin's metadata is in an unknown encoding");
  const [table, body] = Message.pair(Buffer.from(data.join('').slice(1), 'latin1'));
  const reader = new MetadataReader(stringsOf(table, stringsIn(element('d2'))), body);
  if (kind === KIND.class) return reader.class(body);
  const declared = stringsIn(element('pn')).at(0)?.replaceAll('.', '/');
  const members = reader.members(body, { functions: 3, properties: 4, aliases: 5 });
  return { kind: 'file', package: declared ?? packageOf(classFile.name).slice(0, -1), members };
}

function stringsIn(value: ElementValue | undefined): string[] {
  return value?.kind === 'array' ? value.values.flatMap(stringsIn) : value?.kind === 'string' ? [value.value] : [];
}

const hasBit = (flags: number, bit: number): boolean => ((flags >> bit) & 1) === 1;
const visibilityOf = (flags: number): string => VISIBILITIES.at((flags >> 1) & 7) ?? 'local';
const isGenerated = (flags: number): boolean => ((flags >> 6) & 3) !== 0;

function flagged(flags: number, bits: Readonly<Record<string, number>>): string[] {
  return Object.keys(bits).filter((word) => hasBit(flags, bits[word]));
}

function modifiersOf(flags: number, bits: Readonly<Record<string, number>>): string[] {
  return [visibilityOf(flags), MODALITIES[(flags >> 4) & 3], ...flagged(flags, bits)];
}

class MetadataReader {
  private readonly typeTable: readonly Message[];
  private depth = 0;
  private typeParts = 0;

  constructor(
    private readonly string: (index: number | undefined) => string,
    body: Message,
  ) {
    this.typeTable = body.message(30)?.messages(1) ?? [];
  }

  class(body: Message): KotlinClass {
    const flags = body.number(1) ?? PUBLIC_FINAL;
    const members = this.members(body, { functions: 9, properties: 10, aliases: 11 });
    return {
      kind: 'class',
      name: this.string(body.number(3)),
      keyword: KEYWORDS.at((flags >> 6) & 7) ?? 'class',
      modifiers: modifiersOf(flags, BITS.class),
      typeParameters: this.typeParameters(body, 5),
      supertypes: this.types(body, 6, 2),
      entries: body.messages(13).map((entry) => this.string(entry.number(1))),
      nested: body.numbers(7).map(this.string),
      members: [...body.messages(8).map((it) => this.constructorOf(it)), ...members],
    };
  }

  members(body: Message, fields: Record<'functions' | 'properties' | 'aliases', number>): KotlinMember[] {
    return [
      ...body.messages(fields.aliases).map((it) => this.alias(it)),
      ...body.messages(fields.properties).map((it) => this.property(it)),
      ...body.messages(fields.functions).map((it) => this.function(it)),
    ];
  }

  private constructorOf(message: Message): KotlinMember {
    const flags = message.number(1) ?? PUBLIC_FINAL;
    const parameters = this.parameters(message, 2);
    const usual = usualDescriptor(this.declaredTypes(message, 2), 'V');
    const method = this.signature(message.message(JVM_SIGNATURE), '<init>', usual);
    const [modifiers, isPrimary] = [[visibilityOf(flags)], !hasBit(flags, 4)];
    return { ...NO_PARTS, keyword: 'constructor', name: 'constructor', modifiers, parameters, isPrimary, method };
  }

  private function(message: Message): KotlinMember {
    const flags = message.number(9) ?? PUBLIC_FINAL;
    const name = this.string(message.number(2));
    const [receiver, type] = [this.type(message, 5, 8), this.type(message, 3, 7)];
    const usual = usualDescriptor(
      [...(receiver ? [receiver] : []), ...this.declaredTypes(message, 6)],
      usualType(type),
    );
    return {
      keyword: 'fun',
      name,
      modifiers: modifiersOf(flags, BITS.fun),
      typeParameters: this.typeParameters(message, 4),
      contexts: this.contexts(message, 13, this.types(message, 10, 11)),
      receiver,
      parameters: this.parameters(message, 6),
      type,
      isGenerated: isGenerated(flags),
      method: this.signature(message.message(JVM_SIGNATURE), name, usual),
      accessors: [],
    };
  }

  private property(message: Message): KotlinMember {
    const flags = message.number(11) ?? PUBLIC_FINAL;
    const name = this.string(message.number(2));
    const type = this.type(message, 3, 9);
    const jvm = message.message(JVM_SIGNATURE);
    const member = (field: number, usual?: string): NameAndType | undefined =>
      jvm?.message(field) && this.signature(jvm.message(field), name, usual);
    // Without flags of its own, an accessor has the property's visibility and modality.
    const accessor = (keyword: Accessor['keyword'], own = flags & 0x3f, method?: NameAndType): Accessor => ({
      keyword,
      modifiers: [visibilityOf(own), ...flagged(own, BITS.accessor)],
      hasBody: hasBit(own, 6),
      method,
    });
    const setters = hasBit(flags, 8) ? [accessor('set', message.number(8), member(4))] : [];
    return {
      keyword: hasBit(flags, 8) ? 'var' : 'val',
      name,
      modifiers: modifiersOf(flags, BITS.property),
      typeParameters: this.typeParameters(message, 4),
      contexts: this.contexts(message, 17, this.types(message, 12, 13)),
      receiver: this.type(message, 5, 10),
      parameters: [],
      type,
      isDelegated: hasBit(flags, 15),
      isGenerated: isGenerated(flags),
      field: member(1, usualType(type)),
      annotated: member(2),
      accessors: [accessor('get', message.number(7), member(3)), ...setters],
    };
  }

  private alias(message: Message): KotlinMember {
    return {
      ...NO_PARTS,
      keyword: 'typealias',
      name: this.string(message.number(2)),
      modifiers: [visibilityOf(message.number(1) ?? PUBLIC_FINAL)],
      typeParameters: this.typeParameters(message, 3),
      type: this.type(message, 4, 5),
    };
  }

  /** The compiler stores only what differs from the usual name and descriptor. */
  private signature(message: Message | undefined, name: string, usual?: string): NameAndType | undefined {
    const [ownName, ownDescriptor] = [message?.number(1), message?.number(2)];
    const descriptor = ownDescriptor === undefined ? usual : this.string(ownDescriptor);
    return descriptor ? { name: ownName === undefined ? name : this.string(ownName), descriptor } : undefined;
  }

  /** Context receivers, which had no names, came before context parameters. */
  private contexts(message: Message, field: number, receivers: readonly KotlinType[]): Parameter[] {
    const named = this.parameters(message, field);
    return named.length > 0 ? named : receivers.map((type) => ({ name: '_', modifiers: [], type, hasDefault: false }));
  }

  private parameters(owner: Message, field: number): Parameter[] {
    return owner.messages(field).map((message) => {
      const flags = message.number(1) ?? 0;
      const element = this.type(message, 4, 6);
      const type = element ?? this.type(message, 3, 5);
      if (!type) throw damaged("Kotlin's metadata has a parameter without a type");
      const modifiers = [...(element ? ['vararg'] : []), ...flagged(flags, BITS.parameter)];
      return { name: this.string(message.number(2)), modifiers, type, hasDefault: hasBit(flags, 1) };
    });
  }

  /** Of parameters, where that of a `vararg` is the array. */
  private declaredTypes(owner: Message, field: number): (KotlinType | undefined)[] {
    return owner.messages(field).map((message) => this.type(message, 3, 5));
  }

  private typeParameters(owner: Message, field: number): TypeParameter[] {
    return owner.messages(field).map((message) => ({
      id: message.number(1) ?? 0,
      name: this.string(message.number(2)),
      modifiers: [message.number(3) ? 'reified' : '', VARIANCES[(message.number(4) ?? 2) & 3]].filter(Boolean),
      bounds: this.types(message, 5, 6),
    }));
  }

  private type(owner: Message, field: number, idField: number): KotlinType | undefined {
    return this.types(owner, field, idField).at(0);
  }

  /** A type is in its place, or else in the table. */
  private types(owner: Message, field: number, idField: number): KotlinType[] {
    return [...owner.messages(field), ...owner.numbers(idField).map((id) => this.typeTable.at(id))].map((message) => {
      if (this.depth++ === 0) this.typeParts = 0;
      if (!message || ++this.typeParts > MAX_TYPE_PARTS || this.depth > MAX_TYPE_DEPTH)
        throw damaged("Kotlin's metadata has a type without an end");
      const type = this.readType(message);
      this.depth--;
      return type;
    });
  }

  private readType(message: Message): KotlinType {
    const flags = message.number(1) ?? 0;
    const className = message.number(6) ?? message.number(12);
    const annotations = new Map(message.messages(100).map((it) => [this.string(it.number(1)), it]));
    const valueOf = (name: string): Message | undefined => annotations.get(name)?.message(2)?.message(2);
    const label = valueOf('kotlin/ParameterName')?.number(5);
    const isPlatform = message.number(4) !== undefined;
    return {
      className: className === undefined ? undefined : this.string(className),
      parameter: className === undefined ? (message.number(7) ?? this.string(message.number(9))) : undefined,
      arguments: message
        .messages(2)
        .map((it) => ({ variance: VARIANCES[(it.number(1) ?? 2) & 3], type: this.type(it, 2, 3) })),
      outer: this.type(message, 10, 11),
      alias: this.type(message, 13, 14),
      suffix: message.number(3) ? '?' : isPlatform ? '!' : hasBit(flags, 1) ? ' & Any' : '',
      isSuspend: hasBit(flags, 0),
      hasReceiver: annotations.has('kotlin/ExtensionFunctionType'),
      // Its lowest bit is the sign.
      contexts: (valueOf('kotlin/ContextFunctionTypeParams')?.number(2) ?? 0) >>> 1,
      label: label === undefined ? undefined : this.string(label),
    };
  }
}

/** A type parameter has none. */
function usualType(type: KotlinType | undefined): string | undefined {
  return type?.className && descriptorOf(type.className);
}

function usualDescriptor(parameters: readonly (KotlinType | undefined)[], result?: string): string | undefined {
  const types = parameters.map(usualType);
  return result && types.every(Boolean) ? `(${types.join('')})${result}` : undefined;
}
