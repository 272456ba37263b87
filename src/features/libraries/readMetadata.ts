// Reads what an archive says about itself: its manifest, and Maven's `pom.properties`.
import type { Address } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { Item } from '../../archive/item';
import type { Problem } from '../../archive/problem';
import { type Attributes, mainAttributes } from '../../java/manifest';
import { findManifest } from '../../java/multiRelease';
import { parseProperties } from '../../java/parseProperties';
import { decodeText } from '../../search/text/decodeText';
import { attempt } from '../../archive/attempt';

export interface Pom {
  readonly source: Address;
  readonly group: string;
  readonly artifact: string;
  readonly version?: string;
}

export interface Metadata {
  readonly manifest?: { readonly source: Address; readonly attributes: Attributes };
  /** More than one in a shaded jar. */
  readonly poms: readonly Pom[];
}

const POM_PROPERTIES = /(?:^|\/)META-INF\/maven\/([^/]+)\/([^/]+)\/pom\.properties$/;

/** An entry that cannot be read is added to `problems`, and the rest still counts. */
export async function readMetadata(archive: Archive, problems: Problem[]): Promise<Metadata> {
  const read = (item: Item): Promise<Buffer | undefined> => attempt(item, problems, () => item.bytes());
  const item = findManifest(archive);
  const bytes = item && (await read(item));
  // Java drops a last line that has no line end, but as evidence it is as good as any.
  const attributes = bytes && mainAttributes(Buffer.concat([bytes, Buffer.from('\n')]));
  const manifest = item && attributes && { source: item.address, attributes };
  const poms = new Map<string, Pom>();
  for (let index = 0; index < archive.listing.count; index++) {
    const path = POM_PROPERTIES.exec(archive.listing.name(index));
    if (!path) continue;
    const item = Item.ofEntry(archive, index);
    const bytes = await read(item);
    if (!bytes) continue;
    const properties = parseProperties(decodeText(bytes));
    const group = stated(properties.get('groupId')) ?? path[1];
    const artifact = stated(properties.get('artifactId')) ?? path[2];
    const version = stated(properties.get('version'));
    poms.set(`${group}:${artifact}:${version}`, { source: item.address, group, artifact, version });
  }
  return { manifest, poms: [...poms.values()] };
}

/** A placeholder that the build failed to fill is no value. */
function stated(value = ''): string | undefined {
  return value.includes('${') ? undefined : value.trim() || undefined;
}
