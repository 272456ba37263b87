// Decides which names, signatures, constants and annotations of one class refer to what a query looks for.
import { distinctBy } from '../../archive/groupBy';
import { type ElementValue, visitValues } from './annotations';
import { type BootstrapMethod, bootstrapMethods } from './attributes';
import { damaged } from './byteReader';
import type { MemberReference } from './constantPool';
import type { ClassFile } from './parseClassFile';
import { classesInSignature } from './signatures';

/** Computed constants can be each other's arguments. */
const MAX_NESTING = 256;
const NONE: readonly Reference[] = [];

export interface UseQuery {
  /** Internal names. For an inherited member: its class, and the subclasses through which it can be reached. */
  readonly owners: ReadonlySet<string>;
  /** A field or method, `<init>` for constructors. Without it, every use of the classes counts. */
  readonly member?: string;
  /** Selects one overload. `(I)`, without a result, matches any result. */
  readonly descriptor?: string;
}

export type UseKind =
  | 'call'
  | 'read'
  | 'write'
  /** A method handle: `Foo::bar`. */
  | 'method-reference'
  | 'new'
  | 'new-array'
  | 'cast'
  | 'instanceof'
  /** Also a type pattern in a `switch`. */
  | 'class-literal'
  | 'catch'
  | 'throws'
  | 'extends'
  | 'implements'
  | 'permits'
  /** In the declared type of a field or method, or in the type parameters and arguments of a class. */
  | 'signature'
  | 'local-variable'
  /** In the type of something else that the code calls or accesses. */
  | 'descriptor'
  | 'annotation'
  /** By its name or as a service. Only a call graph shows these. */
  | 'load'
  /** A module's `uses` or `provides`. */
  | 'service';

export interface Reference {
  readonly kind: UseKind;
  /** Which of the query's owners. */
  readonly owner: string;
  /** The member that is used, if any. */
  readonly member?: string;
}

/** Remembers its answers, since code names the same constants over and over. */
export class UseMatcher {
  private readonly ownersBySignature = new Map<string, string[]>();
  private readonly referencesByBootstrap = new Map<number, Reference[]>();
  /** By index: 1 for a constant that has nothing to do with the query. */
  private readonly unrelated: Uint8Array;
  /** A signature that names an owner has one of these, even where it gives an outer class type arguments. */
  private readonly outermost: readonly string[];
  private bootstraps: BootstrapMethod[] | undefined;

  constructor(
    private readonly classFile: ClassFile,
    private readonly query: UseQuery,
  ) {
    this.unrelated = new Uint8Array(classFile.pool.count);
    this.outermost = [...query.owners].map((owner) => owner.split('$', 1)[0]);
  }

  inClassName(name: string | undefined, kind: UseKind): Reference[] {
    if (name === undefined || this.query.member !== undefined) return [];
    if (name.startsWith('[')) return this.inSignature(name, kind);
    return this.query.owners.has(name) ? [{ kind, owner: name }] : [];
  }

  inSignature(signature: string | undefined, kind: UseKind): Reference[] {
    if (signature === undefined || this.query.member !== undefined) return [];
    if (!this.outermost.some((name) => signature.includes(name))) return [];
    let owners = this.ownersBySignature.get(signature);
    if (!owners) this.ownersBySignature.set(signature, (owners = this.wanted(classesInSignature(signature))));
    return owners.map((owner) => ({ kind, owner }));
  }

  /** `kind` is what the instruction does with the constant, if that is a class or a member. */
  inOperand(index: number, kind: UseKind): readonly Reference[] {
    if (this.unrelated[index]) return NONE;
    const references = this.inConstant(index, kind);
    if (references.length === 0) this.unrelated[index] = 1;
    return references;
  }

  private inConstant(index: number, kind: UseKind, depth = 0): Reference[] {
    const constant = this.classFile.pool.constant(index);
    switch (constant.kind) {
      case 'class':
        return this.inClassName(constant.name, kind);
      case 'field':
      case 'method':
      case 'interfaceMethod':
        return this.inMember(constant, kind);
      case 'methodHandle':
        return this.inMember(constant.target, handleUse(constant.action, kind));
      case 'methodType':
        return this.inSignature(constant.descriptor, 'descriptor');
      case 'dynamic':
      case 'callSite':
        return [...this.inBootstrap(constant.bootstrap, depth), ...this.inSignature(constant.descriptor, 'descriptor')];
      default:
        return [];
    }
  }

  /** `@Retry(unit = SECONDS)` uses the classes, and also the members `Retry#unit` and `TimeUnit#SECONDS`. */
  inAnnotation(root: ElementValue): Reference[] {
    const { member } = this.query;
    const references: Reference[] = [];
    visitValues(root, (value) => {
      if (value.kind !== 'annotation' && value.kind !== 'enum' && value.kind !== 'class') return;
      if (member === undefined) {
        references.push(...this.inSignature(value.descriptor, 'annotation'));
      } else if (this.namesMember(value)) {
        const owners = this.wanted(classesInSignature(value.descriptor));
        references.push(...owners.map((owner): Reference => ({ kind: 'annotation', owner, member })));
      }
    });
    return references;
  }

  private namesMember(value: ElementValue): boolean {
    const { member, descriptor = '()' } = this.query;
    if (value.kind === 'enum') return isWantedMember(this.query, value.name, value.descriptor);
    // An element is a method without parameters; the annotation does not record its result.
    return (
      value.kind === 'annotation' && descriptor.startsWith('()') && value.elements.some(({ name }) => name === member)
    );
  }

  private inMember({ owner, name, descriptor }: MemberReference, kind: UseKind): Reference[] {
    const isDirect = this.query.owners.has(owner) && isWantedMember(this.query, name, descriptor);
    return [
      ...(isDirect ? [{ kind, owner, member: name }] : []),
      // The owner of `clone` can be an array type.
      ...(owner.startsWith('[') ? this.inSignature(owner, 'descriptor') : []),
      ...this.inSignature(descriptor, 'descriptor'),
    ];
  }

  private inBootstrap(position: number, depth: number): Reference[] {
    const known = this.referencesByBootstrap.get(position);
    if (known) return known;
    if (depth > MAX_NESTING) throw damaged(`computed constants are nested more than ${MAX_NESTING} deep`);
    const method = (this.bootstraps ??= bootstrapMethods(this.classFile)).at(position);
    if (!method) throw damaged(`expected bootstrap method ${position}, found only ${this.bootstraps.length}`);
    // A constant may be its own argument (JVMS 4.4.10); that fails only in code that loads it.
    this.referencesByBootstrap.set(position, []);
    const all = [
      ...this.inConstant(method.handle, 'call', depth + 1),
      ...method.arguments.flatMap((index) => this.inConstant(index, 'class-literal', depth + 1)),
    ];
    const distinct = distinctBy(all, (it) => `${it.kind};${it.owner};${it.member}`);
    this.referencesByBootstrap.set(position, distinct);
    return distinct;
  }

  private wanted(names: readonly string[]): string[] {
    return [...new Set(names.filter((name) => this.query.owners.has(name)))];
  }
}

function isWantedMember(query: UseQuery, name: string, descriptor: string): boolean {
  return (query.member === undefined || query.member === name) && descriptor.startsWith(query.descriptor ?? '');
}

/** The handle of a bootstrap method is called; any other is passed on. */
function handleUse(action: string, context: UseKind): UseKind {
  if (action.startsWith('get')) return 'read';
  if (action.startsWith('put')) return 'write';
  return context === 'call' ? 'call' : 'method-reference';
}
