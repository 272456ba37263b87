// Reads one entry of a class path for a check: its classes with their references, and which library it is.
import { type Address, formatAddress, nameOf } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { resourcesOf } from '../../archive/resourcesOf';
import type { Copy } from '../../classes/linkedClass';
import type { OpenFiles } from '../../classes/openFiles';
import type { Outline } from '../../classes/outline';
import { type WholeCopy, WholeEntry } from '../../classes/summary';
import { forEachConversion } from '../../java/classFile/conversions';
import { supertypesOf } from '../../java/classFile/parseClassFile';
import type { SymbolicReference } from '../../java/classFile/symbolicReferences';
import { packageOf } from '../../java/className';
import { isReleased } from '../../java/launch';
import type { Attributes } from '../../java/manifest';
import type { ResolvedEntry } from '../../projects/resolution';
import { identifyArchive } from '../libraries/jobs';
import type { Library } from './finding';
import { classOf } from './referenceRules';

export interface ReadEntry extends Pick<WholeEntry, 'classes' | 'packages'> {
  readonly whole: WholeEntry;
  /** Empty for an entry in which they are not looked for. */
  readonly conversions: ReadonlyMap<Copy, readonly SymbolicReference[]>;
  readonly library: Library;
  readonly manifest?: Attributes;
  /** It carries the marks of a library that was published. */
  readonly isReleased: boolean;
  /** The classes of other libraries were merged into it. */
  readonly isShaded: boolean;
}

type Identity = Pick<ReadEntry, 'library' | 'manifest' | 'isReleased' | 'isShaded'>;

/** Mostly its manifest. */
const IDENTITY_BYTES = 8000;
/** They last as long as the class's summary is kept. */
const knownConversions = new WeakMap<Outline, readonly SymbolicReference[]>();

export async function readEntry(
  { address, isOwn }: ResolvedEntry,
  release: number | undefined,
  files: OpenFiles,
): Promise<ReadEntry> {
  let identity: Identity = { library: { address, label: nameOf(address) }, isReleased: false, isShaded: false };
  const onArchive = async (archive: Archive): Promise<void> => {
    const key = `identity ${archive.key}\0${formatAddress(address)}`;
    identity = await files.context.cache.remember(
      key,
      () => IDENTITY_BYTES,
      () => identityOf(archive, address),
    );
  };
  const whole = await WholeEntry.read(address, { context: files.context, release, onArchive, withRegistrations: true });
  // This takes longer than all the rest, so it is left to the code that is nearest to the user.
  const isNear = !identity.isReleased && (isOwn || identity.library.group === undefined);
  const conversions = isNear ? await conversionsIn(whole, files) : new Map<Copy, never>();
  return {
    ...identity,
    whole,
    conversions,
    classes: whole.classes,
    packages: new Set([...whole.classes.keys()].map(packageOf)),
  };
}

async function identityOf(archive: Archive, address: Address): Promise<Identity> {
  // What cannot be read here only costs the library its name.
  const { own, shaded, manifest: { attributes: manifest } = {} } = await identifyArchive(archive, []);
  const { artifact, version } = own;
  // A group marks a library as published, and the user's own jars have packages too.
  const group = own.evidence === 'package name' ? undefined : own.group;
  const label = artifact && version ? `${artifact} ${version}` : nameOf(address);
  return {
    library: { address, label, group, artifact, version },
    manifest,
    isReleased: isReleased(manifest, resourcesOf(archive.listing)),
    isShaded: shaded.length > 0,
  };
}

async function conversionsIn({ classes, problems }: WholeEntry, files: OpenFiles): Promise<ReadEntry['conversions']> {
  const conversions = new Map<Copy, readonly SymbolicReference[]>();
  for (const copy of classes.values()) {
    const { outline } = copy;
    if (!knownConversions.has(outline)) {
      await files.attempt(copy.address, problems, async () => {
        files.context.checkpoint();
        const found = new Map<string, SymbolicReference>();
        forEachConversion(await files.classFileAt(copy.address), (it) => found.set(JSON.stringify(it), it));
        knownConversions.set(outline, [...found.values()]);
      });
    }
    conversions.set(copy, knownConversions.get(outline) ?? []);
  }
  return conversions;
}

export function referencesOf(copy: WholeCopy, { conversions }: ReadEntry): readonly SymbolicReference[] {
  const more = conversions.get(copy);
  return more ? copy.code.references.concat(more) : copy.code.references;
}

/** Its supertypes, and the classes that its code makes the JVM load. */
export function classesUsedBy(copy: WholeCopy, entry: ReadEntry): string[] {
  return supertypesOf(copy.outline).concat(referencesOf(copy, entry).map(classOf));
}
