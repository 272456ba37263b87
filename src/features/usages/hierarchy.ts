// Works out through which subclasses a member can be reached, since a class file names the class it went through.
import { encodeModifiedUtf8 } from '../../java/classFile/modifiedUtf8';
import { parseClassFile, parseClassHeader } from '../../java/classFile/parseClassFile';
import type { SymbolQuery } from '../../java/symbolQuery';

export interface TypeDeclaration {
  readonly type: 'declaration';
  readonly name: string;
  /** Without `Object`, whose methods compilers call by that name. */
  readonly supertypes: readonly string[];
  /** The descriptors of its own members of the name that is looked for. */
  readonly declared: readonly string[];
}

export interface Inheritors {
  /** For each subclass, the descriptors that it or a class on the way overrides or hides. */
  readonly hidden: ReadonlyMap<string, readonly string[]>;
  /** What there is to inherit. Empty if the owner was not among the classes, or inherits the member itself. */
  readonly declared: readonly string[];
}

/** Nothing for a class that plays no part. */
export function typeDeclarationOf(bytes: Buffer, { member = '', isOwner }: SymbolQuery): TypeDeclaration | undefined {
  const whole = bytes.includes(encodeModifiedUtf8(member)) ? parseClassFile(bytes) : undefined;
  const { name, superName = 'java/lang/Object', interfaces } = whole ?? parseClassHeader(bytes);
  const supertypes = superName === 'java/lang/Object' ? interfaces : [superName, ...interfaces];
  if (supertypes.length === 0 && !isOwner(name)) return undefined;
  const members = whole ? [...whole.fields, ...whole.methods] : [];
  const declared = members.filter((it) => it.name === member).map(({ descriptor }) => descriptor);
  return { type: 'declaration', name, supertypes, declared };
}

export class Hierarchy {
  private readonly subtypes = new Map<string, Set<string>>();
  private readonly overrides = new Map<string, readonly string[]>();
  private readonly owners = new Set<string>();
  private readonly declared = new Set<string>();

  constructor(private readonly query: SymbolQuery) {}

  add({ name, supertypes, declared }: TypeDeclaration): void {
    if (this.query.isOwner(name)) for (const descriptor of declared) this.declared.add(descriptor);
    // Of several builds of one class, any that inherits the member counts.
    this.overrides.set(name, this.overrides.get(name)?.filter((it) => declared.includes(it)) ?? declared);
    for (const supertype of supertypes) {
      const known = this.subtypes.get(supertype);
      this.subtypes.set(supertype, (known ?? new Set<string>()).add(name));
      if (!known && this.query.isOwner(supertype)) this.owners.add(supertype);
    }
  }

  inheritors(): Inheritors {
    const hidden = new Map<string, readonly string[]>([...this.owners].map((owner) => [owner, []]));
    for (const [name, above] of hidden) {
      for (const subtype of this.subtypes.get(name) ?? []) {
        if (!hidden.has(subtype)) hidden.set(subtype, [...new Set([...above, ...this.overrides.get(subtype)!])]);
      }
    }
    return { hidden, declared: [...this.declared] };
  }
}
