// Takes ASN.1 values apart. Whatever has another shape than is asked for throws a `damaged` problem.
import type * as asn1 from 'asn1js';
import { ProblemError } from '../../archive/problem';

export type Value = asn1.BaseBlock;

const CONTEXT_SPECIFIC = 3;

function asn1js(): typeof asn1 {
  return require('asn1js') as typeof asn1;
}

export function decode(bytes: Buffer): Value {
  const { fromBER } = asn1js();
  try {
    const { offset, result } = fromBER(bytes, { parseEmbedded: false });
    if (offset >= 0) return result;
  } catch {
    // It throws for a malformed time, and tells of any other fault by the offset.
  }
  throw malformed();
}

type TypeName = 'BitString' | 'Integer' | 'GeneralizedTime' | 'ObjectIdentifier' | 'OctetString';

export function ofType<Name extends TypeName>(value: Value | undefined, type: Name): InstanceType<(typeof asn1)[Name]> {
  if (!(value instanceof asn1js()[type])) throw malformed();
  return value as InstanceType<(typeof asn1)[Name]>;
}

export function partsOf(value: Value | undefined): Value[] {
  if (!(value instanceof asn1js().Constructed)) throw malformed();
  return [...value.valueBlock.value];
}

export function isTagged(value: Value | undefined, tag: number): boolean {
  return value?.idBlock.tagClass === CONTEXT_SPECIFIC && value.idBlock.tagNumber === tag;
}

/** The parts of the optional field `[tag]`. */
export function tagged(fields: readonly Value[], tag: number): Value[] | undefined {
  const field = fields.find((it) => isTagged(it, tag));
  return field && partsOf(field);
}

export function oidOf(value: Value | undefined): string {
  return ofType(value, 'ObjectIdentifier').getValue();
}

export function octetsOf(value: Value | undefined): Buffer {
  return Buffer.from(ofType(value, 'OctetString').getValue());
}

/** As it stands in the block, with its tag and length. */
export function bytesOf(value: Value | undefined): Buffer {
  if (!value) throw malformed();
  return Buffer.from(value.valueBeforeDecodeView);
}

export function malformed(): ProblemError {
  return new ProblemError('damaged', 'it is no well-formed signature block');
}
