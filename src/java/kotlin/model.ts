// What a class declares in Kotlin's terms. Classes have Kotlin's names here: `kotlin/collections/Map.Entry`.
import type { NameAndType } from '../classFile/constantPool';

export type Variance = 'in' | 'out' | '';

export interface KotlinType {
  /** A class or an alias. Without one it is a type parameter. */
  readonly className?: string;
  /** By its name, or by an id that may be one of an outer class. */
  readonly parameter?: string | number;
  /** A star has no type. */
  readonly arguments: readonly { readonly variance: Variance; readonly type?: KotlinType }[];
  /** Of an inner class whose outer class has arguments. */
  readonly outer?: KotlinType;
  /** The alias as which it was written. */
  readonly alias?: KotlinType;
  /** A platform type, `!`, comes from Java and may or may not be null. */
  readonly suffix: '' | '?' | '!' | ' & Any';
  /** These say how the arguments of a function type are to be read. */
  readonly isSuspend: boolean;
  readonly hasReceiver: boolean;
  readonly contexts: number;
  /** As the parameter of a function type. */
  readonly label?: string;
}

export interface TypeParameter {
  readonly id: number;
  readonly name: string;
  readonly modifiers: readonly string[];
  readonly bounds: readonly KotlinType[];
}

export interface Parameter {
  readonly name: string;
  readonly modifiers: readonly string[];
  /** Of a `vararg`, that of one element. */
  readonly type: KotlinType;
  readonly hasDefault: boolean;
}

export interface Accessor {
  readonly keyword: 'get' | 'set';
  readonly modifiers: readonly string[];
  readonly hasBody: boolean;
  readonly method?: NameAndType;
}

export interface KotlinMember {
  readonly keyword: 'constructor' | 'fun' | 'val' | 'var' | 'typealias';
  readonly name: string;
  /** The visibility is the first, even `public`, and the modality is there even if it is `final`. */
  readonly modifiers: readonly string[];
  readonly typeParameters: readonly TypeParameter[];
  readonly contexts: readonly Parameter[];
  readonly receiver?: KotlinType;
  readonly parameters: readonly Parameter[];
  /** The result, the property's type, or what an alias stands for. */
  readonly type?: KotlinType;
  readonly isPrimary?: boolean;
  readonly isDelegated?: boolean;
  /** The compiler wrote it, as it does `copy` for a data class, or a member that is delegated with `by`. */
  readonly isGenerated?: boolean;
  readonly method?: NameAndType;
  readonly field?: NameAndType;
  readonly accessors: readonly Accessor[];
  /** The empty method that carries a property's annotations. */
  readonly annotated?: NameAndType;
}

export interface KotlinClass {
  readonly kind: 'class';
  readonly name: string;
  /** Such as `enum class` or `companion object`. */
  readonly keyword: string;
  readonly modifiers: readonly string[];
  readonly typeParameters: readonly TypeParameter[];
  readonly supertypes: readonly KotlinType[];
  readonly entries: readonly string[];
  /** By their simple names. */
  readonly nested: readonly string[];
  readonly members: readonly KotlinMember[];
}

/** What a file declares outside its classes. It may be a part of a facade. */
export interface KotlinFile {
  readonly kind: 'file';
  /** With slashes. `@JvmPackageName` makes it another than that of the class. */
  readonly package: string;
  readonly members: readonly KotlinMember[];
}

/** The one class by which Java sees several files that have `@JvmMultifileClass`. */
export interface KotlinFacade {
  readonly kind: 'facade';
  /** The internal names of the files' own classes. */
  readonly parts: readonly string[];
}

export type KotlinMetadata = KotlinClass | KotlinFile | KotlinFacade;
