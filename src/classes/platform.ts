// The JDK's classes: they come before the class path's, and modules keep some packages to themselves and hide others.
import { type Address, archiveOf, pathOf } from '../archive/address';
import { Item } from '../archive/item';
import type { Problem } from '../archive/problem';
import { ACCESS } from '../java/classFile/access';
import { OBJECT } from '../java/classFile/declaredTypes';
import { moduleDescriptor } from '../java/classFile/moduleDescriptor';
import { packageOf } from '../java/className';
import { ClassLoader, type Delegation, type EntryClasses, UNREADABLE, entryOf } from './classLoader';
import { type ClassPath, type Jdk, isFormerInternal, isOfSomeJdk, jdkClassPath } from './classPath';
import { RecordedRelease } from './ctSym';
import { LazyEntry } from './lazyEntry';
import type { Copy } from './linkedClass';
import { type OpenFiles, loadClass } from './openFiles';
import { standIn } from './outline';

const FIRST_WITH_MODULES = 9;
/** Until then, the JVM opened the JDK's packages to the class path by default (JEP 396). */
const FIRST_THAT_HIDES = 16;

/** For a JDK without modules, which would say what they export. */
const INTERNAL_BY_NAME =
  /^(?:sun|jdk\/(?:.*\/)?internal|com\/sun(?!\/(?:java\/accessibility|management|net\/httpserver|nio\/sctp|security\/(?:auth|jgss))\/))\//;

/** It is valid as long as its `files` are open. */
export class Platform extends ClassLoader {
  /** Each with a final slash. */
  readonly packages: ReadonlySet<string>;

  private constructor(
    entries: readonly EntryClasses[],
    private readonly files: readonly LazyEntry[],
    readonly jdk?: Jdk,
    /** Equal as long as its classes are. */
    readonly key = '',
    private readonly recorded?: RecordedRelease,
  ) {
    super(entries);
    this.packages = new Set((jdk ? entries : files).flatMap(({ packages = [] }) => [...packages]));
  }

  /** For the rules of linking. Without a JDK, it has the classes that are the same in all. It hides no `opened` package. */
  static async open(jdk: Jdk | undefined, files: OpenFiles, opened: readonly string[] = []): Promise<Platform> {
    if (!jdk) return new Platform([entryOf(unchangingClasses())], []);
    const entries = jdkClassPath(jdk).map(({ address }) => new LazyEntry(address, files));
    for (const entry of entries) await entry.list();
    const recorded = jdk.ownRelease ? await RecordedRelease.open(jdk, files) : undefined;
    const archives = await Promise.all(
      [...entries, recorded ?? []].flat().map(({ address }) => files.archiveAt(address)),
    );
    const own = entries.map((entry) => withModules(entry, jdk, opened, files));
    return new Platform(
      recorded ? [recorded, ...own.map((entry) => unrecordedOf(entry, recorded))] : own,
      entries,
      jdk,
      [jdk.release, ...opened, ...archives.map(({ key }) => key)].join(),
      recorded,
    );
  }

  /** For a look at a few classes. It opens nothing before that, and knows nothing of modules. */
  static of(classPath: ClassPath, files: OpenFiles): Platform {
    const entries = classPath.flatMap(({ address, isJdk }) => (isJdk ? new LazyEntry(address, files) : []));
    return new Platform(entries, entries);
  }

  get problems(): Problem[] {
    return [...this.files, this.recorded ?? []].flat().flatMap(({ problems }) => problems);
  }

  claims(folder: string): boolean {
    return folder.startsWith('java/') || this.entries.some(({ packages }) => packages?.has(folder) ?? true);
  }

  /** Only the JDK may define `java.*`, and a module has its packages to itself. */
  reserves(name: string): boolean {
    if (name.startsWith('java/') || this.recorded?.hasOuterOf(name)) return true;
    return this.jdk !== undefined && this.jdk.release >= FIRST_WITH_MODULES && this.packages.has(packageOf(name));
  }

  /** Whether only a JDK could tell what this class has, and there is none, or none of the release. */
  cannotTell(name: string): boolean {
    if (!this.recorded) return !this.jdk && isOfSomeJdk(name);
    const folder = packageOf(name);
    return !this.recorded.packages.has(folder) && (this.packages.has(folder) || isFormerInternal(name));
  }
}

/** It reads only the classes that it is asked for, and is valid as long as its `files` are open. */
export function lazyLoader(
  classPath: ClassPath,
  files: OpenFiles,
  { release, first }: Pick<Delegation, 'first'> & { readonly release?: number } = {},
): ClassLoader {
  const entries = classPath.flatMap(({ address, isJdk }) => (isJdk ? [] : new LazyEntry(address, files, release)));
  return new ClassLoader(entries, { first, platform: Platform.of(classPath, files) });
}

/**
 * The record has only what is documented, so the JDK's own copies stand in for the rest: other packages, such as
 * `sun.misc`, and the classes that are not public.
 */
function unrecordedOf(entry: EntryClasses, recorded: RecordedRelease): EntryClasses {
  return {
    packages: new Set([...entry.packages!].filter((it) => !it.startsWith('java/') || recorded.packages.has(it))),
    async find(name) {
      const found = await entry.find(name);
      // Anonymous classes are numbered anew in each release. No copy on the class path runs beside the JDK's outer class.
      const outer = /^(.+?)\$\d+$/.exec(name)?.[1];
      if (!found && outer && (await this.find(outer))) return { outline: standIn({ name, access: 0 }) };
      const isPublic = typeof found === 'object' && found.outline.access & ACCESS.public;
      return isPublic && recorded.packages.has(packageOf(name)) ? undefined : found;
    },
  };
}

/** The same classes, each with the module that hides it. */
function withModules(entry: LazyEntry, { release }: Jdk, opened: readonly string[], files: OpenFiles): EntryClasses {
  const modules = new Map<string, { name: string; exported: Set<string> } | undefined>();
  const secrecyOf = async (address: Address, name: string): Promise<Pick<Copy, 'hiddenIn' | 'isInternal'>> => {
    const root = pathOf(address).slice(0, -`${name}.class`.length);
    if (!modules.has(root)) {
      const module = await files.attempt(address, entry.problems, () => moduleAt(address, root, files));
      const exported = new Set(module?.exports.flatMap((it) => (it.to.length === 0 ? `${it.name}/` : [])));
      modules.set(root, module && { name: module.name, exported });
    }
    const module = modules.get(root);
    if (!module) return { isInternal: INTERNAL_BY_NAME.test(name) };
    const isExported = module.exported.has(packageOf(name));
    return {
      hiddenIn: isExported || release < FIRST_THAT_HIDES || opened.includes(packageOf(name)) ? undefined : module.name,
      isInternal: !isExported || module.name === 'jdk.unsupported',
    };
  };
  return {
    packages: entry.packages,
    async find(name) {
      const found = await entry.find(name);
      if (!found || found === UNREADABLE) return found;
      const { outline, address } = found;
      return { outline, address, ...(await secrecyOf(address!, name)) };
    },
  };
}

async function moduleAt(member: Address, root: string, files: OpenFiles): Promise<ReturnType<typeof moduleDescriptor>> {
  const archive = await files.archiveAt(archiveOf(member)!);
  const index = archive.listing.findInModules?.('module-info.class', root.slice(0, -1));
  const info = index === undefined ? archive.find({ name: `${root}module-info.class` }) : Item.ofEntry(archive, index);
  return info && moduleDescriptor((await loadClass(info)).classFile);
}

/** Without them, nothing could be said of what any class inherits. */
function unchangingClasses(): Copy[] {
  const methods = (access: number, keys: string): [string, number][] => keys.split(' ').map((key) => [key, access]);
  const members = new Map([
    ...methods(ACCESS.public, '<init>.()V equals.(Ljava/lang/Object;)Z hashCode.()I toString.()Ljava/lang/String;'),
    ...methods(ACCESS.public | ACCESS.final, 'getClass.()Ljava/lang/Class; notify.()V notifyAll.()V'),
    ...methods(ACCESS.public | ACCESS.final, 'wait.()V wait.(J)V wait.(JI)V'),
    ...methods(ACCESS.protected, 'clone.()Ljava/lang/Object; finalize.()V'),
  ]);
  const marker = ACCESS.public | ACCESS.interface | ACCESS.abstract;
  return [
    standIn({ name: OBJECT, access: ACCESS.public, members }),
    standIn({ name: 'java/io/Serializable', access: marker }),
    standIn({ name: 'java/lang/Cloneable', access: marker }),
  ].map((outline) => ({ outline }));
}
