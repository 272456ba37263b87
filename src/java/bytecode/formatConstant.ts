// Spells constants as javap does.
import type { Constant, NameAndType } from '../classFile/constantPool';

const LABELS: Readonly<Record<Constant['kind'], string>> = {
  int: 'int',
  float: 'float',
  long: 'long',
  double: 'double',
  string: 'String',
  class: 'class',
  field: 'Field',
  method: 'Method',
  interfaceMethod: 'InterfaceMethod',
  methodType: 'MethodType',
  methodHandle: 'MethodHandle',
  dynamic: 'Dynamic',
  callSite: 'InvokeDynamic',
};

const ESCAPES: Readonly<Record<string, string | undefined>> = { '\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' };

/** Java identifiers, between slashes. */
const PLAIN_NAME = /^(?!$)(?!.*(?:^|\/)[^\p{L}\p{Nl}\p{Sc}\p{Pc}])[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}/]*$/u;

/** `Method java/lang/Object."<init>":()V`. Members of `currentClass` go without their owner. */
export function formatConstant(constant: Constant, currentClass: string): string {
  const isOwn = 'owner' in constant && constant.owner === currentClass;
  return `${LABELS[constant.kind]} ${isOwn ? formatNameAndType(constant) : formatValue(constant)}`;
}

/** A field's constant value, or a primitive in an annotation, whose type tells a char or boolean from an int. */
export function formatLiteral(constant: Constant, descriptor: string): string {
  if (constant.kind === 'string') return quote(constant.value);
  if (constant.kind === 'int' && descriptor === 'Z') return String(constant.value !== 0);
  if (constant.kind === 'int' && descriptor === 'C') return `'${escape(String.fromCharCode(constant.value))}'`;
  return formatValue(constant);
}

export function formatValue(constant: Constant): string {
  switch (constant.kind) {
    case 'int':
      return String(constant.value);
    case 'long':
      return `${constant.value}l`;
    case 'float':
      return `${formatDecimal(constant.value, Math.fround)}f`;
    case 'double':
      return `${formatDecimal(constant.value, Number)}d`;
    case 'string':
      return escape(constant.value);
    case 'class':
      return formatName(constant.name);
    case 'methodType':
      return constant.descriptor;
    case 'methodHandle':
      return `REF_${constant.action} ${formatValue(constant.target)}`;
    case 'dynamic':
    case 'callSite':
      return `#${constant.bootstrap}:${formatNameAndType(constant)}`;
    case 'field':
    case 'method':
    case 'interfaceMethod':
      return `${formatName(constant.owner)}.${formatNameAndType(constant)}`;
  }
}

export function formatName(name: string): string {
  return PLAIN_NAME.test(name) ? name : quote(name);
}

export function quote(text: string): string {
  return `"${escape(text)}"`;
}

function formatNameAndType({ name, descriptor }: NameAndType): string {
  return `${formatName(name)}:${descriptor}`;
}

function escape(text: string): string {
  return text.replace(/[\b\t\n\f\r"'\\]/g, (character) => `\\${ESCAPES[character] ?? character}`);
}

/** As Java's `toString`: the fewest digits, but at least two, that `round` turns back into the value. */
export function formatDecimal(value: number, round: (value: number) => number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  let fractionDigits = 1;
  while (round(Number(value.toExponential(fractionDigits))) !== value) fractionDigits++;
  const scientific = value.toExponential(fractionDigits);
  if (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7) return scientific.replace(/e\+?/, 'E');
  const plain = String(Number(scientific));
  return plain.includes('.') ? plain : `${plain}.0`;
}
