// The class that a name in a source file stands for, through its declarations and imports (JLS 6.4.1, 6.5.5).
import { basename, dirname, join, sep } from 'node:path';
import { isFile } from '../../archive/onDisk';
import type { ClassLoader } from '../../classes/classLoader';
import { ACCESS } from '../../java/classFile/access';
import { OBJECT } from '../../java/classFile/declaredTypes';
import { DEFAULT_IMPORTS } from '../../java/kotlin/names';
import { type Declaration, declarationsAround, isType } from '../../java/source/outline';
import type { SourceFile } from '../../java/source/sourceFile';
import { isTypeParameter } from '../../java/source/variables';
import { listOrNothing, readSmallFile } from '../../projects/projectFiles';
import { type ClassType, classType } from './members';

const inPackage = (folder: string, names: string): [string, string][] =>
  names.split(' ').map((name) => [name, folder + name]);
const COLLECTIONS = [
  ...inPackage('java/util/', 'Collection List Set Map Iterator ListIterator'),
  ...inPackage('java/lang/', 'Iterable'),
];
/** Kotlin's own types that the JVM has other classes for. Their members are not those of these classes. */
export const MAPPED_BY_KOTLIN = new Map([
  ['Any', OBJECT],
  ...inPackage('java/lang/', 'String CharSequence Number Comparable Throwable Enum'),
  ...COLLECTIONS,
  ...COLLECTIONS.map(([name, internal]): [string, string] => [`Mutable${name}`, internal]),
]);
const KOTLIN_ALIASES = new Map(
  inPackage('java/util/', 'ArrayList HashMap HashSet LinkedHashMap LinkedHashSet Comparator NoSuchElementException'),
);
/** `java.lang` has classes of these names, which are not what they mean in Kotlin. */
const KOTLIN_BUILT_IN = /^(?:Boolean|Byte|Short|Long|Float|Double|Cloneable)$/;
const IMPLIED_SUPERTYPES = new Map([
  ['enum', 'java/lang/Enum'],
  ['record', 'java/lang/Record'],
]);

/** Positions are indexes of lexemes. Each call must end before the next starts, as for the loader. */
export class TypeNames {
  private readonly declared = new Map<Declaration, ClassType>();

  constructor(
    private readonly path: string,
    private readonly file: SourceFile,
    private readonly loader: ClassLoader,
  ) {}

  /** Of `C` or `a.b.C.D`, given its last name. */
  async endingAt(last: number): Promise<ClassType | undefined> {
    const { file } = this;
    const first = file.firstName(last);
    const isImport = file.imports.some(({ from, to }) => from <= last && last < to);
    let type = isImport ? undefined : await this.simple(first);
    for (let at = first + 2, folder = `${file.at(first)}/`; at <= last; folder += `${file.at(at)}/`, at += 2) {
      const isNested = type !== undefined;
      type = type ? await this.nestedIn(type, file.at(at)) : await this.load(folder + file.at(at));
      if (isNested && !type) return undefined;
    }
    return type;
  }

  /** With its supertypes. */
  async ofDeclaration(declaration: Declaration): Promise<ClassType> {
    const known = this.declared.get(declaration);
    if (known) return known;
    // This ends a circle of supertypes.
    this.declared.set(declaration, { kind: 'class', own: [declaration], linked: [], isIncomplete: true });
    const above: (ClassType | undefined)[] = [];
    for (const name of this.supertypesOf(declaration)) above.push(await this.endingAt(name));
    if (!above.includes(undefined)) above.push(await this.load(IMPLIED_SUPERTYPES.get(declaration.kind) ?? OBJECT));
    const type: ClassType = {
      kind: 'class',
      own: [declaration, ...new Set(above.flatMap((it) => it?.own ?? []))],
      linked: [...new Set(above.flatMap((it) => it?.linked ?? []))],
      isIncomplete: above.some((it) => it?.isIncomplete ?? true),
    };
    this.declared.set(declaration, type);
    return type;
  }

  async nestedIn({ own, linked }: ClassType, name: string): Promise<ClassType | undefined> {
    const declaration = own.flatMap(({ children }) => children).find((it) => isType(it) && it.name === name);
    if (declaration) return this.ofDeclaration(declaration);
    for (const { outline } of linked) {
      const nested = await this.loadVisible(`${outline.name}$${name}`);
      if (nested) return nested;
    }
    return undefined;
  }

  async load(name: string): Promise<ClassType | undefined> {
    return classType(await this.loader.load(name));
  }

  private async loadVisible(name: string): Promise<ClassType | undefined> {
    const type = await this.load(name);
    const linked = type?.linked[0];
    return linked && (linked.outline.access & ACCESS.public || linked.package === this.file.package) ? type : undefined;
  }

  private async simple(at: number): Promise<ClassType | undefined> {
    const { file } = this;
    const name = file.at(at);
    if (isTypeParameter(file, name)) return undefined;
    const isMeant = (it: Declaration): boolean => isType(it) && it.name === name;
    const classes = file.classesAround(at);
    for (const around of declarationsAround(file.declarations, file.all[at].start).reverse()) {
      const isInBody = classes.includes(around) || !isType(around) || file.isKotlin;
      const own = isInBody && around.children.findLast(isMeant);
      if (own) return this.ofDeclaration(own);
      // In Kotlin, a class sees the nested classes of its superclasses, and not those of its interfaces.
      const type = classes.includes(around) && (await this.ofDeclaration(around));
      const linked = type ? type.linked.filter((it) => !file.isKotlin || !(it.outline.access & ACCESS.interface)) : [];
      const inherited = type && (await this.nestedIn({ ...type, linked }, name));
      if (inherited) return inherited;
    }
    const single = file.imports.filter((it) => it.name === name);
    const top = file.declarations.find(isMeant);
    if (top && single.length === 0) return this.ofDeclaration(top);
    // The outline has none of Kotlin's local classes.
    if (file.isKotlin && file.indexesOf(name).some((it) => file.is(it - 1, 'class'))) return undefined;
    return single.length > 0 ? this.endingAt(single[0].last) : this.onDemand(name);
  }

  private async onDemand(name: string): Promise<ClassType | undefined> {
    const { file } = this;
    const beside = await this.load(file.package + name);
    if (beside || this.isWrittenBeside(name)) return beside;
    const mapped = file.isKotlin && MAPPED_BY_KOTLIN.get(name);
    if (mapped) return this.load(mapped);
    for (const { last } of file.imports.filter((it) => it.name === '*')) {
      const outer = await this.endingAt(last);
      const names = file.all.slice(file.firstName(last), last + 1).map(({ text }) => (text === '.' ? '/' : text));
      const type = outer ? await this.nestedIn(outer, name) : await this.loadVisible(`${names.join('')}/${name}`);
      if (type) return type;
    }
    if (!file.isKotlin) return this.loadVisible(`java/lang/${name}`);
    if (KOTLIN_BUILT_IN.test(name)) return undefined;
    const usual = DEFAULT_IMPORTS.map((folder) => folder + name);
    for (const internal of [...usual, KOTLIN_ALIASES.get(name) ?? `java/lang/${name}`]) {
      const type = await this.loadVisible(internal);
      if (type) return type;
    }
    return undefined;
  }

  /** A class of the same package hides one that a `*` imports, also before it is compiled. A test shares its package. */
  private isWrittenBeside(name: string): boolean {
    if (!/^\p{Lu}/u.test(name)) return false;
    const folder = dirname(this.path);
    const [, source, below] = /^(.*[\\/]src)[\\/][^\\/]+[\\/](?:java|kotlin)([\\/].*|)$/.exec(folder) ?? [];
    const others = source ? ['java', 'kotlin'].map((language) => [source, 'main', language].join(sep) + below) : [];
    const declaration = new RegExp(
      `^(?:\\w+ )*(?:class|interface|object|typealias) ${name.replaceAll('$', '\\$')}\\b`,
      'm',
    );
    return [...new Set([folder, ...others])].some((it) => {
      if (isFile(join(it, `${name}.java`)) && `${name}.java` !== basename(this.path)) return true;
      const kotlin = listOrNothing(it).filter((child) => child.isFile() && child.name.endsWith('.kt'));
      return kotlin.some((child) => declaration.test(readSmallFile(join(it, child.name)).toString()));
    });
  }

  /** The last name of each. */
  private supertypesOf(declaration: Declaration): number[] {
    const { file } = this;
    const name = file.indexAt(declaration.nameSpan.start);
    if (declaration.kind === 'anonymous' && !file.isKotlin) return [name];
    const names: number[] = [];
    const body = file.bodyOf(declaration);
    for (let at = file.indexAt(declaration.start); at < body && !file.is(at, 'permits', 'where');) {
      const opensOne = file.isKotlin
        ? file.is(at, ':', ',') && at >= name - 1
        : file.is(at, 'extends', 'implements', ',');
      if (opensOne) names.push(file.lastName(at + 1));
      at = Math.max(file.after(at), file.is(at, '<') ? this.afterParameters(at) : 0);
    }
    return names;
  }

  /** Kotlin's bounds have colons, which type arguments never do. */
  private afterParameters(open: number): number {
    const { file } = this;
    let at = open;
    for (let depth = 0; at < file.all.length && (depth += Number(file.is(at, '<')) - Number(file.is(at, '>'))) > 0;)
      at++;
    return at + 1;
  }
}
