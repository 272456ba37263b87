// What an archive declares in a few small entries: how it starts, its module, its services and its native libraries.
import { type Address, childAddress } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { Item, attempt } from '../../archive/item';
import type { Problem } from '../../archive/problem';
import { resourcesOf } from '../../archive/resourcesOf';
import { classFileIn, layoutOf, loadedEntries, releasesFor } from '../../classes/classFiles';
import { isRegistrationFile, registrationsIn } from '../../classes/registrations';
import { moduleDescriptor } from '../../java/classFile/moduleDescriptor';
import { parseClassFile } from '../../java/classFile/parseClassFile';
import { dottedName, rootOf } from '../../java/className';
import { findManifest, mainAttributes } from '../../java/manifest';

/** `address` is that of the thing itself if it is in the archive, and else of the entry that names it. */
export interface Named {
  readonly name: string;
  readonly address: Address;
}

export interface Declarations {
  readonly manifest?: Address;
  readonly mainClass?: Named;
  /** The application that Spring Boot's launcher, the main class, starts. */
  readonly startClass?: Named;
  /** An automatic one is only named by the manifest. */
  readonly module?: Named & { readonly isAutomatic: boolean };
  /** From `META-INF/services` and from the module's `provides`. */
  readonly services: readonly (Named & { readonly providers: readonly Named[] })[];
  readonly nativeLibraries: readonly Named[];
  readonly problems: readonly Problem[];
}

/** AIX has shared libraries as `libz.a`. */
const NATIVE = /(?:\.(?:so(?:\.\d+)*|dll|dylib|jnilib)|(?:^|\/)lib[^/]*\.a)$/i;
/** A war's or a jmod's. An application that is packed in a folder, or a module of a JDK's image, is not the archive. */
const OWN_ROOT = /^(?:[A-Z]+-INF\/)?classes\/$/;
const SERVICES = 'META-INF/services/';

export async function declarationsOf(archive: Archive): Promise<Declarations> {
  const { listing, item } = archive;
  const problems: Problem[] = [];
  const read = <Result>(
    index: number,
    use: (bytes: Buffer, address: Address) => Result,
  ): Promise<Result | undefined> => {
    const entry = Item.ofEntry(archive, index);
    return attempt(entry, problems, async () => use(await entry.bytes(), entry.address));
  };
  const releases = await releasesFor(archive, Infinity, problems);
  const roots = ['', ...layoutOf(listing, item.name).folders.filter((root) => OWN_ROOT.test(root))];
  const classFile = (name: string): { index: number; address: Address } | undefined => {
    const [found] = roots.flatMap((root) => classFileIn(listing, root, releases, name) ?? []);
    return found && { index: found.index, address: childAddress(archive.address, found.step) };
  };
  const named = (name: string, namedIn: Address): Named => ({
    name: dottedName(name),
    address: classFile(name.replaceAll('.', '/'))?.address ?? namedIn,
  });

  const manifestFile = findManifest(resourcesOf(listing));
  const manifest =
    manifestFile && (await read(manifestFile.index, (bytes, address) => ({ ...mainAttributes(bytes), address })));
  const stated = (attribute: string): string | undefined => manifest?.get(attribute)?.trim() || undefined;
  const [mainClass, startClass] = [stated('Main-Class'), stated('Start-Class')].map((name) =>
    name ? named(name, manifest!.address) : undefined,
  );

  const services = new Map<string, Named & { providers: Map<string, Named> }>();
  const provide = (service: string, provider: string, address: Address): void => {
    if (!services.has(service)) services.set(service, { name: dottedName(service), address, providers: new Map() });
    services.get(service)!.providers.set(provider, named(provider, address));
  };
  const serviceFiles = loadedEntries(listing, [0], (path) => {
    const root = path.includes(SERVICES) ? rootOf(path, item.name) : undefined;
    const name = path.slice(root?.length);
    return root !== undefined && name.startsWith(SERVICES) && isRegistrationFile(name) ? { root, name } : undefined;
  });
  for (const [name, { index }] of [...serviceFiles.values()].flatMap((files) => [...files])) {
    await read(index, (bytes, address) => {
      for (const { service, provider } of registrationsIn(name, bytes)) provide(service, provider, address);
    });
  }

  const descriptor = classFile('module-info');
  const declared = descriptor && (await read(descriptor.index, (bytes) => moduleDescriptor(parseClassFile(bytes))));
  for (const { service, providers } of declared?.provides ?? []) {
    for (const provider of providers) provide(service, provider, descriptor!.address);
  }
  const automatic = stated('Automatic-Module-Name');

  return {
    manifest: manifest?.address,
    mainClass,
    startClass,
    module: declared
      ? { name: declared.name, address: descriptor.address, isAutomatic: false }
      : automatic
        ? { name: automatic, address: manifest!.address, isAutomatic: true }
        : undefined,
    services: [...services.values()].map((service) => ({ ...service, providers: [...service.providers.values()] })),
    nativeLibraries: resourcesOf(listing)
      .filter(({ name }) => NATIVE.test(name))
      .map(({ index, name }) => ({ name, address: Item.ofEntry(archive, index, name).address })),
    problems,
  };
}
